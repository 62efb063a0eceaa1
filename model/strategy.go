package model

// Strategy names the channels that a policy uses.
type Strategy string

// The strategies.
const (
	Direct   Strategy = "direct"   // small launchers to the planes
	Indirect Strategy = "indirect" // heavy launchers to parking orbits
	Hybrid   Strategy = "hybrid"   // both
	Spares   Strategy = "spares"   // neither: extra satellites at deployment, in a mission
	Planned  Strategy = "planned"  // either launcher straight to the planes, ahead of need, with or without the other channels
)

// Strategies lists the strategies of a steady state, in the order that every
// table has them. A mission has [Spares] after them.
func Strategies() []Strategy { return []Strategy{Direct, Indirect, Hybrid} }

// Strategies is [Strategies], and in a mission [Spares] too, and then [Planned] if it plans ahead.
// The scenario need not offer each.
func (s Scenario) Strategies() []Strategy {
	if s.PlansAhead() {
		return append(Strategies(), Spares, Planned)
	}
	if s.HasMission() {
		return append(Strategies(), Spares)
	}
	return Strategies()
}

// Offers reports whether the scenario has what a strategy needs: its launchers, or a mission.
func (s Scenario) Offers(strategy Strategy) bool {
	direct, indirect := s.Direct != Launcher{}, s.Indirect != Launcher{}
	switch strategy {
	case Direct:
		return direct
	case Indirect:
		return indirect
	case Spares:
		return s.HasMission()
	case Planned:
		return (direct || indirect) && s.PlansAhead()
	default:
		return strategy == Hybrid && direct && indirect
	}
}

// idleShare is the share of a hybrid's satellites under which a channel is idle.
const idleShare = 0.01

// IdleChannel names the channel of a hybrid that brings under 1 % of its
// satellites. It is empty for a true mix, and for the other strategies.
func (e Evaluation) IdleChannel() Strategy {
	switch {
	case e.Strategy != Hybrid:
		return ""
	case e.MissionTotals != nil && e.TransferredSatellites <
		idleShare*(e.TransferredSatellites+e.DirectLaunchesPerYear*float64(e.MissionYears*e.Policy.Direct.OrderSize)):
		return Indirect // a mission may end with all that was parked still there
	case e.DirectShare < idleShare:
		return Direct
	case e.DirectShare > 1-idleShare:
		return Indirect
	default:
		return ""
	}
}
