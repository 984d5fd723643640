package seam

import (
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/cpu"
	"eden/internal/oracle"
	"eden/life"
)

func TestKernels(t *testing.T) {
	for _, kernel := range Kernels() {
		t.Run(kernel.String(), func(t *testing.T) { checkKernel(t, kernel) })
	}
}

// The definitions are too slow for full sets, so there the portable kernel stands in for them.
func TestKernelsAgreeOnSetsOfAnyDensity(t *testing.T) {
	for _, kernel := range Kernels() {
		if kernel.Kernel == cpu.Portable {
			continue
		}
		r := rand.New(rand.NewPCG(3, 4))
		for h := minHeight; h <= MaxHeight; h++ {
			rule := oracle.RandomHensel(r)
			fast, plain := NewSweep(rule, h, kernel), NewSweep(rule, h, portableKernel())
			for round := range 300 {
				got := randomWords(r, 3*fast.words, round%6)
				want, under, x := slices.Clone(got), Seam{r.Uint64(), r.Uint64()}, r.IntN(MaxWidth)
				var target Column
				for j := range h {
					target = target.with(j, life.Cell(r.IntN(cellValues)))
				}
				run := func(s *Sweep, words []uint64) (before, after int, meets bool) {
					left, set, right := words[:s.words], words[s.words:][:s.words], words[2*s.words:]
					before = s.Count(words)
					s.Step(set, set, under, x, target)
					after, meets = s.Count(set), s.Meets(set, left)
					s.UniteBoth(left, set, right)
					s.Unite(right, set)
					return before, after, meets
				}
				a, b, c := run(fast, got)
				if d, e, f := run(plain, want); a != d || b != e || c != f || !slices.Equal(got, want) {
					t.Fatalf("%s differs at height %d, rule %s, round %d", kernel, h, rule, round)
				}
			}
		}
	}
}

func TestKernelsMeetInEveryBit(t *testing.T) {
	for _, kernel := range Kernels() {
		for bit := range 12 * 64 {
			one, rest := make([]uint64, 12), slices.Repeat([]uint64{^uint64(0)}, 12)
			one[bit/64] = 1 << (bit % 64)
			rest[bit/64] ^= one[bit/64]
			if !kernel.Meets(one, one) || kernel.Meets(one, rest) {
				t.Fatalf("%s is wrong about bit %d", kernel, bit)
			}
		}
	}
}

// checkKernel holds each loop of a kernel to its definition.
func checkKernel(t *testing.T, kernel *Kernel) {
	r := rand.New(rand.NewPCG(1, 2))
	for h := minHeight; h <= MaxHeight; h++ {
		for _, rule := range []life.Rule{life.Conway, oracle.RandomHensel(r)} {
			if err := checkSweep(r, NewSweep(rule, h, kernel), 24); err != nil {
				t.Errorf("height %d, rule %s: %v", h, rule, err)
			}
		}
	}
	for h := range MaxHeight {
		for a, round := newAutomaton(oracle.RandomHensel(r), h, kernel), 0; round < 12; round++ {
			if err := a.SelfTest(r); err != nil {
				t.Errorf("height %d: %v", h, err)
			}
		}
	}
	if err := errors.Join(checkLanes(r, kernel), checkBitmaps(r, kernel.Bitmaps)); err != nil {
		t.Error(err)
	}
}
