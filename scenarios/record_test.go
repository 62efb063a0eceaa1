package scenarios_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/scenarios"
)

func day(text string) time.Time {
	date, err := time.Parse(time.DateOnly, text)
	if err != nil {
		panic(err)
	}
	return date
}

func readFleet(t *testing.T, text string) scenarios.FleetRecord {
	t.Helper()
	record, err := scenarios.ReadFleet("f.csv", strings.NewReader(text))
	if err != nil {
		t.Fatalf("%.200q: %v", text, err)
	}
	return record
}

const cleanFleet = `name,plane,launched,ended,cause,count
Mésange,é1,2019-02-27,,,2
Wren,P2,2020-03-04,2023-11-05,retired,1
`

func TestFleetAsPeopleSaveIt(t *testing.T) {
	want := []scenarios.FleetRow{
		{Plane: "é1", Launched: day("2019-02-27"), Count: 2},
		{Plane: "P2", Launched: day("2020-03-04"), Ended: day("2023-11-05"), Retired: true, Count: 1},
	}
	swap := func(oldNew ...string) string { return strings.NewReplacer(oldNew...).Replace(cleanFleet) }
	dates := func(a, b, c string) string { return swap("2019-02-27", a, "2020-03-04", b, "2023-11-05", c) }
	forms := savedForms(t, cleanFleet)
	for form, text := range map[string]string{
		"semicolons":  swap(",", ";"),
		"tabs":        swap(",", "\t"),
		"title":       "Fleet, by launch\n,,,\n" + cleanFleet,
		"empty rows":  swap("\n", "\n\n,,,,,\n"),
		"units":       swap("count\n", "count\n,,(UTC),(UTC),,sats\n"),
		"dashes":      swap("count\n", "count\n---,-,,,,-\n"),
		"totals":      cleanFleet + "Total,,,,,3\nSource: our own log,,,,,\n",
		"synonyms":    swap("name", "Satellite", "plane", "Orbital Plane", "launched", "Launch date (UTC)", "ended", "END_DATE", "cause", "Reason", "count", "Qty"),
		"two names":   swap("name", "Launch", "launched", "Launch date"),
		"order":       "COUNT,mass,Cause,Ended,Launched,Plane\n2.0,9,,n/a,2019-02-27,é1\n,9,Retired (fuel),2023-11-05,2020-03-04, P2\n0,9,,,2020-03-04,P3\n",
		"times":       dates("2019-02-27T21:37:00Z", "2020-03-04 23:59", "2023-11-05T01:00:00.5+02:00"),
		"dots":        dates("27.02.2019", "04.03.2020", "5.11.2023 12:00"),
		"day first":   dates("27/2/19", "4/3/20", "05-11-2023"),
		"month first": dates("2/27/2019", "3/4/2020 9:30 PM", "11/5/23"),
		"named":       dates("27-Feb-2019", "4 March 2020", "05-NOV-23"),
		"catalogue":   dates("2019 Feb 27", "2020 Mar  4 2137:05", "2023 Nov 5 0100"),
		"in words":    dates(`"Wednesday, February 27th, 2019"`, `"Mar. 4, 2020"`, "2023/11/5"),
		"serial":      dates("43523", "43894.9", "20231105"), // as a spreadsheet's DATEVALUE gives
	} {
		forms[form] = text
	}
	for form, text := range forms {
		got, err := scenarios.ReadFleet("f.csv", strings.NewReader(text))
		if diff := cmp.Diff(want, got.Rows); err != nil || diff != "" {
			t.Errorf("%s: %v\n%s", form, err, diff)
		}
	}
}

func TestAVagueDateIsTheMiddleOfWhatItCanBe(t *testing.T) {
	for row, want := range map[string][2]string{
		"2019,2021-04":       {"2019-07-02", "2021-04-15"},
		"Feb 2019,Feb-20":    {"2019-02-14", "2020-02-15"},
		"Q3 2019,6/2020":     {"2019-08-15", "2020-06-15"},
		"2019-12-21,2019":    {"2019-12-21", "2019-12-26"},
		"2019,2019-01-11":    {"2019-01-06", "2019-01-11"},
		"Sept 1957,1/1/2056": {"1957-09-15", "2056-01-01"},
	} {
		record := readFleet(t, "launched,ended\n"+row)
		if got := record.Rows[0]; got.Launched != day(want[0]) || got.Ended != day(want[1]) || !strings.Contains(record.Warnings[0], "middle") {
			t.Errorf("%s: got %+v", row, record)
		}
	}
}

func TestFleetWarnings(t *testing.T) {
	for text, want := range map[string]string{
		cleanFleet:                                  "",
		"launched,mass,notes\n2019-02-27,5,x":       "",
		"launched\n2019\n2020-01\n2020-01-01":       `year: 2, the first "2019" on line 2`,
		"launched,Status\n2019-02-27,dead":          `"Status" is ignored; every satellite is taken as working`,
		"launched,plnae\n2019-02-27,1":              "if it is meant as plane",
		"launched,end,ended\n2019-02-27,,":          `"end" is ignored; "ended" is read in its place`,
		"name,launched\na,43523\na,43523":           `more satellites: 1, the first "a" on line 3`,
		"launched,ended,cause\n43523,,retired":      "no date under ended",
		"launched,ended,cause\n43523,43524,retried": "seem chosen",
		"launched\n43523\nSource: a catalogue":      "passed over: 1",
	} {
		if got := readFleet(t, text).Warnings; len(got) != min(1, len(want)) || !strings.Contains(strings.Join(got, ""), want) {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

var badFleets = map[string][]string{
	"":                                      {"f.csv: header: has no column of launch dates"},
	"name,ended\na,2019-02-27":              {"line 1: header"},
	"launched\n":                            {"lists no satellite"},
	"launched,Launched\n43523,43524":        {"launched: has two columns"},
	"launched\n3/4/2019\n5/6/2020":          {`line 2: dates: "3/4/2019" could be 2019-04-03 or 2019-03-04`, "YYYY-MM-DD"},
	"launched\n13/4/2019\n4/13/2019":        {`"13/4/2019" on line 2 has its day first, and "4/13/2019" on line 3 its month`},
	"launched,ended\n2019-02-27,2019-02-26": {"line 2: ended: 2019-02-26 is before the launch"},
	"launched,ended\n2019-02-27,active":     {`line 2: ended: "active" is not a date`, "leave it blank"},
	"name,launched\nSat 1,\nb,2019-02-30":   {"line 2: launched: is blank", `line 3: launched: "2019-02-30" is no day`},
	"launched\n19-02-27\nFeb 27\n2019.5\n0\n13/13/2019\n2019-13\n>2019-02\n2019-02-00": {"line 2", "line 3", "line 4", "line 5", "line 6", "line 7", "line 8", "line 9"},
	"launched,count\n43523,1.5\n43523,-1":                                              {"line 2: count: is 1.5", "line 3: count: is -1"},
	"launched,count\n43523,2e6":                                                        {"limit of 1000000 satellites"},
	"launched,count\n43523,1e300":                                                      {"limit of 1000000 satellites"},
	"launched\nFeb 27, 2019":                                                           {"line 2: row: has 2 cells"},
	"launched,note\n43523,\"a\n43524,b\n":                                              {"line 2: row: has a quote that is not closed"},
	"launched\n" + strings.Repeat("x\n", 99):                                           {"line 11", "may have more bad rows"},
	"PK\x03\x04":                                                                       {"workbook"},
}

func TestBadFleets(t *testing.T) {
	for text, phrases := range badFleets {
		_, err := scenarios.ReadFleet("f.csv", strings.NewReader(text))
		wantBadInput(t, err, phrases...)
	}
	_, err := scenarios.ReadFleet("f.csv", strings.NewReader("launched\n"+strings.Repeat("43523\n", limits.FleetRows+1)))
	wantBadInput(t, err, "more rows than the limit of 250000")
	_, err = scenarios.ReadFleet("f.csv", bytes.NewReader(make([]byte, limits.FleetBytes+1)))
	wantBadInput(t, err, "past the limit of 67108864 bytes")
}

func TestParseDate(t *testing.T) {
	for _, text := range []string{"2019-02-27", "27.2.2019", "2/27/2019", " '27 Feb 2019' "} {
		if got, err := scenarios.ParseDate(text); err != nil || got != day("2019-02-27") {
			t.Errorf("%s: got %v, %v", text, got, err)
		}
	}
	for text, phrase := range map[string]string{"3/4/2019": "write 2019-04-03 or 2019-03-04", "2019": "write it as 2019-01-01", "soon": "is not a date"} {
		_, err := scenarios.ParseDate(text)
		wantBadInput(t, err, phrase)
	}
}

func FuzzFleet(f *testing.F) {
	f.Add([]byte(cleanFleet))
	f.Add([]byte("launched;ended\nQ3 2019;Feb-20\n27.02.2019;2023 Nov 5 0100\n"))
	for text := range badFleets {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		record, err := scenarios.ReadFleet("f.csv", bytes.NewReader(data))
		if refused(t, err) {
			return
		}
		plain := "launched,ended,count\n"
		for i, row := range record.Rows {
			ended := row.Ended.Format(time.DateOnly)
			if row.Ended.IsZero() {
				ended = ""
			}
			plain += fmt.Sprintf("%s,%s,%d\n", row.Launched.Format(time.DateOnly), ended, row.Count)
			record.Rows[i].Plane, record.Rows[i].Retired = "", false
		}
		if diff := cmp.Diff(record.Rows, readFleet(t, plain).Rows); diff != "" {
			t.Fatal(diff)
		}
	})
}

func BenchmarkReadFleetOf100000Rows(b *testing.B) {
	text := []byte("Name;Plane;Launch date;End date\n")
	for i := range 100_000 {
		launched := day("1990-01-01").AddDate(0, 0, i/10).Add(time.Duration(i) * time.Second)
		text = fmt.Appendf(text, "S%d;P%d;%s;%s\n", i, i%72, launched.Format("02.01.2006 15:04:05"), launched.AddDate(5, 0, 0).Format("2-Jan-2006"))
	}
	for b.Loop() {
		if _, err := scenarios.ReadFleet("f.csv", bytes.NewReader(text)); err != nil {
			b.Fatal(err)
		}
	}
}
