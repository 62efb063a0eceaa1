package simulate

// This file is the ordering rule of docs/model.md and docs/plans.md. Each channel follows
// an (r, q) rule: when the inventory position is r or less, order q (Zipkin, Foundations
// of Inventory Management, 2000). Nothing else compares a stock with a reorder point.

// position is a plane's inventory position for the direct and indirect channels: its
// satellites, and those in transfer. Those that are due count only beside a planned channel.
func (w *world) position(plane *store) int {
	if w.plannedPoint >= 0 {
		return plane.level + plane.inTransfer
	}
	return plane.level + plane.inTransfer - plane.due
}

// plannedPosition leaves out those that are due, and counts direct and planned orders.
func (s *store) plannedPosition() int { return s.level - s.due + s.inTransfer + s.onOrder }

// reviewPlane follows every change to a plane. While it is at r_a or under, it orders
// planned launches. At r_d or under it orders a direct launch, unless one is out. At
// r_i or under it waits for a parking orbit.
func (w *world) reviewPlane(index int) {
	plane := &w.inPlane[index]
	for plane.plannedPosition() <= w.plannedPoint && w.order(plannedLaunch, index) {
		plane.onOrder += w.policy.Planned.OrderSize
	}
	position := w.position(plane)
	if position <= w.directPoint && !plane.ordered {
		// One that is too late to order counts as out, so that the plane never asks again.
		if plane.ordered = true; w.order(directLaunch, index) {
			plane.onOrder += w.policy.Direct.OrderSize
		}
	}
	if w.indirectPoint >= 0 {
		w.awaitContact(plane, position <= w.indirectPoint)
	}
}

// batchesAsked is the fewest batches that lift a waiting plane over r_i.
func (w *world) batchesAsked(plane *store) int {
	return int(uint32(w.indirectPoint-w.position(plane))/uint32(w.policy.Indirect.OrderSize)) + 1
}

// needsLaunch reports whether a parking orbit is at r_p or under, with no launch out.
func (w *world) needsLaunch(orbit *store) bool {
	return orbit.level <= w.policy.Parking.ReorderPoint && !orbit.ordered
}

// reviewParking comes on day 0 and after each of the orbit's contacts.
func (w *world) reviewParking(index int) {
	if orbit := &w.parking[index]; w.needsLaunch(orbit) {
		w.updateLedger()
		orbit.ordered = true
		w.order(heavyLaunch, index)
		w.awaitContact(orbit, false)
	}
}
