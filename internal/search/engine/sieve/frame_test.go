package sieve

import (
	"math/rand/v2"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/engine/sieve/frame"
	"eden/life"
	"eden/symmetry"
)

// hardGardens are the top left quadrants of Gardens of Life that have many others
// around them. The paper's hardest rows are made of such places.
var hardGardens = []struct {
	side     int
	group    symmetry.Group
	quadrant string
}{
	{11, symmetry.QuarterTurn, "O.OOO. .O...O O.O.O. OO.O.O O.OOO. .O.O.O"},
	{13, symmetry.Full, ".O.OOO. O.O.OOO .OOOOOO O.O.O.O OOOOO.. OOO..OO .OOO.OO"},
	{14, symmetry.Full, ".OO.OO. OOO..O. OO.O..O ..OOO.. O..O.O. OO..O.O ..O..OO"},
}

// The Gardens of a hard block are checked by the quadrant, which shares nothing
// with the frame but the rule, and by the solver.
func TestHardBlocksOfLife(t *testing.T) {
	r, kernel, sample := rand.New(rand.NewPCG(3, 3)), seam.Kernels()[0], 120
	if thorough {
		sample = 1 << frame.LaneBits
	}
	for _, hard := range hardGardens {
		p := layOut(must(symmetry.Box(hard.side, hard.side)), hard.group, life.Conway, frame.LaneBits)
		var state symmetry.State
		for y, row := range strings.Fields(hard.quadrant) {
			for x, cell := range row {
				if cell == 'O' {
					state = state.Or(symmetry.Shifted(1, p.Bit(x, y)))
				}
			}
		}
		// What the scanner keeps from the tiles around must do no harm.
		scanner := newSieve(p, kernel, new(meter.Meter))
		for bit := frame.LaneBits; bit < p.Bits(); bit += 2 {
			flip := symmetry.Shifted(1, bit)
			tileGardens(t, scanner, state.Or(flip).AndNot(state.And(flip)))
		}
		gardens := tileGardens(t, scanner, state)
		if _, ok := gardens[state]; !ok {
			t.Fatalf("%s: the known Garden was missed", p)
		}
		quadrant := seam.NewBox(p.Rule, p.Space, p.Cut, kernel).NewQuadrant()
		for i, low := range r.Perm(1 << p.TileBits)[:sample] {
			other := p.First(p.TileOf(state)).Or(symmetry.State{Lo: uint64(low)})
			_, garden := gardens[other]
			if verdict, _ := quadrant.Decide(other, symmetry.State{}); garden != (verdict == seam.Garden) {
				t.Errorf("%s: the quadrant disagrees on %q", p, p.Pattern(other).Rows())
			}
			if (thorough && i < 24 || i < 2) && garden == hasPredecessor(t, p.Rule, p.Pattern(other)) {
				t.Errorf("%s: the solver disagrees on %q", p, p.Pattern(other).Rows())
			}
		}
		if g := gardens[state]; thorough && hasPredecessor(t, p.Rule, p.Part(g.State, g.Core)) {
			t.Errorf("%s: core %q has a predecessor", p, p.Part(g.State, g.Core).Rows())
		}
	}
}

// At every size, the frame must agree with seams on whole tiles. The templates
// leave the corners open, as it needs, and fix or drop most other cells.
func TestFrameMatchesSeams(t *testing.T) {
	r, kernel := rand.New(rand.NewPCG(4, 4)), seam.Kernels()[0]
	for side := 10; side <= 14; side++ {
		for mixed := 0; mixed < 2; {
			rule := must(life.ParseRule([]string{"B3/S012345678", "B3-jq4a/S012-a3-nr45678"}[mixed]))
			rows := strings.Fields(oracle.RandomSpace(r, side, side, symmetry.Full, 8).Template().String())
			for y, row := range rows {
				if open := strings.Repeat("+", frame.Corner); min(y, side-1-y) < frame.Corner {
					rows[y] = open + row[frame.Corner:side-frame.Corner] + open
				}
			}
			template := must(symmetry.ReadTemplate(strings.NewReader(strings.Join(rows, "\n"))))
			p := layOut(template, symmetry.Full, rule, frame.LaneBits+r.IntN(2))
			framed, plain := newSieve(p, kernel, new(meter.Meter)), newSieve(p, kernel, new(meter.Meter))
			state := oracle.RandomState(r, p.Space)
			plain.frame = nil
			if framed.frame == nil {
				t.Fatalf("%q has no frame", rows)
			}
			tileGardens(t, framed, oracle.RandomState(r, p.Space))
			got, want := tileGardens(t, framed, state), tileGardens(t, plain, state)
			for state := range want {
				if _, ok := got[state]; !ok {
					t.Fatalf("the frame missed Garden %q", p.Pattern(state).Rows())
				}
			}
			if len(got) != len(want) {
				t.Fatalf("%q: the frame found %d Gardens, want %d", rows, len(got), len(want))
			}
			mixed += min(len(want), 1<<p.TileBits-len(want), 1)
		}
	}
}
