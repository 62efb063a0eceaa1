package paper

import (
	"io"
	"strings"

	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

// writeSections sets a report's sections for a terminal, without their figures
// and their folded tables.
func writeSections(w io.Writer, sections []page.Section) error {
	var text render.Text
	for _, section := range sections {
		text.Paragraph(section.Title, strings.Repeat("-", len(section.Title)))
		for _, paragraph := range section.Text {
			text.Paragraph(paragraph)
		}
		for _, table := range section.Tables {
			if table.Folded {
				continue
			}
			text.Table(table.Title, append([][]string{table.Header}, table.Rows...))
			text.Footnote(table.Note)
		}
	}
	return text.Write(w)
}
