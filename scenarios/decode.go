package scenarios

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

const (
	byteOrderMark = "\uFEFF"
	// sniffBytes is how much of a file is looked at to tell its encoding.
	sniffBytes = 512
)

// plainText is the one place where files are decoded. It gives UTF-8 with Unix
// line ends and no byte-order mark. Bytes of a code page pass through, for
// fromCodePage to deal with where they matter.
func plainText(r io.Reader) (io.Reader, error) {
	raw := bufio.NewReader(r)
	head, err := raw.Peek(sniffBytes)
	if err != nil && err != io.EOF {
		return nil, err
	}
	if kind := binaryKind(head); kind != "" {
		return nil, flaw("is "+kind+", not text", "save it as plain text: TOML for a scenario, CSV for policies or a fleet")
	}
	decoded := bufio.NewReader(transform.NewReader(raw, encodingOf(head).NewDecoder()))
	for {
		if start, _ := decoded.Peek(len(byteOrderMark)); string(start) != byteOrderMark {
			return transform.NewReader(decoded, new(unixLines)), nil
		}
		_, _ = decoded.Discard(len(byteOrderMark)) // just peeked
	}
}

func binaryKind(head []byte) string {
	for _, magic := range []struct{ prefix, kind string }{
		{"PK\x03\x04", "a workbook, a word-processor file or a zip archive"},
		{"\xD0\xCF\x11\xE0", "a workbook or a word-processor file"},
		{`{\rtf`, "rich text (RTF)"},
		{"%PDF", "a PDF file"},
		{"\x1f\x8b", "a gzip archive"},
	} {
		if bytes.HasPrefix(head, []byte(magic.prefix)) {
			return magic.kind
		}
	}
	return ""
}

func encodingOf(head []byte) encoding.Encoding {
	// Without a mark, UTF-16 shows as a zero in every other byte of ASCII text.
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	mostlyZero := func(side int) bool { return zeros[side] > len(head)/8 && zeros[side] > 4*zeros[1-side] }
	switch start := string(head); {
	case strings.HasPrefix(start, "\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(start, "\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case strings.HasPrefix(start, "\xFF\xFE"), mostlyZero(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case strings.HasPrefix(start, "\xFE\xFF"), mostlyZero(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return encoding.Nop
}

// fromCodePage reads text that is not UTF-8 as Windows-1252. Keys and numbers
// are ASCII in every code page, so a wrong guess can only garble a name.
func fromCodePage(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	var decoded strings.Builder
	for i, b := range []byte(text) {
		// In the East Asian code pages, a letter's second byte can be that of a backslash.
		if b == '\\' && i > 0 && text[i-1] >= utf8.RuneSelf {
			decoded.WriteRune(utf8.RuneError)
		} else {
			decoded.WriteRune(charmap.Windows1252.DecodeByte(b))
		}
	}
	return decoded.String()
}

// isFence is true of the lines around text that was copied from Markdown.
func isFence(line string) bool { return strings.HasPrefix(line, "```") }

// unixLines turns CRLF and CR into LF, and drops the end-of-file mark of DOS.
type unixLines struct{ afterCR bool }

func (u *unixLines) Reset() { u.afterCR = false }

func (u *unixLines) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	const dosEnd = 0x1A
	for _, b := range src {
		if written == len(dst) {
			return written, read, transform.ErrShortDst
		}
		read++
		skip := b == dosEnd || b == '\n' && u.afterCR
		if u.afterCR = b == '\r'; u.afterCR {
			b = '\n'
		}
		if !skip {
			dst[written] = b
			written++
		}
	}
	return written, read, nil
}
