package main

import "runtime/debug"

// version is stamped by make dist.
var version string

// programVersion falls back on the tag or commit that the Go tools record in a build.
func programVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "v0.0.0-devel"
}
