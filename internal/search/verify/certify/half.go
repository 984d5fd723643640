package certify

import (
	"fmt"
	"slices"
)

// A half is the rows of a tile on one side of the seam. It is cut in two quarters.
//
// A bundle is the halves that differ only in a few variables at the outer corners, its
// members. Most seams that serve one member serve all, so bundles are less work.
// Where to cut and what to bundle affects only speed. It is chosen as the search does.
type half struct {
	*trellis
	rows     [][]Cell
	width    int
	quarters [2]quarter // by the direction of their sweep
	// A half is a product if no variable shows twice. If not, its bundles have one member.
	product    bool
	variables  []Cell // behind each bit of a half's number: the members' first, then the bundle's
	memberBits int
	swapped    []bitmap // scratch
	tables              // see table.go
}

// A quarter is the columns from one end of a half to its middle.
type quarter struct {
	direction      int
	columns        []int  // the outermost first
	members, index []Cell // its variables: the first nine of the index are the lanes

	seen   []uint64      // the variables up to each column
	layers [4][][]bitmap // behind each column, for each member
}

// variablesOf lists those of some columns, in each the farthest from the seam first.
func (h *half) variablesOf(columns []int) (variables []Cell) {
	for _, x := range columns {
		for _, row := range slices.Backward(h.rows) {
			if row[x] >= 0 {
				variables = append(variables, row[x])
			}
		}
	}
	return variables
}

func (h *half) load(t *trellis, rows [][]Cell, width int) error {
	h.trellis, h.rows, h.width = t, rows, width
	var columns []int
	for x := range width {
		columns = append(columns, x)
	}
	all := h.variablesOf(columns)
	distinct := slices.DeleteFunc(slices.Clone(all), seenBefore())
	if len(distinct) > maxVariables {
		return fmt.Errorf("a half has %d variables, and the limit is %d", len(distinct), maxVariables)
	}
	h.product = len(distinct) == len(all)
	middle, members := h.cut(columns, len(all))
	h.loadQuarter(rightward, columns[:middle], members[rightward])
	slices.Reverse(columns)
	h.loadQuarter(leftward, columns[:width-middle], members[leftward])

	left, right := &h.quarters[rightward], &h.quarters[leftward]
	if h.product { // A bundle's number is the right's index, with the left's put in above a row's bits.
		inRow := min(len(right.index), rowBits)
		h.variables = slices.Concat(left.members, right.members, right.index[:inRow], left.index, right.index[inRow:])
	} else {
		h.variables = innermostFastest(distinct)
		left.index, right.index = h.variables, h.variables
	}
	h.memberBits = len(left.members) + len(right.members)
	return nil
}

func seenBefore() func(Cell) bool {
	var seen uint64
	return func(c Cell) bool {
		before := seen
		seen |= 1 << c
		return seen == before
	}
}

// cut returns the first column of the right quarter, and how many variables of each quarter
// to bundle. The right quarter must fill a row, unless it has all the variables.
func (h *half) cut(columns []int, variables int) (middle int, members [2]int) {
	switch {
	case !h.product:
		return len(columns) / 2, members
	case variables >= 24 && h.height >= 5, variables == maxVariables:
		members = [2]int{2, 2}
	case variables > 12:
		members = [2]int{1, max(1, variables-26)}
	}
	for ; middle < len(columns); middle++ {
		left := len(h.variablesOf(columns[:middle+1]))
		right := variables - left - members[leftward]
		if 2*left > variables || right < rowBits || right < rowBits+2 && middle >= 3 {
			break
		}
	}
	if middle < 3 && variables-members[leftward] <= 25 {
		members[rightward] = 0
	}
	return middle, members
}

// loadQuarter bundles the outermost variable of so many columns.
func (h *half) loadQuarter(direction int, columns []int, members int) {
	q := &h.quarters[direction]
	q.direction, q.columns, q.members, q.index, q.seen = direction, slices.Clone(columns), nil, nil, nil
	var seen uint64
	for i := range columns {
		for k, variable := range h.variablesOf(columns[i : i+1]) {
			seen |= 1 << variable
			if k == 0 && len(q.members) < members {
				q.members = append(q.members, variable)
			} else {
				q.index = append(q.index, variable)
			}
		}
		q.seen = append(q.seen, seen)
	}
	q.index = innermostFastest(q.index)
	for member, old := range q.layers[:1<<len(q.members)] {
		if len(old) != len(columns) || len(old) > 0 && len(old[0]) != len(h.start) {
			q.layers[member] = nil
			for range columns {
				q.layers[member] = append(q.layers[member], h.newLayer())
			}
		}
	}
}

// innermostFastest reorders the variables after the lanes', so that most layers can be kept from bitmap to bitmap.
func innermostFastest(variables []Cell) []Cell {
	slices.Reverse(variables[min(len(variables), laneBits):])
	return variables
}

// spread returns the values that the bits of a number give some variables.
func spread(variables []Cell, number int) (state uint64) {
	for i, variable := range variables {
		state |= uint64(number>>i&1) << variable
	}
	return state
}

// state returns the values that a half's number gives its variables.
func (h *half) state(number int) uint64 { return spread(h.variables, number) }

func (h *half) bundles() int { return 1 << (len(h.variables) - h.memberBits) }

// numbered has the planes of the states 0 to 511.
var numbered = func() (p planes) {
	for lane := range bitmapLanes {
		*wordOf(&p, lane) = uint64(lane)
	}
	transpose(&p)
	return p
}()

// sweeper returns a function that gives the middle layer of a quarter, for one member and
// one bitmap of its index. That lasts until the member is swept again.
func (h *half) sweeper(q *quarter, s seam) func(member, number int) []bitmap {
	p, others := new(planes), slices.Concat(q.members, q.index[min(len(q.index), laneBits):])
	for i, variable := range q.index[:min(len(q.index), laneBits)] {
		p[variable] = numbered[i]
	}
	var swept [len(q.layers)]bool
	var before [len(q.layers)]uint64 // the state that each member's layers are for
	return func(member, number int) []bitmap {
		state := spread(others, number<<len(q.members)|member)
		for _, variable := range others {
			p[variable] = [2]bitmap{{}, full}[state>>variable&1]
		}
		layer := h.start
		for i, x := range q.columns {
			if !swept[member] || (before[member]^state)&q.seen[i] != 0 {
				h.cross(q.layers[member][i], layer, h.edges(s, x, q.direction), h.rows, x, p)
			}
			layer = q.layers[member][i]
		}
		swept[member], before[member] = true, state
		return layer
	}
}

// ways returns the most members that a quarter has: 1, 2 or 4.
func (h *half) ways() int { return 1 << max(len(h.quarters[0].members), len(h.quarters[1].members)) }

// serves sweeps both quarters in each lane of some planes. For each d below ways, bitmap d has lane i
// if a seam serves the half made of the left quarter of lane i and the right quarter of lane i^d.
func (h *half) serves(s seam, p *planes) (served [4]bitmap) {
	middle := [2][]bitmap{h.start, h.start}
	for side := range h.quarters {
		q := &h.quarters[side]
		for i, x := range q.columns {
			h.cross(q.layers[0][i], middle[side], h.edges(s, x, q.direction), h.rows, x, p)
			middle[side] = q.layers[0][i]
		}
	}
	h.meet(&served[0], middle[rightward], middle[leftward])
	h.swapped = slices.Grow(h.swapped[:0], len(h.start))[:len(h.start)]
	for d := 1; d < h.ways(); d++ {
		for node := range h.swapped {
			to, from := &h.swapped[node], &middle[leftward][node]
			for word := range to { // The lowest bits of a lane choose its word.
				to[word] = from[(word^d)&7]
			}
		}
		h.meet(&served[d], middle[rightward], h.swapped)
	}
	return served
}
