package scenarios

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/BurntSushi/toml"

	"github.com/orbitspare/orbitspare/internal/limits"
)

// document is one TOML file, flattened to dotted keys in the file's order.
type document struct {
	path       string
	entries    []entry
	tables     []string
	problems   []error
	warnings   []string
	unreadable bool
	// brokenLines have had their syntax reported, and their value replaced.
	brokenLines map[int]bool
}

func parseDocument(file source) *document {
	doc := &document{path: file.path, brokenLines: map[int]bool{}}
	text, err := doc.decode(file.data)
	if err != nil {
		doc.giveUp(0, named("the file", err))
		return doc
	}
	if root, meta, ok := doc.parse(text); ok {
		doc.flatten(root, &meta)
	}
	return doc
}

func (doc *document) report(line int, err error) {
	doc.problems = append(doc.problems, flatten(place{doc.path, line}.blame(err))...)
}

func (doc *document) giveUp(line int, err error) {
	doc.report(line, err)
	doc.unreadable = true
}

func (doc *document) decode(data []byte) (string, error) {
	if len(data) > limits.FileBytes {
		return "", flaw(fmt.Sprintf("is past the limit of %d bytes", limits.FileBytes), "check that it is a scenario, and shorten it")
	}
	reader, err := plainText(bytes.NewReader(data))
	if err != nil {
		return "", err
	}
	decoded, err := io.ReadAll(reader)
	if err != nil {
		return "", err
	}
	lines := strings.Split(strings.TrimRight(string(decoded), "\x00"), "\n")
	for i, line := range lines {
		if lines[i] = fromCodePage(line); isFence(line) {
			lines[i] = ""
		}
		if name, written, ok := assignment(line); ok && canonical(name) == nameKey && !utf8.ValidString(written) {
			doc.warnings = append(doc.warnings, fmt.Sprintf("%s: the name is not UTF-8 and was read as Windows-1252; "+
				"save the file as UTF-8 if it looks wrong", place{doc.path, i + 1}))
		}
	}
	text := strings.Join(lines, "\n")
	if trim(text) == "" {
		return "", flaw("is empty", "start from the output of orbitspare init")
	}
	return text, nil
}

func (doc *document) flatten(root map[string]toml.Primitive, meta *toml.MetaData) {
	if len(meta.Keys()) > limits.FileKeys {
		doc.giveUp(0, fault("the file", fmt.Sprintf("has more keys than the limit of %d", limits.FileKeys), "check that it is a scenario"))
		return
	}
	firstLines, seen := map[string]int{}, map[string]bool{}
	for i, path := range meta.Keys() {
		found := probeAt(root, meta, path)
		name := strings.Join(path, ".")
		if table, _, _ := strings.Cut(canonical(name), "."); isTable(table) && !slices.Contains(doc.tables, table) {
			doc.tables = append(doc.tables, table)
		}
		table, isMap := found.raw.(map[string]any)
		if isMap && len(table) == 0 && !isTable(canonical(name)) {
			doc.report(found.line, fault(shorten(name), "is not a scenario table", tableHint(canonical(name))))
		}
		// Of a table and a value by one name, the library keeps one in silence.
		if kind := meta.Type(path...); kind != "Hash" && kind != "ArrayHash" && slices.ContainsFunc(meta.Keys()[:i], func(k toml.Key) bool {
			return len(k) > len(path) && slices.Equal(k[:len(path)], path)
		}) {
			doc.report(found.line, fault(name, "is given a value, and also keys of its own", "keep one or the other"))
		}
		// A list of tables comes once for each of them.
		if isMap || found.raw == nil || seen[name] {
			continue
		}
		seen[name] = true
		if first, twice := firstLines[canonical(name)]; twice {
			doc.report(found.line, fault(name, fmt.Sprintf("is also given on line %d", first), "keep one of them"))
			continue
		}
		firstLines[canonical(name)] = found.line
		doc.entries = append(doc.entries, entry{key: name, value: valueOf(found.raw), at: place{doc.path, found.line}, broken: doc.brokenLines[found.line]})
	}
}

// probe takes a key's value and then fails, because the TOML library tells a
// key's line only in an error.
type probe struct {
	raw  any
	line int
}

func (p *probe) UnmarshalTOML(raw any) error {
	p.raw = raw
	return errors.ErrUnsupported
}

// probeAt finds nothing under a list of tables, which is reported as a whole.
func probeAt(table map[string]toml.Primitive, meta *toml.MetaData, path toml.Key) probe {
	var found probe
	for _, part := range path[:len(path)-1] {
		outer, ok := table[part]
		if table = nil; !ok || meta.PrimitiveDecode(outer, &table) != nil {
			return found
		}
	}
	if leaf, ok := table[path[len(path)-1]]; ok {
		if failure, ok := errors.AsType[toml.ParseError](meta.PrimitiveDecode(leaf, &found)); ok {
			found.line = failure.Position.Line
		}
	}
	return found
}

func valueOf(raw any) value {
	switch raw := raw.(type) {
	case string:
		return scalar(raw)
	case int64:
		return scalar(strconv.FormatInt(raw, 10))
	case float64:
		return scalar(formatNumber(raw))
	case bool:
		return value{other: strconv.FormatBool(raw)}
	case map[string]any:
		return value{other: "a table"}
	case []map[string]any:
		return value{other: "a list of tables"}
	case []any:
		return listOf(raw)
	case time.Time:
		if raw.Year() >= firstYear {
			return value{other: "a date", date: dateAt(raw.Year(), int(raw.Month()), raw.Day())}
		}
	}
	return value{other: "a date or a time"}
}

func listOf(raw []any) value {
	const mixed = "a list of something other than numbers"
	list := value{list: true}
	var rows [][]string
	for _, item := range raw {
		switch inner := valueOf(item); {
		case inner.other != "":
			return value{other: mixed}
		case inner.list:
			rows = append(rows, inner.items)
		default:
			list.items = append(list.items, inner.items...)
		}
	}
	switch len(rows) {
	case 0:
		return list
	case len(raw):
		return value{other: "a list of lists", rows: rows}
	}
	return value{other: mixed}
}

func (doc *document) find(name string) (entry, bool) {
	for _, e := range doc.entries {
		if canonical(e.key) == name {
			return e, true
		}
	}
	return entry{}, false
}

func (doc *document) checkFormat() error {
	e, found := doc.find(formatKey)
	if !found || e.broken {
		return nil
	}
	switch version, err := e.value.number(); {
	case err == nil && version == formatVersion:
		return nil
	case err == nil && version > formatVersion:
		return e.at.blame(fault(formatKey, fmt.Sprintf("format %s is newer than format %d, which this program reads",
			formatNumber(version), formatVersion), "upgrade orbitspare"))
	}
	return e.at.blame(fault(formatKey, "is not a known format", fmt.Sprintf("write format = %d", formatVersion)))
}
