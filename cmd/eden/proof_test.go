package main

import (
	"strings"

	"github.com/crillab/gophersat/explain"
	"github.com/rogpeppe/go-internal/testscript"
)

// refutes is the script command "refutes PROOF FORMULA", by a checker that is not ours.
func refutes(ts *testscript.TestScript, negated bool, args []string) {
	formula, err := explain.ParseCNF(strings.NewReader(ts.ReadFile(args[1])))
	ts.Check(err)
	// The checker takes any sound lemmas, so the empty clause must be asked for.
	valid, err := formula.Unsat(strings.NewReader(ts.ReadFile(args[0]) + "\n0\n"))
	ts.Check(err)
	if valid == negated {
		ts.Fatalf("the checker says %t", valid)
	}
}
