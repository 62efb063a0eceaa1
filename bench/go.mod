module github.com/orbitspare/orbitspare/bench

go 1.26.0

require (
	github.com/c-bata/goptuna v0.9.0
	github.com/orbitspare/orbitspare v0.0.0
	gonum.org/v1/gonum v0.17.0
)

require (
	github.com/BurntSushi/toml v1.6.0 // indirect
	github.com/agnivade/levenshtein v1.2.2 // indirect
	golang.org/x/sync v0.25.0 // indirect
	golang.org/x/sys v0.50.0 // indirect
	golang.org/x/text v0.44.0 // indirect
)

replace github.com/orbitspare/orbitspare => ../
