package scenarios_test

import (
	"errors"
	"io"
	"regexp"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/orbitspare/orbitspare/model"
	"github.com/orbitspare/orbitspare/scenarios"
)

// savedForms are the ways in which editors and systems store the same text.
func savedForms(t *testing.T, text string) map[string]string {
	t.Helper()
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	forms := map[string]string{
		"clean": text, "CRLF": crlf, "CR": strings.ReplaceAll(text, "\n", "\r"), "no last newline": strings.TrimSpace(text),
		"two marks": "\uFEFF\uFEFF" + text, "DOS end": crlf + "\x1a", "fenced": "```\n" + text + "```\n",
	}
	for name, enc := range map[string]encoding.Encoding{
		"UTF-8 with a mark": unicode.UTF8BOM,
		"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"UTF-16LE, no mark": unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"UTF-16BE, no mark": unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":          utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"Windows-1252":      charmap.Windows1252,
	} {
		var err error
		if forms[name], err = enc.NewEncoder().String(crlf); err != nil {
			t.Fatal(err)
		}
	}
	return forms
}

func TestScenarioAsPeopleSaveIt(t *testing.T) {
	const name = "Étoile – 50°"
	clean := edited(t, `"baseline"`, `"`+name+`" # coût en €`)
	forms := savedForms(t, clean)
	forms["counts with a point"] = strings.ReplaceAll(clean, "= 40", "= 40.0")
	forms["quoted numbers"] = regexp.MustCompile(`(?m)^(\w+ = )([\d.]+)`).ReplaceAllString(clean, `$1" $2"`)
	forms["upper case"] = regexp.MustCompile(`(?m)^\[?\w+|"fast"|"auto"`).ReplaceAllStringFunc(clean, strings.ToUpper)
	forms["hyphens"] = strings.ReplaceAll(clean, "_", "-")
	forms["no-break spaces"] = strings.ReplaceAll(clean, " = ", "\u00A0=\u00A0")
	want := load(t, "baseline", "name="+name)
	for form, text := range forms {
		got, err := scenarios.Parse("mine.toml", []byte(text))
		if warned := len(got.Warnings) > 0; warned != (form == "Windows-1252") {
			t.Errorf("%s: warnings %q", form, got.Warnings)
		}
		got.Warnings, got.Name = nil, strings.ReplaceAll(got.Name, "\u00A0", " ")
		if diff := cmp.Diff(want, got, exportedOnly); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", form, err, diff)
		}
	}
	if shiftJIS := parse(t, edited(t, `"baseline"`, "\"\x95\x5c\"")); shiftJIS.Model != want.Model {
		t.Errorf("a name that ends in the byte of a backslash gave %+v", shiftJIS.Model)
	}
}

var (
	directPolicy   = model.Policy{Direct: model.Reorder{ReorderPoint: 39, OrderSize: 2}}
	indirectPolicy = model.Policy{
		Indirect: model.Reorder{ReorderPoint: 40, OrderSize: 3},
		Parking:  model.Parking{ReorderPoint: 4, OrderSize: 29, Orbits: 1, AltitudeKm: 1094.5},
	}
)

const cleanPolicies = "r_d,q_d,r_i,q_i,r_p,q_p,n_p,h_p_km,note\n39,2,,,,,,,coût\n,,40,3,4,29,1,1094.5,b\n"

func readPolicies(r io.Reader) ([]model.Policy, error) {
	rows, err := scenarios.NewPolicyReader("p.csv", r)
	if err != nil {
		return nil, err
	}
	var policies []model.Policy
	var problems []error
	for {
		switch policy, err := rows.Read(); {
		case errors.Is(err, io.EOF):
			return policies, errors.Join(problems...)
		case err != nil:
			problems = append(problems, err)
		default:
			policies = append(policies, policy)
		}
	}
}

func TestPoliciesAsPeopleSaveThem(t *testing.T) {
	swap := func(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(cleanPolicies) }
	forms := savedForms(t, cleanPolicies)
	for form, text := range map[string]string{
		"semicolons":         swap(",", ";", ".", ","),
		"sep line":           "sep=;\n" + swap(",", ";"),
		"tabs":               swap(",", "\t"),
		"tabs, commas":       swap(",", "\t", ".", ","),
		"spaces":             swap(",", " , "),
		"quoted comma":       swap("1094.5", `"1094,5"`),
		"English thousands":  swap("1094.5", `"1,094.50"`),
		"German thousands":   swap(",", ";", "1094.5", "1.094,5", "39", "39,000"),
		"French thousands":   swap(",", ";", "1094.5", "1\u202F094,5"),
		"unit":               swap("1094.5", "1094.5 km"),
		"text cells":         swap("39", `"=""39"""`, "29", "'29"),
		"pandas":             swap("39,2,,,,,,", "39.0,2.0,NaN,NaN,NaN,NaN,NaN,NaN"),
		"zeros for off":      swap("39,2,,,,,,", "39,2,0,0,0,0,0,0"),
		"short row":          swap("39,2,,,,,,,coût", "39,2"),
		"other names":        swap("r_d", "R_D", "q_d", "policy.q_d", "h_p_km", "h_p (km)", "n_p", "Np"),
		"title":              "Candidates for r_d,q_d\n\n,,,\n" + cleanPolicies,
		"units row":          swap("note\n", "note\nsats,sats,,,,,,km,\n"),
		"empty rows":         swap("\n", "\n\n,,,,,,,,\n \n"),
		"comments":           swap("coût\n", "coût\n# tried on Monday, again\n"),
		"note of two lines":  swap("coût", "\"first,\nsecond\""),
		"inch mark":          swap("coût", `5" dish`),
		"two files joined":   swap("coût\n", "coût\nr_d,q_d,r_i,q_i,r_p,q_p,n_p,h_p_km,note\n"),
		"trailing separator": swap("coût", "coût,,"),
		"totals":             "name,r_d,q_d,r_i,q_i,r_p,q_p,n_p,h_p\na,39,2\nb,,,40,3,4,29,1,1094.5\nTotal,39,2,40,3,4,29,1,1094.5",
		"another order":      "#,h_p,n_p,q_p,r_p,q_i,r_i,q_d,r_d\n# 1,,,,,,,2,39\n# 2,1094.5,1,29,4,3,40,,\n",
	} {
		forms[form] = text
	}
	for form, text := range forms {
		got, err := readPolicies(iotest.OneByteReader(strings.NewReader(text)))
		if diff := cmp.Diff([]model.Policy{directPolicy, indirectPolicy}, got); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", form, err, diff)
		}
	}
}

func TestAltitudeWithThreeDigitsAfterTheMark(t *testing.T) {
	for row, wantKm := range map[string]float64{"1.100": 1100, "694,125": 694.125, "694.125": 694.125} {
		got, err := readPolicies(strings.NewReader("r_i;q_i;r_p;q_p;n_p;h_p\n1;1;1;1;1;" + row))
		if err != nil || got[0].Parking.AltitudeKm != wantKm {
			t.Errorf("%s: got %v, %v", row, got, err)
		}
	}
}

func TestBadPolicyFiles(t *testing.T) {
	for text, phrases := range map[string][]string{
		"":                                       {"p.csv: header: none found"},
		"39,2\n":                                 {"header: none found"},
		"title\nr_d,q_dd\n39,2":                  {"line 2: q_d: missing"},
		"r_d,q_d,R_D\n":                          {"r_d: has two columns"},
		"r_d,q_d\n39,2\n\nx,2\n39,\n39,2.5":      {`line 4: r_d: "x" is not a number`, "line 5: q_d: missing", "line 6: q_d: is 2.5"},
		"r_d,q_d\n#REF!,#REF!\n":                 {`line 2: r_d: "#REF!"`},
		"r_d,q_d\nx,y\n39,2":                     {`line 2: r_d: "x"`},
		"r_d;q_d\n1.000;2":                       {"line 2: r_d: 1.000 could be 1000 or 1.000"},
		"r_i,q_i,r_p,q_p,n_p,h_p\n1,1,1,1,1,9,5": {"line 2: row: has 7 cells under a header of 6"},
		"r_d,q_d,note\n39,2,\"open\n38,2,b\n":    {"line 2: row: has a quote that is not closed"},
		"PK\x03\x04":                             {"workbook"},
		"r_d,q_d\n\"" + strings.Repeat("1", 2e6): {"line 2: row: is past the limit"},
	} {
		_, err := readPolicies(strings.NewReader(text))
		wantBadInput(t, err, phrases...)
	}
}
