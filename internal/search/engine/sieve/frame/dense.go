package frame

import "math/bits"

// A denseTable is the corner's table for one junction and one batch. It has a row for each
// rim along border 1, and a column for each along border 0, but only for the rims that a
// graph needs. In the lanes where a rim is not needed, its words may be zero.
type denseTable struct {
	corner *corner
	batch  *batch
	plans  [junctions]densePlan // by the junction as border 0 sees it
	queue  [][]uint64           // the rows of the corner's table that the plans read, in order

	*densePlan // of the junction in hand
	stride     int
	words      [2 * values * values]uint64 // the second half is never used, but spares checks of bounds
}

type densePlan struct {
	rows, columns numbering
	first         int // of its rows in the queue
}

// orient returns the junction whose table has kept its rows, the rims that pick those, and the others.
func (p *densePlan) orient(junction int) (kept int, outer, inner *numbering) {
	if mirrored(junction) < junction {
		return junction, &p.columns, &p.rows
	}
	return mirrored(junction), &p.rows, &p.columns
}

// plan lists what a graph needs of the corner's table for a batch. That table is larger than
// the cache, so each row must be asked for well before it is read.
func (d *denseTable) plan(g *graph, lanes *batch) {
	d.batch, d.queue = lanes, d.queue[:0]
	for junction := range junctions {
		if next := junction + 1; next < junctions && len(g.lastFan[next]) > 0 {
			for _, piece := range lanes.pieces {
				prefetchAll(&d.corner.tables[next].words[piece.word].tableIndex)
				prefetchAll(&d.corner.tables[mirrored(next)].words[piece.word].tableIndex)
			}
		}
		p, other := &d.plans[junction], mirrored(junction)
		p.rows.len = 0
		if len(g.lastFan[junction]) == 0 {
			continue
		}
		p.columns.list(d.corner.tables[junction], &g.factors[0].needed[junction], lanes)
		if p.columns.len == 0 {
			continue
		}
		p.rows.list(d.corner.tables[other], &g.factors[1].needed[other], lanes)
		p.first = len(d.queue)
		kept, outer, _ := p.orient(junction)
		for i, piece := range lanes.pieces {
			w := &d.corner.tables[kept].words[piece.word]
			for _, rim := range outer.ofPiece(i) {
				d.queue = append(d.queue, w.row(rim))
				if len(d.queue) <= rowsAhead {
					prefetch(w.row(rim))
				}
			}
		}
	}
}

// fill takes up a junction, and reports whether it has any rims.
func (d *denseTable) fill(junction int) bool {
	d.densePlan = &d.plans[junction]
	if d.rows.len == 0 {
		return false
	}
	d.stride = padded(d.columns.len)
	clear(d.words[:d.rows.len*d.stride])
	kept, outer, inner := d.orient(junction)
	outerStep, innerStep := d.stride, 1
	if outer == &d.columns {
		outerStep, innerStep = 1, d.stride
	}
	queue := d.queue[d.first:]
	var room [values / 4][4]move
	for i, piece := range d.batch.pieces {
		w, kinds := &d.corner.tables[kept].words[piece.word], &d.corner.tables[mirrored(kept)].words[piece.word].kind
		columns := inner.ofPiece(i)
		moves := room[:(len(columns)+3)/4]
		for k := range 4 * len(moves) { // To repeat the last does no harm.
			rim := columns[min(k, len(columns)-1)]
			moves[k/4][k%4] = move{kinds[rim], uint16(int(inner.number[rim]) * innerStep)}
		}
		rims := outer.ofPiece(i)
		for k, rim := range rims {
			if k+rowsAhead < len(queue) {
				prefetch(queue[k+rowsAhead])
			}
			numbers, words := w.split(queue[k])
			piece.add((*[values * values]uint64)(d.words[int(outer.number[rim])*outerStep:]), numbers, words, moves)
		}
		queue = queue[len(rims):]
	}
	return true
}

// A move takes a column of a tableWord to an offset in a denseTable.
type move struct {
	from uint8
	to   uint16
}

// add puts the piece's lanes from a row of its tableWord into a row or column of
// a denseTable. By itself, its loop fits the registers.
//
//go:noinline
func (p piece) add(to *[values * values]uint64, from *[values]uint8, words *[values]uint64, moves [][4]move) {
	_, _, _ = to[0], from[0], words[0]
	for i := range moves {
		m := &moves[i]
		to[m[0].to] |= bits.RotateLeft64(words[from[m[0].from]]&p.lanes, p.turn)
		to[m[1].to] |= bits.RotateLeft64(words[from[m[1].from]]&p.lanes, p.turn)
		to[m[2].to] |= bits.RotateLeft64(words[from[m[2].from]]&p.lanes, p.turn)
		to[m[3].to] |= bits.RotateLeft64(words[from[m[3].from]]&p.lanes, p.turn)
	}
}

// A numbering numbers the rims along one border that a batch needs.
type numbering struct {
	len     int
	number  [values]uint8
	used    [values]uint8 // 1 if a rim has a number
	rims    [maxPieces][values]uint8
	lengths [maxPieces]int
}

// list takes, for each piece, the needed rims that allow any of its lanes.
func (n *numbering) list(t *table, needed *[blockWords]set, lanes *batch) {
	n.used = [values]uint8{}
	var numbered [values + 1]uint8
	total := 0
	for i, piece := range lanes.pieces {
		allowed, rims, count := &t.words[piece.word].lanes, &n.rims[i], 0
		for k, w := range &needed[piece.word] {
			for ; w != 0; w &= w - 1 {
				rim := uint8(64*k + bits.TrailingZeros64(w))
				rims[uint8(count)] = rim
				count += oneIfAny(allowed[rim] & piece.lanes)
			}
		}
		for _, rim := range rims[:count] {
			numbered[total] = rim
			total += int(1 - n.used[rim])
			n.used[rim] = 1
		}
		n.lengths[i] = count
	}
	for number, rim := range numbered[:total] {
		n.number[rim] = uint8(number)
	}
	n.len = total
}

func (n *numbering) ofPiece(i int) []uint8 { return n.rims[i][:n.lengths[i]] }

// translate returns the numbers of those of some rims that have one.
func (n *numbering) translate(room *[values]uint8, rims []uint8) []uint8 {
	count := 0
	for _, rim := range rims {
		room[uint8(count)] = n.number[rim]
		count += int(n.used[rim])
	}
	return room[:count]
}

// oneIfAny is 0 for an empty word, and else 1. Whether a word has lanes is as good as
// random, so the loops that filter words do not branch on it.
func oneIfAny(word uint64) int { return int((word | -word) >> 63) }
