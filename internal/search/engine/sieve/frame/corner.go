package frame

import (
	"cmp"
	"slices"
	"sync"
	"weak"

	"eden/internal/search/engine/seam"
	"eden/life"
)

// A cornerLayout is the lane bit of each cell of the corner, row by row.
type cornerLayout [Corner * Corner]int

func (l *cornerLayout) cell(lane, x, y int) life.Cell { return life.Cell(lane >> l[y*Corner+x] & 1) }

// A corner tabulates the fillings that have a predecessor with a given rim along
// each border, and a given junction of 2x2 cells where those meet. A filling is its
// own mirror image, so both borders see the same table, but for the junction.
type corner struct {
	rule   life.Rule
	layout cornerLayout
	cells  *cellTable
	orders [junctions]dominance
	tables [junctions]*table
}

// A junction has two bits for each column, as a border sees it.
const junctions = 16

func mirrored(junction int) int { return junction&0b1001 | junction&2<<1 | junction&4>>1 }

// pairOf returns a rim along border 1 as a sweep numbers it: its two columns, the
// inner one high.
func pairOf(rim int) (pair int) {
	for y := range Corner {
		pair |= rim>>(2*y)&1<<y | rim>>(2*y+1)&1<<(Corner+y)
	}
	return pair
}

// A dominance compares rims. One is below another if it allows no more
// fillings, whatever the other border's rim is. Equal rims form a class, and
// the classes that allow most come first.
type dominance struct {
	class   [values]uint8
	first   []int     // a rim of each class
	below   []set     // the classes below each, and itself
	above   []set     // the classes above each
	quality []float32 // the share of fillings that each allows, the hard ones counting most
}

// latest is the last corner made, while any thread uses it.
var latest struct {
	sync.Mutex
	corner weak.Pointer[corner]
}

func sharedCorner(rule life.Rule, layout cornerLayout, ops seam.Bitmaps) *corner {
	latest.Lock()
	defer latest.Unlock()
	c := latest.corner.Value()
	if c == nil || c.rule != rule || c.layout != layout {
		c = newCorner(rule, layout, ops)
		latest.corner = weak.Make(c)
	}
	return c
}

func newCorner(rule life.Rule, layout cornerLayout, ops seam.Bitmaps) *corner {
	c := &corner{rule: rule, layout: layout, cells: newCellTable(rule)}
	b, builder := &cornerBuilder{Bitmaps: ops, cells: c.cells}, new(tableBuilder)
	b.start(&layout)
	for junction := range junctions {
		other := mirrored(junction)
		if other < junction {
			continue
		}
		for row := range 16 {
			b.walk(0, row, junction)
		}
		c.orders[junction] = b.order(func(own, other int) *Lanes { return &b.table[own][pairOf(other)] })
		if other != junction {
			c.orders[other] = b.order(func(own, other int) *Lanes { return &b.table[other][pairOf(own)] })
		}
		own, others := c.orders[junction].first, c.orders[other].first
		var pairs [values]int
		for class, rim := range others {
			pairs[class] = pairOf(rim)
		}
		lanes := func(u, v int) *Lanes { return &b.table[own[u]][pairs[v]] }
		c.tables[junction], c.tables[other] = builder.tables([2]int{len(own), len(others)}, other == junction, lanes)
	}
	c.rate()
	return c
}

// rate finds the quality of each rim. Fillings with few predecessors are the last to be
// served, so each word counts by the inverse square of what it allows in all.
func (c *corner) rate() {
	var shares [blockWords]float64
	var total float64
	for word := range shares {
		all := 1.0
		for _, t := range c.tables {
			for _, size := range t.sizes[word] {
				all += float64(size)
			}
		}
		shares[word] = 1 / (all * all)
		total += shares[word] * values * 64
	}
	for junction, t := range c.tables {
		o := &c.orders[junction]
		o.quality = make([]float32, len(o.first))
		for rim := range o.quality {
			for word, share := range shares {
				o.quality[rim] += float32(share * float64(t.sizes[word][rim]) / total)
			}
		}
	}
}

// A cornerBuilder sweeps the corner from the left, for every rim along border 0.
// A layer has the lanes that reach each pair of columns, the newer one high.
type cornerBuilder struct {
	seam.Bitmaps
	cells  *cellTable
	masks  [Corner][1 << Corner]Lanes // those that give each column each value
	layers [Corner + 1][values]Lanes
	table  [values][values]Lanes // the last layer of each rim
}

func (b *cornerBuilder) start(layout *cornerLayout) {
	for lane := range 1 << LaneBits {
		for x := range Corner {
			value := 0
			for y := range Corner {
				value |= int(layout.cell(lane, x, y)) << y
			}
			b.masks[x][value][lane/64] |= 1 << (lane % 64)
		}
		for pair := range values {
			b.layers[0][pair][lane/64] |= 1 << (lane % 64)
		}
	}
}

// walk crosses target column x and the rest. row is the rim along border 0 and then
// the junction, up to column x+1.
func (b *cornerBuilder) walk(x, row, junction int) {
	const n = Corner
	if x == n {
		b.table[row%values] = b.layers[n]
		return
	}
	for next := range 4 {
		if x+2 >= n && next != junction>>(2*(x+2-n))&3 {
			continue
		}
		to := &b.layers[x+1]
		clear(to[:])
		for pair := range values {
			lanes, oldest, middle := b.layers[x][pair][:], pair&(1<<n-1), pair>>n
			if !b.Meets(lanes, lanes) {
				continue
			}
			for third, value := range b.cells[oldest|row>>(2*x)&3<<n][middle|row>>(2*x+2)<<n][next<<n:][:1<<n] {
				b.UniteBoth(to[third<<n|middle][:], lanes, b.masks[x][value][:])
			}
		}
		b.walk(x+1, row|next<<(2*x+4), junction)
	}
}

// order compares the rims along one border, given the lanes of one and another.
func (b *cornerBuilder) order(at func(own, other int) *Lanes) (o dominance) {
	var sizes, sorted [values]int
	for rim := range values {
		for other := range values {
			sizes[rim] += b.Count(at(rim, other)[:])
		}
		sorted[rim] = rim
	}
	slices.SortStableFunc(sorted[:], func(a, b int) int { return cmp.Compare(sizes[b], sizes[a]) })
	below := func(low, high int) bool {
		for other := range values {
			if !within(at(low, other)[:], at(high, other)[:]) {
				return false
			}
		}
		return true
	}
	for _, rim := range sorted {
		class := slices.IndexFunc(o.first, func(first int) bool { return sizes[first] == sizes[rim] && below(rim, first) })
		if class < 0 {
			class, o.first = len(o.first), append(o.first, rim)
		}
		o.class[rim] = uint8(class)
	}
	o.below, o.above = make([]set, len(o.first)), make([]set, len(o.first))
	for low := range o.first {
		o.below[low].add(low)
		for high := range low {
			if below(o.first[low], o.first[high]) {
				o.below[high].add(low)
				o.above[low].add(high)
			}
		}
	}
	return o
}
