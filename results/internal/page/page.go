// Package page makes a report: one HTML file that opens offline and prints
// well, with each of its figures also as SVG, PDF and CSV. Every string given
// to it is plain text.
package page

import "github.com/orbitspare/orbitspare/results/internal/chart"

// Page is a report. The answer comes first, then the sections, the scenario,
// the model's assumptions and the command.
type Page struct {
	// Kind is the command that made the run, such as "optimize".
	Kind string
	// Headline is the answer in one sentence, and Answer the rest of it.
	Headline string
	Answer   []string
	// Steps are a decision, point by point. They stand under the headline, beside the Lead figure if there is one.
	Steps []Fact
	Lead  []chart.Figure
	// Facts are the few figures that a reader takes away.
	Facts []Fact
	// Notices are what the reader must know before trusting the answer.
	Notices  []string
	Sections []Section
	Run      Run
}

// Run says where a report's results come from.
type Run struct {
	ScenarioName string
	// ScenarioTOML is the fully resolved scenario.
	ScenarioTOML string
	// Assumptions are sentences on what the figures take for granted.
	Assumptions []string
	// Command repeats the run: the words after the program's name.
	Command []string
	// Version is that of the program that computed the results.
	Version string
	Seed    uint64
	// Workers is the most figures to draw at once; zero means one for each CPU.
	Workers int
}

// Fact is a headline figure, such as {"Cost", "162.6 M$ a year", "0.4455 M$ a day"}.
type Fact struct {
	Label, Value, Note string
	Tone               Tone
}

// Tone colours a fact. The words must say the same.
type Tone string

// The tones. The zero value is neutral.
const (
	Good     Tone = "good"
	Doubtful Tone = "doubtful"
	Bad      Tone = "bad"
)

// Section is a heading with paragraphs, figures (two abreast where there is room) and tables.
type Section struct {
	Title string
	Text  []string
	// List is set as bullets, after the Text.
	List    []string
	Figures []chart.Figure
	Tables  []Table
}

// Table has a heading for each column. Columns of numbers are set flush right.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
	Note   string
	// Marked lists the rows, from 0, to set in bold.
	Marked []int
	// Folded hides a long table until it is clicked, and keeps it out of print.
	Folded bool
}

// File is one file of a report. Name is relative to the run's folder, with forward slashes.
type File struct {
	Name string
	Data []byte
}
