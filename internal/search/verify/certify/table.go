package certify

import (
	"slices"

	"eden/internal/base/hugepage"
)

// pageSeams is how many seams a signature holds.
const pageSeams = 64

// tables say which bundles seams serve. A table has a lane for each bundle, which is set
// only if the seam serves all its members. It may leave out a few, which costs time but no exactness.
type tables struct {
	served [pageSeams + 1][]bitmap // for the first seams, and for any other one

	lefts  []bitmap // by bitmap of the left index, and by node; each 64 are then transposed
	rights []bitmap // by row of the right index, by node, and by bitmap of the row
	nodes  []uint16 // lists of nodes, end to end
	ends   []int    // of each
}

// bitmaps returns how many it takes to give each value of some variables a lane.
func bitmaps(variables []Cell) int { return 1 << max(len(variables)-laneBits, 0) }

// tabulate fills table i for a seam.
func (h *half) tabulate(s seam, i int) {
	if n := max(h.bundles()/bitmapLanes, len(row{})); len(h.served[i]) != n {
		// Tables are read side by side. If each began a page of memory, they would fight for the cache.
		all := hugepage.Make[bitmap](len(h.served) * (n + 1))
		for k := range h.served {
			h.served[k] = all[k*(n+1):][:n]
		}
	}
	if h.product {
		h.multiply(s, h.served[i])
		return
	}
	left, right := h.sweeper(&h.quarters[rightward], s), h.sweeper(&h.quarters[leftward], s)
	for k := range bitmaps(h.variables) {
		h.meet(&h.served[i][k], left(0, k), right(0, k))
	}
}

// bundle finds, for each bitmap of a quarter's index and each middle node, the lanes all of whose
// members reach the node. It keeps so many bitmaps of each node together.
func (h *half) bundle(out []bitmap, q *quarter, s seam, together int) []bitmap {
	sweep, nodes := h.sweeper(q, s), len(h.start)
	size := max(bitmaps(q.index), together) * nodes
	out = slices.Grow(out[:0], size)[:size]
	for k := range bitmaps(q.index) {
		// With fewer than four members, some are taken twice.
		last := 1<<len(q.members) - 1
		as, bs, cs, ds := sweep(0, k), sweep(1&last, k), sweep(2&last, k), sweep(3&last, k)
		first := out[(k-k%together)*nodes+k%together:]
		for node := range as {
			to, a, b, c, d := &first[node*together], &as[node], &bs[node], &cs[node], &ds[node]
			to[0], to[1], to[2], to[3] = a[0]&b[0]&c[0]&d[0], a[1]&b[1]&c[1]&d[1], a[2]&b[2]&c[2]&d[2], a[3]&b[3]&c[3]&d[3]
			to[4], to[5], to[6], to[7] = a[4]&b[4]&c[4]&d[4], a[5]&b[5]&c[5]&d[5], a[6]&b[6]&c[6]&d[6], a[7]&b[7]&c[7]&d[7]
		}
	}
	return out
}

// Neighbouring left quarters have most nodes in common, so they are taken in groups.
const group = 4

// multiply marks the bundles whose left and right quarters reach one node. That is a
// product of Boolean matrices: left quarters by nodes, and nodes by right quarters.
func (h *half) multiply(s seam, table []bitmap) {
	lefts := 1 << len(h.quarters[rightward].index)
	h.lefts = h.bundle(h.lefts, &h.quarters[rightward], s, 1)
	h.rights = h.bundle(h.rights, &h.quarters[leftward], s, len(row{}))
	for nodes := range slices.Chunk(h.lefts, len(square{})) {
		h.transpose((*square)(nodes))
	}
	h.listNodes(lefts, h.reached())
	var none, shared row
	for rights := range slices.Chunk(h.rights, len(h.start)*len(row{})) {
		list := 0
		next := func() []uint16 {
			list++
			return h.nodes[h.ends[list-1]:h.ends[list]]
		}
		for l := range lefts {
			if l%group == 0 {
				h.union(&shared, &none, rights, next())
			}
			h.union((*row)(table), &shared, rights, next())
			table = table[len(row{}):]
		}
	}
}

// reached returns a bit for each node that some right quarter reaches. The others would add nothing.
func (h *half) reached() []uint64 {
	nodes := len(h.start)
	reached := make([]uint64, nodes/64)
	for node := range nodes {
		for i := node * len(row{}); i < len(h.rights); i += nodes * len(row{}) {
			if *(*row)(h.rights[i:]) != (row{}) {
				reached[node/64] |= 1 << (node % 64)
				break
			}
		}
	}
	return reached
}

// listNodes lists, for each group of left quarters, the wanted nodes that they all reach, and then each one's others.
func (h *half) listNodes(lefts int, wanted []uint64) {
	h.nodes, h.ends = h.nodes[:0], append(h.ends[:0], 0)
	shared := make([]uint64, len(wanted))
	for l := range lefts {
		squares := h.lefts[l/bitmapLanes*len(h.start)+l%bitmapLanes/8:]
		if l%group == 0 {
			for w := range wanted {
				of := squares[64*w][l%8:][:group] // If there are fewer lefts, the other lanes repeat them.
				shared[w] = wanted[w] & of[0] & of[1] & of[2] & of[3]
				h.nodes = appendBits(h.nodes, 64*w, shared[w])
			}
			h.ends = append(h.ends, len(h.nodes))
		}
		for w := range wanted {
			h.nodes = appendBits(h.nodes, 64*w, wanted[w]&squares[64*w][l%8]&^shared[w])
		}
		h.ends = append(h.ends, len(h.nodes))
	}
}

// signatures sets, for each bundle of bitmap k, a bit for each of the first n tables that has it.
func (h *half) signatures(out *square, k, n int) {
	h.gather(out, h.served[:n], k)
	clear(out[n:])
	h.transpose(out)
}
