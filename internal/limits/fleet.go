package limits

const (
	// FleetBytes is the size of a fleet's file.
	FleetBytes = 64 << 20
	// FleetRows is the number of its rows.
	FleetRows = 250_000
	// FleetSatellites is the number of its satellites, ended and booked ones included.
	FleetSatellites = 1_000_000
)
