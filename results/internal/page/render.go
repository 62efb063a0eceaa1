package page

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/orbitspare/orbitspare/internal/shell"
	"github.com/orbitspare/orbitspare/results/internal/chart"
)

// fileName is the name of the page itself.
const fileName = "report.html"

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
	//go:embed page.js
	pageJS string

	figureName      = regexp.MustCompile(`^[a-z0-9][a-z0-9-]*$`)
	flagWord        = regexp.MustCompile(`(^| )(--[a-z][a-z-]*)`)
	negative        = regexp.MustCompile(`(^| |[0-9]e)-([0-9])`)
	unitAfterNumber = regexp.MustCompile(`([0-9]) (%|M\$)`)
	policyComma     = regexp.MustCompile(`,([a-z]_)`)
)

type view struct {
	Page
	Lead           []figureView
	Sections       []sectionView
	ScenarioTables []string
	Command        string
	HasFigures     bool
	Policy         string
	Style          template.CSS
	Script         template.JS
}

type sectionView struct {
	Section
	// FigureRows are pairs, which a printer keeps on one sheet.
	FigureRows [][]figureView
	Tables     []tableView
}

type figureView struct {
	chart.Figure
	Number int
	SVG    template.HTML
}

// Files draws the report: each figure's three files under figures/, then the page.
func (p Page) Files() ([]File, error) {
	figures := slices.Clone(p.Lead)
	for _, section := range p.Sections {
		figures = append(figures, section.Figures...)
	}
	drawn, err := render(figures, p.Run.Workers)
	if err != nil {
		return nil, err
	}
	var files []File
	for i, figure := range figures {
		stem := "figures/" + figure.Name
		files = append(files, File{stem + ".svg", drawn[i].SVG}, File{stem + ".pdf", drawn[i].PDF}, File{stem + ".csv", drawn[i].CSV})
	}

	layout, err := template.New(fileName).Funcs(template.FuncMap{"prose": prose}).Parse(pageHTML)
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	if err := layout.Execute(&out, p.view(drawn)); err != nil {
		return nil, err
	}
	return append(files, File{fileName, bytes.ToValidUTF8(out.Bytes(), []byte("?"))}), nil
}

// prose sets flags as code, which a line break cannot split, gives negative
// numbers a true minus, keeps % and M$ with their number, and lets a policy wrap after its commas.
func prose(text string) template.HTML {
	text = flagWord.ReplaceAllString(template.HTMLEscapeString(text), "$1<code>$2</code>")
	text = negative.ReplaceAllString(text, "$1−$2")
	text = unitAfterNumber.ReplaceAllString(text, "$1\u00a0$2")
	return template.HTML(policyComma.ReplaceAllString(text, ",<wbr>$1"))
}

func render(figures []chart.Figure, workers int) ([]chart.Rendering, error) {
	for i, figure := range figures {
		if !figureName.MatchString(figure.Name) || slices.ContainsFunc(figures[:i], func(f chart.Figure) bool { return f.Name == figure.Name }) {
			return nil, fmt.Errorf("figure name %q is taken, or is no plain file name", figure.Name)
		}
	}
	drawn := make([]chart.Rendering, len(figures))
	var group errgroup.Group
	group.SetLimit(cmp.Or(workers, runtime.GOMAXPROCS(0)))
	for i, figure := range figures {
		group.Go(func() (err error) {
			drawn[i], err = figure.Render()
			return err
		})
	}
	return drawn, group.Wait()
}

func (p Page) view(drawn []chart.Rendering) view {
	// A browser hashes the script with plain line ends, whatever a checkout gave it.
	script := strings.ReplaceAll(pageJS, "\r\n", "\n")
	hash := sha256.Sum256([]byte(script))
	v := view{
		Page: p, Command: "orbitspare " + shell.Join(p.Run.Command...), HasFigures: len(drawn) > 0,
		ScenarioTables: strings.Split(strings.TrimSpace(p.Run.ScenarioTOML), "\n\n"),
		Style:          template.CSS(pageCSS), Script: template.JS(script),
		Policy: "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-" + base64.StdEncoding.EncodeToString(hash[:]) + "'",
	}
	count := 0
	numbered := func(figures []chart.Figure) (views []figureView) {
		for _, figure := range figures {
			// Package chart has escaped all text in the SVG.
			views = append(views, figureView{Figure: figure, Number: count + 1, SVG: template.HTML(drawn[count].SVG)})
			count++
		}
		return views
	}
	v.Lead = numbered(p.Lead)
	for _, section := range p.Sections {
		shown := sectionView{Section: section, FigureRows: slices.Collect(slices.Chunk(numbered(section.Figures), 2))}
		for _, table := range section.Tables {
			shown.Tables = append(shown.Tables, table.view())
		}
		v.Sections = append(v.Sections, shown)
	}
	return v
}
