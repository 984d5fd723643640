package plan_test

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"eden/gray"
	"eden/internal/oracle"
	"eden/internal/search/plan"
	"eden/life"
	"eden/symmetry"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// Whatever the order of its bits and the size of its tiles, a plan must account
// for each state once, and come back the same from a checkpoint.
func TestTilesPartitionAnySpace(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for i := range 200 {
		side := 2 + r.IntN(4)
		space := oracle.RandomSpace(r, side, side, symmetry.Groups()[i%9], r.IntN(11))
		p := must(plan.New(space, life.Conway, "sieve", plan.NewCut(space.Template(), i%2 == 0), r.IntN(space.Bits()+1)))
		if back := must(plan.Restore(p.Record())); !reflect.DeepEqual(back.Record(), p.Record()) {
			t.Fatalf("%+v came back as %+v", p.Record(), back.Record())
		}
		weights := map[uint64]int64{}
		for low := range uint64(1) << p.Bits() {
			state := symmetry.State{Lo: low}
			tile := p.TileOf(state)
			if p.First(tile) != state.AndNot(symmetry.LowBits(p.TileBits)) || !p.Tiles().Contains(tile) {
				t.Fatalf("%+v: state %d is not in its tile %d", p.Record(), low, tile)
			}
			largest, _ := p.Class(plan.Garden{State: state})
			weights[p.TileOf(largest.State)]++
		}
		for tile := range p.Tiles().End {
			if got := p.Weight(gray.Range{First: tile, End: tile + 1}); got.Cmp(big.NewInt(weights[tile])) != 0 {
				t.Fatalf("%+v: tile %d weighs %v, want %d", p.Record(), tile, got, weights[tile])
			}
		}
	}
}

func TestProductsWeighWholeTiles(t *testing.T) {
	for _, size := range [][2]int{{4, 4}, {5, 4}, {3, 5}, {4, 6}} {
		test := plan.SelfTest{Width: size[0], Height: size[1], Rule: "Life", TileBits: size[0] * (size[1] - 2)}
		p := must(test.Plan(plan.ProductEngine))
		scanned := 0
		for tile := range p.Tiles().End {
			scanned += min(p.TileImages(tile), 1)
		}
		if weight := p.Weight(p.Tiles()); weight.Cmp(p.States()) != 0 || uint64(scanned) == p.Tiles().End {
			t.Errorf("%s: %d tiles stand for %v states, want fewer than all for %v", p, scanned, weight, p.States())
		}
	}
}

func TestDamagedRecordsAreRefused(t *testing.T) {
	sound := must(plan.SelfTest{Width: 4, Height: 4, Rule: "Life", TileBits: 8}.Plan(plan.ProductEngine))
	for name, spoil := range map[string]func(*plan.Record){
		"a bit twice":          func(r *plan.Record) { r.Order[0] = r.Order[1] },
		"a cell with no bit":   func(r *plan.Record) { r.Order[0] = -1 },
		"a short order":        func(r *plan.Record) { r.Order = r.Order[1:] },
		"negative tiles":       func(r *plan.Record) { r.TileBits = -1 },
		"tiles past the space": func(r *plan.Record) { r.TileBits = 17 },
		"another symmetry":     func(r *plan.Record) { r.Symmetry = "90" },
		"no rule":              func(r *plan.Record) { r.Rule = "B9" },
		"mixed halves":         func(r *plan.Record) { r.Order[0], r.Order[15] = r.Order[15], r.Order[0] },
	} {
		r := sound.Record()
		r.Order = append([]int(nil), r.Order...)
		spoil(&r)
		if second(plan.Restore(r)) == nil {
			t.Errorf("%s: the record was taken", name)
		}
	}
}

func TestHugeJobsAreOutOfReach(t *testing.T) {
	for _, side := range []int{10, 20} { // Only the first has states that can be numbered.
		job := plan.Job{Template: must(symmetry.Box(side, side)), Rule: life.Conway}
		space, err := job.Space(func(x, _ int) int { return x })
		if err == nil {
			_, err = plan.New(space, job.Rule, "sieve", job.LongCut(), plan.FitTileBits(space, 0))
		}
		if !errors.Is(err, plan.ErrOutOfReach) || !strings.Contains(err.Error(), "more symmetry") {
			t.Errorf("%dx%[1]d: got %v", side, err)
		}
	}
}

func second[T any](_ T, err error) error { return err }

// Whatever bits a product with Prefixes fixes, in whatever order, it must scan each class's largest image.
func TestPrefixesKeepEveryLargestImage(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	box := must(symmetry.Box(4, 4))
	cut, gains := plan.NewCut(box, false), 0
	for range 40 {
		// A cell's part is the centre, the rest of the middle rows, the top or the bottom. Some cells change part.
		parts := []int{2, 2, 2, 2, 1, 0, 0, 1, 1, 0, 0, 1, 3, 3, 3, 3}
		for range r.IntN(3) {
			cell := r.IntN(16)
			parts[cell] = []int{0, 1, 2 + cell/8}[r.IntN(3)]
			parts[cell^3*r.IntN(2)] = parts[cell] // and perhaps its mirror image
		}
		order, tileBits := r.Perm(16), 0
		for cell, part := range parts {
			if part >= 2 {
				parts[cell] = 2 + cell/8
				tileBits++
			}
		}
		space := must(symmetry.NewSpace(box, symmetry.None, func(x, y int) int { return 16*parts[4*y+x] + order[4*y+x] }))
		plain := must(plan.New(space, life.Conway, plan.ProductEngine, cut, tileBits))
		p := must(plan.Restore(must(plan.New(space, life.Conway, plan.PrefixEngine, cut, tileBits)).Record()))
		if weight := p.Weight(p.Tiles()); weight.Cmp(p.States()) != 0 || p.Engine != plan.ProductEngine {
			t.Fatalf("%+v: the weights sum to %v", p.Record(), weight)
		}
		for range 2000 {
			largest, _ := p.Class(plan.Garden{State: symmetry.State{Lo: r.Uint64N(1 << 16)}})
			if p.TileImages(p.TileOf(largest.State)) == 0 {
				t.Fatalf("%+v: state %v is skipped", p.Record(), largest.State)
			}
		}
		for tile := range p.Tiles().End {
			if p.TileImages(tile) == 0 && plain.TileImages(tile) > 0 {
				gains++
				break
			}
		}
	}
	if gains < 10 {
		t.Errorf("prefixes spared tiles in only %d plans", gains)
	}
}
