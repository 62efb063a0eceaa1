package limits

const (
	// MissionYears is the length of a mission.
	MissionYears = 1_000
	// OrdersOut is the number of planned orders that a policy may let all planes have out at once.
	OrdersOut = 100_000
	// DueEvents is the number of satellites that a policy may let fall due in one mission.
	DueEvents = 5_000_000
	// PlannedLaunches is the length of a launch plan. Later launches are left out of it.
	PlannedLaunches = 1_000
)
