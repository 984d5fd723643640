// Checker proves that the patterns of a box have predecessors, from the text that "eden results --certificates"
// writes. It uses none of Eden's code, and believes nothing that the text says.
//
// A predecessor of a pattern is a cell larger on every side, and evolves into it. Cut the pattern between its two
// middle rows, and call the predecessor's two rows beside that cut a seam. The pattern's top half depends only on
// the seam and the rows above it, and its bottom half only on the seam and the rows below. A seam serves a half if
// those other rows can be filled in so that they give the half. So if one seam serves both halves of a pattern,
// the pattern has a predecessor. We then say that it is covered.
//
// The text divides the box's patterns into tiles. A tile fixes some cells, and is all the ways to set the others.
// Its line of text, or certificate, offers some seams. First, read shows that every pattern can be reflected or
// rotated into a tile that has one, which is enough because the rule treats all directions alike. Then newHalf
// works out which seams serve each top and each bottom of a tile, and check finds the pairs with none in common.
//
// Those patterns are printed, and every other one has a predecessor. A wrong seam can only leave more uncovered. A
// certificate also says how many Gardens of Eden its tile has, and the check fails unless just so many are uncovered.
// That a printed pattern has no predecessor is not shown here: checker/orphan puts that question to a SAT solver.
package main

import (
	"bufio"
	"bytes"
	"flag"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
)

// What the text says of the box. A grid, such as the template, is rows that each end in a slash. In it O is alive,
// . is dead, + is open and may be either, and ? is no part of the pattern. A cell is known by its place in the grid.
var (
	ruleName, template, symmetry string
	rule                         [512]int // 1 if a 3x3 block's middle is alive next; bit 3y+x is its cell (x, y)
	width, height                int
	upright                      int          // the turn that shows a grid the way round that it was asked for
	mirrored                     bool         // whether only patterns that read the same from right to left count
	fixed                        []int        // the open cells of the template that tiles fix
	turns                        []int        // those that take the patterns that count to each other
	printed                      sync.Map     // the uncovered patterns
	listed                       atomic.Int64 // how many those are
)

type certificate struct {
	tile    string
	gardens int
	seams   []uint64 // the upper row in the lowest width+2 bits, and then the lower row
}

func require(holds bool, complaint string, details ...any) {
	if !holds {
		fmt.Println("NOT PROVED:", fmt.Sprintf(complaint, details...))
		os.Exit(1)
	}
}

func main() {
	sample := flag.Uint("sample", 0, "check only `N` certificates, picked at random")
	shard := flag.String("shard", "0/1", "check only part `I/N` of the certificates, counting from 0")
	flag.Parse()
	var part, parts int
	_, err := fmt.Sscanf(*shard+"\n", "%d/%d\n", &part, &parts)
	require(err == nil && 0 <= part && part < parts && flag.NArg() == 1, "want [-sample N] [-shard I/N] FILE, I < N")
	file, err := os.Open(flag.Arg(0))
	require(err == nil, "%v", err)
	chosen, all := read(bufio.NewReader(file), part, parts, int(*sample))
	group, slots := new(sync.WaitGroup), make(chan bool, runtime.GOMAXPROCS(0))
	for _, c := range chosen {
		slots <- true
		group.Go(func() {
			check(c)
			runtime.GC() // The tables are large.
			<-slots
		})
	}
	group.Wait()
	box, verdict := turned(template, upright), "PROVED:"
	if strings.Trim(box, "+/") == "" {
		box = fmt.Sprintf("%dx%d", strings.Index(box, "/"), strings.Count(box, "/"))
	}
	if len(chosen) < all {
		verdict = fmt.Sprintf("PROVED IN PART: no tile is missing, and for %d of the %d certificates (shard %s),",
			len(chosen), all, *shard)
	}
	fmt.Printf("%s every pattern of the box %s with symmetry %s has a predecessor in %s, with %d exceptions listed.\n",
		verdict, box, symmetry, ruleName, listed.Load())
}

// read takes in all the text, and shows that no tile is missing. It returns the certificates that the flags choose.
func read(text *bufio.Reader, part, parts, sample int) (chosen []certificate, all int) {
	readHeader(text)
	var reached []bool // for each tile, whether its patterns have images in tiles with a certificate
	lines := bufio.NewScanner(text)
	lines.Buffer(nil, 1<<24)
	for ; lines.Scan(); all++ {
		c := readCertificate(strings.Fields(lines.Text()))
		if all == 0 { // The first tile says which cells they all fix.
			fixed = slices.DeleteFunc(openCells(template), func(cell int) bool { return c.tile[cell] == '+' })
			require(len(fixed) <= 30, "a tile may fix at most 30 cells")
			reached = make([]bool, 1<<len(fixed))
		}
		require(filled(template, fixed, number(c.tile)) == c.tile, "%q is not a tile like the first", c.tile)
		reached[number(c.tile)] = true
		if mine := all%parts == part; mine && (sample == 0 || len(chosen) < sample) {
			chosen = append(chosen, c)
		} else if i := rand.IntN(all/parts + 1); mine && i < sample { // This is reservoir sampling.
			chosen[i] = c
		}
	}
	require(lines.Err() == nil && all > 0, "only %d certificates could be read", all)
	for turn := range 8 { // Under a mirror we may not transpose, which gives patterns with the other mirror.
		if turned(template, turn) == template && (!mirrored || turn < transpose) {
			turns = append(turns, turn)
			reach(reached, turn)
		}
	}
	n := slices.Index(reached, false)
	require(n < 0, "tile %s is missing", filled(template, fixed, n))
	return chosen, all
}

// reach marks each tile whose turned patterns can lie only in marked tiles, going by the fixed cells that stay fixed.
func reach(reached []bool, turn int) {
	image := func(n int) int { return number(turned(filled(template, fixed, n), turn)) }
	shared, lacking := image(len(reached)-1), make([]bool, len(reached))
	for n := range reached {
		lacking[n&shared] = lacking[n&shared] || !reached[n]
	}
	for n := range reached {
		reached[n] = reached[n] || !lacking[image(n)]
	}
}

func readHeader(text *bufio.Reader) {
	const header = "eden certificates 1\nrule %s\ntemplate %s\nsymmetry %s\nturned %d\n"
	_, err := fmt.Fscanf(text, header, &ruleName, &template, &symmetry, &upright)
	require(err == nil && (upright == 0 || upright == 1), "the text does not start with a header of format 1")
	width, height, upright = strings.Index(template, "/"), strings.Count(template, "/"), upright*transpose
	require(1 <= width && width <= 30 && height <= 14, "a box may be from 1x1 to 30x14")
	require(regexp.MustCompile(fmt.Sprintf(`^([O.+?]{%d}/)+$`, width)).MatchString(template), "the template is bad")
	mirrored = symmetry == map[int]string{0: "v", transpose: "h"}[upright] && turned(template, flipX) == template
	require(mirrored || symmetry == "none", "the symmetry must be none, or a mirror of the template across the cut")
	readRule()
}

func readCertificate(words []string) certificate {
	require(len(words) >= 2 && len(words[0]) == len(template), "a line does not start with a tile and a number")
	gardens, err := strconv.ParseUint(words[1], 10, 31)
	require(err == nil, "tile %q has a bad number of Gardens: %v", words[0], err)
	seams := make([]uint64, max(1, len(words)-2)) // If none is offered, we try one of dead cells.
	for i, word := range words[2:] {
		seams[i], err = strconv.ParseUint(word, 16, 2*(width+2))
		require(err == nil, "tile %q has a bad seam: %v", words[0], err)
	}
	return certificate{tile: words[0], gardens: int(gardens), seams: seams}
}

func readRule() {
	// This is Hensel's letter for each way to place 1 to 4 neighbours, which are listed clockwise from a corner.
	const hensel = `10000000c 01000000e 11000000a 10100000c 01000001e 00010001i 10010000k 00100010n 11000001a
		10100010c 01010001e 11100000i 01100001j 01010010k 10100001n 01100010q 10010001r 10010010y 11100001a 10101010c
		01010101e 10110001i 01010011j 11010010k 11100010n 01110010q 11010001r 10010011t 01100011w 10110010y 00110011z`
	const side = `(0?(?:1-?[ce]*)?(?:2-?[aceikn]*)?(?:3-?[aceijknqry]*)?(?:4-?[aceijknqrtwyz]*)?` +
		`(?:5-?[aceijknqry]*)?(?:6-?[aceikn]*)?(?:7-?[ce]*)?8?)` // such as "23" or "2-i34q"
	sides := regexp.MustCompile(`^B` + side + `/S` + side + `$`).FindStringSubmatch(ruleName)
	require(sides != nil, "%q is not a rule such as B3/S23", ruleName)
	for block := range rule {
		var ring uint8
		for i, place := range []int{0, 1, 2, 5, 8, 7, 6, 3} {
			ring |= uint8(block>>place&1) << i
		}
		term := regexp.MustCompile(fmt.Sprint(bits.OnesCount8(ring), `(-?)([a-z]*)`)).FindStringSubmatch(sides[1+block>>4&1])
		if bits.OnesCount8(ring) > 4 {
			ring = ^ring // It has the letter of its negative.
		}
		named := false
		for turn := 0; turn < 8 && term != nil && term[2] != ""; turn += 2 {
			image, mirror := bits.RotateLeft8(ring, turn+1), bits.RotateLeft8(bits.Reverse8(ring), turn)
			named = named || regexp.MustCompile(fmt.Sprintf("(%08b|%08b)[%s]", image, mirror, term[2])).MatchString(hensel)
		}
		if term != nil && (term[2] == "" || named != (term[1] == "-")) {
			rule[block] = 1
		}
	}
}

const flipX, flipY, transpose = 1, 2, 4 // the bits of a turn, which is one of the 8 rotations and reflections

func turned(grid string, turn int) string {
	rows := make([][]byte, []int{height, width}[turn/transpose]+1)
	for i := range width * height {
		x, y := i%width, i/width
		from := []int{x, width - 1 - x}[turn/flipX%2] + []int{y, height - 1 - y}[turn/flipY%2]*(width+1)
		to := []int{y, x}[turn/transpose]
		rows[to] = append(rows[to], grid[from])
	}
	return string(bytes.Join(rows, []byte("/")))
}

func xOf(cell int) int { return cell % (width + 1) }
func yOf(cell int) int { return cell / (width + 1) }

// openCells lists those of a grid column by column, less their mirror images.
func openCells(grid string) (cells []int) {
	for i := range width * height {
		if x, y := i/height, i%height; grid[y*(width+1)+x] == '+' && (!mirrored || 2*x < width) {
			cells = append(cells, y*(width+1)+x)
		}
	}
	return cells
}

// filled returns a grid in which bit i of a number has set cell i of a list, and its mirror image.
// Tile n is filled(template, fixed, n). So every pattern is in one of the tiles from 0 to 2^len(fixed)-1.
func filled(grid string, cells []int, number int) string {
	g := []byte(grid)
	for i, cell := range cells {
		g[cell] = ".O"[number>>i&1]
		if mirrored {
			g[cell+width-1-2*xOf(cell)] = g[cell]
		}
	}
	return string(g)
}

// number says which tile a grid would lie in, by the cells that tiles fix.
func number(grid string) (n int) {
	for i, cell := range fixed {
		if cell < len(grid) && grid[cell] == 'O' {
			n |= 1 << i
		}
	}
	return n
}

type set = uint64 // A set has a bit for each seam of a page, which is up to 64 seams. One sweep tries them all.

// A half is the top or the bottom of a tile, under one page of seams. A state of it has a bit for each open cell.
// A bundle is the states that differ only in a few corner cells. Most seams that serve one of them serve all.
//
// To fill in a predecessor beyond the seam, go along it a column at a time. Call two adjacent columns a node.
// Column x of the half comes from the predecessor's columns x to x+2, which are a step from one node to the next.
// So a seam serves the half just if there is a path of steps from end to end. We sweep from both ends, and meet.
type half struct {
	rows           []int        // the nearest to the cut first
	open           []int        // the cells left of the middle, then those right of it, then the corners
	lefts, bundles int          // how many ways there are to set the first of those parts, and the first two
	start          []set        // all the seams, for each node
	columns        [2][]*column // of the left sweep and of the right one, the outermost first
	reads          [2]int       // the bits of a state that each sweep reads
	table          []set        // for each bundle, seams that serve all its states
	last           [16]bundle   // for each way to set the corners, what serving last returned, and its state plus 1
}

type column struct {
	bits, seen int            // the bits of a state that it reads, and that the sweep has read so far
	steps      map[int][]step // by the values of its bits
	last       [16]int        // for each way to set the corners, the state that was last swept
	reached    [16][]set      // for that state and each node behind the column, the seams that had a path to it
}

type step struct {
	nodes [2]uint16 // the left and the right; each has two bits for each row
	seams set       // those under which the step gives the column
}

// newHalf makes the top (side 0) or the bottom (side 1). Its choices of middle, corners and order affect only speed.
func newHalf(tile string, side int, seams []uint64) *half {
	h, middle := new(half), width/2
	for y := height/2 - 1 + side; y >= 0 && y < height; y += 2*side - 1 {
		h.rows = append(h.rows, y)
	}
	open := slices.DeleteFunc(openCells(tile), func(cell int) bool { return !slices.Contains(h.rows, yOf(cell)) })
	require(len(open) <= 24 || len(open) <= 29 && !mirrored, "a half has too many open cells")
	if !mirrored && len(open) > 0 {
		middle = xOf(open[len(open)/2])
	}
	var left, right, corners []int // The innermost come first, so that a sweep has little to redo for the next state.
	for _, cell := range open {
		edge := min(xOf(cell), width-1-xOf(cell)) <= max(len(h.rows)/5, len(open)/26) && yOf(cell) == side*(height-1)
		if edge && !mirrored && (middle >= 3 || xOf(cell) >= middle || len(open) > 25) {
			corners = append(corners, cell)
		} else if xOf(cell) < middle || mirrored {
			left = slices.Insert(left, 0, cell)
		} else {
			right = append(right, cell)
		}
	}
	h.open, h.lefts, h.bundles = slices.Concat(left, right, corners), 1<<len(left), 1<<(len(left)+len(right))
	h.start = slices.Repeat([]set{1<<len(seams) - 1}, 1<<(2*len(h.rows)))
	for end, length := range []int{middle, width - middle} {
		for i := range length {
			h.addColumn(end, tile, []int{i, width - 1 - i}[end], side, seams)
		}
	}
	h.tabulate()
	return h
}

// addColumn applies the rule to every way to fill in columns x to x+2 beyond the seams, a row at a time.
func (h *half) addColumn(end int, tile string, x, side int, seams []uint64) {
	// gives[i][block][value] has the seams under which row i of the column gets a value, given the latest rows
	// that were filled in, three bits to a row. Row 0 sees both rows of the seam, row 1 the near one, the rest neither.
	var gives [3][512][2]set
	for s, seam := range seams {
		near, far := int(seam>>(side*(width+2)+x)&7), int(seam>>((1-side)*(width+2)+x)&7)
		for i := range gives {
			for block := range 8 << (3 * i) {
				gives[i][block][rule[((far<<3|near)<<(3*i+3)|block)%512]] |= 1 << s
			}
		}
	}
	c, bit := &column{steps: map[int][]step{}}, make([]int, height) // bit is each row's in a state, if it is open
	for i, cell := range h.open {
		if xOf(cell) == x || mirrored && xOf(cell) == width-1-x {
			bit[yOf(cell)], c.bits = 1<<i, c.bits|1<<i
		}
	}
	var extend func(i, block, state int, s step)
	extend = func(i, block, state int, s step) {
		if i == len(h.rows) {
			c.steps[state] = append(c.steps[state], s)
			return
		}
		for three := range 8 {
			block, y := (block<<3|three)%512, h.rows[i]
			nodes := [2]uint16{s.nodes[0]<<2 | uint16(three&3), s.nodes[1]<<2 | uint16(three>>1)}
			for value, seams := range gives[min(i, 2)][block] {
				if opposite := ".O"[1-value]; tile[y*(width+1)+x] != opposite && s.seams&seams != 0 {
					extend(i+1, block, state|value*bit[y], step{nodes, s.seams & seams})
				}
			}
		}
	}
	extend(0, 0, 0, step{seams: h.start[0]})
	c.seen = h.reads[end] | c.bits
	h.columns[end], h.reads[end] = append(h.columns[end], c), c.seen
}

// sweep returns, for each node in the middle, the seams under which a state has a path to it from one end.
func (h *half) sweep(end, state int) []set {
	before, corners := h.start, state&h.reads[end]/h.bundles
	for _, c := range h.columns[end] {
		if c.reached[corners] == nil || (state^c.last[corners])&c.seen != 0 {
			after := append(c.reached[corners][:0], make([]set, len(before))...) // all empty
			for _, s := range c.steps[state&c.bits] {
				after[s.nodes[1-end]] |= before[s.nodes[end]] & s.seams
			}
			c.reached[corners], c.last[corners] = after, state
		}
		before = c.reached[corners]
	}
	return before
}

// serving returns exactly the seams that serve a state.
func (h *half) serving(state int) set {
	last := &h.last[state/h.bundles]
	if last.number != state+1 {
		left, right, seams := h.sweep(0, state), h.sweep(1, state), set(0)
		for node := range left {
			seams |= left[node] & right[node]
		}
		*last = bundle{seams, state + 1}
	}
	return last.seams
}

// sweepBundle is like sweep, but keeps only the seams under which every state of a bundle has a path to the node.
func (h *half) sweepBundle(end, bundle int) []set {
	nodes := slices.Clone(h.start)
	for corners := 0; corners < 1<<len(h.open); corners += h.bundles {
		if corners&^h.reads[end] == 0 { // The corners at the other end make no difference.
			for node, seams := range h.sweep(end, bundle+corners) {
				nodes[node] &= seams
			}
		}
	}
	return nodes
}

// tabulate marks a seam for a bundle if both its sweeps reach one node. Without a mirror the two sweeps read different
// cells, so each left part and each right part is swept only once.
func (h *half) tabulate() {
	h.table = slices.Repeat(h.start[:1], h.bundles)
	if mirrored { // A bundle is one state.
		for state := range h.table {
			h.table[state] = h.serving(state)
		}
		return
	}
	words, useful := (h.lefts+63)/64, make([]set, len(h.start))
	arrive := make([]uint64, len(h.start)*64*words) // for each node and seam, a bit for each left part that gets there
	for left := range h.lefts {
		for node, seams := range h.sweepBundle(0, left) {
			for useful[node] |= seams; seams != 0; seams &= seams - 1 {
				arrive[(node*64+bits.TrailingZeros64(seams))*words+left/64] |= 1 << (left % 64)
			}
		}
	}
	for right := 0; right < h.bundles; right += h.lefts {
		met := make([]uint64, 64*words) // for each seam, a bit for each left part that meets this right part
		for node, seams := range h.sweepBundle(1, right) {
			for seams &= useful[node]; seams != 0; seams &= seams - 1 {
				seam := bits.TrailingZeros64(seams)
				from, to := arrive[(node*64+seam)*words:][:words], met[seam*words:][:words]
				for i := range to {
					to[i] |= from[i]
				}
			}
		}
		for i, word := range met[:words*bits.Len64(h.start[0])] {
			row, seam := h.table[right+i%words*64:], set(1)<<(i/words)
			for missed := ^word & (1<<min(h.lefts, 64) - 1); missed != 0; missed &= missed - 1 {
				row[bits.TrailingZeros64(missed)] &^= seam
			}
		}
	}
}

// check prints the patterns that a certificate leaves uncovered, and their images, each only once.
func check(c certificate) {
	var pages [][2]*half
	for seams := range slices.Chunk(c.seams, 64) {
		pages = append(pages, [2]*half{newHalf(c.tile, 0, seams), newHalf(c.tile, 1, seams)})
	}
	tops, bottoms, found := pages[0][0], pages[0][1], 0
	lists := [2][]bundle{make([]bundle, tops.bundles), make([]bundle, bottoms.bundles)}
	for side, h := range pages[0] {
		for i, seams := range h.table {
			lists[side][i] = bundle{seams, i}
		}
	}
	disjoint(lists[0], lists[1], func(top, bottom int) {
		if slices.ContainsFunc(pages, func(p [2]*half) bool { return p[0].table[top]&p[1].table[bottom] != 0 }) {
			return
		}
		for t := top; t < 1<<len(tops.open); t += tops.bundles {
			for b := bottom; b < 1<<len(bottoms.open); b += bottoms.bundles {
				if !slices.ContainsFunc(pages, func(p [2]*half) bool { return p[0].serving(t)&p[1].serving(b) != 0 }) {
					for _, turn := range turns {
						image := turned(turned(filled(filled(c.tile, tops.open, t), bottoms.open, b), turn), upright)
						if _, again := printed.LoadOrStore(image, true); !again {
							fmt.Println("uncovered", image)
							listed.Add(1)
						}
					}
					found++
					require(found <= c.gardens, "tile %s leaves more than the %d that it claims", c.tile, c.gardens)
				}
			}
		}
	})
	require(found == c.gardens, "tile %s claims %d Gardens, but has at most %d", c.tile, c.gardens, found)
}

type bundle struct {
	seams  set
	number int
}

// disjoint reports each top and bottom that have no seam in common. It picks any seam, and passes at once over all the
// pairs that have it. The others make an L, which is two smaller rectangles.
func disjoint(tops, bottoms []bundle, report func(top, bottom int)) {
	good := ^set(0) // A seam that several pairs share is likely to be a good pick.
	for i := 0; i < 8 && min(len(tops), len(bottoms)) > 4 && len(tops)*len(bottoms) > 4096; i++ {
		if shared := good & tops[i*len(tops)/8].seams & bottoms[i*len(bottoms)/8].seams; shared != 0 {
			good = shared
		}
	}
	if seam := bits.TrailingZeros64(good); good != ^set(0) {
		t, b := lackingFirst(tops, seam), lackingFirst(bottoms, seam)
		disjoint(tops[:t], bottoms[b:], report)
		disjoint(tops, bottoms[:b], report)
		return
	}
	for _, top := range tops {
		for _, bottom := range bottoms {
			if top.seams&bottom.seams == 0 {
				report(top.number, bottom.number)
			}
		}
	}
}

// lackingFirst moves the bundles that lack a seam to the front, and counts them.
func lackingFirst(list []bundle, seam int) (n int) {
	for i, b := range list {
		list[i], list[n] = list[n], b
		n += int(^b.seams >> seam & 1)
	}
	return n
}
