package encode

// mostCounts is the cell itself and four groups.
const mostCounts = 5

// A shape holds the range of each count that a transition reads: the cell
// itself first, then the groups of its neighbours.
type shape struct {
	counts    int
	low, high [mostCounts]int8
}

// A box is a range for each count, within which the next state is constant.
// "The counts are outside the box, or the next state is this" is a clause, and
// the largest boxes give the shortest clauses.
type box struct {
	low, high [mostCounts]int8
	alive     bool
}

// boxesOf returns every constant box that cannot be widened.
func (e *Encoder) boxesOf(counts []*count) []box {
	whole := shape{counts: len(counts)}
	for i, c := range counts {
		whole.low[i], whole.high[i] = int8(c.least), int8(c.most)
	}
	boxes, known := e.boxes[whole]
	if known {
		return boxes
	}
	var b box
	var choose func(i int)
	choose = func(i int) {
		if i == whole.counts {
			b.alive = e.next(b.low[0], total(&b.low))
			if e.constant(b) && !e.widens(b, whole) {
				boxes = append(boxes, b)
			}
			return
		}
		for b.low[i] = whole.low[i]; b.low[i] <= whole.high[i]; b.low[i]++ {
			for b.high[i] = b.low[i]; b.high[i] <= whole.high[i]; b.high[i]++ {
				choose(i + 1)
			}
		}
	}
	choose(0)
	e.boxes[whole] = boxes
	return boxes
}

// total adds up the groups of neighbours.
func total(counts *[mostCounts]int8) (n int8) {
	for _, c := range counts[1:] {
		n += c
	}
	return n
}

func (e *Encoder) next(centre, neighbours int8) bool {
	return e.rule.Next(centre == 1, int(neighbours))
}

func (e *Encoder) constant(b box) bool {
	for centre := b.low[0]; centre <= b.high[0]; centre++ {
		for n, last := total(&b.low), total(&b.high); n <= last; n++ {
			if e.next(centre, n) != b.alive {
				return false
			}
		}
	}
	return true
}

func (e *Encoder) widens(b box, whole shape) bool {
	for i := range whole.counts {
		down, up := b, b
		down.low[i]--
		up.high[i]++
		if b.low[i] > whole.low[i] && e.constant(down) || b.high[i] < whole.high[i] && e.constant(up) {
			return true
		}
	}
	return false
}
