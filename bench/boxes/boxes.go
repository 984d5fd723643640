package main

import (
	"cmp"
	"fmt"
	"slices"

	"eden/symmetry"
)

// The smallest known orphan fits 8x12, and boxes of height 4 are reported to hold none.
const recordArea, leastSide = 96, 5

// A box is one job. It is at least as wide as it is high.
type box struct {
	width, height int
	group         symmetry.Group
	seconds       float64 // on one core, as estimated
}

func (b box) size() string   { return fmt.Sprintf("%dx%d", b.width, b.height) }
func (b box) String() string { return b.size() + "-" + b.group.String() }

// candidates lists the boxes that would break the record, the smallest first.
func candidates() (boxes []box) {
	for area := leastSide * leastSide; area < recordArea; area++ {
		for height := leastSide; height*height <= area; height++ {
			for _, g := range symmetry.Groups() {
				// In a square, h is v on its side.
				width := area / height
				if area%height == 0 && g.Fits(width, height) == nil && (width != height || g != symmetry.Horizontal) {
					boxes = append(boxes, box{width: width, height: height, group: g})
				}
			}
		}
	}
	return boxes
}

// contains reports whether every pattern of a smaller box, as it lies or on its
// side, is part of a pattern of b. A symmetry binds the two to one centre.
func (b box) contains(small box) bool {
	turned := box{width: small.height, height: small.width, group: small.group}
	switch small.group {
	case symmetry.Horizontal:
		turned.group = symmetry.Vertical
	case symmetry.Vertical:
		turned.group = symmetry.Horizontal
	}
	return b.containsUpright(small) || b.containsUpright(turned)
}

func (b box) containsUpright(small box) bool {
	spareX, spareY := b.width-small.width, b.height-small.height
	if spareX < 0 || spareY < 0 {
		return false
	}
	for _, t := range b.group.Transforms() {
		if !slices.Contains(small.group.Transforms(), t) ||
			t&symmetry.FlipColumns != 0 && spareX%2 != 0 || t&symmetry.FlipRows != 0 && spareY%2 != 0 {
			return false
		}
	}
	return true
}

func anyContains(boxes []box, small box) bool {
	return slices.ContainsFunc(boxes, func(b box) bool { return b.contains(small) })
}

// choose takes boxes, cheapest first, while they fit the budget. One that a
// later choice contains is dropped, which gives its time back.
func choose(boxes []box, budget float64) (chosen []box) {
	slices.SortStableFunc(boxes, func(a, b box) int { return cmp.Compare(a.seconds, b.seconds) })
	for _, b := range boxes {
		kept, total := slices.DeleteFunc(slices.Clone(chosen), b.contains), b.seconds
		for _, k := range kept {
			total += k.seconds
		}
		if total <= budget && !anyContains(chosen, b) {
			chosen = append(kept, b)
		}
	}
	return chosen
}
