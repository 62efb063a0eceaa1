package analysis

import (
	"context"
	"fmt"

	"github.com/orbitspare/orbitspare/model"
)

// Swing is how far each input is moved, down and up, as a share of its value.
const Swing = 0.2

// Effect is the policy's evaluation with one input a Swing lower, and a Swing higher.
type Effect struct {
	Input string
	// Price means that the input leaves service alone.
	Price         bool
	Lower, Higher model.Evaluation
}

// input is an uncertain quantity: some of the scenario's numbers, which move together.
type input struct {
	name  string
	price bool
	scale func(factor float64)
}

func scaling(values ...*float64) func(float64) {
	return func(factor float64) {
		for _, value := range values {
			*value *= factor
		}
	}
}

// inputsOf lists what the scenario sets that bears on the policy, pointing into s.
func inputsOf(s *model.Scenario, p model.Policy) []input {
	var inputs []input
	add := func(bears bool, name string, price bool, scale func(float64)) {
		if bears {
			inputs = append(inputs, input{name, price, scale})
		}
	}
	satellite, parks := &s.Satellite, p.UsesIndirect()
	add(satellite.FailureRatePerYear > 0, "Failure rate", false, scaling(&satellite.FailureRatePerYear))
	add(satellite.Ages(), "Weibull scale", false, scaling(&satellite.WeibullScaleYears))
	add(satellite.Ages(), "Weibull shape", false, scaling(&satellite.WeibullShape))
	add(true, "Satellite price", true, scaling(&satellite.BuildCostMUSD))
	add(true, "Holding cost", true, scaling(&s.Holding.PlaneMUSDPerYear, &s.Holding.ParkingMUSDPerYear))
	launcher := func(used bool, name string, l *model.Launcher) {
		add(used, name+" lead time", false, scaling(&l.FixedDelayDays, &l.MeanWaitDays))
		add(used, name+" launch price", true, scaling(&l.LaunchCostMUSD, &l.PriceMUSDPerKg, &l.LeastPriceMUSD))
		add(used && l.LossChance > 0 && l.LossChance*(1+Swing) < 1, name+" loss chance", false, scaling(&l.LossChance))
		add(used && l.LossChance > 0 && l.StandDownDays > 0, name+" stand-down", false, scaling(&l.StandDownDays))
		add(used && l.PayloadByAltitude != model.PayloadTable{}, name+" payload", true, func(factor float64) {
			rows := l.PayloadByAltitude.Rows()
			for i := range rows {
				rows[i].PayloadKg *= factor
			}
			l.PayloadByAltitude = model.NewPayloadTable(rows...)
		})
	}
	launcher(p.UsesDirect(), "Direct", &s.Direct)
	launcher(parks, "Indirect", &s.Indirect)
	add(parks, "Transfer price", true, scaling(&s.Transfer.CostMUSD, &s.Transfer.FuelCostMUSDPerKg))
	add(parks && s.Transfer.Days > 0, "Transfer time", false, scaling(&s.Transfer.Days))
	add(parks && satellite.DragAreaM2 > 0, "Drag area", true, scaling(&satellite.DragAreaM2))
	return inputs
}

// Effects moves one input at a time.
func Effects(ctx context.Context, s model.Scenario, p model.Policy) ([]Effect, error) {
	nominal, err := model.Solve(ctx, s, p)
	if err != nil {
		return nil, err
	}
	var effects []Effect
	for i, in := range inputsOf(&s, p) {
		var ends [2]model.Evaluation
		for end, factor := range []float64{1 - Swing, 1 + Swing} {
			moved, solution := s, nominal
			inputsOf(&moved, p)[i].scale(factor)
			if !in.price {
				if solution, err = model.Solve(ctx, moved, p); err != nil {
					return nil, fmt.Errorf("%s times %g: %w", in.name, factor, err)
				}
			}
			ends[end] = model.Price(moved, p, solution)
		}
		effects = append(effects, Effect{Input: in.name, Price: in.price, Lower: ends[0], Higher: ends[1]})
	}
	return effects, nil
}
