package frame

import "slices"

// A root is the part of an arm that lies in the interior: two bits for each step,
// from the neck to the centre.
const (
	rootBits = 2 * (maxBorder + 2)
	roots    = 1 << rootBits
)

// An arm is its root, above its tip. Both have two bits for each step, the outermost lowest:
//
//	bits   17 ........... 8   7 ... 0
//	       end  ...  neck     tip
//	       └──── root ────┘
type arm int32

func newArm(root, tip int) arm { return arm(root*values + tip) }

func (a arm) root() int { return int(a / values) }
func (a arm) tip() int  { return int(a % values) }

// A tuple is a predecessor of the interior, by the root and the wall that it shows each border.
// Each half is an index into tables by root and wall. A root's lowest bits are its neck.
//
//	bits   31 ... 22   21 .. 16 │ 15 ... 6   5 ... 0
//	       root        wall     │ root       wall
//	       border 0             │ border 1
type tuple uint32

// rootAndWall returns half of a tuple.
func rootAndWall(root, wall int) int { return root<<wallBits | wall }

// neckAndWall is the part of that which a border sees. It takes a root, or just a neck.
func neckAndWall(root, wall int) int { return rootAndWall(root%necks, wall) }

func (t tuple) half(border int) int { return int(uint16(t >> (16 - 16*border))) }
func (t tuple) root(border int) int { return t.half(border) >> wallBits }
func (t tuple) wall(border int) int { return t.half(border) & (1<<wallBits - 1) }

func (t tuple) neckAndWall(border int) int { return t.half(border) & (necks<<wallBits - 1) }

// An interior lists its tuples in order. If they are too many, it is not complete: it
// has only those between some of the roots, and so can prove no Garden.
type interior struct {
	tuples   []tuple
	walls    *walls // that they show
	complete bool
}

// interiors makes and remembers the interiors of one size.
type interiors struct {
	width, height int // of the target
	cells         *cellTable
	known         map[target]interior
	held          int // the tuples in those

	target  target
	columns [maxBorder + 2]int
	tuples  []tuple
	limit   uint32 // on the hash of a root that is kept
}

func newInteriors(width, height int, cells *cellTable) *interiors {
	return &interiors{width: width, height: height, cells: cells, known: map[target]interior{}}
}

// of returns a target's interior, which lasts until the next call.
func (in *interiors) of(t target) interior {
	if known, ok := in.known[t]; ok {
		return known
	}
	in.target, in.tuples, in.limit = t, in.tuples[:0], ^uint32(0)
	in.extend(0)
	slices.Sort(in.tuples)
	made := interior{slices.Compact(in.tuples), new(walls), in.limit == ^uint32(0)}
	made.walls.add(made.tuples)
	if in.held+len(made.tuples) <= maxHeldTuples {
		made.tuples = slices.Clone(made.tuples)
		in.known[t], in.held = made, in.held+len(made.tuples)
	}
	return made
}

// extend tries every way to fill the columns from x on.
func (in *interiors) extend(x int) {
	if x == in.width+2 {
		in.add()
		return
	}
	for c := range 4 << in.height {
		if x < 2 || in.target[x-2].allows(in.cells[in.columns[x-2]][in.columns[x-1]][c]) {
			in.columns[x] = c
			in.extend(x + 1)
		}
	}
}

func (in *interiors) add() {
	c, inner := &in.columns, 1<<in.height-1
	left, top := c[0]&inner|c[1]&inner<<3, 0
	for x, column := range c[:in.width] {
		top |= column&1<<x | column>>1&1<<(3+x)
	}
	for i := range in.height + 2 {
		left |= c[i] >> in.height << (wallBits + 2*i)
		top |= (c[in.width+1]>>i&1 | c[in.width]>>i&1<<1) << (wallBits + 2*i)
	}
	if t := tuple(left<<16 | top); !in.overLimit(t) {
		in.tuples = append(in.tuples, t)
	}
	for len(in.tuples) > maxTuples {
		in.limit -= in.limit / 8
		in.tuples = slices.DeleteFunc(in.tuples, in.overLimit)
	}
}

// overLimit reports whether either root hashes above the limit. A root and its image go together.
func (in *interiors) overLimit(t tuple) bool {
	const golden = 0x9E3779B9
	hash := func(root int) uint32 { return uint32(min(root, flip(root))) * golden }
	return max(hash(t.root(0)), hash(t.root(1))) > in.limit
}
