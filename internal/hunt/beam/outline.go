package beam

import (
	"math/bits"
	"slices"

	"eden/internal/sweep"
)

// outline picks the shape for a line that should have few defined cells: whole columns, and then
// corners like those of a find in the pool, so that it would cost a little less than its parent.
// The last column is left out, since the beam picks its cells.
func (t *Hunter) outline(p *plan) line {
	height, stump := t.job.Height, p.stumps[0]
	spare := p.parent.cost - 1 - priceOfAll(t.job, stump)
	var best line
	bestMiss := height
	for range outlineDraws {
		end := t.corners(p.strain)
		rest := spare - priceOfAll(t.job, end)
		whole := max(0, (rest+height/2)/height)
		if miss := max(rest-whole*height, whole*height-rest); miss < bestMiss {
			best, bestMiss = slices.Concat(make(line, len(stump)+whole), end[:len(end)-1]), miss
		}
	}
	return best
}

// corners returns the shape of one end of a good find, now and then with a cell more or less.
func (t *Hunter) corners(s *strain) line {
	height := t.job.Height
	model := pool{s.pool[t.rand.IntN(len(s.pool))], s.pool[t.rand.IntN(len(s.pool))]}.best().line
	if t.rand.IntN(2) == 0 {
		model = model.turned()
	}
	end := slices.Clone(model[max(0, len(model)-cornerColumns):])
	upsideDown := t.rand.IntN(2) == 0
	for x, c := range end {
		end[x] = sweep.Column{Free: c.Free}
		if upsideDown {
			end[x] = flipped(end[x], height)
		}
	}
	for t.rand.Float64() < cornerChange {
		x := len(end) - 1 - t.rand.IntN(min(2, len(end)))
		top, bottom := margins(end[x].Free, height)
		top = max(0, min(top+2*t.rand.IntN(2)-1, height-1-bottom))
		end[x].Free = 1<<top - 1 | flip(1<<bottom-1, height)
		if t.rand.IntN(2) == 0 {
			for x := range end {
				end[x] = flipped(end[x], height)
			}
		}
	}
	for x := range end {
		if s.mirror {
			end[x].Free &= flip(end[x].Free, height)
		}
	}
	return end
}

// margins counts the free cells at the top of a column, and at its bottom.
func margins(free uint16, height int) (top, bottom int) {
	return bits.TrailingZeros16(^free), bits.TrailingZeros16(^flip(free, height))
}
