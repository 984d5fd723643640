package cdcl

import "math"

// The tuning, measured on the problems of bench/patterns.sh, bench/ancestors and bench/tori. A focused
// mode of rapid restarts, which other solvers alternate with this one, was slower on all.
const (
	decay       = 0.95
	reluctance  = 1024 // conflicts in the shortest run between restarts
	reduceEvery = 25   // conflicts, times the square root of those so far
	vivifyShare = 0.15 // of the work
	goodGlue    = 6    // Lemmas up to this are vivified.
)

// ticksPerTableStep keeps a tick about as long as with clauses. It pays for analysis too.
const ticksPerTableStep = 16

// A tuning is what differs between formulas with tables and without.
type tuning struct {
	// A lemma of glue up to tier1 is kept for good, and one up to tier2 while it is used.
	tier1, tier2 int
	byGlue       bool  // Idle lemmas are ranked by glue, and only then by size.
	firstRephase int64 // conflicts
	rephaseEvery int64 // conflicts, times the rephases so far
	resetPhases  bool  // Every other rephase starts from all false.
}

var (
	forClauses = tuning{tier1: 2, tier2: 6, byGlue: true, rephaseEvery: 1000, firstRephase: 1000, resetPhases: true}
	// With tables there are so few levels that nearly every lemma has a low glue. Models
	// come sooner without rephasing, and refutations with it, so it starts late.
	forTables = tuning{tier1: 0, tier2: 2, rephaseEvery: 4000, firstRephase: 30_000}
)

// A schedule says when to restart, to rephase and to reduce.
type schedule struct {
	conflicts, restartAt, reduceAt, rephaseAt, rephases int64
	u, v                                                int64 // Knuth's reluctant doubling
	vivifiedAt                                          int64 // in ticks
}

// tidy does whatever is due, and reports whether anything was.
func (s *Solver) tidy() bool {
	switch {
	case s.conflicts >= s.reduceAt:
		s.reduceAt = s.conflicts + int64(reduceEvery*math.Sqrt(float64(s.conflicts))) + int64(len(s.arena)>>10)
		s.backtrack(0)
		s.reduce()
		s.vivify(int64(vivifyShare * float64(s.ticks-s.vivifiedAt)))
		if !s.refuted {
			s.collect()
		}
		s.vivifiedAt = s.ticks
	case s.conflicts >= s.rephaseAt:
		s.rephase()
	case s.conflicts >= s.restartAt:
		s.backtrack(int32(len(s.assumed)))
		s.restartAt = s.conflicts + reluctance*s.v
		if s.u&-s.u == s.v {
			s.u, s.v = s.u+1, 1
		} else {
			s.v *= 2
		}
	default:
		return false
	}
	return true
}

// rephase lets any trail become the target.
func (s *Solver) rephase() {
	s.backtrack(0)
	s.rephases++
	if s.resetPhases && s.rephases%2 == 0 {
		for v := range s.target {
			s.target[v] = 1
		}
	}
	s.targetSize, s.rephaseAt = 0, s.conflicts+s.rephaseEvery*(s.rephases+1)
}
