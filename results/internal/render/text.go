package render

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/orbitspare/orbitspare/internal/safe"
	"github.com/orbitspare/orbitspare/model/simulate"
)

const lineWidth = 80

// Text is a page for a terminal: blocks with a blank line between them.
type Text struct{ out strings.Builder }

func (t *Text) beginBlock() {
	if t.out.Len() > 0 {
		t.out.WriteByte('\n')
	}
}

// Paragraph adds a block in which each sentence starts a line and is wrapped.
// Empty sentences add nothing.
func (t *Text) Paragraph(sentences ...string) {
	if strings.Join(sentences, "") == "" {
		return
	}
	t.beginBlock()
	for _, sentence := range sentences {
		t.Footnote(sentence)
	}
}

// Indented continues the last block with a list of sentences.
func (t *Text) Indented(sentences []string) {
	for _, sentence := range sentences {
		const indent, hanging = "  ", "    "
		for i, line := range Wrap(sentence, lineWidth-len(hanging)) {
			t.out.WriteString([]string{indent, hanging}[min(i, 1)] + line + "\n")
		}
	}
}

// Footnote continues the last block.
func (t *Text) Footnote(sentence string) {
	for _, line := range Wrap(sentence, lineWidth) {
		t.out.WriteString(line + "\n")
	}
}

// Wrap breaks a sentence into lines of the given width. A figure stays with its unit.
func Wrap(sentence string, width int) []string {
	const glue = "\x00"
	words := strings.NewReplacer(" %", glue+"%", " M$", glue+"M$", "(gap ", "(gap"+glue, " = ", glue+"="+glue).Replace(safe.Text(sentence))
	var lines []string
	for word := range strings.FieldsSeq(words) {
		word = strings.ReplaceAll(word, glue, " ")
		if last := len(lines) - 1; last >= 0 && len(lines[last])+1+len(word) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}

// Noted is a row with a note in one more column, wrapped onto rows of its own.
func Noted(row []string, note string) [][]string {
	const noteWidth = 37
	rows := [][]string{row}
	for i, line := range Wrap(note, noteWidth) {
		if i > 0 {
			rows = append(rows, make([]string, len(row)))
		}
		rows[i] = append(rows[i], line)
	}
	return rows
}

// Table adds a block as [Table] writes it, under its title if it has one.
func (t *Text) Table(title string, rows [][]string) {
	t.beginBlock()
	t.Footnote(title)
	_ = Table(&t.out, rows) // a Builder cannot fail
}

// Write writes the page.
func (t *Text) Write(w io.Writer) error {
	_, err := io.WriteString(w, t.out.String())
	return err
}

// Percent is a share for people: "53.3 %", "0.42 %", and "<0.01 %" for a trace.
func Percent(share float64) string {
	switch percent := 100 * share; {
	case percent == 0 || percent == 100:
		return Number(percent) + " %"
	case percent > 0 && percent < 0.005:
		return "<0.01 %"
	case percent > 99.995 && percent < 100:
		return ">99.99 %"
	case percent < 10 || percent > 99:
		return strconv.FormatFloat(percent, 'f', 2, 64) + " %"
	default:
		return strconv.FormatFloat(percent, 'f', 1, 64) + " %"
	}
}

// Change is a share with its sign and two decimals: "+1.35 %", and "0 %" for a trace.
func Change(share float64) string {
	if math.Abs(share) < 5e-5 {
		return "0 %"
	}
	return fmt.Sprintf("%+.2f %%", 100*share)
}

// Interval is a simulated 95 % interval for people: "0.2547 to 0.2558".
func Interval(e simulate.Estimate) string { return Figure(e.Low) + " to " + Figure(e.High) }

// Margin is an estimate's margin, to the two digits that mean something.
func Margin(e simulate.Estimate) string {
	if e.Margin() < dust {
		return "0"
	}
	return strconv.FormatFloat(e.Margin(), 'f', max(0, 1-int(math.Floor(math.Log10(e.Margin())))), 64)
}

// Count is a number of things for people, rounded and with commas: "52,000".
func Count(x float64) string {
	digits := strconv.FormatFloat(x, 'f', 0, 64)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}
