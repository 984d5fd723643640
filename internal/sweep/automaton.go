package sweep

import (
	"fmt"
	"sync"
	"sync/atomic"

	"eden/internal/cpu"
	"eden/life"
)

// An Automaton is the tables for one rule and height. It is safe for concurrent
// use.
type Automaton struct {
	rule         life.Rule
	instructions cpu.Kernel
	height, rows int
	words        int // in a bitmap of all columns
	// next is the rule, indexed by three rows of a body and then of the next column.
	next [64][8]uint8
	// top and bottom give the fringes of three columns, as bit 16a+4b+d, that let
	// the outermost cell of the pattern be in a state. The second index is the
	// body's two nearest rows, times four, plus those of the next column.
	top, bottom [3][64]uint64
	bands       []band
	all         func() Set
	kernel      kernel
}

// A band is a few cells of a column. Its tables map the rows of a body that
// they touch to a bitmap of the next columns that can give them.
type band struct {
	from, to    int // the cells
	shift, mask uint32
	tables      []atomic.Pointer[[]uint64] // by the cells' states; made on first use
}

// New returns the automaton for patterns of a height from 1 to MaxHeight.
func New(rule life.Rule, height int) (*Automaton, error) {
	if height < 1 || height > MaxHeight {
		return nil, fmt.Errorf("height %d is out of range: it must be from 1 to %d", height, MaxHeight)
	}
	instructions, err := cpu.Choose()
	if err != nil {
		return nil, err
	}
	return newAutomaton(rule, height, instructions), nil
}

// Kernel returns the instruction set that the automaton's loops use.
func (a *Automaton) Kernel() cpu.Kernel { return a.instructions }

// WithHeight returns the automaton of the same rule and kernel for another height, which must be in range.
func (a *Automaton) WithHeight(height int) *Automaton {
	return newAutomaton(a.rule, height, a.instructions)
}

func newAutomaton(rule life.Rule, height int, instructions cpu.Kernel) *Automaton {
	a := &Automaton{rule: rule, instructions: instructions, height: height, rows: max(height, 2)}
	a.words = max(1, 1<<a.rows/64)
	a.kernel = kernelFor(instructions, a.words)
	for body := range a.next {
		for d := range a.next[body] {
			block := 0
			for y := range 3 {
				block |= (body>>(2*y)&3 | d>>y&1<<2) << (3 * y)
			}
			if rule.Cell(block) {
				a.next[body][d] = 1
			}
		}
	}
	a.tabulateFringes()
	cuts := bandCuts(a.rows)
	a.bands = make([]band, len(cuts)-1)
	for i := range a.bands {
		from, to := cuts[i], cuts[i+1]
		first, end := max(from-1, 0), min(to+1, a.rows)
		tables := make([]atomic.Pointer[[]uint64], 1<<(2*(to-from)))
		a.bands[i] = band{from, to, uint32(2 * first), 1<<(2*(end-first)) - 1, tables}
	}
	a.all = sync.OnceValue(func() Set {
		all := make(Set, a.Bodies())
		for body := range all {
			all[body] = Entry{uint32(body), allFringes}
		}
		return all
	})
	return a
}

// bandCuts parts a column into bands that touch at most five rows each.
func bandCuts(rows int) []int {
	if rows <= 8 {
		return []int{0, rows / 2, rows}
	}
	return []int{0, rows/2 - 1, rows/2 + 2, rows}
}

func (a *Automaton) tabulateFringes() {
	for near := range 64 {
		body, d := near>>2, near&3
		for fringe := range 64 {
			pair := func(side int) int { return fringe>>(4+side)&1 | fringe>>(2+side)&1<<1 }
			a.top[a.next[body<<2|pair(0)][d<<1|fringe&1]][near] |= 1 << fringe
			a.bottom[a.next[body|pair(1)<<4][d|fringe&2<<1]][near] |= 1 << fringe
		}
		a.top[life.Free][near], a.bottom[life.Free][near] = ^uint64(0), ^uint64(0)
	}
}

// Rows is the height of a body. It is the pattern's, except that a pattern of
// one row is swept with a free row below it.
func (a *Automaton) Rows() int { return a.rows }

// Bodies counts the possible bodies.
func (a *Automaton) Bodies() int { return 1 << (2 * a.rows) }

// All returns the set that a sweep starts from. It must not be changed.
func (a *Automaton) All() Set { return a.all() }

// padded frees the rows below the pattern.
func (a *Automaton) padded(c Column) Column {
	free := (c.Free | 0xffff<<a.height) & (1<<a.rows - 1)
	return Column{c.Live &^ free & (1<<a.rows - 1), free}
}

// allows reports whether some fringe lets a body and the next column give cell y.
func (a *Automaton) allows(body uint32, d, y int, cell life.Cell) bool {
	switch {
	case cell == life.Free:
		return true
	case y == 0:
		return a.top[cell][int(body&15)<<2|d&3] != 0
	case y == a.rows-1:
		return a.bottom[cell][int(body>>(2*y-2))<<2|d>>(y-1)] != 0
	}
	return life.Cell(a.next[body>>(2*y-2)&63][d>>(y-1)&7]) == cell
}

func (a *Automaton) table(b *band, c Column) []uint64 {
	n := b.to - b.from
	slot := &b.tables[c.Live>>b.from&(1<<n-1)|c.Free>>b.from&(1<<n-1)<<n]
	if table := slot.Load(); table != nil {
		return *table
	}
	table := make([]uint64, int(b.mask+1)*a.words)
	for i := range table {
		table[i] = ^uint64(0) >> max(0, 64-1<<a.rows)
	}
	for y := b.from; y < b.to; y++ {
		shift := 2 * max(y-1, 0)
		allowed := make([]uint64, 64*a.words)
		for near := range min(64, a.Bodies()>>shift) {
			for d := range 1 << a.rows {
				if a.allows(uint32(near<<shift), d, y, c.cell(y)) {
					allowed[near*a.words+d/64] |= 1 << (d % 64)
				}
			}
		}
		for i := range table {
			near := i / a.words << b.shift >> shift & 63
			table[i] &= allowed[near*a.words+i%a.words]
		}
	}
	slot.Store(&table)
	return table
}

// Inner fills out, for each next column, with what it and a body evolve into in
// the rows that no fringe touches: row y is bit y-1.
func (a *Automaton) Inner(body uint32, out []uint16) {
	clear(out[:4])
	for y := 1; y < a.rows-1; y++ {
		next, run := &a.next[body>>(2*y-2)&63], 1<<(y-1)
		for near := range 4 {
			low, high := out[near*run:][:run], out[(near+4)*run:][:run]
			without, with := uint16(next[near])<<(y-1), uint16(next[near+4])<<(y-1)
			for i, cells := range low {
				low[i], high[i] = cells|without, cells|with
			}
		}
	}
}

// Sides projects fringes on the top row and on the bottom row. Each side has bit
// 2*older+newer set for the pairs of cells that occur there.
func Sides(fringes uint32) (top, bottom uint32) {
	both := uint32(SideTable[uint16(fringes)])
	return both & 15, both >> 4
}

// SideTable holds Sides, the top in the low four bits. It must not be changed.
var SideTable = func() (table [1 << 16]uint8) {
	for fringe := range 16 {
		both := uint8(1<<(fringe>>1&2|fringe&1) | 16<<(fringe>>2&2|fringe>>1&1))
		for rest := range 1 << fringe {
			table[1<<fringe|rest] = table[rest] | both
		}
	}
	return table
}()

// TopAfter returns what a top side becomes when the pattern's top cell is as
// given. Only the first two rows of the body and of the next column matter.
func (a *Automaton) TopAfter(side, body uint32, d int, cell life.Cell) (after uint32) {
	allowed := a.top[cell][int(body&15)<<2|d&3]
	for three := range 8 {
		if side>>(three>>1)&1 != 0 && allowed>>(three&4<<2|three&2<<1|three&1)&1 != 0 {
			after |= 1 << (three & 3)
		}
	}
	return after
}
