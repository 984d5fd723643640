package cover

import (
	"cmp"
	"math/bits"
	"slices"

	"eden/internal/base/bitset"
	"eden/internal/search/engine/seam"
)

// sampleSize is the most pairs that a beam looks at. Each has two lanes, for two of its members.
const sampleSize = blockBundles / 2

// A sampleSet has a bit for each pair of a sample.
type sampleSet [sampleSize / 64]uint64

// A pair is the numbers of a top and a bottom: of two bundles, or of two halves.
type pair [2]uint32

// A beam looks for seams that serve most of a sample of pairs. It grows the ends of
// seams from both sides, a column at a time, and keeps those that leave the sample most
// room. Then any two ends that fit make a seam, so one search offers hundreds.
//
// It only proposes seams. In a tall half it does not even look at the outer rows.
type beam struct {
	halves   [2]*half
	automata [2]*seam.Automaton
	variants [2][][]seam.Variant // of the sample, by column
	sampled  sampleSet
	ends     [2][]*node // from the left and the right
	spare    []*node
	joins    []join
}

// A node is one end of a seam, and the layer that it leaves of each half.
type node struct {
	seam        seam.Seam
	layers      [2][]seam.Lanes
	alive       sampleSet
	room, score float32
}

// A join is two ends that fit.
type join struct {
	left, right *node
	served      sampleSet // or more, until it is exact
	exact       bool
}

// search makes the seams that pick chooses from. It keeps width rival ends of each length.
func (b *beam) search(sample []pair, bundled bool, width int, spend func(int) error) error {
	b.load(sample, bundled)
	for side := range b.ends {
		b.spare = append(b.spare, b.ends[side]...)
		b.ends[side] = b.grow(side == 1, width)
		if err := spend(workPerStep); err != nil {
			return err
		}
	}
	b.joins = b.joins[:0]
	shared := uint64(3) << (len(b.halves[0].bits) / 2)
	for _, l := range b.ends[0] {
		for _, r := range b.ends[1] {
			if ((l.seam.Near^r.seam.Near)|(l.seam.Far^r.seam.Far))&shared == 0 {
				b.joins = append(b.joins, join{left: l, right: r, served: l.alive.and(r.alive)})
			}
		}
	}
	return nil
}

// load slices a sample. Of a bundle it takes the first member and the last, which differ at both corners.
func (b *beam) load(sample []pair, bundled bool) {
	b.sampled = sampleSet{}
	for i := range sample {
		bitset.Set(b.sampled[:]).Add(i)
	}
	for side, h := range b.halves {
		var planes [64]seam.Lanes // by state bit
		members := h.memberBits * oneIf(bundled)
		for _, bit := range h.order[:members] {
			copy(planes[bit][len(sampleSet{}):], b.sampled[:])
		}
		for k, bit := range h.order[members:] {
			for i, p := range sample {
				planes[bit][i/64] |= uint64(p[side]>>k&1) << (i % 64)
			}
			copy(planes[bit][len(sampleSet{}):], planes[bit][:len(sampleSet{})])
		}
		b.variants[side] = slices.Grow(b.variants[side], len(h.bits))[:len(h.bits)]
		for x, old := range b.variants[side] {
			b.variants[side][x] = h.variants(old, x, b.automata[side].Height(), func(bit int) seam.Lanes { return planes[bit] })
		}
	}
}

func (b *beam) newNode() *node {
	if last := len(b.spare) - 1; last >= 0 {
		n := b.spare[last]
		b.spare = b.spare[:last]
		return n
	}
	return &node{layers: [2][]seam.Lanes{b.automata[0].NewLayer(), b.automata[1].NewLayer()}}
}

// grow returns the best ends from one side to the middle.
func (b *beam) grow(right bool, width int) (ends []*node) {
	columns := len(b.halves[0].bits)
	for cells := range uint64(16) {
		n, x := b.newNode(), columns*oneIf(right)
		n.seam, n.alive, n.room = seam.Seam{Near: cells & 3 << x, Far: cells >> 2 << x}, b.sampled, 1
		copy(n.layers[0], b.automata[0].All())
		copy(n.layers[1], b.automata[1].All())
		ends = append(ends, n)
	}
	xs := b.halves[0].columns(columns/2, right)
	for depth, x := range xs {
		if depth == len(xs)-1 { // These cost nothing more to keep.
			width *= lastWidth
		}
		// Ends compete only if their two newest columns agree, since those decide what can follow.
		var rivals [16][]*node // the best first
		var best float32
		grown, newest := x+2*oneIf(!right), x+oneIf(!right)
		for _, parent := range ends {
			for cells := range uint64(4) {
				child, least := b.newNode(), weakShare*best
				child.seam = seam.Seam{Near: parent.seam.Near | cells&1<<grown, Far: parent.seam.Far | cells>>1<<grown}
				kept := &rivals[child.seam.Near>>newest&3<<2|child.seam.Far>>newest&3]
				if len(*kept) == width {
					least = max(least, (*kept)[width-1].score)
				}
				if !b.cross(child, parent, x, right, least) {
					b.spare = append(b.spare, child)
					continue
				}
				best = max(best, child.score)
				place, _ := slices.BinarySearchFunc(*kept, child.score, func(n *node, score float32) int {
					return 1 - 2*oneIf(n.score >= score)
				})
				*kept = slices.Insert(*kept, place, child)
				if len(*kept) > width {
					*kept, b.spare = (*kept)[:width], append(b.spare, (*kept)[width])
				}
			}
			b.spare = append(b.spare, parent)
		}
		ends = slices.Concat(rivals[:]...)
		slices.SortStableFunc(ends, func(m, n *node) int { return cmp.Compare(n.score, m.score) })
		if weak := slices.IndexFunc(ends, func(n *node) bool { return n.score < weakShare*ends[0].score }); weak >= 0 {
			ends, b.spare = ends[:weak], append(b.spare, ends[weak:]...)
		}
	}
	return ends
}

// cross takes a node over column x, and reports whether it scores above some least.
func (b *beam) cross(child, parent *node, x int, right bool, least float32) bool {
	// Most children can be ruled out by the values that they cannot give at all.
	child.alive = parent.alive
	for side, h := range b.halves {
		allowed := b.automata[side].Allowed(h.sweep.Own(child.seam), x, b.variants[side][x])
		child.alive = child.alive.andBoth(allowed)
		if float32(child.alive.count())*parent.room <= least {
			return false
		}
	}
	child.room = 1
	for side, a := range b.automata {
		layer, own := child.layers[side], b.halves[side].sweep.Own(child.seam)
		a.Cross(layer, parent.layers[side], own, x, right, b.variants[side][x], 0)
		alive, pairs := a.Meet(layer, layer), 0
		child.alive = child.alive.andBoth(alive)
		for node := range layer { // One word of lanes tells the room well enough.
			pairs += bits.OnesCount64(layer[node][0])
		}
		share := float32(pairs+1) / float32((bits.OnesCount64(alive[0])+1)<<(2*a.Height()))
		child.room *= share / (share + roomShare)
		child.score = child.room * float32(child.alive.count())
		if child.score <= least {
			return false
		}
	}
	return true
}

// pick returns the seam that does most for the sample, given how many seams each pair has
// already, and counts it for them. A pair weighs half as much for each that it has, and
// nothing once it has enough. A seam must serve at least so many that have not.
func (b *beam) pick(have []int, enough, least int, taken []seam.Seam) (best seam.Seam, ok bool) {
	const levels = 5
	var byLevel [levels]sampleSet
	var wanted sampleSet
	lowest := slices.Min(have)
	for i, n := range have {
		if n < enough {
			bitset.Set(byLevel[min(n-lowest, levels-1)][:]).Add(i)
			bitset.Set(wanted[:]).Add(i)
		}
	}
	worth := func(served sampleSet) (sum int) {
		for _, level := range byLevel[:min(levels, enough-lowest)] {
			sum = 2*sum + level.and(served).count()
		}
		return sum
	}
	var served sampleSet
	for i, most := 0, 0; i < len(b.joins) && lowest < enough; i++ {
		j := &b.joins[i]
		if worth(j.served) <= most {
			continue
		}
		for side := 0; side < 2 && !j.exact; side++ {
			j.served, j.exact = j.served.andBoth(b.automata[side].Meet(j.left.layers[side], j.right.layers[side])), side == 1
		}
		whole := seam.Seam{Near: j.left.seam.Near | j.right.seam.Near, Far: j.left.seam.Far | j.right.seam.Far}
		if w := worth(j.served); w > most && j.served.and(wanted).count() >= least && !slices.Contains(taken, whole) {
			most, best, served, ok = w, whole, j.served, true
		}
	}
	for i := range bitset.Set(served[:]).All() {
		have[i]++
	}
	return best, ok
}

func (s sampleSet) and(t sampleSet) sampleSet {
	return sampleSet{s[0] & t[0], s[1] & t[1], s[2] & t[2], s[3] & t[3]}
}

// andBoth keeps the pairs that have both their lanes.
func (s sampleSet) andBoth(lanes seam.Lanes) sampleSet {
	return s.and(sampleSet(lanes[:len(s)])).and(sampleSet(lanes[len(s):]))
}

func (s sampleSet) count() int {
	return bits.OnesCount64(s[0]) + bits.OnesCount64(s[1]) + bits.OnesCount64(s[2]) + bits.OnesCount64(s[3])
}
