package optimize

// MostTolerated is the largest factor on the failure hazard that a recommendation is tried at.
const MostTolerated = 10
