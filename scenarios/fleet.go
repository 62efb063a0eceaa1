package scenarios

import (
	"bytes"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/model"
)

const (
	fleetFileKey = "fleet.file"
	startKey     = "mission.start"
	// builtinPrefix starts the name of a fleet's file that comes with the program.
	builtinPrefix = "builtin:"
)

// fleetFile is the file that a scenario names, and what has been made of it so far.
type fleetFile struct {
	// path is relative to the scenario's folder, unless it is absolute or built in.
	path   string
	data   []byte
	record FleetRecord
	// start and planes are those for which the model's census was taken.
	start    time.Time
	planes   int
	warnings []string
}

type fleetPath struct{ in *Scenario }

func (f fleetPath) kind() kind { return textKind }

func (f fleetPath) toml() string {
	if f.in.fleet.path == "" {
		return quote(none)
	}
	return quote(filepath.ToSlash(f.in.fleet.path))
}

func (f fleetPath) set(v value) error {
	path, err := v.single("the path of a CSV file, in quotes")
	switch {
	case err != nil:
	case v.is(none):
		f.in.fleet, f.in.Model.Fleet.Census = fleetFile{}, nil
	case trim(path) == "":
		err = flaw("is empty", `give the path of a CSV file, or "none"`)
	case path != f.in.fleet.path:
		f.in.fleet = fleetFile{path: path}
	}
	return err
}

type date struct{ to *time.Time }

func (f date) kind() kind { return textKind }

func (f date) toml() string {
	if f.to.IsZero() {
		return quote(none)
	}
	return f.to.Format(time.DateOnly)
}

func (f date) set(v value) error {
	if *f.to = v.date; v.is(none) || !v.date.IsZero() {
		return nil
	}
	written, err := v.single("a date, such as 2027-01-01")
	if err == nil {
		*f.to, err = parseDate(written)
	}
	return err
}

// anchorFleet makes the fleet's path relative to the scenario that was asked for. It is written relative
// to the file that names it, or on the command line to the working folder if such a file is there.
func (d *draft) anchorFleet(folder string) {
	e := d.entries[fleetFileKey]
	if e.value.list || len(e.value.items) != 1 || e.value.is(none) || trim(e.value.items[0]) == "" || strings.HasPrefix(e.value.items[0], builtinPrefix) {
		return
	}
	written := localPath(e.value.items[0])
	path := beside(filepath.Dir(e.at.file), written)
	if e.at == setFlag && !exists(path) && exists(beside(folder, written)) {
		path = beside(folder, written)
	}
	if relative, err := filepath.Rel(folder, path); err == nil && !filepath.IsAbs(written) {
		path = relative
	} else if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	e.value = scalar(path)
	d.entries[fleetFileKey] = e
}

// settleFleet reads the file once, and takes a census whenever the first day or the planes have changed.
func (s *Scenario) settleFleet() error {
	f, start, planes := &s.fleet, s.Model.Mission.Start, s.Model.Constellation.Planes
	switch {
	case f.path == "":
		return nil
	case !s.Model.HasMission():
		return fault(fleetFileKey, "needs a mission, since a steady state has no first day", `add a [mission] table, or set fleet.file to "none"`)
	}
	path := f.path
	if !strings.HasPrefix(path, builtinPrefix) {
		path = beside(s.folder, path)
	}
	var startErr, err error
	if start.IsZero() {
		startErr = fault(startKey, "is missing, and fleet.file needs it for the satellites' ages", "add the date of day 0 under [mission], as in start = 2027-01-01")
	}
	if f.data == nil {
		if f.data, err = fleetBytes(path); err == nil {
			f.record, err = ReadFleet(path, bytes.NewReader(f.data))
		}
	}
	if err = errors.Join(startErr, err); err != nil || planes < 1 || planes > limits.Planes || start.Equal(f.start) && planes == f.planes {
		return err
	}
	f.start, f.planes = start, planes
	s.Model.Fleet.Census, f.warnings, err = f.record.census(place{file: path}, start, planes)
	return err
}

// fleetWarnings are those of the file, and of what the scenario makes of it.
func (s Scenario) fleetWarnings() []string {
	overdue, retirement := 0, s.Model.Satellite.RetirementYears
	for _, g := range s.Model.Groups() {
		if retirement > 0 && -g.LaunchDay >= retirement*model.DaysPerYear {
			overdue += g.Satellites
		}
	}
	if overdue == 0 {
		return s.fleet.warnings
	}
	return append(slices.Clip(s.fleet.warnings), fmt.Sprintf("satellites that are already past satellite.retirement_years, which is %.4g, end on day 0: %d; raise it if they are to fly on", retirement, overdue))
}

func fleetBytes(path string) ([]byte, error) {
	if name, isBuiltin := strings.CutPrefix(path, builtinPrefix); isBuiltin {
		if data, err := builtinFiles.ReadFile("builtin/" + name); err == nil && strings.HasSuffix(name, ".csv") {
			return data, nil
		}
		return nil, fault(fleetFileKey, fmt.Sprintf("%q is not a built-in fleet", shorten(name)), "give the path of a CSV file")
	}
	data, err := readUpTo(path, limits.FleetBytes)
	if info, statErr := os.Stat(path); statErr == nil && info.IsDir() {
		return nil, fault(fleetFileKey, fmt.Sprintf("%q is a folder", path), "name the CSV file")
	} else if problem, ok := errors.AsType[*fs.PathError](err); ok {
		return nil, fault(fleetFileKey, fmt.Sprintf("%q cannot be read: %v", path, problem.Err), "give its path from the folder of the file that names it, with / between folders")
	}
	return data, err
}

// digest tells one content of the file from another.
func (f fleetFile) digest() string { return fmt.Sprintf("%x", sha256.Sum256(f.data))[:12] }

// Portable is [Scenario.TOML] with fleet.file set to the given name, and the content of that file,
// which is nil if the scenario has none. Side by side, the two load from anywhere.
func (s Scenario) Portable(fleetName string) (toml, fleet []byte) {
	if s.fleet.path != "" {
		s.fleet.path = fleetName
	}
	return s.TOML(), s.fleet.data
}

// Portable is [Scenario.Portable] with the built-in's comments kept.
func (b Builtin) Portable(fleetName string) (toml, fleet []byte) {
	own := builtinPrefix + b.Name + ".csv"
	fleet, _ = fleetBytes(own) // most have none
	return []byte(strings.Replace(b.TOML, quote(own), quote(fleetName), 1)), fleet
}
