package driver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// Confirm puts the leader of each race to a test on random streams that had no
// part in choosing it, as the luckiest of many flatters itself. Where one fails,
// its race goes on for as long as racing lasts.
//
// It spends alpha: the first test may pass a bad policy with a chance of 2.5 %, and
// each later one with half that of the last, so under 5 % in all. The races that
// may give the cheapest policy share that series. Each of the others has its own.
//
// The tests of a round share a seed, so that luck does not rank them. It is
// freshSeed plus the round or, if that is 0, the cheapest policy's next.
func Confirm(ctx, racing context.Context, freshSeed uint64, races ...*Race) error {
	sharedTests := 0
	for round := range tuning.ConfirmationRounds {
		tests, err := nextTests(ctx, racing, races)
		if err != nil || len(tests) == 0 {
			return err
		}
		seed := freshSeed + uint64(round)
		if freshSeed == 0 {
			seed = tests[0].trial.seeds.Uint64()
		}
		least := min(tests[0].trial.shownObjective(), leastConfirmed(races))
		sharedSize := int64(0)
		for i := range tests {
			test := &tests[i]
			test.number, test.contends = round, test.trial.shownObjective() <= tuning.CloseRace*least
			if test.contends {
				test.number = max(sharedTests, round)
				sharedTests = test.number + 1
				sharedSize = max(sharedSize, test.size())
			}
		}
		for _, test := range tests {
			if err := test.run(ctx, seed, sharedSize, leastConfirmed(races)); err != nil {
				return err
			}
		}
	}
	return nil
}

// test is the confirmation of a race's leader.
type test struct {
	race  *Race
	trial *Trial
	// number is its place in its series, and contends says that this is the shared one.
	number   int
	contends bool
}

// nextTests has one for each race that still lacks a confirmed policy, cheapest first.
func nextTests(ctx, racing context.Context, races []*Race) (tests []test, err error) {
	for _, r := range races {
		if r.Confirmed != nil {
			continue
		}
		if err := r.Run(racing); ctx.Err() != nil || err != nil && racing.Err() == nil {
			return nil, cmp.Or(err, ctx.Err())
		}
		if leader := r.Leader(); leader != nil {
			tests = append(tests, test{race: r, trial: leader})
		}
	}
	slices.SortStableFunc(tests, func(a, b test) int { return cmp.Compare(a.trial.shownObjective(), b.trial.shownObjective()) })
	return tests, nil
}

// leastConfirmed is the least objective of a confirmed policy, as it is shown, or +Inf.
func leastConfirmed(races []*Race) float64 {
	least := math.Inf(1)
	for _, r := range races {
		if r.Confirmed != nil {
			least = min(least, r.Confirmed.shownObjective())
		}
	}
	return least
}

// shownObjective is the simulated present value or, in a steady state, the modelled cost.
func (t *Trial) shownObjective() float64 { return cmp.Or(t.Simulated.PresentMUSD.Mean, t.Objective()) }

// size is enough for a policy that is as good as its trial to pass nine times in ten, if that is not too long.
func (c test) size() int64 {
	t, size := c.trial, max(c.trial.size, c.race.Unit)
	// In the trial's margins: the confirmation's own, and 1.5 standard errors of the difference between the two.
	needed := func(growth float64) float64 {
		return distuv.UnitNormal.Quantile(1-alpha(c.number))/distuv.UnitNormal.Quantile(0.975)/math.Sqrt(growth) + 0.75*math.Sqrt(1+1/growth)
	}
	growth := int64(1)
	for growth < tuning.Growth && !t.within(needed(float64(growth))) {
		growth *= 2
	}
	longest := max(tuning.AmpleUnits*t.unit, min(2*size, t.longest))
	return max(c.race.LeastConfirmation, min(growth*size, longest))
}

func (c test) run(ctx context.Context, seed uint64, sharedSize int64, leastConfirmed float64) error {
	t, size := c.trial, c.size()
	if c.contends {
		size = sharedSize
	}
	simulated, err := c.race.Simulate(ctx, t.Policy, seed, size, true)
	if err != nil {
		return err
	}
	c.race.record(t, simulated, size, marginsToConfirm(simulated.Runs, c.number))
	t.Tested = true
	switch {
	case t.Passed && (c.contends || t.shownObjective() > (1+tuning.LargeSaving)*leastConfirmed):
		c.race.Confirmed = t
	case t.Passed: // it may be the cheapest after all, so the next round tests it again
	case c.race.Refuted != nil:
		return c.race.Refuted(ctx, t)
	}
	return nil
}

// alpha is the chance that the test of this number passes a policy that lies on a limit.
func alpha(number int) float64 { return math.Ldexp(0.025, -number) }

// marginsToConfirm is how far inside a limit a figure must land in the test of
// this number, in margins of its 95 % interval.
func marginsToConfirm(runs, number int) float64 {
	student := distuv.StudentsT{Sigma: 1, Nu: float64(runs - 1)}
	return student.Quantile(1-alpha(number)) / student.Quantile(0.975)
}
