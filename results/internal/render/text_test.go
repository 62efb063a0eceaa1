package render

import (
	"slices"
	"testing"
)

func TestNumbersInSentences(t *testing.T) {
	for share, want := range map[float64]string{0: "0 %", 1e-6: "<0.01 %", 0.0172: "1.72 %", 0.533: "53.3 %", 0.9996: "99.96 %", 1 - 1e-6: ">99.99 %", 1: "100 %"} {
		if got := Percent(share); got != want {
			t.Errorf("Percent(%v) = %q, want %q", share, got, want)
		}
	}
	for x, want := range map[float64]string{0: "0", 999: "999", 999.6: "1,000", 1234567: "1,234,567"} {
		if got := Count(x); got != want {
			t.Errorf("Count(%v) = %q, want %q", x, got, want)
		}
	}
}

func TestWrapKeepsAFigureWithItsUnit(t *testing.T) {
	want := []string{"It saves", "2.8 M$ or", "1.72 %"}
	if got := Wrap("It saves 2.8 M$ or 1.72 %", 14); !slices.Equal(got, want) {
		t.Errorf("%q, want %q", got, want)
	}
}
