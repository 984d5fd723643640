package anneal

import (
	"image"

	"eden/life"
)

// A grid is the cells of a problem, numbered row by row, with one more number for
// all that lies beyond a dead edge. On the plane it has a ring around the target.
type grid struct {
	Problem
	width, height, ring int
	beyond              int32
	// around lists each cell's 3x3 block, row by row.
	around [][9]int32
	next   [512]bool
	// faults gives, for a cell's state in the last generation and then in any other, what is wrong.
	faults [][2][2]score
}

// A score counts changed cells, and in its high half cells that break the problem's limits.
type score int64

const broken score = 1 << 32

func newGrid(p Problem) *grid {
	g := &grid{Problem: p}
	if p.Edge == life.NoEdge {
		g.ring = 1
	}
	g.width, g.height = p.Target.Width()+2*g.ring, p.Target.Height()+2*g.ring
	g.beyond = int32(g.width * g.height)
	g.around, g.faults = make([][9]int32, g.beyond), make([][2][2]score, g.beyond)
	for block := range g.next {
		g.next[block] = p.Rule.Cell(block)
	}
	for i := range g.beyond {
		x, y := g.place(i)
		for k := range 9 {
			g.around[i][k] = g.index(x+k%3-1, y+k/3-1)
		}
		switch at, want := image.Pt(x, y), p.Target.At(x, y); {
		case !at.In(g.bounds()):
			g.faults[i] = [2][2]score{{0, broken}, {0, broken}}
		case !at.In(p.Box):
			g.faults[i][0][life.Alive] = broken
		case want != life.Free:
			g.faults[i][0][1-want] = 1
		}
	}
	return g
}

// bounds is the cells that may ever be alive, in the target's coordinates.
func (g *grid) bounds() image.Rectangle { return image.Rect(0, 0, g.Target.Width(), g.Target.Height()) }

func (g *grid) place(i int32) (x, y int) { return int(i)%g.width - g.ring, int(i)/g.width - g.ring }

func (g *grid) index(x, y int) int32 {
	x, y = x+g.ring, y+g.ring
	if g.Edge == life.Torus {
		x, y = (x%g.width+g.width)%g.width, (y%g.height+g.height)%g.height
	}
	if x < 0 || y < 0 || x >= g.width || y >= g.height {
		return g.beyond
	}
	return int32(y*g.width + x)
}

// fault is what a cell's state costs in generation t.
func (g *grid) fault(t int, i int32, alive bool) score {
	var when, state int
	if t < g.Generations {
		when = 1
	}
	if alive {
		state = 1
	}
	return g.faults[i][when][state]
}

// A world is an ancestor and all that follows from it, kept up to date as it changes.
type world struct {
	*grid
	// blocks holds each generation's 3x3 blocks, as life.Rule.Cell takes them.
	blocks [][]uint16
	score  score
	// changed lists the cells that the last flip changed, by generation.
	changed [][]int32
}

const middle = 1 << 4

// newWorld starts from the empty ancestor, which breaks no limit.
func newWorld(g *grid) *world {
	w := &world{grid: g, blocks: make([][]uint16, g.Generations+1), changed: make([][]int32, g.Generations+1)}
	for t := range w.blocks {
		w.blocks[t] = make([]uint16, g.beyond+1)
		for i := range g.beyond {
			w.score += g.fault(t, i, false)
			if t > 0 && g.next[w.blocks[t-1][i]] {
				w.toggle(t, i)
			}
		}
	}
	return w
}

func (w *world) alive(t int, i int32) bool { return w.blocks[t][i]&middle != 0 }

func (w *world) toggle(t int, i int32) {
	blocks, was := w.blocks[t], w.alive(t, i)
	w.score += w.fault(t, i, !was) - w.fault(t, i, was)
	for k, j := range &w.around[i] {
		blocks[j] ^= 256 >> k
	}
}

// flip changes one cell of the ancestor.
func (w *world) flip(cell int32) {
	w.changed[0] = append(w.changed[0][:0], cell)
	w.toggle(0, cell)
	for t := 1; t < len(w.blocks); t++ {
		before, changed := w.blocks[t-1], w.changed[t][:0]
		for _, i := range w.changed[t-1] {
			for _, j := range &w.around[i] {
				if w.next[before[j]&511] != w.alive(t, j) && j != w.beyond {
					w.toggle(t, j)
					changed = append(changed, j)
				}
			}
		}
		w.changed[t] = changed
	}
}

// undo takes back the last flip.
func (w *world) undo() {
	for t, cells := range w.changed {
		for _, i := range cells {
			w.toggle(t, i)
		}
	}
}

// read returns some cells of the ancestor, and write sets them.
func (w *world) read(cells []int32) []bool {
	states := make([]bool, len(cells))
	for k, i := range cells {
		states[k] = w.alive(0, i)
	}
	return states
}

func (w *world) write(cells []int32, states []bool) {
	for k, i := range cells {
		if w.alive(0, i) != states[k] {
			w.flip(i)
		}
	}
}

func (w *world) copy(from *world) {
	for t := range w.blocks {
		copy(w.blocks[t], from.blocks[t])
	}
	w.score = from.score
}

func (w *world) ancestor() *life.Pattern {
	p := life.NewPattern(w.Target.Width(), w.Target.Height())
	for i := range w.beyond {
		if x, y := w.place(i); w.alive(0, i) {
			p.Set(x, y, life.Alive)
		}
	}
	return p
}

// window lists the cells of a rectangle that may be alive, each once.
func (g *grid) window(r image.Rectangle) (cells []int32) {
	if g.Edge == life.Torus {
		r.Max = r.Min.Add(image.Pt(min(r.Dx(), g.width), min(r.Dy(), g.height)))
	} else {
		r = r.Intersect(g.bounds())
	}
	for y := r.Min.Y; y < r.Max.Y; y++ {
		for x := r.Min.X; x < r.Max.X; x++ {
			cells = append(cells, g.index(x, y))
		}
	}
	return cells
}
