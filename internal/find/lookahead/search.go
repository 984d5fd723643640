package lookahead

import (
	"slices"

	"eden/internal/sat"
)

// A path is the literals that lead to a part of a case, the last first. Tasks
// that branched from one another share its beginning.
type path struct {
	before   *path
	literals []literal
}

// A searcher runs tasks on one board.
type searcher struct {
	*board
	// found is told of a solution, and returns the new limit on the cost.
	found func(solution sat.Model, cost int32) int32

	order    []literal
	deadline int     // the work at which the task stops
	left     []*path // the parts that it did not get to, the most urgent first
}

// run searches the part of a case that a path leads to, until it has done
// taskWork. It returns the parts that remain.
func (s *searcher) run(c *Case, start *path, limit int32) []*path {
	defer s.undo(0)
	s.limit, s.costed, s.left = limit, s.totals, nil
	if c.Sum != AnySum {
		s.costed = s.totals[c.Sum : c.Sum+1]
	}
	given := slices.Concat(s.facts, allFromSAT(c.Assume))
	for p := start; p != nil; p = p.before {
		given = append(given, p.literals...)
	}
	for _, l := range given {
		if !s.assume(l) {
			return nil
		}
	}
	s.order, s.deadline = allFromSAT(c.Order()), s.work+taskWork
	s.explore(0, start, len(s.trail))
	return s.left
}

// explore searches all completions of the board, in which the order is set up
// to next. The path leads to the board as it was when the trail had that length.
func (s *searcher) explore(next int, from *path, length int) {
	branch, next, viable := s.lookAhead(next)
	if !viable {
		return
	}
	if next == len(s.order) {
		s.limit = s.found(s.solution(), slices.Min(s.totals))
		return
	}
	here, length := &path{from, slices.Clone(s.trail[length:])}, len(s.trail)
	for _, l := range [2]literal{branch, branch.not()} {
		if s.work >= s.deadline {
			s.left = append(s.left, &path{here, []literal{l}})
			continue
		}
		if s.assume(l) {
			s.explore(next, here, length)
		}
		s.undo(length)
	}
}

// lookAhead tries both values of the first open cells, and sets those of which
// one value fails. It returns the literal to branch on and the place of the
// first open cell, which is past the end of the order if the board is complete.
func (s *searcher) lookAhead(next int) (branch literal, first int, viable bool) {
	for settled := false; !settled; {
		for next < len(s.order) && !s.open(s.order[next]) {
			next++
		}
		settled = true
		best, tried := 0, 0
		for _, cell := range s.order[next:] {
			if !s.open(cell) {
				continue
			}
			tried++
			if tried > window {
				break
			}
			live := s.probe(cell)
			var dead probe
			if live.viable {
				dead = s.probe(cell.not())
			}
			if !dead.viable {
				settled = false
				if !s.assume(either(live.viable, cell, cell.not())) {
					return 0, 0, false
				}
			} else if score := live.forced * dead.forced; score > best {
				best, branch = score, either(live.cost < dead.cost, cell, cell.not())
			}
		}
	}
	return branch, next, true
}

// A probe is what came of assuming a literal.
type probe struct {
	viable bool
	forced int
	cost   int32
}

func (s *searcher) probe(l literal) probe {
	length := len(s.trail)
	viable := s.assume(l)
	p := probe{viable, len(s.trail) - length, s.cost()}
	s.undo(length)
	return p
}
