package shell

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

func TestAShellReadsTheWordsBack(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("no shell")
	}
	words := []string{"", "plain", "a b", "it's", "''", `"`, `\`, "$HOME", "$(echo x)", "`echo x`", "*", "~", "a;b", "#c", "two\nlines", "{a,b}", "é"}
	for c := byte(1); c < 128; c++ {
		words = append(words, string(c))
	}
	output, err := exec.Command("sh", "-c", `printf '%s\0' `+Join(words...)).Output()
	if got := strings.Split(strings.TrimSuffix(string(output), "\x00"), "\x00"); err != nil || !slices.Equal(got, words) {
		t.Errorf("error %v, words %q", err, got)
	}
}
