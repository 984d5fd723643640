package seam

import "math/bits"

// This file is the Automaton's way to cross a column whose lanes have many values. Every
// pair (a, b) leads to every pair (b, c), so the edges come in bicliques, which a vector
// kernel goes through several times as fast as a list.

// mixShare is the share of all values, as one in so many, above which that pays.
const mixShare = 8

// A biclique is the edges from eight nodes to eight. Each has the mask of the value that it
// gives, named by its first word.
type biclique = struct {
	from, to [8]uint16
	masks    [8][8]uint8 // by to and from
}

func (a *Automaton) mix(out, in []Lanes, s Seam, x int, fromRight bool, variants []Variant, live int) {
	clear(a.masks[:1<<a.height])
	var wanted [2]bool // by the value of cell 0
	for i := range variants {
		value := variants[i].Value | live
		a.masks[value], wanted[value&1] = variants[i].Lanes, true
	}
	direction, near, far := keyOf(s, x, fromRight)
	lists := &a.bicliques[direction][far<<3|near]
	if lists[0] == nil && lists[1] == nil {
		*lists = a.listBicliques(near, far, fromRight)
	}
	for cell, list := range lists {
		if wanted[cell] {
			a.kernel.mix(&out[0], &in[0], &a.masks[0], list)
		}
	}
}

// listBicliques files each under the values that its edges give cell 0. It groups
// columns that agree in their first cells, so from height 4 on that is one value.
func (a *Automaton) listBicliques(near, far int, fromRight bool) (lists [2][]biclique) {
	h, groups := a.height, max(1<<a.height/8, 1)
	column := func(group, i int) int { return int(bits.Reverse8(uint8(8*group+i))) >> (8 - max(h, 3)) & (1<<h - 1) }
	whole := func(column, i int) int { return column<<2 | near>>i&1<<1 | far>>i&1 }
	for n := range groups * groups << h {
		middle, outer, inner := n/groups/groups, n/groups%groups, n%groups
		var q biclique
		var gives [2]bool
		for i := range 64 {
			left, right := column(outer, i%8), column(inner, i/8)
			from, to := left<<h|middle, middle<<h|right
			if fromRight {
				left, right = right, left
				from, to = middle<<h|right, left<<h|middle
			}
			value := a.cells(whole(left, 0), whole(middle, 1), whole(right, 2), h)
			q.from[i%8], q.to[i/8], q.masks[i/8][i%8], gives[value&1] = uint16(from), uint16(to), uint8(value*len(Lanes{})), true
		}
		for cell := range lists {
			if gives[cell] {
				lists[cell] = append(lists[cell], q)
			}
		}
	}
	return lists
}
