// Package saved holds the types in which a hunt's checkpoint records its job, its work and its
// finds. A hunt.Status is made of these.
package saved

import (
	"eden/hunt/spec"
	"eden/life"
)

// A Job is a hunt's job as text, for files and messages.
type Job struct {
	// Rule, MaxHeight, Objective and Symmetry are those of a spec.Job.
	Rule      string `json:"rule"`
	MaxHeight int    `json:"max_height"`
	Objective string `json:"objective"`
	Symmetry  string `json:"symmetry,omitempty"`
	// MaxSize is its size, and Generations is from 1. A checkpoint of format 1 may have neither.
	MaxSize     int `json:"max_size,omitempty"`
	Generations int `json:"generations"`
	// Template is the rows of its template, if it has one.
	Template []string `json:"template,omitempty"`
}

// Describe returns the text of a job.
func Describe(job spec.Job) Job {
	text := Job{
		Rule:        job.Rule.String(),
		MaxHeight:   job.Height,
		Objective:   string(job.Objective),
		Symmetry:    string(job.Symmetry),
		MaxSize:     job.Size,
		Generations: job.Depth(),
	}
	if job.Template != nil {
		text.Template = job.Template.Rows()
	}
	return text
}

// Parse returns the job, after checking that it is sound.
func (j Job) Parse() (job spec.Job, err error) {
	job = spec.Job{
		Height:      j.MaxHeight,
		Size:        j.MaxSize,
		Generations: j.Generations,
		Objective:   spec.Objective(j.Objective),
		Symmetry:    spec.Symmetry(j.Symmetry),
	}
	if job.Rule, err = life.ParseRule(j.Rule); err != nil {
		return job, err
	}
	if len(j.Template) > 0 {
		if job.Template, err = life.FromRows(j.Template...); err != nil {
			return job, err
		}
	}
	return job, job.Check()
}

// A Run is the work of one process, or the sum of several.
type Run struct {
	// Seconds is wall time, and CoreSeconds is processor time, summed over threads.
	Seconds     float64 `json:"seconds"`
	CoreSeconds float64 `json:"core_seconds"`
	// Beams counts the steps of the hunt.
	Beams int64 `json:"beams"`
}

// A Find is an orphan that was the best of its hunt.
type Find struct {
	// Pattern is the orphan, in the least box that holds it.
	Pattern *life.Pattern `json:"pattern"`
	// Ancestor, in a hunt of N generations above 1, evolves into the pattern in N-1 steps.
	// It spans N-1 rings more.
	Ancestor *life.Pattern `json:"ancestor,omitempty"`
	// Given says that the hunt started from it, or from a pattern that holds it, and did not find it.
	Given bool `json:"given,omitempty"`
	// Minimal says that it needs every defined cell.
	Minimal bool `json:"minimal"`
	// Seed is that of the run that found it, and the times are those of its hunt then.
	Seed        uint64  `json:"seed"`
	Seconds     float64 `json:"seconds"`
	CoreSeconds float64 `json:"core_seconds"`
	// Worker is the name that its finder gave to a coordinator: any text.
	Worker string `json:"worker,omitempty"`
}
