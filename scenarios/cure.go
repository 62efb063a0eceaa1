package scenarios

import (
	"errors"
	"regexp"
	"strings"
)

var (
	// inlineKey starts each key of an inline table. Splitting there, not at commas, keeps a decimal comma with its number.
	inlineKey = regexp.MustCompile(`(?:^|,)\s*([\w.\-]+|"[\w.]+")\s*=`)
	listItem  = regexp.MustCompile(`"[^"]*"|'[^']*'|[^\s\[\],][^\[\],]*`)
)

// whyNotAssigned explains a key's value that TOML refuses, and gives one that it takes, to read on with.
func whyNotAssigned(name, written string) (standIn string, err error) {
	inner, isTable := strings.CutPrefix(written, "{")
	inner, isClosed := strings.CutSuffix(inner, "}")
	if inner = strings.TrimSuffix(trim(inner), ","); !isTable {
		return "0", named(name, whyNoValue(name, written))
	}
	var standIns []string
	var problems []error
	starts := inlineKey.FindAllStringSubmatchIndex(inner, -1)
	for i, start := range starts {
		end := len(inner)
		if i+1 < len(starts) {
			end = starts[i+1][0]
		}
		leaf, item := inner[start[2]:start[3]], trim(inner[start[1]:end])
		if standIns = append(standIns, leaf+" = 0"); !parses("key = " + item) {
			problems = append(problems, named(name+"."+unquote(leaf), whyNoValue(name+"."+unquote(leaf), item)))
		}
	}
	if len(problems) == 0 || !isClosed {
		problems = []error{fault(name, shorten(written)+" is not an inline table", "write { key = value, key = value }, with each key once")}
	}
	if standIn = "{" + strings.Join(standIns, ", ") + "}"; !parses("key = " + standIn) {
		standIn = "{}"
	}
	return standIn, errors.Join(problems...)
}

// whyNoValue advises only what the key would take.
func whyNoValue(name, written string) error {
	number, numberErr := parseNumber(written)
	bare := strings.Trim(written, `"'“”„‘’`)
	var refusal error
	k, isKey := lookUpKey(name)
	if isKey {
		refusal = k.field(new(Scenario)).set(scalar(bare))
	} else if strings.IndexAny(written, "0123456789+-−.,$€£") == 0 && !strings.Contains(written, ":") {
		refusal = numberErr
	}
	switch shown := shorten(written); {
	case written == "":
		return flaw("has no value", "give one, or remove the line")
	case strings.HasSuffix(written, ",") || strings.HasSuffix(written, ";"):
		return flaw(shown+" ends in punctuation", "remove it")
	case strings.HasPrefix(written, "["):
		return whyNoList(written)
	case strings.Contains(written, `\`):
		return flaw(shown+" has a backslash, which starts an escape", "write a path with / or in 'single quotes'")
	case refusal != nil:
		return refusal
	case numberErr != nil:
		return flaw(shown+" is not in straight quotes", "write "+quote(shorten(bare)))
	case isKey && k.kind() == wholeKind && number >= 1<<53:
		return flaw(shown+" is too long for a whole number in TOML", "write "+quote(written))
	default:
		return flaw(shown+" is not how TOML writes a number", "write "+formatNumber(number))
	}
}

func whyNoList(written string) error {
	for _, item := range listItem.FindAllString(written, -1) {
		if item = trim(item); parses("key = " + item) {
			continue
		}
		if number, err := parseNumber(item); err == nil {
			return flaw(shorten(item)+" is not how TOML writes a number", "write "+formatNumber(number))
		} else if !strings.Contains(item, " ") || withUnit.MatchString(item) {
			return err
		}
	}
	return flaw(shorten(written)+" is not a list", "put a comma between its numbers and between its rows, and close each bracket")
}
