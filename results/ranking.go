package results

import (
	"bytes"
	"context"
	"io"
	"slices"
	"strconv"

	"github.com/orbitspare/orbitspare/optimize/campaign"
	"github.com/orbitspare/orbitspare/results/internal/render"
	"github.com/orbitspare/orbitspare/results/internal/report"
)

// WriteRanking writes several scenarios side by side. Its CSV has a row for
// each, with its recommendation.
func WriteRanking(w io.Writer, format Format, r campaign.Ranking) error {
	return write(w, format, r, writeRankedRows, writeRankingTables)
}

// RankingTables gives the CSV files of a ranking.
func RankingTables(r campaign.Ranking) []File {
	return []File{
		fileOf("recommended.csv", r, writeRankedRows), fileOf("compare.csv", r, writeRankedStrategies), fileOf("differences.csv", r, writeDifferences),
	}
}

func fileOf(name string, r campaign.Ranking, write func(campaign.Ranking, io.Writer) error) File {
	var data bytes.Buffer
	_ = write(r, &data) // a Buffer cannot fail
	return File{Name: name, Data: data.Bytes()}
}

// RankingWarnings is the text of the ranking's own caveats, then of each scenario's.
func RankingWarnings(r campaign.Ranking) []string {
	return render.CaveatTexts(render.RankingCaveats(r))
}

// RankingReport draws report.html and figures/ for a ranking. The origin's scenario is the first that was given.
func RankingReport(_ context.Context, origin Origin, r campaign.Ranking) ([]File, error) {
	p := report.Ranking(r)
	p.Run = report.RankingRun(r, origin.Scenario, origin.Command, origin.Version)
	return p.Files()
}

func writeRankedRows(r campaign.Ranking, w io.Writer) error {
	var rows []render.Row
	for _, s := range r.Scenarios {
		name := []string{s.Name, "", ""}
		if s.Recommended != nil {
			name[1], name[2] = strconv.Itoa(s.Rank), render.Number(s.OverFirst)
		}
		row := keyCells([]string{"scenario", "rank", "over_first"}, name, 0).With(searchOfComparison(s.Comparison).recommendedRow()...)
		row = row.With(since(3, number("ranked_cost", s.Cost, s.Recommended != nil && (s.Cost > 0 || r.BySimulation)), flag("by_simulation", r.BySimulation))...)
		row.Set("caveats", render.Caveats(slices.Concat(s.Caveats, r.Caveats)))
		row.Set("recommended_reason", s.Reason)
		rows = append(rows, row)
	}
	return writeRows(w, nil, rows...)
}

func writeRankedStrategies(r campaign.Ranking, w io.Writer) error {
	var rows []render.Row
	for _, s := range r.Scenarios {
		rows = append(rows, strategyRows(s.Comparison, render.Row{{Column: "scenario", Text: s.Name}}, false)...)
	}
	return writeRows(w, nil, rows...)
}

func writeDifferences(r campaign.Ranking, w io.Writer) error {
	rows := render.Differences(r, "")
	return render.CSV(w, rows[0], rows[1:])
}
