//go:build install && unix

package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

// fencedBlock captures the comment above a block, its language and its text.
var fencedBlock = regexp.MustCompile("(?ms)^(?:<!-- ([^\n]*) -->\n+)?```(\\w*)\n(.*?)^```$")

func manualPages(t *testing.T) []string {
	t.Helper()
	pages, err := filepath.Glob(filepath.Join(checkout, "docs", "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages: %v", err)
	}
	return append(pages, filepath.Join(checkout, "README.md"), filepath.Join(checkout, "CONTRIBUTING.md"))
}

// TestManual runs each page's commands in order, in an empty folder.
// CONTRIBUTING.md explains the comments that steer it.
func TestManual(t *testing.T) {
	bin := t.TempDir()
	command(t, checkout, "go", "build", "-o", bin, "./cmd/"+program)
	t.Setenv("PATH", bin+string(os.PathListSeparator)+os.Getenv("PATH"))
	for _, page := range manualPages(t) {
		t.Run(filepath.Base(page), func(t *testing.T) {
			dir, output := t.TempDir(), ""
			for _, block := range fencedBlock.FindAllStringSubmatch(string(read(t, page)), -1) {
				mark, language, text := block[1], block[2], block[3]
				switch name, isFile := strings.CutPrefix(mark, "file: "); {
				case isFile:
					write(t, filepath.Join(dir, name), []byte(text))
				case mark == "output":
					checkOutput(t, text, output)
				case language == "sh" && !strings.HasPrefix(mark, "not run: "):
					output = command(t, dir, "bash", "-e", "-c", "exec 2>&1\n"+text)
				}
			}
		})
	}
}

func checkOutput(t *testing.T, shown, output string) {
	t.Helper()
	for line := range strings.Lines(shown) {
		if line = strings.TrimSpace(line); line != "..." && !strings.Contains(output, line) {
			t.Fatalf("the page shows %q, but the command wrote:\n%s", line, output)
		}
	}
}

func TestManualLinks(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]+)(?:#[^)]*)?\)`)
	for _, page := range manualPages(t) {
		for _, target := range link.FindAllStringSubmatch(string(read(t, page)), -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(page), target[1])); err != nil {
				t.Errorf("%s: %v", page, err)
			}
		}
	}
}
