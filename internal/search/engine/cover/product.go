package cover

import (
	"math/bits"
	"unsafe"

	"eden/internal/search/engine/seam"
)

// A product tabulates a half whose bits each show once. A seam serves such a half if its
// left and right quarters reach the same pair of columns. So the table is a product of Boolean
// matrices: left quarters by pairs, and pairs by right quarters.
type product struct {
	sets    []uint64 // the pairs that each left quarter reaches, end to end
	rows    []row    // for each pair, the right quarters that reach it
	used    seam.Set // the pairs whose row is not empty
	program program
}

// A program lists the rows that make each row of a product. Neighbouring left quarters
// reach much the same pairs, so for each group of them it has a list of the rows that they
// share, and then one of each's own. A list is its length, which is even, and the first word of each row.
type program []uint32

const (
	groupLefts = 4
	rowWords   = 1 << rowBits / 64
)

func newProduct(h *half) product {
	nodes := len(h.automaton.All())
	lefts := max(1<<len(h.left.indexBits), groupLefts)
	return product{sets: make([]uint64, nodes/64*lefts), rows: make([]row, nodes), used: make(seam.Set, nodes/64)}
}

func (s *side) multiply(table []seam.Lanes, spend func(int) error) error {
	words, lefts := len(s.used), 1<<len(s.left.indexBits)
	for block := range s.left.blocks() {
		layer := s.left.shared
		s.left.bundle(layer, 1, block)
		for w := range words {
			s.kernel.transpose(s.block, layer[64*w:], 1, 64)
			sets := s.sets[block*blockBundles*words+w:]
			for lane, word := range s.block[:min(lefts, blockBundles)] {
				sets[lane*words] = word
			}
		}
	}
	s.compile()
	out, rows := unsafe.Slice((*row)(table), len(table)/len(row{})), unsafe.Slice(&s.rows[0][0], len(s.rows)*len(row{}))
	for first := 0; first < s.right.blocks(); first += len(row{}) {
		for k := range min(len(row{}), s.right.blocks()) {
			s.right.bundle(rows[k:], len(row{}), first+k)
		}
		// If the lefts do not fill a group, the rows after theirs are written again later, or are spare.
		s.kernel.union(out[:max(lefts, groupLefts)], s.rows, s.program)
		if err := spend(len(s.program)); err != nil {
			return err
		}
		out = out[lefts:]
	}
	return nil
}

// compile writes the program for the left quarters' sets.
func (s *side) compile() {
	words, p := len(s.used), s.program[:0]
	s.right.reachable(s.used)
	shared := s.left.ignored
	for sets := s.sets; len(sets) > 0; sets = sets[groupLefts*words:] {
		for w, used := range s.used {
			shared[w] = used & sets[w] & sets[words+w] & sets[2*words+w] & sets[3*words+w]
		}
		p = p.add(shared, shared)
		for w, used := range s.used {
			shared[w] ^= used
		}
		for i := range groupLefts {
			p = p.add(sets[i*words:][:words], shared)
		}
	}
	s.program = p
}

// add appends the list of the pairs that are in two sets.
func (p program) add(set, other []uint64) program {
	start := len(p)
	p = append(p, 0)
	for w, word := range set {
		for word &= other[w]; word != 0; word &= word - 1 {
			p = append(p, uint32(64*w+bits.TrailingZeros64(word))*rowWords)
		}
	}
	if (len(p)-start)%2 == 0 {
		p = append(p, p[len(p)-1])
	}
	p[start] = uint32(len(p) - start - 1)
	return p
}

// run sets out to the OR of a row and those of the first list, and returns the other lists.
// It works on eight words at a time, which stay in registers.
func (p program) run(out, first *row, rows []row) program {
	for k, f := range first {
		a, b, c, d, e, f, g, h := f[0], f[1], f[2], f[3], f[4], f[5], f[6], f[7]
		for _, word := range p[1:][:p[0]] {
			r := &rows[word/rowWords][k]
			a, b, c, d, e, f, g, h = a|r[0], b|r[1], c|r[2], d|r[3], e|r[4], f|r[5], g|r[6], h|r[7]
		}
		out[k] = seam.Lanes{a, b, c, d, e, f, g, h}
	}
	return p[1+p[0]:]
}
