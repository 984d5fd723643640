package frame

import "slices"

// A product says which lanes of a batch the corner allows with each two antichains of
// a graph. It is the Boolean matrix product A·T·Bᵀ, where T is the corner's table, with
// a word of lanes for each two rims, and A and B say which rims are in which antichain
// of each border. Only antichains with the same junction meet, so there is one product
// for each junction.
type product struct {
	union union

	dense      denseTable
	byRim, row []uint64
	band       [bandRows * values]uint64
	numbers    [values]uint8
}

// bandRows rows are transposed together, so that each write fills a line of the cache.
const bandRows = 8

// start works out T·Bᵀ for a junction, as border 0 sees it. It reports whether any lane is left.
func (p *product) start(g *graph, junction int) bool {
	d := &p.dense
	if !d.fill(junction) {
		return false
	}
	antichains := g.factors[1].antichains[mirrored(junction)]
	height := padded(len(antichains))
	p.byRim, p.row = resized(p.byRim, d.columns.len*height), resized(p.row, height)
	for first := 0; first < len(antichains); first += bandRows {
		for i, rims := range antichains[first:min(first+bandRows, len(antichains))] {
			p.union(p.band[i*values:][:d.stride], d.words[:], d.rows.translate(&p.numbers, rims))
		}
		transposeBand(p.byRim[first:], height, &p.band, d.columns.len)
	}
	return true
}

//go:noinline
func transposeBand(to []uint64, stride int, band *[bandRows * values]uint64, columns int) {
	for k := range min(columns, values) {
		r := (*[bandRows]uint64)(to[k*stride:])
		r[0], r[1], r[2], r[3] = band[k], band[values+k], band[2*values+k], band[3*values+k]
		r[4], r[5], r[6], r[7] = band[4*values+k], band[5*values+k], band[6*values+k], band[7*values+k]
	}
}

// of returns the lanes that an antichain of border 0 has with each of border 1, or
// nil if its rims allow none. They last until the next call.
func (p *product) of(rims []uint8) []uint64 {
	numbers := p.dense.columns.translate(&p.numbers, rims)
	if len(numbers) == 0 {
		return nil
	}
	p.union(p.row, p.byRim, numbers)
	return p.row
}

// resized returns a slice of a length, whose contents are left over from before.
func resized[T any](s []T, length int) []T { return slices.Grow(s[:0], length)[:length] }
