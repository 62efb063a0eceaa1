package scenarios

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
)

// TOML writes the scenario with every key and no base; [Parse] reads it back
// as it was. A bound that was not given is written as "auto", with its value
// in a comment, so that it still follows the model at each point of a sweep.
func (s Scenario) TOML() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "%s = %d\n", formatKey, formatVersion)
	fixed, table := s.fixedBounds(), ""
	for _, k := range keys {
		if !k.appliesTo(s.Model) {
			continue
		}
		if k.table() != table {
			table = k.table()
			fmt.Fprintf(&out, "\n[%s]\n", table)
		}
		f := k.field(&s)
		written := f.toml()
		if _, isBound := f.(bound); isBound && !fixed[k.name] {
			written = quote(auto) + "  # " + written
		}
		fmt.Fprintf(&out, "%s = %s\n", k.leaf(), written)
	}
	if len(s.Sweep) > 0 {
		fmt.Fprintf(&out, "\n[%s]\n", sweepTable)
	}
	for _, axis := range s.Sweep {
		fmt.Fprintf(&out, "%s = %s\n", quote(axis.Key), axis.toml())
	}
	return out.Bytes()
}

// quote writes a TOML string. Go's own escapes, such as \a, are not all TOML's.
func quote(text string) string {
	var out strings.Builder
	out.WriteByte('"')
	for _, r := range text {
		switch {
		case r == '"' || r == '\\':
			out.WriteByte('\\')
			out.WriteRune(r)
		case unicode.IsPrint(r) && r != unicode.ReplacementChar:
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\U%08X`, r)
		}
	}
	out.WriteByte('"')
	return out.String()
}
