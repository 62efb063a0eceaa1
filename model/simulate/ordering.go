package simulate

// This file is the ordering rule of docs/model.md. Each channel follows an (r, q)
// rule: when the inventory position is r or less, order q (Zipkin, Foundations of
// Inventory Management, 2000). Nothing else compares a stock with a reorder point.

// position is a plane's inventory position: its satellites, and those in transfer to it.
func (s *store) position() int { return s.level + s.inTransfer }

// reviewPlane follows every change to a plane. At r_d or under it orders a direct
// launch, unless one is out. At r_i or under it waits for a parking orbit.
func (w *world) reviewPlane(index int) {
	plane := &w.inPlane[index]
	if plane.position() <= w.directPoint && !plane.ordered {
		w.order(plane, directLaunch, index)
	}
	if w.indirectPoint >= 0 {
		w.awaitContact(plane, plane.position() <= w.indirectPoint)
	}
}

// batchesAsked is the fewest batches that lift a waiting plane over r_i.
func (w *world) batchesAsked(plane *store) int {
	return int(uint32(w.indirectPoint-plane.position())/uint32(w.policy.Indirect.OrderSize)) + 1
}

// needsLaunch reports whether a parking orbit is at r_p or under, with no launch out.
func (w *world) needsLaunch(orbit *store) bool {
	return orbit.level <= w.policy.Parking.ReorderPoint && !orbit.ordered
}

// reviewParking comes on day 0 and after each of the orbit's contacts.
func (w *world) reviewParking(index int) {
	if orbit := &w.parking[index]; w.needsLaunch(orbit) {
		w.updateLedger()
		w.order(orbit, heavyLaunch, index)
		w.awaitContact(orbit, false)
	}
}
