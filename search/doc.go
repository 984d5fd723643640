// Package search decides every pattern of a box, on this machine, and reads,
// checks and joins the checkpoints in which searches keep their work. It is what
// the commands search, results, verify, merge and estimate call.
//
//	Estimate ─▶ Run ─▶ checkpoint ─▶ Open, for the summary and the Gardens
//	                    ▲       └──▶ Verify
//	        shards ─▶ Merge
//
// To spread a search over many machines, use packages coordinator and worker.
package search

import (
	"eden/jobs"
	"eden/life"
	"eden/search/cost"
	"eden/symmetry"
)

// A Job is a space of patterns to search for Gardens.
type Job struct {
	// Template is the box, or a shape within one.
	Template symmetry.Template
	// Symmetry is what every pattern must have.
	Symmetry symmetry.Group
	// Rule is the automaton, such as life.Conway.
	Rule life.Rule
	// Engine is "auto" or empty, "sat", "sieve" or "cover".
	Engine string
}

// A Stage says how many states one stage of the engine settled, and at what cost.
type Stage = cost.StageSummary

// Progress says how far some work is that is counted in steps.
type Progress = jobs.Steps

// ErrBadJob matches the error of a job that cannot be run as asked, or of a
// file that is not the checkpoint it should be. Nothing on disk has changed.
var ErrBadJob = jobs.ErrBadJob
