package safe

import "testing"

func TestTextStaysText(t *testing.T) {
	for _, c := range []struct {
		guard       func(string) string
		given, want string
	}{
		{Text, `Étoile 星 "a" \`, `Étoile 星 "a" \`},
		{Text, "a\x1b[2J\r\nb\u009b", `a\x1b[2J\r\nb\u009b`},
		{Text, "a\u202eb\xff", `a\u202eb` + "\uFFFD"},
		{Cell, "=1+1", "'=1+1"},
		{Cell, " @SUM(A1)", "' @SUM(A1)"},
		{Cell, "-1+1", "'-1+1"},
		{Cell, "+Inf", "'+Inf"},
		{Cell, "\t=1", `\t=1`},
		{Cell, "-1.5e-07", "-1.5e-07"},
		{Cell, "", ""},
	} {
		if got := c.guard(c.given); got != c.want {
			t.Errorf("%q became %q, want %q", c.given, got, c.want)
		}
	}
}
