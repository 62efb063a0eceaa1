package main

import (
	"bytes"
	"encoding/csv"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// fewPolicies keeps searches short where the output is what is under test.
var fewPolicies = []string{
	"--set", "bounds.r_d=[38,40]", "--set", "bounds.q_d=2", "--set", "bounds.r_i=[39,41]", "--set", "bounds.q_i=4",
	"--set", "bounds.r_p=2", "--set", "bounds.q_p=23", "--set", "bounds.n_p=1", "--set", "search.altitude_step_km=100",
}

func TestNameIsNoFormulaInAnyCSV(t *testing.T) {
	for _, command := range []string{
		"optimize baseline", "compare baseline", "sweep baseline --vary direct.discount=0.9,1",
		"simulate baseline --policy r_d=39,q_d=2 --years 200",
	} {
		dir := filepath.Join(t.TempDir(), "run")
		args := slices.Concat(strings.Fields(command), fewPolicies, []string{"--set", "name==1+1", "--format", "csv", "--quiet", "--out", dir})
		var stdout, stderr bytes.Buffer
		if exit := run(t.Context(), args, nil, &stdout, &stderr); exit != exitDone {
			t.Fatalf("%s: exit code %d\n%s", command, exit, &stderr)
		}
		if page, _ := os.ReadFile(filepath.Join(dir, reportFile)); !bytes.Contains(page, []byte(">=1&#43;1<")) {
			t.Errorf("%s: the report does not show the name", command)
		}
		tables, _ := fs.Glob(os.DirFS(dir), "*.csv")
		figures, _ := fs.Glob(os.DirFS(dir), figuresDir+"/*.csv")
		if len(tables) == 0 || len(figures) == 0 {
			t.Errorf("%s: tables %v, figures %v", command, tables, figures)
		}
		checkNoFormula(t, command, stdout.Bytes())
		for _, name := range append(tables, figures...) {
			data, _ := os.ReadFile(filepath.Join(dir, name))
			checkNoFormula(t, command+": "+name, data)
		}
	}
}

func checkNoFormula(t *testing.T, source string, data []byte) {
	t.Helper()
	rows, err := csv.NewReader(bytes.NewReader(data)).ReadAll()
	if err != nil || len(rows) == 0 {
		t.Errorf("%s: %d rows, %v", source, len(rows), err)
	}
	for _, cell := range slices.Concat(rows...) {
		if _, err := strconv.ParseFloat(cell, 64); err != nil && strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
			t.Errorf("%s: %q is a formula", source, cell)
		}
	}
}
