//go:build browser

package main

import (
	"bytes"
	"context"
	_ "embed"
	"fmt"
	"math"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const markupName = `</script><b>x & "y"`

//go:embed testdata/inspect.js
var inspectScript string

func TestBrowser(t *testing.T) {
	browser := startChromium(t)
	for _, c := range []struct {
		name, command string
		exit          int
	}{
		{"optimize", "optimize baseline", exitDone},
		{"infeasible", "optimize baseline --set limits.shortage=1e-9", exitInfeasible},
		{"compare", "compare baseline", exitDone},
		{"one key", "sweep baseline --vary direct.discount=0.2:0.6:0.1", exitDone},
		{"two keys", "sweep baseline --vary direct.discount=0.2,0.5,1 --vary indirect.launch_cost_musd=40,90", exitDone},
		{"three keys", "sweep baseline --vary direct.discount=0.2,1 --vary indirect.launch_cost_musd=40,90 --vary transfer.cost_musd=0,1", exitDone},
		{"simulate", "simulate baseline --policy r_i=40,q_i=4,r_p=2,q_p=23,n_p=1,h_p=735 --years 5000", exitDone},
		{"every key", "optimize starter --strategy indirect --set limits.shortage=none", exitDone},
		{"mission", "optimize rideshare --strategy direct", exitDone},
		{"mission compared", "compare rideshare", exitDone},
		{"mission simulated", "simulate iridium --policy s_0=1,r_i=11,q_i=1,r_p=1,q_p=4,n_p=2,h_p=500 --runs 500", exitDone},
		{"plan", "simulate navigation --policy r_a=4,q_a=1,due_years=8,stop_years=3.5 --runs 500 --set uncertain.satellite.weibull_scale_years=[13,16]", exitDone},
		{"plan of a fleet", "optimize ageing-fleet --strategy direct", exitDone},
		{"validate", "validate baseline --cases 6 --years 2000", exitDone},
		{"reproduce", "reproduce --quick", exitDone},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := filepath.Join(t.TempDir(), "run")
			args, name := append(strings.Fields(c.command), "--quiet", "--out", dir), "paper"
			if args[0] != "reproduce" {
				args, name = append(args, "--set", "name="+markupName), markupName
			}
			if args[1] == "baseline" {
				args = append(args, fewPolicies...)
			}
			var output bytes.Buffer
			if exit := run(t.Context(), args, nil, &output, &output); exit != c.exit {
				t.Fatalf("exit code %d, want %d\n%s", exit, c.exit, &output)
			}
			figures, _ := filepath.Glob(filepath.Join(dir, figuresDir, "*.svg"))
			tab := openTab(t, browser, filepath.Join(dir, reportFile))
			for _, width := range []int64{390, 1280} {
				tab.do(chromedp.EmulateViewport(width, 900))
				page := inPage[inspection](tab, inspectScript)
				if page.Figures != len(figures) || page.Figures == 0 || page.Name != name {
					t.Errorf("at %d px: %d of %d figures, scenario %q", width, page.Figures, len(figures), page.Name)
				}
				for _, problem := range page.Problems {
					t.Errorf("at %d px: %s", width, problem)
				}
			}
			for i := range figures {
				tab.checkTips(i)
			}
			for _, problem := range tab.problems() {
				t.Error(problem)
			}
		})
	}

	t.Run("a faulty page is caught", func(t *testing.T) {
		file := filepath.Join(t.TempDir(), reportFile)
		faulty := `<p style="width: 2000px">wide</p><img src="missing.png"><script>missing()</script>
			<figure><svg width="300" height="200"><text x="9" y="20">one</text><text x="12" y="22">two</text><text x="290" y="90">three</text></svg></figure>
			<figure hidden><svg></svg></figure>`
		if err := os.WriteFile(file, []byte(faulty), 0o600); err != nil {
			t.Fatal(err)
		}
		tab := openTab(t, browser, file)
		found := strings.Join(append(inPage[inspection](tab, inspectScript).Problems, tab.problems()...), "\n")
		for _, want := range []string{"scrolls sideways", "request for", "exception", "overlaps", "is cut off", "is not visible"} {
			if !strings.Contains(found, want) {
				t.Errorf("%q is not among:\n%s", want, found)
			}
		}
	})
}

// inspection is what testdata/inspect.js finds.
type inspection struct {
	Figures  int      `json:"figures"`
	Name     string   `json:"name"`
	Problems []string `json:"problems"`
}

func startChromium(t *testing.T) context.Context {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Fatalf("this test needs chromium on the PATH: %v", err)
	}
	// The default options turn background networking and sync off.
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	allocator, stopAllocator := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(stopAllocator)
	browser, stopBrowser := chromedp.NewContext(allocator)
	t.Cleanup(stopBrowser)
	if err := chromedp.Do(browser); err != nil {
		t.Fatal(err)
	}
	return browser
}

// browserTab records every console message, exception and request of one page.
type browserTab struct {
	t      *testing.T
	ctx    context.Context
	mutex  sync.Mutex
	events []string
}

func openTab(t *testing.T, browser context.Context, file string) *browserTab { //nolint:revive // t comes first in a test helper
	t.Helper()
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(file)}).String()
	tab := &browserTab{t: t}
	ctx, closeTab := chromedp.NewContext(browser, chromedp.WithListener(func(event any) {
		tab.mutex.Lock()
		defer tab.mutex.Unlock()
		switch event := event.(type) {
		case *runtime.EventConsoleAPICalled:
			tab.events = append(tab.events, "console."+string(event.Type))
		case *runtime.EventExceptionThrown:
			tab.events = append(tab.events, "exception: "+event.ExceptionDetails.Text)
		case *log.EventEntryAdded:
			tab.events = append(tab.events, "console: "+event.Entry.Text)
		case *network.EventRequestWillBeSent:
			if event.Request.URL != address && event.Request.URL != "data:," {
				tab.events = append(tab.events, "request for "+event.Request.URL)
			}
		}
	}))
	t.Cleanup(closeTab)
	tab.ctx, closeTab = context.WithTimeout(ctx, 2*time.Minute)
	t.Cleanup(closeTab)
	tab.do(chromedp.Navigate(address))
	return tab
}

func (b *browserTab) problems() []string {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	return b.events
}

func (b *browserTab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		b.t.Fatal(err)
	}
}

func inPage[T any](b *browserTab, script string) T {
	b.t.Helper()
	value, err := chromedp.Run(b.ctx, chromedp.Evaluate[T](script))
	if err != nil {
		b.t.Fatal(err)
	}
	return value
}

// checkTips moves the mouse onto a figure's first point and off it, then walks its points by keyboard.
func (b *browserTab) checkTips(figure int) {
	b.t.Helper()
	points := fmt.Sprintf(`document.querySelectorAll("figure")[%d].querySelectorAll(".points > *")`, figure)
	shown := func() string {
		return inPage[string](b, `document.getElementById("tip").checkVisibility() ? document.getElementById("tip").textContent : ""`)
	}
	names := inPage[[]string](b, `[...`+points+`].map((point) => point.getAttribute("aria-label"))`)
	if len(names) == 0 {
		b.t.Fatalf("figure %d has no points", figure+1)
	}
	centre := inPage[[2]float64](b, `{ const point = `+points+`[0]; point.scrollIntoView({block: "center"});
		const box = point.getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2] }`)
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, centre[0], centre[1]))
	// Another point may lie on the first, so the one that is named need only be at its place.
	named := inPage[[2]float64](b, `{ const box = document.querySelector(".named")?.getBoundingClientRect();
		box ? [box.x + box.width / 2, box.y + box.height / 2] : [0, 0] }`)
	if tip := shown(); !slices.Contains(names, tip) || math.Hypot(named[0]-centre[0], named[1]-centre[1]) > 24 {
		b.t.Errorf("figure %d: hovering at %v names %q at %v", figure+1, centre, tip, named)
	}
	b.do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, 1, 1))
	if tip := shown(); tip != "" {
		b.t.Errorf("figure %d: %q stays after the mouse has left", figure+1, tip)
	}

	inPage[bool](b, points+`[0].focus(), true`)
	b.do(chromedp.KeyEvent(kb.ArrowRight))
	if tip, want := shown(), names[min(1, len(names)-1)]; tip != want {
		b.t.Errorf("figure %d: the arrow key leads to %q, want %q", figure+1, tip, want)
	}
	b.do(chromedp.KeyEvent(kb.Escape))
}
