package simulate

import "math"

// carrier is what brings a delivery. The channels come first, and index arrays.
// The first two also stand for their launchers.
type carrier uint8

const (
	directLaunch carrier = iota
	heavyLaunch
	plannedLaunch
	transfer
	// A booking is near one mean lead time before it arrives.
	bookingNear
	booking
	// timetable brings the day on which an order is accepted, and dayZero the satellites that fly then.
	timetable
	dayZero
	carriers

	launchers = plannedLaunch
	channels  = transfer
)

// delivery is on its way to a plane or, by a heavy launch, to a parking orbit.
type delivery struct {
	arrivalDay float64
	// load is a transfer's batches, a booking's satellites, the channel that waits for a timetable, or a launch's number.
	load int32
	// target is kept small by limits.Planes.
	target int16
	by     carrier
}

// before takes what happens on one day plane by plane, which is then their order on a timetable.
func (d delivery) before(other delivery) bool {
	return d.arrivalDay < other.arrivalDay || d.arrivalDay == other.arrivalDay && d.target < other.target
}

// deliveryQueue is a binary heap by arrival. container/heap would allocate for
// every delivery.
type deliveryQueue []delivery

func (q deliveryQueue) nextDay() float64 {
	if len(q) == 0 {
		return math.Inf(1)
	}
	return q[0].arrivalDay
}

func (q *deliveryQueue) push(d delivery) {
	*q = append(*q, d)
	heap := *q
	i := len(heap) - 1
	for ; i > 0 && d.before(heap[(i-1)/2]); i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = d
}

func (q *deliveryQueue) pop() delivery {
	heap := *q
	size := len(heap) - 1
	first, last := heap[0], heap[size]
	i := 0
	for child := 1; child < size; i, child = child, 2*child+1 {
		if child+1 < size && heap[child+1].before(heap[child]) {
			child++
		}
		if !heap[child].before(last) {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = last
	*q = heap[:size]
	return first
}

// postpone delays all that some carriers have on their way.
func (q *deliveryQueue) postpone(days float64, isDelayed func(carrier) bool) {
	// The heap is built anew in place: a push writes nothing past its own end.
	old := *q
	*q = old[:0]
	for _, d := range old {
		if isDelayed(d.by) {
			d.arrivalDay += days
		}
		q.push(d)
	}
}
