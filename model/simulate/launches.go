package simulate

import "math"

// launch is an order on its way to a plane or a parking orbit.
type launch struct {
	arrivalDay float64
	target     int
	parking    bool
}

// launchQueue is a binary heap by arrival. container/heap would allocate for
// every launch.
type launchQueue []launch

func (q launchQueue) nextDay() float64 {
	if len(q) == 0 {
		return math.Inf(1)
	}
	return q[0].arrivalDay
}

func (q *launchQueue) push(l launch) {
	*q = append(*q, l)
	heap := *q
	i := len(heap) - 1
	for ; i > 0 && heap[(i-1)/2].arrivalDay > l.arrivalDay; i = (i - 1) / 2 {
		heap[i] = heap[(i-1)/2]
	}
	heap[i] = l
}

func (q *launchQueue) pop() launch {
	heap := *q
	size := len(heap) - 1
	first, last := heap[0], heap[size]
	i := 0
	for child := 1; child < size; i, child = child, 2*child+1 {
		if child+1 < size && heap[child+1].arrivalDay < heap[child].arrivalDay {
			child++
		}
		if heap[child].arrivalDay >= last.arrivalDay {
			break
		}
		heap[i] = heap[child]
	}
	heap[i] = last
	*q = heap[:size]
	return first
}
