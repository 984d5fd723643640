// Package oracle gives tests answers that owe nothing to the engines.
//
// gardens.tsv was counted by bench/baseline, which is MiniSat on every state.
// rare.tsv, whose boxes are too large for that, was counted by two separate C++
// programs, a sieve and a cover, which agree.
package oracle

import (
	_ "embed" // for the tables
	"fmt"
	"os"
	"strings"

	"eden/life"
	"eden/symmetry"
)

//go:embed gardens.tsv
var gardensTable string

//go:embed rare.tsv
var rareTable string

// A Row is a job and its known counts.
type Row struct {
	Template                             symmetry.Template
	Group                                symmetry.Group
	Rule                                 life.Rule
	StateClasses, Gardens, GardenClasses uint64
}

// String names the row's job, in a form fit to name a test.
func (r Row) String() string {
	return fmt.Sprintf("%dx%d-%s-%s",
		r.Template.Width(), r.Template.Height(), r.Group, strings.ReplaceAll(r.Rule.String(), "/", ""))
}

// Gardens lists small jobs in many rules, most of them rich in Gardens.
func Gardens() []Row { return parse(gardensTable) }

// Rare lists jobs of 2^30 states or more that hide only a few Gardens.
func Rare() []Row { return parse(rareTable) }

// Squares lists square boxes with no symmetry, of an even side and an odd one, that hold many Gardens.
// bench/baseline counted them.
func Squares() []Row {
	return parse(`size symmetry rule state_classes gardens garden_classes
		4x4 none B3/S 8548 12166 1599
		5x5 none B2/S0 4211744 18112 2356`)
}

func parse(table string) (rows []Row) {
	for _, line := range strings.Split(strings.TrimSpace(table), "\n")[1:] {
		var r Row
		var width, height int
		var group, rule string
		must(fmt.Sscanf(line, "%dx%d %s %s %d %d %d",
			&width, &height, &group, &rule, &r.StateClasses, &r.Gardens, &r.GardenClasses))
		r.Template = must(symmetry.Box(width, height))
		r.Group = must(symmetry.ParseGroup(group))
		r.Rule = must(life.ParseRule(rule))
		rows = append(rows, r)
	}
	return rows
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// All reports whether EDEN_ORACLE=all asks for the tests that take minutes.
func All() bool { return os.Getenv("EDEN_ORACLE") == "all" }
