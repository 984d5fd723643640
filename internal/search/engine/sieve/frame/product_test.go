package frame

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/search/engine/seam"
	"eden/life"
	"eden/symmetry"
)

func randomLanes(r *rand.Rand, count int) (lanes Lanes) {
	for range count {
		lanes[r.IntN(len(lanes))] |= 1 << r.IntN(64)
	}
	return lanes
}

func TestBatchesTakeEachLaneOnce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		all := randomLanes(r, 1<<r.IntN(13))
		var taken Lanes
		for rest, p := all, new(batch); rest != (Lanes{}); {
			p.take(&rest)
			if p.all == 0 {
				t.Fatal("a batch took no lane")
			}
			for i, lanes := range p.scatter(p.all) {
				if taken[i]&lanes != 0 {
					t.Fatalf("lanes %x of word %d were taken twice", taken[i]&lanes, i)
				}
				taken[i] |= lanes
			}
		}
		if taken != all {
			t.Fatalf("took %x of %x", taken, all)
		}
	}
}

// The product skips the rims that a word can spare, and must still give each arc what the
// corner's table gives all its rims.
func TestProductMatchesTheCorner(t *testing.T) {
	r, f := rand.New(rand.NewPCG(2, 2)), frameOf(t, 13) // An odd side has no images among its arcs.
	s, g, open := &f.sliced, &f.graph, 0
	for range 12 {
		state := symmetry.State{Lo: r.Uint64N(1 << f.space.Bits())}
		f.goal.centre = &f.centres[f.centre(state)]
		f.candidates.start(f.load(state))
		g.reset()
		for round := range 40 { // Most batches are of a few lanes, which leave some junctions no rim.
			arms := 16 << (round / 10)
			lanes := randomLanes(r, 1<<r.IntN(7))
			s.batch.take(&lanes)
			f.candidates.choose(arms)
			if !g.build(&f.candidates) || !s.label(g) {
				t.Fatalf("a graph of %d arms is too large", arms)
			}
			if want := arcsByDefinition(s.product.dense.corner, g, &s.batch); !slices.Equal(s.arcs, want) {
				t.Fatalf("state %x, %d arms: the %d arcs differ from the %d wanted", state.Lo, arms, len(s.arcs), len(want))
			}
			open += len(s.arcs)
		}
	}
	if open == 0 {
		t.Fatal("no graph had an arc")
	}
}

func arcsByDefinition(c *corner, g *graph, lanes *batch) (arcs []arc) {
	allowed := func(junction int, along0, along1 []uint8) (word uint64) {
		if mirrored(junction) > junction {
			junction, along0, along1 = mirrored(junction), along1, along0
		}
		for _, piece := range lanes.pieces {
			w, columns := &c.tables[junction].words[piece.word], &c.tables[mirrored(junction)].words[piece.word].kind
			for _, u := range along0 {
				numbers, words := w.split(w.row(u))
				for _, v := range along1 {
					word |= bits.RotateLeft64(words[numbers[columns[v]]]&piece.lanes, piece.turn)
				}
			}
		}
		return word
	}
	for junction, lastFan := range g.lastFan {
		for place, i := range lastFan {
			for ; i != none; i = g.fans[i].previous {
				for _, h := range g.heads[g.fans[i].start:g.fans[i].end] {
					own, other := g.factors[0].antichains[junction], g.factors[1].antichains[mirrored(junction)]
					if word := allowed(junction, own[place], other[h.antichain]); word != 0 {
						arcs = append(arcs, arc{word, g.fans[i].arm, h.arm})
					}
				}
			}
		}
	}
	return arcs
}

func TestUnions(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for _, sweeps := range seam.Kernels() {
		if err := unionFor(sweeps).selfTest(r); err != nil {
			t.Errorf("%s: %v", sweeps.String(), err)
		}
	}
}

func frameOf(t *testing.T, side int) *Frame {
	t.Helper()
	box, err := symmetry.Box(side, side)
	if err != nil {
		t.Fatal(err)
	}
	space, err := symmetry.NewSpace(box, symmetry.Full, func(x, y int) int { // The corners have the lowest bits.
		return -max(min(x, side-1-x), min(y, side-1-y))
	})
	if err != nil {
		t.Fatal(err)
	}
	return New(life.Conway, space, seam.Kernels()[0])
}
