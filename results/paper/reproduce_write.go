package paper

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results"
	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// WriteReproduction writes a reproduction. Its CSV has a row for each finding.
func WriteReproduction(w io.Writer, format results.Format, r Reproduction) error {
	switch format {
	case results.JSON:
		return render.JSON(w, r)
	case results.CSV:
		_, err := w.Write(r.findingsFile().Data)
		return err
	default:
		// On a terminal the summary comes last, where the eye is.
		summary := r.summary()
		summary.Text = append(r.notices(), r.headline())
		return writeSections(w, append(r.sections(), summary))
	}
}

// ReproductionTables gives the CSV files of a reproduction. Only speed.csv
// varies from run to run.
func ReproductionTables(r Reproduction) []results.File {
	files := []results.File{r.findingsFile()}
	if r.Baseline != nil {
		files = append(files, r.Baseline.file())
	}
	if r.Discount != nil {
		files = append(files, sweepFile("discount.csv", *r.Discount))
	}
	if r.Failure != nil {
		files = append(files, sweepFile("failure.csv", *r.Failure))
	}
	if r.Validation != nil {
		files = append(files, ValidationTables(*r.Validation)...)
	}
	return files
}

// ReproductionReport draws report.html and figures/ for a reproduction.
func ReproductionReport(_ context.Context, origin results.Origin, r Reproduction) ([]results.File, error) {
	if err := checkWhole(r); err != nil {
		return nil, err
	}
	p := page.Page{Kind: "reproduce", Headline: r.headline(), Notices: r.notices()}
	p.Answer = []string{"Every figure marked published is taken from Han, Yoshikawa, Noro, Suda and Ho, \"Spare Strategy for Large-Scale Satellite " +
		"Constellations Under Dual Resupply Channels Using Markov Chain\". All others were computed by this run, under the paper's timing unless they say otherwise."}
	if len(r.Findings) > 0 {
		p.Facts = []page.Fact{
			{Label: "Agree", Value: strconv.Itoa(countOf(r.Findings, Agrees)), Note: "with the published result", Tone: page.Good},
			{Label: "Better", Value: strconv.Itoa(countOf(r.Findings, Better)), Note: "a cheaper policy or a smaller error"},
			{Label: "Differ", Value: strconv.Itoa(countOf(r.Findings, Differs)), Note: "each is explained in its part"},
		}
		p.Sections = append([]page.Section{r.summary()}, r.sections()...)
	}
	return draw(origin, p)
}

func (r Reproduction) headline() string {
	switch {
	case len(r.Findings) == 0:
		return "Interrupted before the first part was done."
	case countOf(r.Findings, Agrees) == len(r.Findings):
		return "Every result agrees with the paper."
	}
	return fmt.Sprintf("Of %d results, the paper's and ours agree on %d; ours is better on %d and differs on %d.",
		len(r.Findings), countOf(r.Findings, Agrees), countOf(r.Findings, Better), countOf(r.Findings, Differs))
}

func (r Reproduction) notices() []string {
	var notices []string
	if r.Interrupted {
		notices = append(notices, "The run was interrupted, so parts are missing. Finish it with orbitspare resume.")
	}
	if r.Quick {
		notices = append(notices, fmt.Sprintf("This is a quick run, with coarse grids, short simulations and %d validation cases for the paper's %d.", quickCases, DefaultCases))
	}
	return notices
}

func (r Reproduction) summary() page.Section {
	table := page.Table{Header: []string{"Part", "result", "published", "computed", "difference", "verdict"}}
	for i, f := range r.Findings {
		table.Rows = append(table.Rows, []string{strconv.Itoa(partNumber(f.Part)), f.Result, f.Published, f.Computed, f.Difference, string(f.Verdict)})
		if f.Verdict != Agrees {
			table.Marked = append(table.Marked, i)
		}
	}
	section := page.Section{Title: "Published and computed"}
	if len(table.Rows) > 0 {
		section.Tables = []page.Table{table}
	}
	return section
}

func (r Reproduction) findingsFile() results.File {
	var rows [][]string
	for _, f := range r.Findings {
		rows = append(rows, []string{string(f.Part), f.Result, f.Published, f.Computed, f.Difference, string(f.Verdict)})
	}
	return csvFile("findings.csv", []string{"part", "result", "published", "computed", "difference", "verdict"}, rows)
}

func (b Baseline) file() results.File {
	var rows [][]string
	for i, row := range publishedBaseline() {
		published := row.printed()
		rows = append(rows,
			slices.Concat([]string{"paper_policy"}, render.EvaluationCells(&b.Recovered[i], published...)),
			slices.Concat([]string{"search"}, render.EvaluationCells(b.Search.Of(row.Policy.Strategy()), published...)))
	}
	var published []string
	for _, name := range []string{"total", "build", "hold", "launch", "transfer", "shortage", "stockout"} {
		published = append(published, "published_"+name)
	}
	return csvFile("baseline.csv", append([]string{"source"}, render.EvaluationColumns(published...)...), rows)
}

func sweepFile(name string, sweep campaign.SweepResult) results.File {
	var rows [][]string
	for _, point := range sweep.Points {
		for _, strategy := range model.Strategies() {
			rows = append(rows, append(numbers(point.Values[sweep.Keys[0]]), render.EvaluationCells(point.Of(strategy))...))
		}
	}
	return csvFile(name, append([]string{sweep.Keys[0]}, render.EvaluationColumns()...), rows)
}
