package paper

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/results/internal/page"
	"github.com/orbitspare/orbitspare/results/internal/render"
)

const textColumns = 80

// writeSections sets a report's sections for a terminal, without their figures
// and their folded tables.
func writeSections(w io.Writer, sections []page.Section) error {
	var blocks []string
	for _, section := range sections {
		if section.Title != "" {
			blocks = append(blocks, section.Title+"\n"+strings.Repeat("-", len(section.Title))+"\n")
		}
		for _, paragraph := range section.Text {
			blocks = append(blocks, wrap(paragraph))
		}
		for _, table := range section.Tables {
			if !table.Folded {
				blocks = append(blocks, tableText(table))
			}
		}
	}
	_, err := io.WriteString(w, strings.Join(blocks, "\n"))
	return err
}

func tableText(table page.Table) string {
	var out strings.Builder
	out.WriteString(wrap(table.Title))
	_ = render.Table(&out, append([][]string{table.Header}, table.Rows...)) // a Builder cannot fail
	out.WriteString(wrap(table.Note))
	return out.String()
}

func wrap(paragraph string) string {
	var out strings.Builder
	line := ""
	for word := range strings.FieldsSeq(paragraph) {
		switch {
		case line == "":
			line = word
		case len(line)+1+len(word) > textColumns && word[0] != '%':
			out.WriteString(line + "\n")
			line = word
		default:
			line += " " + word
		}
	}
	if line != "" {
		out.WriteString(line + "\n")
	}
	return out.String()
}

// short has two significant digits, which is all that an error is known to.
func short(x float64) string {
	switch size := math.Abs(x); {
	case size == 0:
		return "0"
	case size < 1e-4 || size >= 1e6:
		return strconv.FormatFloat(x, 'e', 1, 64)
	default:
		return strconv.FormatFloat(x, 'f', max(0, 1-int(math.Floor(math.Log10(size)))), 64)
	}
}

func percent(share float64) string { return short(100*share) + " %" }

// moreOrLess has no sign, which would make a spreadsheet take the text for a formula.
func moreOrLess(share float64) string {
	if share < 0 {
		return fmt.Sprintf("%.2f %% less", -100*share)
	}
	return fmt.Sprintf("%.2f %% more", 100*share)
}
