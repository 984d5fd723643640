package sieve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// The templates have fixed and missing cells, and the lanes need not all be used.
func TestPackedStatesMatchSweepsOnEveryKernel(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	kernels := seam.Kernels()
	for height := 1; height <= 2*maxPackedHeight; height++ {
		var served, missed int
		for round := 0; round < 6 || min(served, missed) < 300; round++ {
			if round == 300 {
				t.Fatalf("height %d: the test is lopsided: %d served and %d missed", height, served, missed)
			}
			rule := oracle.RandomRule(r)
			group := []symmetry.Group{symmetry.None, symmetry.HalfTurn}[r.IntN(2)]
			space := oracle.RandomSpace(r, 1+r.IntN(10), height, group, 40)
			box := seam.NewBox(rule, space, plan.NewCut(space.Template(), false), kernels[round%len(kernels)])
			s := newSifter(box, min(r.IntN(seam.MaxTileBits+1), space.Bits()))
			for try := range 4 { // Each half must forget the last seam.
				half := &s.halves[try%2]
				half.packAbove = -1
				state := oracle.RandomState(r, space)
				s.first = state.AndNot(symmetry.LowBits(s.bits))
				s.seam = append(box.Beam(state, 2), seam.Seam{})[0]
				lows := make([]uint64, len(s.lows)>>r.IntN(4)-r.IntN(2)*r.IntN(64))
				for lane := range lows {
					lows[lane] = r.Uint64N(1 << s.bits)
				}
				want := slices.DeleteFunc(slices.Clone(lows), func(low uint64) bool {
					return !half.Serves(s.seam, s.first.Or(symmetry.State{Lo: low}))
				})
				served += len(want)
				missed += len(lows) - len(want)
				if got := s.servedIn(half, lows); !slices.Equal(got, want) {
					t.Fatalf("%q under %v, half %d: got %v, want %v", space.Template(), rule, try%2, got, want)
				}
			}
		}
	}
}
