package scenarios

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"github.com/orbitspare/orbitspare/internal/limits"
	"github.com/orbitspare/orbitspare/internal/spelling"
)

//go:embed builtin/*.toml builtin/*.csv
var builtinFiles embed.FS

// Builtin is a scenario that comes with the program.
type Builtin struct {
	Name    string `json:"name"`
	Summary string `json:"summary"`
	// TOML is a whole, commented scenario file to start from.
	TOML string `json:"-"`
}

var builtinNames = []string{
	"baseline", "paper", "discount-sweep", "failure-sweep", "starlink", "kuiper", "telesat", "oneweb", "starter", "iridium", "rideshare", "jakob",
	"navigation", "generation", "ageing-fleet",
}

// Builtins lists the built-in scenarios.
func Builtins() []Builtin {
	builtins := make([]Builtin, len(builtinNames))
	for i, name := range builtinNames {
		builtins[i], _ = FindBuiltin(name)
	}
	return builtins
}

// FindBuiltin returns the built-in scenario of that name.
func FindBuiltin(name string) (Builtin, error) {
	wanted := strings.ReplaceAll(strings.ToLower(narrow(name)), "_", "-")
	data, err := builtinFiles.ReadFile("builtin/" + wanted + ".toml")
	if err != nil {
		return Builtin{}, fault(fmt.Sprintf("%q", name), "is not a built-in scenario", builtinHint(name))
	}
	// Git may have checked the files out with Windows line ends.
	text := strings.ReplaceAll(string(data), "\r\n", "\n")
	firstLine, _, _ := strings.Cut(text, "\n")
	return Builtin{Name: wanted, Summary: strings.TrimPrefix(firstLine, "# "), TOML: text}, nil
}

func builtinHint(name string) string {
	near := spelling.Nearest(strings.TrimSuffix(strings.ToLower(name), ".toml"), builtinNames)
	return hint(near, "check the spelling: the built-in ones are "+strings.Join(builtinNames, ", "))
}

// source is the content of a scenario file, or of a built-in scenario.
type source struct {
	path string
	data []byte
	info fs.FileInfo // nil unless it was read from disk
}

func (s source) same(other source) bool {
	return s.info != nil && other.info != nil && os.SameFile(s.info, other.info)
}

// find reads a scenario by name or path. A base's path is relative to its heir.
func (d *draft) find(name string, heir *source) (source, error) {
	path := name
	if heir != nil {
		path = beside(filepath.Dir(heir.path), localPath(name))
	}
	builtin, err := FindBuiltin(name)
	if err != nil {
		return readSource(name, path)
	}
	if info, err := os.Stat(path); err == nil && info.Mode().IsRegular() {
		d.warnings = append(d.warnings, fmt.Sprintf("%s is the built-in scenario; write ./%s for the file of that name", name, name))
	}
	return source{path: builtin.Name, data: []byte(builtin.TOML)}, nil
}

func readSource(name, path string) (source, error) {
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, syscall.ENOTDIR), errors.Is(err, syscall.EINVAL), errors.Is(err, syscall.ENAMETOOLONG):
		cure := builtinHint(name)
		if exists(path + ".toml") {
			cure = "did you mean " + name + ".toml?"
		} else if strings.ContainsAny(name, "\t\n\r\b\f") {
			cure = `a backslash in "double quotes" is an escape; write the path with / or in 'single quotes'`
		}
		return source{}, fault(fmt.Sprintf("%q", path), "is neither a file nor a built-in scenario", cure)
	case err != nil:
		return source{}, err
	case info.IsDir():
		return source{}, fault(path, "is a folder", "name a scenario file, such as "+filepath.Join(path, "scenario.toml"))
	}
	data, err := readUpTo(path, limits.FileBytes)
	return source{path: path, data: data, info: info}, err
}

// readUpTo reads one byte past the limit, which is enough to refuse the file.
func readUpTo(path string, limitBytes int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	return io.ReadAll(io.LimitReader(file, limitBytes+1))
}

// localPath takes a path that was written on any system.
func localPath(written string) string {
	return filepath.FromSlash(strings.ReplaceAll(written, `\`, "/"))
}

func beside(folder, path string) string {
	if filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(folder, path)
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
