package cover

import (
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/life"
	"eden/symmetry"
)

// entered returns the cover of a box in Life, that has entered a tile.
func entered(t *testing.T, width, height int, g symmetry.Group, kernel *seam.Kernel) *Cover {
	t.Helper()
	template, err := symmetry.Box(width, height)
	if err != nil {
		t.Fatal(err)
	}
	p, err := Engine{}.Layout(plan.Job{Template: template, Group: g, Rule: life.Conway})
	if err != nil {
		t.Fatal(err)
	}
	c := newCover(p, kernel, new(meter.Meter))
	c.enter(p.Tiles().Len() / 3)
	return c
}

// Halves of the largest size have no brute force, so this holds samples of
// their tables, and of their members, against single sweeps.
func TestTablesOfLargeHalves(t *testing.T) {
	random, kernels := rand.New(rand.NewPCG(1, 1)), seam.Kernels()
	for i, box := range []struct {
		width, height int
		group         symmetry.Group
	}{
		{9, 8, symmetry.None}, {8, 8, symmetry.None}, {7, 7, symmetry.None}, {9, 7, symmetry.None},
		{13, 7, symmetry.Vertical}, {11, 4, symmetry.None}, {12, 6, symmetry.Horizontal},
	} {
		c := entered(t, box.width, box.height, box.group, kernels[i%len(kernels)])
		c.effort.seams = 3
		if err := c.seed(t.Context()); err != nil {
			t.Fatal(err)
		}
		for _, s := range c.sides() {
			served, missed := 0, 0
			for range 200 {
				bundle := random.Uint32N(1 << s.bundleBits)
				for i, by := range c.seams {
					var members uint32
					for member := range uint32(1) << s.memberBits {
						members |= uint32(oneIf(s.serves(by, bundle<<s.memberBits|member))) << member
					}
					whole := members == 1<<(1<<s.memberBits)-1
					signed := s.sign(int(bundle/blockBundles), len(c.seams))[bundle%blockBundles]>>i&1 == 1
					if signed && !whole || members != c.servedMembers(s, s.members(bundle, len(c.seams)), i) {
						t.Fatalf("%s: seam %d serves members %b of bundle %d; signed: %t", c.plan, i, members, bundle, signed)
					}
					served, missed = served+oneIf(whole), missed+oneIf(whole && !signed)
				}
			}
			if served == 0 || missed > served/10 {
				t.Errorf("%s: the tables miss %d of %d served bundles", c.plan, missed, served)
			}
		}
	}
}

// The tables here are random, so that many pairs of every grade are left. In every
// other round there are too many hard bundles to list at once.
func TestSplitAllLeavesExactlyTheDisjointPairs(t *testing.T) {
	const bundles = 1 << 12
	random, kernels := rand.New(rand.NewPCG(2, 2)), seam.Kernels()
	for round, n := range []int{0, 1, 2, 5, 8, 13, 24, 39, 63, 64} {
		c := entered(t, 6, 6, symmetry.None, kernels[round%len(kernels)])
		var signatures [2][bundles]uint64
		for i, s := range c.sides() {
			for bundle := range signatures[i] {
				share := 0.1 + 0.9*random.Float64()
				for k := range n {
					bit := uint64(oneIf(random.Float64() < share))
					s.table(k)[bundle/blockBundles][bundle%8] |= bit << (bundle / 8 % 64)
					signatures[i][bundle] |= bit << k
				}
			}
		}
		left, g := new([bundles][bundles]uint8), &c.grader
		g.n, g.most, g.spend = n, []int{maxHard, 500}[round%2], func(int) error { return nil }
		g.left = func(as []uint32, b uint32, swapped bool) error {
			for _, a := range as {
				if swapped {
					left[b][a]++
				} else {
					left[a][b]++
				}
			}
			return nil
		}
		sides, swapped := c.sides(), round/2%2
		if err := g.splitAll(sides[swapped], sides[1-swapped], swapped == 1); err != nil {
			t.Fatal(err)
		}
		for top := range left {
			for bottom, times := range &left[top] {
				if want := oneIf(signatures[0][top]&signatures[1][bottom] == 0); int(times) != want {
					t.Fatalf("%d seams: pair %d, %d is left %d times, want %d", n, top, bottom, times, want)
				}
			}
		}
	}
}

// The backlog must keep exactly the pairs that a table does not serve, and give their numbers back.
func TestTheBacklogDropsOnlyServedPairs(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	c := entered(t, 6, 6, symmetry.None, seam.Kernels()[0])
	for _, s := range c.sides() {
		copy(s.table(0), randomLanes(random, s.blocks()))
	}
	var want []pair
	for i := range 4000 {
		p, swapped := pair{random.Uint32N(1 << c.top.bundleBits), random.Uint32N(1 << c.bottom.bundleBits)}, i%2
		if err := c.postpone(t.Context(), p[swapped:][:1], p[1-swapped], swapped == 1); err != nil {
			t.Fatal(err)
		}
		if p.servedBy(c.top.table(0), c.bottom.table(0)) == 0 {
			want = append(want, p)
		}
	}
	if dropped := c.dropServed(0); dropped == 0 || !slices.Equal(numbered(c.backlog), want) {
		t.Errorf("%d pairs were dropped and %d kept, want %d kept", dropped, len(c.backlog), len(want))
	}
}
