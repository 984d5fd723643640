package plan

import (
	"cmp"
	"math/big"

	"eden/search/cost"
)

// A Stage is one of the ways in which a state gets settled.
type Stage uint8

// The stages, from the cheapest for a state to the dearest.
const (
	Images    Stage = iota // another state stands for it
	Cores                  // it holds the core of an earlier Garden
	Seams                  // a seam serves it
	Frame                  // the frame decides its block
	Quadrant               // the quadrant decides it
	Solver                 // the SAT solver decides it
	Witnesses              // It settles none, and is here for its time.
	Stages                 // the number of stages
)

func (s Stage) String() string {
	return [...]string{"images", "cores", "seams", "frame", "quadrant", "solver", "witnesses"}[s]
}

// An Effort is the states that a stage has settled, and the time that it took.
type Effort struct {
	States  big.Int
	Seconds float64
}

// Stats say where the work went. A stage that did nothing may be missing.
type Stats map[Stage]*Effort

// Add credits a stage.
func (s Stats) Add(stage Stage, states *big.Int, seconds float64) {
	if s[stage] == nil {
		s[stage] = new(Effort)
	}
	s[stage].States.Add(&s[stage].States, states)
	s[stage].Seconds += seconds
}

// AddAll adds other stats.
func (s Stats) AddAll(other Stats) {
	for stage, e := range other {
		s.Add(stage, &e.States, e.Seconds)
	}
}

// A StageSummary is one line of the statistics.
type StageSummary = cost.StageSummary

// Summary lists every stage, in order.
func (s Stats) Summary() (stages []StageSummary) {
	var all Effort
	for _, e := range s {
		all.States.Add(&all.States, &e.States)
		all.Seconds += e.Seconds
	}
	for stage := range Stages {
		e := cmp.Or(s[stage], new(Effort))
		line := StageSummary{Stage: stage.String(), States: e.States.String(), Seconds: e.Seconds}
		if all.States.Sign() > 0 && all.Seconds > 0 {
			line.StateShare, _ = new(big.Rat).SetFrac(&e.States, &all.States).Float64()
			line.TimeShare = e.Seconds / all.Seconds
		}
		stages = append(stages, line)
	}
	return stages
}
