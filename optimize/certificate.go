package optimize

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/proof"
)

// Certificate says how far from optimal a result can be.
type Certificate struct {
	// LowerBound is a cost, in M$ a day, that no feasible policy within the bounds is under.
	LowerBound float64 `json:"lower_bound"`
	// Gap is (cost - LowerBound) / cost for the best policy, and 1 if none is feasible.
	Gap float64 `json:"gap"`
	// Complete means that every policy was solved or ruled out. If none is
	// feasible that is then proven, and LowerBound is 0.
	Complete bool `json:"complete"`
	// CompleteFor lists the strategies of which that is true.
	CompleteFor []model.Strategy `json:"complete_for,omitempty"`
	// Assuming is what the bound takes for granted. Only stored results of the first release have it.
	Assuming string `json:"assuming,omitempty"`
	// Solves counts the policies that no bound could rule out.
	Solves int `json:"solves"`
	// Obstacle, if not empty, is a clause that names the key with which a cost
	// floor is not proven, for a strategy whose proof is not complete.
	Obstacle string `json:"obstacle,omitempty"`
}

// For restates the certificate for a policy of this cost, in M$ a day. One that
// the model finds slightly infeasible can cost less than the bound; its gap is 0.
func (c Certificate) For(costMUSDPerDay float64) *Certificate {
	c.Gap = 0
	if costMUSDPerDay > c.LowerBound {
		c.Gap = 1 - c.LowerBound/costMUSDPerDay
	}
	return &c
}

// Certify bounds how much cheaper than found.Best a feasible policy can be, by
// branch and bound over the problem's grid. It returns found with Certificate
// set, and with a new Best if it meets a better policy.
//
// When the time limit passes (zero means none) or the context ends, the
// certificate gives the gap so far. The error is for bad input only.
func Certify(ctx context.Context, problem Problem, settings Settings, found Result, timeLimit time.Duration) (Result, error) {
	return CertifyWithCheckpoint(ctx, problem, settings, found, timeLimit, "")
}

// CertifyWithCheckpoint is [Certify] that goes on from the proof in a file, and
// saves it there now and then and when it stops. The time limit is for all such
// calls together. A proof that is finished does not depend on where it was
// stopped. A file that cannot be written is an error too.
func CertifyWithCheckpoint(ctx context.Context, problem Problem, settings Settings, found Result, timeLimit time.Duration, path string) (Result, error) {
	if problem.Scenario.HasMission() {
		return Result{}, &model.InputError{
			Key: "--certify", Problem: "a mission's costs come from simulation, so no bound on them can be proven",
			Cure: "leave it out, or certify the steady state with --set mission=none",
		}
	}
	problem = problem.searched(found)
	problem.closed = true
	s, err := newSearch(problem, settings)
	if err != nil {
		return Result{}, err
	}
	asked := slices.DeleteFunc(slices.Clone(s.archives), func(a *archive.Archive) bool { return !s.Wants(a.Strategy) })
	c := certifier{Proof: proof.New(problem.Scenario, asked, s.goal), archives: asked, settings: s.settings, timeLimit: timeLimit, path: path}
	if path != "" {
		c.Load(path)
	}
	foundCost := math.Inf(1)
	if found.Best != nil && found.Best.Feasible {
		foundCost = found.Best.Cost.Total
		c.Offer(found.Best.Policy, foundCost)
	}
	if err := c.run(ctx); err != nil {
		return Result{}, err
	}

	if c.Cost < foundCost {
		found = s.withBetter(context.WithoutCancel(ctx), found, c.Best)
	}
	if ctx.Err() != nil {
		found.Stopped = Interrupted
	}
	found.Certificate = c.certificate()
	return found, nil
}

// checkpointEvery is the most work that a killed proof loses, beside its round in hand.
const checkpointEvery = 10 * time.Second

// certifier runs a proof against the clock.
type certifier struct {
	*proof.Proof
	archives  []*archive.Archive
	settings  Settings
	timeLimit time.Duration
	path      string
}

func (c *certifier) run(ctx context.Context) error {
	began, saved := time.Now().Add(-c.Spent), time.Now()
	if c.timeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, began.Add(c.timeLimit))
		defer cancel()
	}
	for {
		i, unfinished := c.Next()
		if !unfinished {
			c.Spent = 0 // so that every finished proof leaves the same file
			return c.save()
		}
		c.Spent = time.Since(began)
		if c.report(i); ctx.Err() != nil {
			return c.save()
		}
		if time.Since(saved) >= checkpointEvery {
			if err := c.save(); err != nil {
				return err
			}
			saved = time.Now()
		}
		c.Advance(ctx, i, c.settings.Workers)
	}
}

func (c *certifier) save() error {
	if c.path == "" {
		return nil
	}
	return c.Save(c.path)
}

// report takes the time as the measure of the work. With no limit on it, the bound is all there is to go by.
func (c *certifier) report(i int) {
	if c.settings.Progress == nil {
		return
	}
	bound, _ := c.LowerBound(i)
	done := (float64(i) + 1 - Certificate{LowerBound: bound}.For(c.Cost).Gap) / float64(len(c.archives))
	if c.timeLimit > 0 {
		done = min(1, float64(c.Spent)/float64(c.timeLimit))
	}
	c.settings.Progress(Progress{Stage: "certifying " + string(c.archives[i].Strategy), Done: done, Evaluations: c.Solves, BestMUSDPerDay: c.Cost})
}

func (c *certifier) certificate() *Certificate {
	certificate := Certificate{LowerBound: c.Cost, Complete: true, Solves: c.Solves}
	for i, a := range c.archives {
		if bound, obstacle := c.LowerBound(i); bound >= c.Cost {
			certificate.CompleteFor = append(certificate.CompleteFor, a.Strategy)
		} else {
			certificate.Complete, certificate.LowerBound = false, min(certificate.LowerBound, bound)
			certificate.Obstacle = cmp.Or(certificate.Obstacle, obstacle)
		}
	}
	if math.IsInf(certificate.LowerBound, 1) {
		certificate.LowerBound = 0
	}
	return certificate.For(c.Cost)
}

// withBetter is found, told again with one more policy.
func (s *search) withBetter(ctx context.Context, found Result, policy model.Policy) Result {
	home := s.archiveOf(policy.Strategy())
	better := home.Try(ctx, home.PointOf(policy))
	known := slices.Concat(found.Pareto, found.contenders)
	for _, outcome := range found.Strategies {
		if outcome.Best != nil {
			known = append(known, *outcome.Best)
		}
	}
	for _, a := range s.archives {
		for _, e := range known {
			if e.Strategy == a.Strategy {
				a.Try(ctx, a.PointOf(e.Policy))
			}
		}
	}
	result := s.result()
	result.Evaluations, result.Failed, result.Failures = found.Evaluations, found.Failed, found.Failures
	result.Operations, result.Stopped = found.Operations, found.Stopped
	result.History = append(slices.Clip(found.History), Improvement{Strategy: better.Space.Strategy, Evaluations: found.Evaluations, TotalMUSDPerDay: better.Cost})
	return result
}
