package certify

import "eden/life"

// A trellis lists the ways to give one column of a half, whose rows are counted away from the seam.
//
// The half's predecessor has two more rows and columns. A column of that is a number:
// bit 0 is the seam's far row, bit 1 its near row, and the bits above are
// unpinned. Cell (x, y) of the half comes from bits y to y+2 of columns x to x+2.
//
// A node is the unpinned bits of two adjacent columns, and an edge joins the
// nodes (a, b) and (b, c). So a predecessor is a path from end to end, and its
// x-th edge makes column x of the half. A layer has a bitmap for each node: the lanes
// that have a path to it from one end.
type trellis struct {
	loops
	height int
	next   [512]uint8      // the cell that three columns of three bits give
	known  [2][64][][]edge // by direction and window
	listed int             // since they were last forgotten
	values [2][]value      // scratch
	start  []bitmap        // the layer at either end
}

type edge = struct{ from, to uint16 }

// A window is the six cells of a seam that one column of a half depends on.
//
//	bit:     5 4 3   2 1 0
//	row:     far     near
//	column:  2 1 0   2 1 0
type window int

func (s seam) window(x int) window { return window(s.far>>x&7<<3 | s.near>>x&7) }

// column returns the two lowest bits of one of the three columns of the predecessor.
func (w window) column(x int) int {
	near, far := int(w>>x&1), int(w>>(3+x)&1)
	return near<<1 | far
}

// The directions of a sweep.
const (
	rightward = iota
	leftward
)

func newTrellis(rule life.Rule, height int, l loops) *trellis {
	t := &trellis{loops: l, height: height}
	for block := range t.next {
		if rule.Cell(block) {
			t.next[block] = 1
		}
	}
	t.start = t.newLayer()
	for node := range 1 << (2 * height) {
		t.start[node] = full
	}
	return t
}

// newLayer returns an empty one, padded to a multiple of 64 nodes.
func (t *trellis) newLayer() []bitmap { return make([]bitmap, max(1<<(2*t.height), 64)) }

// cachedHeight is the height up to which the edges for all seams are kept.
const cachedHeight = 6

// edges lists those of column x under a seam, by the cells that they give: row y in bit y.
func (t *trellis) edges(s seam, x, direction int) [][]edge {
	w := s.window(x)
	if t.known[direction][w] == nil {
		if t.height > cachedHeight {
			t.forget()
		}
		t.known[direction][w] = t.listEdges(w, direction)
	}
	return t.known[direction][w]
}

// forget drops all lists of edges once there are many. At height 7 each takes 8 MB.
func (t *trellis) forget() {
	const most = 48
	t.listed++
	if t.listed > most {
		t.known, t.listed = [2][64][][]edge{}, 1
	}
}

// listEdges applies the rule to every three adjacent columns.
func (t *trellis) listEdges(w window, direction int) [][]edge {
	h, edges := t.height, make([][]edge, 1<<t.height)
	column := func(x, unpinned int) int { return unpinned<<2 | w.column(x) }
	for i := range 1 << (3 * h) {
		a, b, c := i>>(2*h), i>>h&(1<<h-1), i&(1<<h-1)
		e := edge{uint16(a<<h | b), uint16(b<<h | c)}
		if direction == leftward {
			a, c = c, a
			e = edge{uint16(b<<h | c), uint16(a<<h | b)}
		}
		left, middle, right, cells := column(0, a), column(1, b), column(2, c), 0
		for y := range uint(h) {
			cells |= int(t.next[left>>y&7<<6|middle>>y&7<<3|right>>y&7]) << y
		}
		edges[cells] = append(edges[cells], e)
	}
	return edges
}

// planes give each variable its value in each of 512 lanes: bitmap i has the lanes where variable i is 1.
type planes = square

// A value is the cells of a column, and the lanes that have them.
type value struct {
	cells int
	lanes bitmap
}

// valuesOf lists those of column x of some rows. A free cell has both. They last until the next call.
func (t *trellis) valuesOf(rows [][]Cell, x int, p *planes) []value {
	values := append(t.values[0][:0], value{0, full})
	for y, row := range rows {
		dead, live := full, full // the lanes in which the cell may be so
		switch cell := row[x]; {
		case cell == Dead:
			live = bitmap{}
		case cell == Live:
			dead = bitmap{}
		case cell != Free:
			live = p[cell]
			for w := range dead {
				dead[w] &^= live[w]
			}
		}
		longer := t.values[1][:0]
		for i := range values {
			for bit, may := range [2]*bitmap{&dead, &live} {
				if lanes := and(&values[i].lanes, may); lanes != (bitmap{}) {
					longer = append(longer, value{values[i].cells | bit<<y, lanes})
				}
			}
		}
		values, t.values = longer, [2][]value{longer, values}
	}
	return values
}

// cross sets a layer to that on the other side of column x of some rows.
func (t *trellis) cross(to, from []bitmap, edges [][]edge, rows [][]Cell, x int, p *planes) {
	clear(to)
	values := t.valuesOf(rows, x, p)
	for i := range values {
		t.follow(to, from, edges[values[i].cells], &values[i].lanes)
	}
}

// slice returns the planes of up to 512 states.
func (t *trellis) slice(states []uint64) *planes {
	p := new(planes)
	for lane, state := range states {
		*wordOf(p, lane) = state
	}
	t.transpose(p)
	return p
}
