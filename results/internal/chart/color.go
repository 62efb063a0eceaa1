package chart

import (
	"image/color"

	"github.com/orbitspare/orbitspare/model"
)

// Color is 0xRRGGBB. Its zero value is black.
type Color uint32

// Blue, vermilion, green and amber, from Okabe and Ito's palette for colour-blind
// readers, are kept for the strategies. These serve everything else.
const (
	Black  Color = 0x000000 // simulation, published values
	Grey   Color = 0x8c8c8c
	Silver Color = 0xcfcfcf
	Indigo Color = 0x332288 // the model, where it belongs to no one strategy
	Purple Color = 0xcc79a7
	Amber  Color = 0xe69f00
	Sand   Color = 0xddcc77

	white Color = 0xffffff
	ink   Color = 0x1f2328
	faint Color = 0xe8e8e8
)

// ForStrategy is a series with the colour, line, marker and name that the
// strategy has in every figure.
func ForStrategy(strategy model.Strategy, kind Kind, points []Point) Series {
	series := Series{Name: string(strategy), Kind: kind, Points: points}
	switch strategy {
	case model.Direct:
		series.Color, series.Marker = 0xd55e00, Square
	case model.Indirect:
		series.Color, series.Marker = 0x0072b2, Circle
	case model.Spares:
		series.Color, series.Marker = Amber, Diamond
	case model.Planned:
		series.Color, series.Marker = 0x882255, Ring
	default:
		series.Color, series.Marker, series.Broad = 0x009e73, Triangle, true
	}
	return series
}

// StrategyColor is the colour that the strategy has in every figure.
func StrategyColor(strategy model.Strategy) Color { return ForStrategy(strategy, Line, nil).Color }

// Tint mixes the colour with white: 0 leaves it, and 1 is white. Print
// workflows often refuse transparency.
func (c Color) Tint(share float64) Color {
	mix := func(shift int) Color {
		channel := float64(c >> shift & 0xff)
		return Color(channel+(0xff-channel)*share) << shift
	}
	return mix(16) | mix(8) | mix(0)
}

// RGBA makes Color a [color.Color].
func (c Color) RGBA() (r, g, b, a uint32) {
	return color.RGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 0xff}.RGBA()
}

func colorOf(c color.Color) Color {
	if c == nil {
		return Black
	}
	r, g, b, _ := c.RGBA()
	return Color(r>>8<<16 | g>>8<<8 | b>>8)
}
