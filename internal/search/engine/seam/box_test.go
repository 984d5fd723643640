package seam

import (
	"math/rand/v2"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/plan"
	"eden/life"
	"eden/symmetry"
)

// A job is a random space, cut so that it has the given height.
type job struct {
	*Box
	space *symmetry.Space
	rule  life.Rule
}

func randomJob(r *rand.Rand, width, height, bits int, groups ...symmetry.Group) job {
	turned, g := r.IntN(2) == 0, groups[r.IntN(len(groups))]
	if g.Fits(width, height) != nil {
		width = height
	}
	if turned {
		width, height = height, width
	}
	space, rule, kernels := oracle.RandomSpace(r, width, height, g, bits), oracle.RandomRule(r), Kernels()
	if max(width, height) > 8 && r.IntN(2) == 0 {
		rule = life.Conway // Under most others, no large pattern has a predecessor.
	}
	return job{NewBox(rule, space, plan.NewCut(space.Template(), turned), kernels[r.IntN(len(kernels))]), space, rule}
}

// tally counts the answers that a test has seen, so that it is known to see both.
type tally map[bool]int

func (c tally) need(t *testing.T, least int) {
	t.Helper()
	if c[true] < least || c[false] < least {
		t.Errorf("the test is lopsided: %v", c)
	}
}

func TestServesMatchesBruteForce(t *testing.T) {
	r, seen := rand.New(rand.NewPCG(3, 4)), tally{}
	for range 150 {
		j := randomJob(r, 1+r.IntN(4), 1+r.IntN(14), 20, symmetry.None, symmetry.Vertical, symmetry.HalfTurn)
		state := oracle.RandomState(r, j.space)
		seams := append(j.Beam(state, 1), Seam{r.Uint64(), r.Uint64()})
		for _, s := range seams {
			target := j.space.Pattern(state)
			pinned := life.NewPattern(target.Width()+2, target.Height()+2)
			for cell := range (j.Width + 2) * (j.Height + 2) {
				x, y := cell%(j.Width+2), cell/(j.Width+2)
				value := life.Free
				if row := y - j.Height/2; row == 0 || row == 1 {
					value = life.Cell([]uint64{s.Near, s.Far}[row] >> x & 1)
				}
				x, y = j.Turn(x, y)
				pinned.Set(x, y, value)
			}
			want := oracle.Precede(j.rule, target, pinned)
			seen[want]++
			if j.Serves(s, state) != want || j.Serves(j.SeamOf(pinned), state) != want {
				t.Fatalf("%s, %q, seam %x: want %v", j.rule, target.Rows(), s, want)
			}
		}
	}
	seen.need(t, 50)
}

func TestBeamsFindOnlySeamsThatServe(t *testing.T) {
	r, twins := rand.New(rand.NewPCG(5, 6)), tally{}
	for range 300 {
		j := randomJob(r, 1+r.IntN(12), 1+r.IntN(14), 30, symmetry.Groups()...)
		state, open := oracle.RandomState(r, j.space), symmetry.LowBits(min(3, j.space.Bits()))
		for _, beam := range []func(symmetry.State, int) []Seam{j.Beam, j.TurnBeam} {
			for _, s := range beam(state, 6) {
				if !j.Serves(s, state) {
					t.Fatalf("%s, %q: seam %x does not serve", j.rule, j.space.Pattern(state).Rows(), s)
				}
				twin := j.IsTwin(s, state, open)
				twins[twin]++
				for low := range open.Lo + 1 {
					if other := state.AndNot(open).Or(symmetry.State{Lo: low}); twin && j.Top.Serves(s, other) != j.Serves(s, other) {
						t.Fatalf("%s, %q: seam %x is no twin", j.rule, j.space.Pattern(other).Rows(), s)
					}
				}
			}
		}
	}
	twins.need(t, 100)
}

func TestSlicerAndTesterMatchServes(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	for h := 1; h <= MaxHeight; h++ {
		seen := tally{}
		for round := 0; round < 8 || round < 200 && min(seen[true], seen[false]) < 500; round++ {
			j := randomJob(r, 1+r.IntN(10), 2*h-r.IntN(2), 40, symmetry.Groups()...)
			n := min(r.IntN(15), j.space.Bits())
			for _, half := range []*Half{j.Top, j.Bottom} {
				slicer, tester := j.NewSlicer(half, n), half.NewTester(n)
				for range 2 { // Each must forget the last seam.
					state := oracle.RandomState(r, j.space)
					s := append(j.Beam(state, 2), Seam{})[0]
					compareSifts(t, r, half, slicer, tester, s, state.AndNot(symmetry.LowBits(n)), n, seen)
				}
			}
		}
		seen.need(t, 500)
	}
}

func compareSifts(
	t *testing.T, r *rand.Rand, half *Half, slicer *Slicer, tester *Tester,
	s Seam, first symmetry.State, n int, seen tally,
) {
	tester.Pin(s, first)
	some := slicer.Pin(s, first)
	for range 8 {
		var served Lanes
		block := r.Uint64N(1<<n) >> LaneBits
		if some {
			slicer.Served(&served, block)
		}
		for range 24 {
			lane := r.Uint64N(1 << min(n, LaneBits))
			low := block<<LaneBits | lane
			want := half.Serves(s, first.Or(symmetry.State{Lo: low}))
			seen[want]++
			if sliced, tested := served[lane/64]>>(lane%64)&1 != 0, tester.Serves(low); sliced != want || tested != want {
				t.Fatalf("height %d, state %d of 2^%d: the slicer says %v and the tester %v; want %v",
					half.height, low, n, sliced, tested, want)
			}
		}
	}
}
