package results

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/results/internal/analysis"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// frontRowsShown keeps the front on one screen.
const frontRowsShown = 12

func (s search) writeTable(w io.Writer) error {
	var text render.Text
	openWith(&text, s.lead, s.opening())
	text.Paragraph(s.lead.OptimumInWords())
	if s.lead.Policy != nil {
		text.Evaluation(s.lead.Plan())
	}
	if s.lead.Policy != nil && !s.lead.Usable() {
		text.Paragraph("Infeasible: " + render.Broken(*s.lead.Policy) + ".")
	}
	if len(s.Strategies) > 1 || s.Best == nil {
		s.addStrategies(&text)
	}
	s.addFront(&text)
	if s.Certificate != nil {
		text.Paragraph("Certificate: " + s.lead.Proof(*s.Certificate) + ".")
	}
	text.Paragraph(fmt.Sprintf("The search priced %s, and %s.", render.Counted(s.Evaluations, "policy", "policies"), render.Stopped(s.Stopped)))
	return text.Write(w)
}

func (s search) opening() []string {
	lead, e := s.lead, s.lead.Policy
	switch {
	case e == nil:
		return []string{render.NothingFound(s.Optimum)}
	case !lead.Usable() && lead.Interrupted:
		return []string{"The search was interrupted before it found a feasible policy. This one came nearest."}
	case !lead.Usable() && !lead.Modelled:
		return []string{"No feasible policy was found. The one below came nearest.", render.Capital(lead.Reason) + "."}
	case !lead.Usable():
		return []string{"No feasible policy was found. This one came nearest, but " + render.Broken(*e) + "."}
	case lead.Interrupted:
		return []string{"The search was interrupted. The best policy so far is " + strategyAndCost(*e) + ".", lead.Standing()}
	case s.Recommended == nil:
		return []string{lead.Standing(), lead.Cheapest + " is " + strategyAndCost(*e) + "."}
	default:
		return append([]string{"Recommended: " + strategyAndCost(*e) + "."}, grounds(lead)...)
	}
}

// openWith begins a study's page with the decision. If there is none to take, it says that first.
func openWith(text *render.Text, lead render.Lead, opening []string) {
	paragraphs := [][]string{lead.Plan().Sentences(), append(opening, caveatsPointer(lead.Caveats))}
	if lead.Recommended == nil || lead.Interrupted {
		slices.Reverse(paragraphs)
	}
	for _, sentences := range paragraphs {
		text.Paragraph(sentences...)
	}
}

// grounds follow a recommendation's cost: how it varies, the verdict, its margin, and what it leaves out.
func grounds(lead render.Lead) []string {
	return append(lead.Plan().CostInWords(), lead.Standing(), lead.Tolerance(), lead.Omissions())
}

// traded names the service of a front.
func (s search) traded() string {
	_, c := render.Traded(cmp.Or(s.lead.Policy, &model.Evaluation{}))
	return render.LimitedName(c)
}

func strategyAndCost(e model.Evaluation) string {
	return string(e.Strategy) + ", at " + render.CostOverTime(e)
}

func (s search) addStrategies(text *render.Text) {
	rows := [][]string{slices.Concat([]string{"", s.lead.Heading, s.traded()}, s.lead.Symbols())}
	var reasons []string
	for _, result := range s.Strategies {
		row := slices.Concat([]string{"  " + string(result.Strategy), "-", "-"}, make([]string, len(s.lead.Symbols())))
		if e := result.Best; e != nil && e.Feasible {
			row = slices.Concat(row[:1], []string{render.Objective(*e), render.TradedCell(e)}, s.lead.Values(e))
		} else if result.Reason != "" {
			reasons = append(reasons, fmt.Sprintf("For %s: %s.", result.Strategy, result.Reason))
		}
		rows = append(rows, row)
	}
	if s.Best != nil && s.Best.Feasible {
		text.Fitted("Each strategy's best"+s.lead.By, s.tightened(rows), 1)
	}
	text.Paragraph(reasons...)
}

func (s search) addFront(text *render.Text) {
	front := s.lead.Front(s.Pareto)
	if len(front) == 0 {
		return
	}
	shown := spreadOver(front, s.lead.Policy, s.lead.Optimum)
	title := "Pareto front of " + s.lead.Noun + " against " + s.traded() + s.lead.By
	if len(shown) < len(front) {
		title += fmt.Sprintf(" (%d of %d rows)", len(shown), len(front))
	}
	rows := [][]string{slices.Concat([]string{"", s.traded(), s.lead.Heading, "change"}, s.lead.Symbols())}
	var legend []string
	for _, e := range shown {
		mark, meaning := s.markOf(&e)
		if mark != "" && !slices.Contains(legend, mark+" "+meaning) {
			legend = append(legend, mark+" "+meaning)
		}
		change := ""
		if over, known := analysis.Over(&e, s.lead.Policy); known && s.lead.Usable() && !render.Same(&e, s.lead.Policy) {
			change = fmt.Sprintf("%+.1f %%", 100*over)
		}
		rows = append(rows, slices.Concat([]string{mark, render.TradedCell(&e), render.Objective(e), change}, s.lead.Values(&e)))
	}
	text.Fitted(title, s.tightened(rows), 2)
	if len(shown) < len(front) {
		legend = append(legend, "pareto.csv has every row.")
	}
	text.Footnote(strings.Join(legend, " "))
}

func (s search) markOf(e *model.Evaluation) (mark, meaning string) {
	switch {
	case s.lead.Recommends(e):
		return ">", "is recommended."
	case !e.Feasible:
		return "!", "breaks a limit, and shows what relaxing it would save."
	case render.Same(s.lead.Optimum, e):
		return "*", "is " + s.lead.Pick + "."
	default:
		return "", ""
	}
}

// spreadOver picks the policies that are marked, both ends, and then each time the row that is
// farthest from those picked, on a log scale of service.
func spreadOver(front []model.Evaluation, marked ...*model.Evaluation) []model.Evaluation {
	distance := make([]float64, len(front))
	for i := range distance {
		distance[i] = math.Inf(1)
	}
	picked := map[int]bool{}
	pick := func(index int) {
		picked[index] = true
		for i, e := range front {
			distance[i] = min(distance[i], math.Abs(math.Log((render.Burden(&e)+1e-12)/(render.Burden(&front[index])+1e-12))))
		}
		distance[index] = -1
	}
	pick(0)
	pick(len(front) - 1)
	for _, policy := range marked {
		pick(max(0, slices.IndexFunc(front, func(e model.Evaluation) bool { return render.Same(policy, &e) })))
	}
	for len(picked) < min(frontRowsShown, len(front)) {
		pick(slices.Index(distance, slices.Max(distance)))
	}
	var shown []model.Evaluation
	for i, e := range front {
		if picked[i] {
			shown = append(shown, e)
		}
	}
	return shown
}

// tightened drops a table's empty columns and, if it is still too wide, sets its headings on two lines.
func (s search) tightened(rows [][]string) [][]string {
	if rows = withoutEmptyColumns(rows); render.Fits(rows) {
		return rows
	}
	var upper, lower []string
	for _, heading := range rows[0] {
		if heading == s.traded() && strings.HasPrefix(heading, "worst year") {
			heading = "worst year"
		}
		cut := 0
		if len(heading) > len("h_p_km") {
			cut = 1 + strings.LastIndexAny(heading, " _")
		}
		upper, lower = append(upper, strings.TrimSpace(heading[:cut])), append(lower, heading[cut:])
	}
	return append([][]string{upper, lower}, rows[1:]...)
}

// withoutEmptyColumns drops the columns that have nothing under their heading.
func withoutEmptyColumns(rows [][]string) [][]string {
	kept := make([][]string, len(rows))
	for column := range rows[0] {
		filled := rows[0][column] == "" || slices.ContainsFunc(rows[1:], func(row []string) bool { return row[column] != "" })
		for i, row := range rows {
			if filled {
				kept[i] = append(kept[i], row[column])
			}
		}
	}
	return kept
}
