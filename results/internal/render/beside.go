package render

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/orbitspare/orbitspare/internal/quantity"
	"github.com/orbitspare/orbitspare/internal/variable"
	"github.com/orbitspare/orbitspare/model"
)

// Beside is a table with a column for each policy, and no row that would be blank.
type Beside struct {
	Policies []*model.Evaluation
	// Blank stands for what does not apply to one policy.
	Blank string
	Rows  [][]string
}

// Add adds a row, unless its cells are all empty.
func (b *Beside) Add(label string, cell func(*model.Evaluation) string) {
	if cells := Each(b.Policies, cell); strings.Join(cells, "") != "" {
		b.Rows = append(b.Rows, append([]string{label}, Each(cells, func(text string) string { return cmp.Or(text, b.Blank) })...))
	}
}

// AddVariables adds those that any policy uses, labelled by a format of their symbol and meaning.
func (b *Beside) AddVariables(format string) {
	for v, row := range variable.Rows {
		b.Add(fmt.Sprintf(format, row.Symbol, row.Meaning), func(e *model.Evaluation) string { return VariableCell(variable.ID(v), e) })
	}
}

// AddFigures adds those of some groups that apply to any policy.
func (b *Beside) AddFigures(label func(quantity.Figure) string, text func(quantity.Figure, *model.Evaluation) string, groups ...quantity.Group) {
	for _, f := range quantity.Figures(groups...) {
		b.Add(label(f), func(e *model.Evaluation) string {
			if !f.AppliesTo(e) {
				return ""
			}
			return text(f, e)
		})
	}
}

// AddWorstYears adds the figure of each limit that binds year by year.
func (b *Beside) AddWorstYears(label func(string) string) {
	for _, limit := range quantity.Limits() {
		b.Add(label("worst year's "+strings.TrimPrefix(limit.Label, "yearly ")), func(e *model.Evaluation) (value string) {
			if c, _ := limit.In(e); c.FromYear > 0 {
				value, _ = Constraint(c)
			}
			return value
		})
	}
}

// AddTitle adds a row that heads those after it.
func (b *Beside) AddTitle(title string) {
	b.Rows = append(b.Rows, append([]string{title}, make([]string, len(b.Policies))...))
}
