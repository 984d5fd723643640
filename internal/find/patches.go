package find

import (
	"context"
	"image"
	"time"

	"eden/internal/find/strips"
	"eden/internal/sat"
	"eden/life"
)

// A sweep of a large box may run into a dead end again and again. So its still
// life is also built up one square patch at a time, with the rest held as it is.
const (
	patchSide = 16
	// patchedSide is the shorter side from which a box is patched. Below it, the
	// first few sweeps of the whole box do better.
	patchedSide = 44
	// patchSweeps is the effort spent on a patch: about 0.1 s, in Life.
	patchSweeps = 3
	// patchShift moves the patches between passes, so that their borders fall in
	// new places. It has no factor in common with patchSide.
	patchShift = 7
	// idlePasses in a row that gain nothing end the patching.
	idlePasses = 2
)

// A patcher improves the best still life.
type patcher struct {
	model        *Model
	whole        *stillLife
	workers      int
	passes, idle int
	rest         time.Time // until then, it is the turn of the sweeps of the whole box
}

// improve makes one pass over the box, if that seems worth while.
func (p *patcher) improve(ctx context.Context, b *best) error {
	width, height := len(p.whole.cells[0]), len(p.whole.cells)
	if min(width, height) < patchedSide || p.idle == idlePasses || time.Now().Before(p.rest) {
		return nil
	}
	start, before, offset := time.Now(), b.result().Value, p.passes*patchShift%patchSide
	done := map[sat.Lit]bool{}
	for y := -offset; y < height; y += patchSide {
		for x := -offset; x < width; x += patchSide {
			if err := p.refill(ctx, image.Rect(x, y, x+patchSide, y+patchSide), done, b); err != nil {
				return err
			}
		}
	}
	p.rest = time.Now().Add(time.Since(start) / 2)
	p.passes, p.idle = p.passes+1, p.idle+1
	if b.result().Value > before {
		p.idle = 0
	}
	return nil
}

// refill looks for a better way to fill those cells of a patch that are not yet
// done, and the cells that symmetry ties to them.
func (p *patcher) refill(ctx context.Context, patch image.Rectangle, done map[sat.Lit]bool, b *best) error {
	cells, open := p.whole.cells, map[sat.Lit]bool{}
	for y := patch.Min.Y; y < patch.Max.Y; y++ {
		for x := patch.Min.X; x < patch.Max.X; x++ {
			if l := cells.at(x, y); l.Var() != sat.True && !done[l] {
				open[l], done[l] = true, true
			}
		}
	}
	if len(open) == 0 {
		return nil
	}
	held := life.NewPattern(0, 0)
	if known := b.State(); known.Found {
		held = p.model.view().Pattern(known.Solution[0])
	}
	s := newStillLife(p.model.Rule, cells.replaced(func(x, y int) sat.Lit {
		if l := cells[y][x]; open[l] || l.Var() == sat.True {
			return l
		}
		return sat.True.If(held.At(x, y) == life.Alive)
	}))
	if s == nil {
		return nil
	}
	search := strips.NewSearch(&s.Problem, p.workers)
	for range patchSweeps {
		bound, err := search.Sweep(ctx, b.result().Value+1-s.fixed, func(values []bool) {
			b.keep(p.model.unview(s.fill(values)))
		})
		if err != nil || bound+s.fixed <= b.result().Value {
			return err
		}
	}
	return nil
}
