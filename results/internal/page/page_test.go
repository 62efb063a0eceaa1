package page

import (
	"html"
	"strings"
	"testing"

	"github.com/orbitspare/orbitspare/results/internal/chart"
)

func TestEveryStringStaysText(t *testing.T) {
	const name = `</script><b>x & "y"`
	table := Table{Title: name, Header: []string{name}, Rows: [][]string{{name}}, Note: name}
	folded := table
	folded.Folded = true
	files, err := Page{
		Kind: name, Headline: name, Answer: []string{name}, Notices: []string{name}, Facts: []Fact{{name, name, name, name}},
		Sections: []Section{{Title: name, Text: []string{name}, Tables: []Table{table, folded}, Figures: []chart.Figure{{Name: "f", Title: name, Caption: name}}}},
		Run:      Run{ScenarioName: name, ScenarioTOML: name, Version: name, Command: []string{"--set", "name=" + name, "it's $HOME"}},
	}.Files()
	if err != nil {
		t.Fatal(err)
	}
	text := string(files[len(files)-1].Data)
	if strings.Count(text, "</script>") != 1 || strings.Contains(text, "<b>x") {
		t.Errorf("the name became markup:\n%s", text)
	}
	if want := `orbitspare --set 'name=` + name + `' 'it'\''s $HOME'`; !strings.Contains(html.UnescapeString(text), want) {
		t.Errorf("the command is not %s", want)
	}
}

func TestFigureNamesAreDistinctFileNames(t *testing.T) {
	for _, figures := range [][]chart.Figure{{{Name: "../up"}}, {{Name: ""}}, {{Name: "twice"}, {Name: "twice"}}} {
		if _, err := (Page{Sections: []Section{{Figures: figures}}}).Files(); err == nil {
			t.Errorf("%q is accepted", figures[0].Name)
		}
	}
}

func TestColumnsOfNumbersAreFlushRight(t *testing.T) {
	for cell, want := range map[string]bool{
		"162.6": true, "−0.21\u00a0%": true, "0.25 to 0.26": true, "1.2e-14": true, "0.023 points": true,
		"indirect": false, "r_d=39, q_d=2": false, "3 planes are short": false,
	} {
		if got := (Table{Rows: [][]string{{cell}, {"–"}}}).mostlyNumbers(0); got != want {
			t.Errorf("%q: got %v", cell, got)
		}
	}
}
