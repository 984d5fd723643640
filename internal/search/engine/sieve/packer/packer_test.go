package packer

import (
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/base/bitset"
	"eden/internal/oracle"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

func kernels() []*seam.Kernel {
	return slices.DeleteFunc(seam.Kernels(), func(k *seam.Kernel) bool { return stepFor(k) == nil })
}

func TestKernels(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, sweeps := range kernels() {
		for height := minHeight; height <= MaxHeight; height++ {
			if err := stepFor(sweeps).selfTest(r, 1<<height); err != nil {
				t.Errorf("%s, height %d: %v", sweeps.String(), height, err)
			}
		}
	}
}

// The templates have fixed and missing cells, and the lanes need not all be used.
func TestPackerMatchesSweeps(t *testing.T) {
	r, all := rand.New(rand.NewPCG(2, 2)), kernels()
	for height := 2; height <= 2*MaxHeight; height++ {
		seen := map[bool]int{}
		for round := 0; round < 6 || min(seen[true], seen[false]) < 300; round++ {
			if round == 300 {
				t.Fatalf("height %d: the test is lopsided: %v", height, seen)
			}
			rule, kernel := oracle.RandomRule(r), all[round%len(all)]
			space := oracle.RandomSpace(r, 1+r.IntN(10), height, []symmetry.Group{symmetry.None, symmetry.HalfTurn}[r.IntN(2)], 40)
			box, n := seam.NewBox(rule, space, plan.NewCut(space.Template(), false), kernel), min(r.IntN(maxTileBits+1), space.Bits())
			for i, half := range []*seam.Half{box.Top, box.Bottom} {
				p := New(rule, half, box.Width, (height+i)/2, n, kernel)
				for range 2 { // It must forget the last seam.
					state, lows := oracle.RandomState(r, space), make([]uint64, Capacity>>r.IntN(4)-r.IntN(2)*r.IntN(64))
					by, first := append(box.Beam(state, 2), seam.Seam{})[0], state.AndNot(symmetry.LowBits(n))
					for lane := range lows {
						lows[lane] = r.Uint64N(1 << n)
					}
					served := p.Served(by, first, lows)
					for lane := range Capacity {
						want := lane < len(lows) && half.Serves(by, first.Or(symmetry.State{Lo: lows[lane]}))
						if bitset.Set(served[:]).Has(lane) != want {
							t.Fatalf("%q under %v, half %d, lane %d of %d: want %t", space.Template(), rule, i, lane, len(lows), want)
						}
						if lane < len(lows) {
							seen[want]++
						}
					}
				}
			}
		}
	}
}
