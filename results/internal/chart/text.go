package chart

import (
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
)

const (
	textSize     vg.Length = 11
	titleSize    vg.Length = 12
	exponentSize vg.Length = 8.5
	// A line of text reaches this far above and below its baseline.
	ascent, descent = 0.8 * textSize, 0.25 * textSize
)

// sans has the metrics of Arial and Helvetica, so any of them can show an SVG.
func sans(size vg.Length) font.Font {
	return font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}
}

func face(size vg.Length) font.Face { return font.DefaultCache.Lookup(sans(size), size) }

func textWidth(text string) vg.Length { return widthAt(text, textSize) }

func widthAt(text string, size vg.Length) vg.Length {
	f := face(size)
	return f.Width(text)
}

// oneLine makes text fit to be drawn: XML can hold no control character.
func oneLine(text string) string {
	return strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool {
		return r == ' ' || !unicode.IsGraphic(r)
	}), " ")
}

// shorten cuts one line of text to the room that it has.
func shorten(text string, room, size vg.Length) string {
	text = oneLine(text)
	if widthAt(text, size) <= room {
		return text
	}
	const longest = 200
	runes := []rune(text)
	runes = runes[:min(len(runes), longest)]
	for len(runes) > 0 && widthAt(string(runes)+"…", size) > room {
		runes = runes[:len(runes)-1]
	}
	return string(runes) + "…"
}

// wrap breaks text into at most two lines.
func wrap(text string, room, size vg.Length) string {
	words := strings.Split(oneLine(text), " ")
	count := 1
	for count < len(words) && widthAt(strings.Join(words[:count+1], " "), size) <= room {
		count++
	}
	first := shorten(strings.Join(words[:count], " "), room, size)
	if count == len(words) {
		return first
	}
	return first + "\n" + shorten(strings.Join(words[count:], " "), room, size)
}
