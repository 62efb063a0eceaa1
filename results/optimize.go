package results

import (
	"io"
	"slices"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// WriteOptimum writes the outcome of a search. Its CSV has the best policy in
// the first row, then the rest of the Pareto front, with the recommendation marked.
func WriteOptimum(w io.Writer, format Format, o campaign.Optimum) error {
	s := newSearch(o)
	switch format {
	case JSON:
		if s.Pareto == nil {
			s.Pareto = []model.Evaluation{}
		}
		return render.JSON(w, s.Optimum)
	case CSV:
		rows, rest := s.rowsOf(s.Best), s.lead.Front(s.Pareto)
		if len(rest) == 0 && s.Recommended != nil {
			rest = []model.Evaluation{s.Recommended.Evaluation}
		}
		for _, e := range rest {
			if !render.Same(s.Best, &e) {
				rows = append(rows, s.checkedRow(&e))
			}
		}
		return writeRows(w, s.checkedRow(nil), rows...)
	default:
		return s.writeTable(w)
	}
}

// WriteOptimumBest writes best.csv: the best policy and the checks made on it.
func WriteOptimumBest(w io.Writer, o campaign.Optimum) error {
	s := newSearch(o)
	return writeRows(w, s.checkedRow(nil), s.rowsOf(s.Best)...)
}

// WriteOptimumRecommended writes recommended.csv, with the columns of best.csv.
// It has no row if nothing is recommended.
func WriteOptimumRecommended(w io.Writer, o campaign.Optimum) error {
	return newSearch(o).writeRecommended(w)
}

// WriteOptimumFront writes pareto.csv, by rising shortage.
func WriteOptimumFront(w io.Writer, o campaign.Optimum) error {
	s := newSearch(o)
	var rows []render.Row
	for _, e := range s.lead.Front(s.Pareto) {
		rows = append(rows, s.frontRow(&e))
	}
	return writeRows(w, s.frontRow(nil), rows...)
}

// OptimumWarnings is all that bears on whether to trust a search's outcome:
// the text of each of its answer's caveats.
func OptimumWarnings(o campaign.Optimum) []string { return render.CaveatTexts(o.Answered().Caveats) }

// search is an optimum as it is shown.
type search struct {
	campaign.Optimum
	lead render.Lead
}

func newSearch(o campaign.Optimum) search {
	o = o.Answered()
	return search{o, render.LeadOfOptimum(o)}
}

func searchOfComparison(c campaign.Comparison) search {
	o := campaign.Optimum{Result: optimize.Result{Best: c.Of(c.Cheapest), Stopped: c.Stopped}, Answer: c.Answer}
	return search{o, render.LeadOfComparison(c)}
}

func (s search) writeRecommended(w io.Writer) error {
	row := s.recommendedRow()
	if s.Recommended == nil {
		return writeRows(w, row)
	}
	return writeRows(w, row, row)
}

// recommendedRow is blank if nothing is recommended.
func (s search) recommendedRow() render.Row {
	if s.Recommended == nil {
		return s.checkedRow(nil)
	}
	row := s.checkedRow(s.lead.Policy)
	// In best.csv a blank verdict has always meant this; here it is said.
	row.Set("verdict", s.lead.VerdictText())
	return row
}

func (s search) rowsOf(e *model.Evaluation) []render.Row {
	if e == nil {
		return nil
	}
	return []render.Row{s.checkedRow(e)}
}

// checkOf is a policy's simulation, and nil if it had none.
func (s search) checkOf(e *model.Evaluation) *optimize.Checked {
	switch {
	case s.lead.Recommends(e) && s.lead.Checked != nil:
		return s.lead.Checked
	case render.Same(s.Best, e):
		return s.Checked
	default:
		return nil
	}
}

func (s search) frontRow(e *model.Evaluation, more ...render.Cell) render.Row {
	leads, best := render.Same(s.lead.Policy, e), render.Same(s.Best, e)
	answer := answerCells(s.lead, e, leads, !s.lead.Modelled || s.checkOf(e) != nil || leads && s.RecommendedSimulated)
	if leads {
		e = withCaveats(*s.lead.Policy, s.Caveats)
	} else if best {
		e = s.Best
	}
	return s.lead.Row(e, slices.Concat(render.Row{flag("best", best)}, answer, more)...)
}

// checkedRow adds the checks, which only the best policy and the recommendation have.
func (s search) checkedRow(e *model.Evaluation) render.Row {
	best, recommended := render.Same(s.Best, e), s.lead.Recommends(e)

	premium := number("premium", s.RecommendedPremium, recommended && !best)
	if best && s.Verified != nil && s.Feasible() {
		premium = number("premium", s.Verified.Premium, true)
	}
	proof := []render.Cell{cell("lower_bound", ""), cell("gap", ""), cell("complete", "")}
	if c := s.Certificate; c != nil && (best || recommended) {
		gap := c.Gap
		if e.Feasible || recommended {
			gap = c.For(e.Cost.Total).Gap
		}
		proof = []render.Cell{number("lower_bound", c.LowerBound, true), number("gap", gap, true), flag("complete", c.Complete)}
	}
	stopped := cell("stopped", "")
	if best || recommended {
		stopped.Text = string(s.Stopped)
	}
	return s.frontRow(e, slices.Concat(checkCells(s.checkOf(e), s.lead.Basis), render.Row{premium}, proof, render.Row{stopped})...)
}
