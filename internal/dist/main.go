// Dist builds the release archives and their checksums. Run it from the
// module's root, through make dist. It is written in Go so that it needs no
// tar, zip or sha256sum, and so that one commit always gives the same bytes.
package main

import (
	"crypto/sha256"
	"flag"
	"fmt"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

const program = "orbitspare"

func main() {
	version := flag.String("version", "", "the version to stamp")
	out := flag.String("out", "dist", "the folder for the archives")
	flag.Parse()
	log.SetFlags(0)
	if *version == "" || flag.NArg() == 0 {
		log.Fatal("usage: dist -version VERSION [-out DIR] OS/ARCH...")
	}
	if err := release(*version, *out, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func release(version, out string, platforms []string) error {
	manual, err := readManual()
	if err != nil {
		return err
	}
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	var sums strings.Builder
	for _, platform := range platforms {
		system, arch, _ := strings.Cut(platform, "/")
		binary, err := build(version, system, arch)
		if err != nil {
			return fmt.Errorf("%s: %w", platform, err)
		}
		folder := strings.Join([]string{program, version, system, arch}, "_")
		name, pack := folder+".tar.gz", tarball
		if system == "windows" {
			name, pack = folder+".zip", zipFile
		}
		archive, err := pack(folder, append([]member{binary}, manual...))
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(out, name), archive, 0o666); err != nil {
			return err
		}
		fmt.Fprintf(&sums, "%x  %s\n", sha256.Sum256(archive), name)
		log.Print(filepath.Join(out, name))
	}
	return os.WriteFile(filepath.Join(out, "SHA256SUMS"), []byte(sums.String()), 0o666)
}

func build(version, system, arch string) (member, error) {
	dir, err := os.MkdirTemp("", program)
	if err != nil {
		return member{}, err
	}
	defer os.RemoveAll(dir) //nolint:errcheck // a leftover temporary folder harms nothing
	binary := member{name: program, mode: 0o755}
	if system == "windows" {
		binary.name += ".exe"
	}
	path := filepath.Join(dir, binary.name)
	// make dist adds -trimpath through GOFLAGS, which spares the install test a build from a cold cache.
	cmd := exec.Command("go", "build", "-ldflags", "-s -w -X main.version="+version, "-o", path, "./cmd/"+program)
	cmd.Env, cmd.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	if err := cmd.Run(); err != nil {
		return member{}, err
	}
	binary.data, err = os.ReadFile(path)
	return binary, err
}

func readManual() ([]member, error) {
	var members []member
	for _, root := range []string{"README.md", "CITATION.cff", "CONTRIBUTING.md", "docs"} {
		err := fs.WalkDir(os.DirFS("."), root, func(name string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := os.ReadFile(name)
			members = append(members, member{name: name, mode: 0o644, data: data})
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return members, nil
}
