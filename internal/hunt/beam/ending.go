package beam

import (
	"eden/hunt/spec"
	"eden/internal/sweep"
)

// endings is scratch space for cheapestEnd.
type endings struct{ fromTop, run []float32 }

// cheapestEnd returns the cheapest column whose forecast is zero, given that one
// of the choices has that. For few defined cells it tries every run of rows.
func (s *search) cheapestEnd(scores []float32, free uint16) sweep.Column {
	best := choice{price: unfinished >> 1}
	first := s.rand.IntN(len(s.choices))
	for i := range s.choices {
		if c := s.choices[(first+i)%len(s.choices)]; scores[c.live] == 0 && c.price < best.price {
			best = c
		}
	}
	end := sweep.Column{Live: best.live, Free: free}
	if s.job.Objective != spec.Defined {
		return end
	}
	height := s.job.Height
	rest := append(s.ends.fromTop[:0], scores[:1<<height]...) // by the cells from top on
	for top := range height {
		run := append(s.ends.run[:0], rest...) // by the cells from top to bottom
		for bottom := height; bottom > top; bottom-- {
			c := sweep.Column{Free: free | (1<<height-1)&^(1<<bottom-1<<top)}
			kills := false
			for cells, score := range run {
				c.Live = uint16(cells << top)
				if score == 0 && c.Live&free == 0 {
					kills = true
					if priceOf(s.job, c) < priceOf(s.job, end) && (!s.strain.mirror || c == flipped(c, height)) {
						end = c
					}
				}
			}
			if !kills {
				break
			}
			for cells := range len(run) / 2 {
				run[cells] += run[len(run)/2+cells]
			}
			run = run[:len(run)/2]
		}
		s.ends.run = run
		for cells := range len(rest) / 2 {
			rest[cells] = rest[2*cells] + rest[2*cells+1]
		}
		rest = rest[:len(rest)/2]
	}
	s.ends.fromTop = rest
	return end
}
