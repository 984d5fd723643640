package beam

import (
	"math/bits"

	"eden/internal/hunt/survival"
)

// A strain is the hunt among mirrored patterns, or among all. What is hard to
// kill differs between them, so each has its own pool and lessons.
//
// A pool and its lessons feed each other, and settle on one family of patterns.
// So a strain that has stalled restarts, and keeps only its champion, apart.
type strain struct {
	mirror   bool
	pool     pool
	champion *find // the best before the last restart, or nil
	lessons  *survival.Lessons
	model    *survival.Model // nil until it is needed
	// fresh is the least cost that a beam has reached from nothing.
	fresh int
	tally
	// untaught counts the beams since the model was made.
	untaught int64
}

// A tally is what a strain has done. Work is in entries swept.
type tally struct {
	Beams, Work, Learning, Restarts int64
	// StartBeams and StartWork are the counts at the last restart, and Stalled the
	// beams since the pool's least cost fell.
	StartBeams, StartWork, Stalled int64
}

func (s *strain) best() *find {
	if best := s.pool.best(); s.champion == nil || compare(best, s.champion) < 0 {
		return best
	}
	return s.champion
}

// restartIfStalled follows the schedule of Luby, Sinclair and Zuckerman.
func (s *strain) restartIfStalled() {
	if s.Stalled < patience/int64(max(len(s.best().line), 12))*luby(uint64(s.Restarts+1)) {
		return
	}
	s.champion, s.pool, s.model = s.best(), nil, nil
	s.lessons.Blend(0, s.lessons, 0)
	s.Restarts, s.StartBeams, s.StartWork, s.Stalled = s.Restarts+1, s.Beams, s.Work, 0
}

// luby returns term i, from 1, of 1, 1, 2, 1, 1, 2, 4, ...
func luby(i uint64) int64 {
	for i&(i+1) != 0 {
		i -= 1<<(bits.Len64(i)-1) - 1
	}
	return int64(i+1) / 2
}

// nextStrain shares the work out. Mirrored patterns are few, so they get most of
// it only where their fresh beams do better.
func (h *Hunt) nextStrain() *strain {
	plain, mirror := h.strains[0], h.strains[len(h.strains)-1]
	share := mirrorBehind
	if mirror.fresh < plain.fresh {
		share = mirrorAhead
	}
	if float64(mirror.Work) < share*float64(plain.Work) {
		return mirror
	}
	return plain
}
