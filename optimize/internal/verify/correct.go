package verify

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/internal/archive"
	"github.com/orbitspare/orbitspare/optimize/internal/choice"
	"github.com/orbitspare/orbitspare/optimize/internal/driver"
	"github.com/orbitspare/orbitspare/optimize/internal/tuning"
)

// explore fills the pool with the policies of one strategy that could be the pick.
func (p *proposer) explore(ctx context.Context, leader model.Evaluation, leaders []model.Evaluation) error {
	if i := slices.IndexFunc(leaders, func(pure model.Evaluation) bool {
		return leader.IdleChannel() != "" && pure.Strategy == choice.Simplest(leader).Strategy() && pure.Feasible && p.rank(pure) <= p.rank(leader)
	}); i >= 0 {
		// A hybrid that only repeats a pure leader shares its bias. Where that
		// had to be corrected, a channel that is not idle may be the cheaper cure.
		scales, wasCorrected := p.corrected[leaders[i].Strategy]
		if !wasCorrected || p.race.Saving(leader) < -tuning.FarthestLeader {
			return nil
		}
		_, err := p.search(ctx, leader, scales, Nearby)
		return err
	}
	if p.race.Saving(leader) > 0 {
		if err := p.correct(ctx, leader); err != nil {
			return err
		}
	}
	if p.FeasibleOnly || p.race.Saving(leader) < -tuning.FarthestLeader {
		return nil
	}
	if isRough(p.Scenario) {
		return p.loosenUntilFailure(ctx, leader)
	}
	_, err := p.search(ctx, leader, allScaled(tuning.UsualPessimism), Nearby)
	return err
}

// isRough reports a scenario in which the model is known to misjudge a service figure by much.
func isRough(s model.Scenario) bool {
	standsDown := s.Direct.LossChance*s.Direct.StandDownDays+s.Indirect.LossChance*s.Indirect.StandDownDays > 0
	return standsDown || s.Satellite.Ages() || s.Solver.Method == model.Approx || s.Solver.Timing == model.Paper
}

func allScaled(scale float64) archive.Scales {
	scales := archive.Scales{}
	for _, limit := range quantity.Limits() {
		scales[limit.Name] = scale
	}
	return scales
}

// loosenUntilFailure simulates ever cheaper policies, whatever the model says of
// their service, until one surely fails. The right limits then lie between the last two.
func (p *proposer) loosenUntilFailure(ctx context.Context, from model.Evaluation) error {
	scales := allScaled(tuning.RoughPessimism)
	for scale := tuning.RoughPessimism; scale < p.loosest; scale *= 2 {
		scales[model.ShortageLimit], scales[model.AvailabilityLimit] = scale, scale
		best, err := p.search(ctx, from, scales, Nearby)
		if err != nil {
			return err
		}
		if best == nil {
			continue
		}
		from = *best
		t, err := p.race.Try(ctx, from, 0)
		if err != nil || t.TooFine() {
			return err
		}
		if slices.ContainsFunc(t.Readings, func(l quantity.Reading) bool { return l.Fails() && l.Limit.Name != model.StockoutLimit }) {
			if scale == tuning.RoughPessimism || p.race.Saving(from) < tuning.NotableSaving {
				return nil
			}
			return p.correct(ctx, from)
		}
		// Loosening the stock-out too would only starve the parking orbits.
		scales[model.StockoutLimit] = p.correction(t).Of(model.StockoutLimit)
	}
	return nil
}

// correct simulates a strategy's best, searches again under the limits that its
// bias calls for, and so on, until a policy passes with little to spare.
func (p *proposer) correct(ctx context.Context, current model.Evaluation) error {
	var applied archive.Scales
	passes := 0
	for round := range tuning.MostCorrections {
		t, err := p.race.Try(ctx, current, 0)
		if err != nil || !t.Passed && (passes > 0 || t.TooFine() || p.race.SpentUnits(t.Strategy) > tuning.CorrectionUnits) {
			return err
		}
		next := p.correction(t)
		if t.Passed {
			if passes++; passes > tuning.MostLoosenings || !slices.ContainsFunc(t.Readings, func(l quantity.Reading) bool {
				return next.Of(l.Limit.Name) > tuning.WorthLoosening*applied.Of(l.Limit.Name)
			}) {
				return nil
			}
		} else if next = tightened(t, next, applied); round == 0 {
			// Its rivals under the limits as they are may have a smaller bias.
			if _, err := p.search(ctx, current, nil, Nearby); err != nil {
				return err
			}
		}
		best, err := p.searchTowards(ctx, t, applied, next)
		if err != nil || best == nil || !p.race.WorthATrial(*best) {
			return err
		}
		if forms := p.forms(ctx, *best); len(forms) == 1 && forms[0].Strategy != best.Strategy {
			return nil // the hybrid has become a pure policy, which has its own turn
		}
		current, applied, p.corrected[current.Strategy] = *best, next, next
	}
	return nil
}

// correction gives the limits under which a policy as biased as this one would just pass.
func (p *proposer) correction(t *driver.Trial) archive.Scales {
	scales := archive.Scales{}
	for _, l := range t.Readings {
		// As a ratio or as a difference, whichever asks for less.
		needed := t.LimitToPass(l)
		byRatio, byDifference := l.Modelled()/needed, 1+(l.Modelled()-needed)/l.Most()
		if needed > l.Modelled() {
			scales[l.Limit.Name] = max(byRatio, byDifference, tuning.TightestScale)
		} else if needed > 0 {
			scales[l.Limit.Name] = min(byRatio, byDifference, p.loosest)
		}
	}
	return scales
}

// tightened makes sure that the next search cannot give this policy again, and
// that until something holds, the limits only tighten from any that were applied.
func tightened(t *driver.Trial, next, applied archive.Scales) archive.Scales {
	for _, l := range t.Readings {
		name := l.Limit.Name
		if e := l.Burden(); driver.Exceeds(l, tuning.PassMargins) && e.Mean > e.High-e.Mean {
			next[name] = min(next.Of(name), tuning.LeastTightening*l.Modelled()/l.Most())
		}
		if applied != nil {
			next[name] = min(next.Of(name), applied.Of(name))
		}
	}
	return next
}

// searchTowards moves next back towards applied, which is nil at first, until some policy meets it.
func (p *proposer) searchTowards(ctx context.Context, from *driver.Trial, applied, next archive.Scales) (*model.Evaluation, error) {
	far := slices.ContainsFunc(from.Readings, func(l quantity.Reading) bool {
		to, was := next.Of(l.Limit.Name), applied.Of(l.Limit.Name)
		return math.Abs(to/was-1) > tuning.FarCorrection && l.Modelled() > l.Most()*min(to, was)*(1-tuning.FarCorrection)
	})
	scope := Nearby
	// A search of hybrids is dear, so it is made again only once, and only for a limit that has moved far.
	if first := applied == nil; first && far || (first || far) && from.Strategy != model.Hybrid {
		scope = Everywhere
	}
	for range tuning.MostRetreats {
		best, err := p.search(ctx, from.Evaluation, next, scope)
		if err != nil || best != nil {
			return best, err
		}
		for name, scale := range next {
			next[name] = (scale + applied.Of(name)) / 2
		}
		scope = Nearby
	}
	return nil, nil
}

// search adds a search's contenders to the pool, and gives the cheapest, if there is one.
func (p *proposer) search(ctx context.Context, from model.Evaluation, scales archive.Scales, scope Scope) (*model.Evaluation, error) {
	found, err := p.Search(ctx, from.Policy, scales, scope)
	// A search that was cut short could not be repeated.
	if err := cmp.Or(err, ctx.Err()); err != nil || len(found) == 0 {
		return nil, err
	}
	p.admit(found)
	return &found[0], nil
}
