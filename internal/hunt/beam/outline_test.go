package beam

import (
	"slices"
	"testing"

	"eden/hunt/spec"

	"eden/internal/sweep"
	"eden/life"
	"eden/symmetry"
)

func TestAnOutlineHasThePoolsCornersAndCostsAboutTheParent(t *testing.T) {
	const height = 9
	hunter := must(New(job("B3/S23", height, spec.Defined))).Hunter(1, 0)
	parent := &find{line: make(line, 11)}
	parent.line[9].Free = 0b110000001
	parent.line[10].Free = 0b111100111
	parent.cost = costOf(hunter.job, parent.line)
	learned, others := 0, map[uint16]bool{}
	for trial := range 400 {
		s := &strain{mirror: trial%4 == 0, pool: pool{parent}}
		shape := hunter.outline(&plan{parent: parent, strain: s, stumps: []line{parent.line[:4]}})
		if spare := parent.cost - priceOfAll(hunter.job, shape); spare < -height/2 || spare > 2*height {
			t.Fatalf("%v leaves %d cells for the last column", shape, spare)
		}
		if s.mirror && !shape.mirrored(height) {
			t.Fatalf("%v is not mirrored", shape)
		}
		last := shape[len(shape)-1].Free
		others[last] = true
		if last == parent.line[9].Free || last == flip(parent.line[9].Free, height) {
			learned++
		}
	}
	if learned < 50 || len(others) < 6 {
		t.Errorf("%d outlines had the pool's corners, among %d kinds", learned, len(others))
	}
}

func TestRowsBecomeAStump(t *testing.T) {
	h := must(New(job("B3/S23", 4, spec.Defined)))
	square := must(life.FromRows("OO.?", "O...", "O.OO", "?..O"))
	parent := &find{line: slices.Concat(line{{}}, sweep.Columns(square), line{{}})}
	hunter, seen := h.Hunter(1, 0), map[symmetry.Transform]bool{}
	for range 50 {
		var p plan
		hunter.cutRows(&p, parent)
		for _, image := range symmetry.Full.Transforms() {
			if slices.Equal(p.stumps[0], sweep.Columns(image.Pattern(square))[:len(p.stumps[0])]) {
				seen[image] = true
			}
		}
	}
	for _, image := range symmetry.Full.Transforms() {
		if transposes := image&symmetry.Transpose != 0; seen[image] != transposes {
			t.Errorf("image %d was a stump: %t", image, seen[image])
		}
	}
}

// Once one line of a level has ended, the others may still end in fewer cells.
func TestEveryLineOfTheLastLevelMayEnd(t *testing.T) {
	hunter := must(New(job("B2/S", 5, spec.Defined))).Hunter(1, 0)
	costFrom := func(stumps ...line) int {
		p := hunter.plan()
		p.stumps, p.width, p.budget = stumps, 3, 1<<16
		return must(hunter.search.run(t.Context(), p, must(hunter.roots(t.Context(), p)))).cost
	}
	var stumps []line
	var costs []int
	for cells := uint16(0); cells < 1<<10 && len(stumps) < 60; cells += 3 {
		stump := line{{Live: cells & 31}, {Live: cells >> 5}}
		if cost := costFrom(stump); cost > 10 && cost != unfinished {
			stumps, costs = append(stumps, stump), append(costs, cost)
		}
	}
	for i, a := range stumps {
		for j, b := range stumps[:i] {
			if got, want := costFrom(a, b), min(costs[i], costs[j]); got != want {
				t.Fatalf("%v and %v together cost %d, and the better alone %d", a, b, got, want)
			}
		}
	}
	if slices.Min(costs) == slices.Max(costs) {
		t.Errorf("all ends cost the same: %v", costs)
	}
}
