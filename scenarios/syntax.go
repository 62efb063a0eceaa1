package scenarios

import (
	"errors"
	"fmt"
	"regexp"
	"strings"

	"github.com/BurntSushi/toml"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// mostSyntaxErrors ends the search for more in a file that is not TOML at all.
const mostSyntaxErrors = 30

var (
	assignmentLine = regexp.MustCompile(`^\s*([\w.\- ]+|"[\w.]+")\s*=\s*((?:"[^"]*"|'[^']*'|[^#])*)`)
	tableLine      = regexp.MustCompile(`^\s*\[(\s*[\pL"'][^\[\]]*)\]`)
	// pastedSpaces come with text copied from a web page or a word processor.
	pastedSpaces = strings.NewReplacer("\u00A0", " ", "\u202F", " ", "\u3000", " ", "\u200B", "", byteOrderMark, "")
	// textOrComment matches strings and comments, in which brackets and dots mean nothing.
	textOrComment = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*`)
)

// assignment splits a line of the form "key = value # comment".
func assignment(line string) (name, written string, ok bool) {
	match := assignmentLine.FindStringSubmatch(line)
	if match == nil {
		return "", "", false
	}
	return trim(match[1]), trim(match[2]), true
}

// parse reports each value that is not TOML and goes on without it, so that
// one run shows every decimal comma in the file.
func (doc *document) parse(text string) (root map[string]toml.Primitive, meta toml.MetaData, ok bool) {
	if tooDeep(text) {
		doc.giveUp(0, fault("the file", fmt.Sprintf("nests keys or lists past the limit of %d levels", limits.FileNesting), "check that it is a scenario"))
		return nil, meta, false
	}
	for range mostSyntaxErrors {
		var err error
		if meta, err = toml.Decode(text, &root); err == nil {
			return root, meta, true
		}
		if cleaned := pastedSpaces.Replace(text); cleaned != text {
			text = cleaned
			continue
		}
		failure, _ := errors.AsType[toml.ParseError](err)
		lines := strings.Split(text, "\n")
		// The library's own line number is one too high for an error at a line's end.
		line := 1 + strings.Count(text[:max(0, min(failure.Position.Start, len(text)))], "\n")
		first, last := statementAround(lines, line-1)
		// A bracket that is never closed is noticed only in what follows it.
		if from, to := statementAround(lines, max(0, first-1)); !parses(strings.Join(lines[from:to+1], "\n")) {
			first, last = from, to
		}
		name, _, isAssignment := assignment(lines[first])
		statement := strings.Join(lines[first:last+1], "\n")
		if !isAssignment || doc.brokenLines[first+1] || parses(statement) || strings.Contains(name, " ") {
			doc.giveUp(first+1, whyNotTOML(lines[first], failure))
			return nil, meta, false
		}
		_, written, _ := strings.Cut(withoutComments(statement), "=")
		standIn, err := whyNotAssigned(tableAbove(lines[:first])+name, strings.Join(strings.Fields(written), " "))
		doc.report(first+1, err)
		doc.brokenLines[first+1] = true
		clear(lines[first : last+1])
		lines[first] = name + " = " + standIn
		text = strings.Join(lines, "\n")
	}
	doc.unreadable = true
	return nil, meta, false
}

// statementAround gives the first and last index of the lines that go with one: a list or an inline table can take several.
func statementAround(lines []string, index int) (first, last int) {
	lists, tables := 0, 0
	for i, line := range lines {
		bare := textOrComment.ReplaceAllString(line, "")
		// A bracket that is never closed ends at the next key or table.
		if lists+tables <= 0 || tableLine.MatchString(line) || tables <= 0 && assignmentLine.MatchString(line) {
			if i > index {
				return first, i - 1
			}
			first, lists, tables = i, 0, 0
		}
		lists += strings.Count(bare, "[") - strings.Count(bare, "]")
		tables += strings.Count(bare, "{") - strings.Count(bare, "}")
	}
	return first, len(lines) - 1
}

func withoutComments(text string) string {
	return textOrComment.ReplaceAllStringFunc(text, func(match string) string {
		if match[0] == '#' {
			return ""
		}
		return match
	})
}

func parses(line string) bool {
	_, err := toml.Decode(line, new(struct{}))
	return err == nil
}

// tooDeep guards the TOML library, whose time and memory grow with the square of the depth.
func tooDeep(text string) bool {
	brackets, dots := 0, 0
	for _, r := range textOrComment.ReplaceAllString(text, "") {
		switch r {
		case '[', '{':
			brackets++
		case ']', '}':
			brackets = max(0, brackets-1)
		case '.':
			dots++
		case ',', '=', '\n':
			dots = 0
		}
		if max(brackets, dots) > limits.FileNesting {
			return true
		}
	}
	return false
}

func tableAbove(lines []string) string {
	for i := len(lines) - 1; i >= 0; i-- {
		if match := tableLine.FindStringSubmatch(lines[i]); match != nil {
			return canonical(match[1]) + "."
		}
	}
	return ""
}

func whyNotTOML(line string, failure toml.ParseError) error {
	cure := "write each line as [table], key = value or # comment"
	if strings.Contains(failure.Message, "already") {
		cure = "give each table and each key once"
	}
	return fault(fmt.Sprintf("%q", shorten(trim(line))), "is not valid TOML: "+strings.TrimSuffix(failure.Message, "."), cure)
}
