package simulate

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/model"
)

// lifeLaw is the shorter of an exponential life and a Weibull one.
type lifeLaw struct {
	// exponentialDays and weibullDays are the means of the two. The first may be infinite.
	exponentialDays, weibullDays float64
	scaleDays, shape             float64
	root                         *power
}

func newLifeLaw(s model.Satellite) *lifeLaw {
	law := &lifeLaw{
		exponentialDays: math.Abs(model.DaysPerYear / s.FailureRatePerYear),
		scaleDays:       s.WeibullScaleYears * model.DaysPerYear, shape: s.WeibullShape, root: powers.of(1 / s.WeibullShape),
	}
	law.weibullDays = law.scaleDays * math.Gamma(1+1/law.shape)
	return law
}

// weibullHazard is cumulative: the chance of reaching the age is exp(-hazard).
func (law *lifeLaw) weibullHazard(ageDays float64) float64 {
	return math.Pow(ageDays/law.scaleDays, law.shape)
}

// ageAt is the inverse of weibullHazard.
func (law *lifeLaw) ageAt(hazard float64) float64 { return law.scaleDays * law.root.of(hazard) }

// lives knows when the satellite in each slot will fail. Plane i has the slots
// from i*size on.
type lives struct {
	lifeLaw
	// ends is a tournament tree: its second half has a leaf for each slot, and
	// node i holds the earlier of nodes 2i and 2i+1.
	ends []lifeEnd
	// vacated[i*size+level] is the slot that plane i emptied when it fell to that level.
	vacated []int32
	// Each slot draws from a stream of its own, so its lives are the same under
	// any policy. random reads the one that is copied to inUse.
	slotStreams []splitMix
	inUse       splitMix
	random      *rand.Rand
}

// lifeEnd holds a day as its bits, which sort as the days do and need no branch to compare.
type lifeEnd struct{ dayBits, slot uint64 }

func newLives(sys *system) *lives {
	slots := sys.planes * sys.size
	l := &lives{lifeLaw: *sys.ageing, ends: make([]lifeEnd, 2*slots), vacated: make([]int32, slots), slotStreams: make([]splitMix, slots)}
	l.random = rand.New(&l.inUse)
	return l
}

func (l *lives) newLifeDays() float64 {
	days := l.ageAt(l.random.ExpFloat64())
	if l.exponentialDays > math.MaxFloat64 {
		return days
	}
	return min(days, l.random.ExpFloat64()*l.exponentialDays)
}

// restOfLifeDays is what a satellite met at a random moment has left. Its
// density is in proportion to the product of the two chances of survival. So
// it is drawn as for the shorter-lived law alone, and kept with the other's chance.
func (l *lives) restOfLifeDays() float64 {
	for {
		if l.exponentialDays < l.weibullDays {
			if days := l.random.ExpFloat64() * l.exponentialDays; l.random.ExpFloat64() > l.weibullHazard(days) {
				return days
			}
			continue
		}
		// A life chosen by its length has a hazard that follows this gamma law.
		hazard := distuv.Gamma{Alpha: 1 + 1/l.shape, Beta: 1, Src: &l.inUse}.Rand()
		if days := l.random.Float64() * l.ageAt(hazard); l.random.ExpFloat64() > days/l.exponentialDays {
			return days
		}
	}
}

// begin puts a new satellite to work in a slot.
func (l *lives) begin(slot int, day float64) {
	l.inUse = l.slotStreams[slot]
	endDay := day + l.newLifeDays()
	l.slotStreams[slot] = l.inUse
	l.setEnd(slot, endDay)
}

func (l *lives) setEnd(slot int, day float64) {
	ends, node := l.ends, len(l.ends)/2+slot
	first := lifeEnd{math.Float64bits(day), uint64(slot)}
	for ; node > 1; node /= 2 {
		ends[node] = first
		first = earlier(first, ends[node^1])
	}
	ends[1] = first
}

func earlier(a, b lifeEnd) lifeEnd {
	if b.dayBits < a.dayBits {
		a = b
	}
	return a
}

func (l *lives) firstEndDay() float64 { return math.Float64frombits(l.ends[1].dayBits) }

// startLives fills the slots of the planes as they stand on day 0.
func (w *world) startLives() {
	l := w.lives
	slots, hash := len(l.vacated), splitMix(w.failureSource.Uint64())
	leaves := l.ends[slots:]
	for slot := range leaves {
		l.slotStreams[slot], leaves[slot] = splitMix(hash.Uint64()), lifeEnd{math.Float64bits(math.Inf(1)), uint64(slot)}
	}
	l.inUse = splitMix(hash.Uint64())
	if w.mission != nil {
		l.drawFirstEnds(leaves, w.mission.days/l.exponentialDays, func(hazard float64) float64 { return hazard * l.exponentialDays })
		l.drawFirstEnds(leaves, l.weibullHazard(w.mission.days), l.ageAt)
	} else {
		for slot := range leaves {
			if l.vacated[slot] = int32(slot); slot%w.size < w.inPlane[slot/w.size].level {
				leaves[slot].dayBits = math.Float64bits(l.restOfLifeDays())
			}
		}
	}
	for node := slots - 1; node > 0; node-- {
		l.ends[node] = earlier(l.ends[2*node], l.ends[2*node+1])
	}
	w.failureDay = l.firstEndDay()
}

// drawFirstEnds ends, by one cause, the lives that do not outlast a mission of the
// given hazard. The slots' hazards are laid end to end, so that one draw passes
// over all those that do.
func (l *lives) drawFirstEnds(leaves []lifeEnd, missionHazard float64, ageAt func(hazard float64) float64) {
	for slot := 0; slot < len(leaves); slot++ {
		hazard := l.random.ExpFloat64()
		if hazard >= missionHazard {
			outlasting := math.Floor(hazard / missionHazard)
			if !(outlasting < float64(len(leaves)-slot)) {
				return
			}
			slot, hazard = slot+int(outlasting), max(0, hazard-outlasting*missionHazard)
		}
		leaves[slot].dayBits = min(leaves[slot].dayBits, math.Float64bits(ageAt(hazard)))
	}
}

// endLife fails the satellite whose time has come, and gives its plane. A
// spare takes its place at once, and begins to age.
func (w *world) endLife() (index int) {
	l := w.lives
	slot := int(l.ends[1].slot)
	index = int(uint32(slot) / uint32(w.size))
	if level := w.inPlane[index].level; level > w.size {
		l.begin(slot, w.day)
	} else {
		l.vacated[index*w.size+level-1] = int32(slot)
		l.setEnd(slot, math.Inf(1))
	}
	w.failureDay = l.firstEndDay()
	return index
}

// beginLives puts to work those of some arriving satellites that a plane lacks.
func (w *world) beginLives(index, arriving int) {
	level := w.inPlane[index].level
	for place := level; place < min(level+arriving, w.size); place++ {
		w.lives.begin(int(w.lives.vacated[index*w.size+place]), w.day)
	}
	w.failureDay = w.lives.firstEndDay()
}
