package simulate

// usage is what is paid for in some span of time.
type usage struct {
	launches      [channels]float64
	transfers     float64
	spareDays     float64 // satellite-days in planes
	parkedDays    float64 // batch-days in parking orbits and in transfer
	initialSpares float64 // satellites
	fromGround    float64 // satellites that were built before day 0
}

func (u *usage) add(other *usage) {
	for by := range channels {
		u.launches[by] += other.launches[by]
	}
	u.transfers += other.transfers
	u.spareDays += other.spareDays
	u.parkedDays += other.parkedDays
	u.initialSpares += other.initialSpares
	u.fromGround += other.fromGround
}

// satellites gives the number launched by the direct channel, and by the others.
func (sys *system) satellites(u *usage) (direct, other float64) {
	by := func(c carrier) float64 { return u.launches[c] * float64(sys.channels[c].satellites) }
	return by(directLaunch), by(heavyLaunch) + by(plannedLaunch)
}

func (sys *system) built(u *usage) float64 {
	direct, other := sys.satellites(u)
	return max(0, direct+other+u.initialSpares-u.fromGround)
}

// lumps is what one event of each kind can change in a bill over so many days:
// a launch of each channel, a transfer, and a spare that is kept or lost.
func (sys *system) lumps(days float64) bill {
	one := usage{transfers: float64(oneIf(sys.policy.UsesIndirect()))}
	for by, c := range sys.channels {
		one.launches[by] = float64(oneIf(c.satellites > 0))
	}
	if sys.isPlan || sys.planeTop() > sys.size {
		one.spareDays = min(days, 1/(sys.failuresPerDay*float64(sys.size)))
	}
	one.parkedDays = one.transfers * min(days, sys.geometry.PlaneContactDays)
	return sys.bill(&one)
}

// bill has an amount in M$ for each of the costTerms.
type bill [len(costTerms)]float64

func (sys *system) bill(u *usage) (b bill) {
	for i := range costTerms {
		b[i] = costTerms[i].musd(sys, u)
	}
	return b
}

func (b bill) total() (musd float64) {
	for _, term := range b {
		musd += term
	}
	return musd
}
