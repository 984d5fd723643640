package frame

// A border meets the interior in two columns. Of those, the four cells in the arm are
// the neck, and the others are the wall: three bits for each column.
const (
	necks    = 16
	wallBits = 6
)

// A border is the part of a quadrant between the corner and an arm. It is seen with
// the corner above it and the interior to its right, so border 1 is transposed. This
// one is 3 wide, counted in target cells:
//
//	r r r r J J     r  rim    J  junction, which is part of the wall
//	r r r r J J     t  tip    w  the rest of the wall
//	. . . . w w     n  neck
//	t t t t n n
//	t t t t n n
type border struct {
	corner *corner
	which  int
	width  int
	loaded bool
	target target

	tips        [necks << wallBits]set     // those that fit each neck and wall
	junctionAt  [necks << wallBits]uint8   // in a border 1 wide, half of it lies in the neck
	antichainOf []int32                    // by neck, wall and tip, where they fit
	best        [necks << wallBits]float32 // the highest quality at each neck and wall
	antichains  []antichain
	quality     []float32                 // of each: the share of fillings that it allows, squared to favour the best
	rims        []uint8                   // of all the antichains
	known       map[antichainKey]int32    // by their downset
	recent      [1 << recentBits]struct { // the same, by the rims offered; most offers come again soon
		antichainKey
		id int32
	}

	layers [2][]uint64 // scratch
}

// An antichain is the rims that a border offers the corner with one tip, neck and
// wall, less each rim that another of them dominates.
type antichain struct {
	downset    set   // their classes, and all those below
	start, end int32 // of the classes that none of the others is above, the best first
}

func (b *border) rimsOf(id int32) []uint8 { return b.rims[b.antichains[id].start:b.antichains[id].end] }

type antichainKey struct {
	junction int
	members  set
}

// newLayers returns room for sweeping borders, one at a time, up to a width.
func newLayers(width int) [2][]uint64 {
	words := 1 << (2 * (width + 2)) * values / 4
	return [2][]uint64{make([]uint64, max(words/4, 1<<(width+2)*values*len(set{}))), make([]uint64, words)}
}

func newBorder(c *corner, which, width int, layers [2][]uint64) *border {
	b := &border{corner: c, which: which, width: width, layers: layers, antichainOf: make([]int32, necks<<wallBits*values)}
	b.known = map[antichainKey]int32{}
	return b
}

// inArm returns the two cells of a column that lie in the arm, the one nearer to
// border 0 lowest.
func (b *border) inArm(column int) int {
	cells := column >> b.width
	if b.which == 1 {
		return cells>>1 | cells&1<<1
	}
	return cells
}

// antichainsAt returns the antichain of each tip that fits a neck and wall.
func (b *border) antichainsAt(at int) *[values]int32 {
	return (*[values]int32)(b.antichainOf[at*values:])
}

// rate finds the best quality that some tips give each neck and wall.
func (b *border) rate(tips *[necks]set) {
	for at := range b.best {
		b.best[at] = 0
		for tip := range b.tips[at].both(&tips[at>>wallBits]) {
			b.best[at] = max(b.best[at], b.quality[b.antichainsAt(at)[tip]])
		}
	}
}

// anyWall returns the tips that fit a neck with some wall.
func (b *border) anyWall(neck int) (tips set) {
	for wall := range 1 << wallBits {
		tips.unite(&b.tips[neckAndWall(neck, wall)])
	}
	return tips
}

// load works out the antichains of a target, and reports whether it is a new one.
func (b *border) load(t target) bool {
	if b.loaded && t == b.target {
		return false
	}
	b.loaded, b.target, b.antichains, b.rims = true, t, b.antichains[:0], b.rims[:0]
	b.quality = b.quality[:0]
	clear(b.known)
	clear(b.recent[:])
	clear(b.tips[:])
	height, from := b.width+2, b.sweep()
	to := b.layers[0][:1<<height*values*len(set{})]
	for older := range 1 << height { // The last layer is too large to keep whole.
		clear(to)
		b.cross(to, from, Corner-1, older)
		for newer := range 1 << height {
			b.offer(older, newer, to[newer*values*len(set{}):])
		}
	}
	return true
}

// offer takes the set of rims for each tip, at the two columns that meet the interior.
func (b *border) offer(older, newer int, sets []uint64) {
	neck, wall := b.inArm(older)|b.inArm(newer)<<2, older&(1<<b.width-1)|newer&(1<<b.width-1)<<3
	at, junction := neckAndWall(neck, wall), older&3|newer&3<<2
	b.junctionAt[at] = uint8(junction)
	for tip := range values {
		if offered := (*set)(sets[tip*len(set{}):]); !offered.empty() {
			b.tips[at].add(tip)
			b.antichainsAt(at)[tip] = b.intern(junction, *offered)
		}
	}
}

// sweep crosses all but the last column of the border, toward the interior. For each pair of
// columns and each tip that it has passed, a layer holds the set of rims.
func (b *border) sweep() []uint64 {
	height := b.width + 2
	from := b.layers[0][:1<<(2*height)]
	for pair := range from {
		from[pair] = 1
	}
	for x := range Corner - 1 {
		to := b.layers[(x+1)%2][:4*len(from)]
		clear(to)
		for newer := range 1 << height {
			b.cross(to[newer*len(to)>>height:], from, x, newer)
		}
		from = to
	}
	return from
}

// cross takes over target column x the pairs that end in one column, to those that start with it.
func (b *border) cross(to, from []uint64, x, newer int) {
	height, tips, words := b.width+2, 1<<(2*x), max(4<<(2*x)/64, 1)
	for older := range 1 << height {
		offset := older & 3 * tips
		for c, cells := range b.corner.cells[older][newer][:1<<height] {
			if b.target[x].allows(cells) {
				into := to[(c*4+b.inArm(older))*tips*words+offset/64:]
				for tip, offered := range from[(older<<height|newer)*tips:][:tips] {
					into[tip*words] |= offered << (offset & 63)
				}
			}
		}
	}
}

// intern returns the number of the antichain that is as good as some rims, at least one.
func (b *border) intern(junction int, offered set) int32 {
	const golden = 0x9E3779B97F4A7C15
	hash := uint64(junction)
	for _, word := range offered {
		hash = (hash>>32 ^ hash ^ word) * golden
	}
	recent := &b.recent[hash>>(64-recentBits)]
	if recent.antichainKey == (antichainKey{junction, offered}) {
		return recent.id
	}
	order, a := &b.corner.orders[junction], antichain{start: int32(len(b.rims))}
	for rim := range offered.all() {
		a.downset.unite(&order.below[order.class[rim]])
	}
	id, ok := b.known[antichainKey{junction, a.downset}]
	if !ok {
		missed := float32(1)
		for class := range a.downset.all() {
			if !order.above[class].meets(&a.downset) {
				b.rims, missed = append(b.rims, uint8(class)), missed*(1-order.quality[class])
			}
		}
		id, a.end = int32(len(b.antichains)), int32(len(b.rims))
		b.antichains, b.quality = append(b.antichains, a), append(b.quality, (1-missed)*(1-missed))
		b.known[antichainKey{junction, a.downset}] = id
	}
	recent.antichainKey, recent.id = antichainKey{junction, offered}, id
	return id
}
