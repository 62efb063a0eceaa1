package model

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// Fleet is what an operator has on a mission's first day. Its zero value is a new, full constellation.
type Fleet struct {
	// Census, unless nil, replaces the new constellation. Copies of a scenario share it, so never change one.
	Census *Census
	// GroundSpares are built and paid for, so the first satellites that are needed cost nothing to build.
	GroundSpares int
	// SlipDays delays every booked launch.
	SlipDays float64
}

// Census lists the satellites that are flying or booked.
type Census struct {
	// Labels names the first planes. Without any, satellites are dealt out evenly.
	Labels []string
	Groups []Group
	// Ended counts the satellites of the record that had ended by day 0.
	Ended int
}

// Group is some satellites that go to one plane on one day.
type Group struct {
	// Plane is an index of [Census.Labels], if there are any.
	Plane int
	// LaunchDay counts from day 0. It is minus the age of those that fly, and above 0 for those that are booked.
	LaunchDay  float64
	Satellites int
}

// Groups lists the census by launch, the oldest first, with every group in its plane.
func (s Scenario) Groups() []Group {
	census := s.Fleet.Census
	if census == nil {
		return nil
	}
	groups := slices.Clone(census.Groups)
	slices.SortStableFunc(groups, func(a, b Group) int {
		return cmp.Or(cmp.Compare(a.LaunchDay, b.LaunchDay), cmp.Compare(a.Plane, b.Plane))
	})
	var merged []Group
	for _, g := range groups {
		if last := len(merged) - 1; last >= 0 && merged[last].LaunchDay == g.LaunchDay && merged[last].Plane == g.Plane {
			merged[last].Satellites += g.Satellites
		} else {
			merged = append(merged, g)
		}
	}
	if len(census.Labels) > 0 {
		return merged
	}
	return dealt(merged, max(1, s.Constellation.Planes))
}

// dealt gives the satellites to the planes in turn, like cards.
func dealt(groups []Group, planes int) (hands []Group) {
	next := 0
	for _, g := range groups {
		for i := range min(planes, g.Satellites) {
			hands = append(hands, Group{(next + i) % planes, g.LaunchDay, (g.Satellites - i + planes - 1) / planes})
		}
		next = (next + g.Satellites) % planes
	}
	return hands
}

// PlaneLabel is what the census calls a plane, or else its number from 1.
func (s Scenario) PlaneLabel(plane int) string {
	census := s.Fleet.Census
	switch {
	case census == nil || len(census.Labels) == 0:
		return strconv.Itoa(plane + 1)
	case plane < len(census.Labels):
		return census.Labels[plane]
	default:
		// A bare number could be another plane's label.
		return fmt.Sprintf("empty plane %d", plane-len(census.Labels)+1)
	}
}

func (c *checker) fleet(s Scenario) {
	c.count("fleet.ground_spares", s.Fleet.GroundSpares, 0, limits.AgeingSatellites)
	c.within("fleet.slip_days", s.Fleet.SlipDays, 0, longestDelayDays)
	census := s.Fleet.Census
	if census == nil {
		return
	}
	if labels, planes := len(census.Labels), s.Constellation.Planes; labels > planes {
		c.add("fleet.file", fmt.Sprintf("names %d planes, and the constellation has %d", labels, planes), "mend the labels, or raise constellation.planes")
	}
	total := 0.0
	for _, g := range census.Groups {
		if g.Satellites < 1 || g.Plane < 0 || g.Plane >= max(1, len(census.Labels)) || !(math.Abs(g.LaunchDay) <= limits.Magnitude) {
			c.add("fleet.file", fmt.Sprintf("has the group %+v", g), "give each group a labelled plane, a finite day and 1 satellite or more")
			return
		}
		total += float64(g.Satellites)
	}
	if total > limits.AgeingSatellites {
		c.add("fleet.file", fmt.Sprintf("has %.0f satellites, past the limit of %d", total, limits.AgeingSatellites), "check its counts")
	}
}
