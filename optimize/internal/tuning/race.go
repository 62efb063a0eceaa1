// Package tuning holds the numbers that steer the driver and the search of a
// steady state. None can make an answer wrong: they trade time against the
// chance of finding the best. A share is a share of the cost.
package tuning

//revive:disable:exported Numbers that belong together share a line and a comment.

// The race and the confirmation, in both searches. They were set on the built-in scenarios, and
// TestTheRecommendationIsTheCheapestThatHolds and BenchmarkMissionAgainstEnumeration check them.
const (
	// Growth is the ratio of each simulation of a policy to the last, so it halves the margin.
	Growth = 4
	// Sizes are in units of a policy's first simulation: the longest for a slight saving,
	// and for a usual confirmation; and all of one strategy's race.
	UsualUnits, AmpleUnits, RaceUnits = 4, 16, 100
	// A policy gets one longer simulation if it would save SlightSaving, and two if LargeSaving.
	// NotableSaving is worth a trial however long the others were, and a word to the user.
	SlightSaving, NotableSaving, LargeSaving = 0.00125, 0.005, 0.01
	// PassMargins is how far inside a limit a trial must land, in margins of its
	// interval. It is over 1, so that a leader seldom fails its confirmation.
	PassMargins = 1.5
	// WidestMargin, as a share of its limit, is where a simulation begins to tell anything.
	WidestMargin = 0.1
	// LuckOnSlightSaving is the margins by which a figure may be hoped to fall, where little is at stake.
	LuckOnSlightSaving = 0.5
	// Witnesses is the number of a strategy's policies that show how far its bias can go.
	Witnesses = 3
	// KinShare of the satellites is too few for a channel to change a policy's bias.
	KinShare = 1e-4
	// ConfirmationRounds is the most tests that one race's leaders are put to.
	ConfirmationRounds = 6
	// CloseRace is the ratio to the least cost within which a policy may turn out the cheapest.
	CloseRace = 1.02
)

// The tolerance of a recommendation. A stress is the logarithm of a factor on the failure hazard.
// TestAPolicyBreaksItsLimitWhereItIsSaidTo checks them.
const (
	// Each of MostStresses simulations is ToleranceShrink times as short as the confirmation.
	MostStresses, ToleranceShrink = 7, 4
	// It begins at FirstStress, adds at most LongestStress, and ends within CloseStress of one that was simulated.
	FirstStress, LongestStress, CloseStress = 0.1, 0.8, 0.04
)
