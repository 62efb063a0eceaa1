package scenarios

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"
)

// TOML writes the scenario with every key that applies and no base; [Parse] reads it back
// as it was. A bound that was not given is written as "auto", with its first
// guess in a comment, so that it still follows the model at each point of a sweep.
func (s Scenario) TOML() []byte {
	var out bytes.Buffer
	fmt.Fprintf(&out, "%s = %d\n", formatKey, formatVersion)
	fixed, table := s.fixedBounds(), ""
	for _, k := range keys {
		f := k.field(&s)
		if !k.appliesTo(s.Model) || isReplaced(f) || isUnlisted(f) {
			continue
		}
		if k.table() != table {
			table = k.table()
			fmt.Fprintf(&out, "\n[%s]\n", table)
			if table == "bounds" {
				out.WriteString("# An \"auto\" bound starts from the range beside it, and widens where that pays.\n")
			}
		}
		written := f.toml()
		if bound, isBound := f.(span); isBound && !fixed[bound.of] {
			written = quote(auto) + "  # " + written
		}
		if s.sweeps(k.name) {
			written += "  # swept"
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

// written is a key's value as a file has it, and "" for a key that a file would not list.
func (s Scenario) written(name string) string {
	k, err := findKey(name)
	if err != nil || !k.appliesTo(s.Model) || isReplaced(k.field(&s)) {
		return ""
	}
	return k.field(&s).toml()
}

// Value is a key's value as a setting would give it, and "" if the scenario has no use for the key.
func (s Scenario) Value(key string) string { return unquote(s.written(key)) }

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
