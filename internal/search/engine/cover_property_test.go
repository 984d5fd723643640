package engine

import (
	"bytes"
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/verify"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

// randomCover returns a plan for a template with so many open cells at most,
// whose halves' bits are in any order.
func randomCover(t *testing.T, random *rand.Rand, rule life.Rule, width, height, open int) *plan.Plan {
	t.Helper()
	group, rows := symmetry.Group(random.IntN(3)), make([][]byte, height)
	for y := range rows {
		rows[y] = make([]byte, width)
	}
	for _, cell := range random.Perm(width * height) {
		if rows[cell/width][cell%width] != 0 {
			continue
		}
		mark := "OO..?"[random.IntN(5)]
		open--
		if open >= 0 {
			mark = '+'
		}
		for _, transform := range group.Transforms() {
			x, y := transform.Cell(cell%width, cell/width, width, height)
			rows[y][x] = mark
		}
	}
	template, err := symmetry.ReadTemplate(strings.NewReader(string(bytes.Join(rows, []byte("\n")))))
	if err != nil {
		t.Fatal(err)
	}
	p := layOut(template, group, rule, "cover")
	record, bottom := p.Record(), p.BottomBits()
	bottoms, tops := random.Perm(bottom), random.Perm(p.TileBits-bottom)
	for cell, bit := range record.Order {
		if bit >= bottom && bit < p.TileBits {
			record.Order[cell] = bottom + tops[bit-bottom]
		} else if bit >= 0 && bit < bottom {
			record.Order[cell] = bottoms[bit]
		}
	}
	if p, err = plan.Restore(record); err != nil {
		t.Fatal(err)
	}
	return p
}

// uncovered returns the low bits of the states of a tile that some seams leave.
func uncovered(t *testing.T, p *plan.Plan, tile uint64, seams []byte) []uint64 {
	t.Helper()
	states, err := verify.NewTileChecker(p).Uncovered(t.Context(), tile, seams, plan.MaxGardens)
	if err != nil {
		t.Fatal(err)
	}
	return states
}

// coverTile scans the first tile from some tile on that stands for its images,
// and checks that its certificate leaves exactly its Gardens.
func coverTile(
	t *testing.T, p *plan.Plan, kernel *seam.Kernel, tile uint64,
) (certificate plan.Certificate, gardens []uint64) {
	t.Helper()
	for tile %= p.Tiles().End; p.TileImages(tile) == 0; {
		tile = (tile + 1) % p.Tiles().End
	}
	result := plan.NewResult(tile)
	if err := newScanner(p, kernel).Extend(t.Context(), result); err != nil {
		t.Fatal(err)
	}
	for _, g := range result.Gardens {
		gardens = append(gardens, g.State.Lo&(1<<p.TileBits-1))
	}
	slices.Sort(gardens)
	if left := uncovered(t, p, tile, result.Certificates[0].Seams); !slices.Equal(left, gardens) {
		t.Fatalf("%+v, tile %d: %d Gardens, but the certificate leaves %d states", p.Record(), tile, len(gardens), len(left))
	}
	return result.Certificates[0], gardens
}

func TestCoverMatchesTheSolver(t *testing.T) {
	random, kernels, mixed := rand.New(rand.NewPCG(1, 1)), seam.Kernels(), 0
	for i := range 160 {
		rule := life.Rule{Birth: uint16(random.IntN(512)), Survival: uint16(random.IntN(512))}
		if i%4 != 0 { // Few random rules have Gardens this small.
			rule = mustParseRule(t, []string{"B3/S", "B2/S", "B1/S1", "B0/S8", "B5678/S45678"}[i%5])
		}
		p := randomCover(t, random, oracle.MaybeVary(random, rule), 1+random.IntN(5), 1+random.IntN(9), random.IntN(14))
		certificate, got := coverTile(t, p, kernels[i%len(kernels)], random.Uint64())
		var want []uint64
		for low := range uint64(1) << p.TileBits {
			pattern := p.Pattern(p.First(certificate.Tile).Or(symmetry.State{Lo: low}))
			result, err := preimage.Check(t.Context(), p.Rule, pattern, preimage.Options{Workers: 1})
			if err != nil {
				t.Fatal(err)
			}
			if result.Verdict == preimage.Garden {
				want = append(want, low)
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("%+v, tile %d: got Gardens %v, want %v", p.Record(), certificate.Tile, got, want)
		}
		if len(want) > 0 && len(want) < 1<<p.TileBits {
			mixed++
		}
	}
	if mixed < 8 {
		t.Errorf("only %d tiles had both Gardens and other states", mixed)
	}
}

// These tiles are too large for the solver, and large enough for bundles, a
// backlog and more than one page of seams. The checker shares no code with the cover.
func TestCoverMatchesTheChecker(t *testing.T) {
	random, kernels, withGardens, mostSeams := rand.New(rand.NewPCG(2, 2)), seam.Kernels(), 0, 0
	for i := range 12 {
		rule := mustParseRule(t, []string{"B147/S16", "B7/S25", "B3/S23", "B3/S12345"}[i%4])
		p := randomCover(t, random, rule, 6+random.IntN(2), 6+random.IntN(2), 26+random.IntN(5))
		certificate, gardens := coverTile(t, p, kernels[i/4%len(kernels)], random.Uint64())
		withGardens, mostSeams = withGardens+min(len(gardens), 1), max(mostSeams, len(certificate.Seams)/p.SeamBytes())
	}
	if withGardens == 0 || mostSeams <= 40 {
		t.Errorf("%d tiles had Gardens, and the most seams were %d", withGardens, mostSeams)
	}
}

func mustParseRule(t *testing.T, text string) life.Rule {
	t.Helper()
	rule, err := life.ParseRule(text)
	if err != nil {
		t.Fatal(err)
	}
	return rule
}

func chosen(t *testing.T, width, height int, g symmetry.Group, rule, engine string) *plan.Plan {
	t.Helper()
	return layOut(must(symmetry.Box(width, height)), g, mustParseRule(t, rule), engine)
}

func TestCertificateFailsWithoutItsLastSeam(t *testing.T) {
	for _, p := range []*plan.Plan{
		chosen(t, 8, 8, symmetry.None, "Life", "cover"),
		chosen(t, 10, 8, symmetry.Vertical, "Life", "cover"),
	} {
		// These tiles end with a seam for a state that all the others miss.
		certificate, gardens := coverTile(t, p, seam.Kernels()[0], 700)
		left := uncovered(t, p, certificate.Tile, certificate.Seams[:len(certificate.Seams)-p.SeamBytes()])
		if len(gardens) > 0 || len(left) == 0 {
			t.Errorf("%s: %d Gardens, and %d states uncovered without the last seam", p, len(gardens), len(left))
		}
	}
}

func TestCoverHeedsItsContext(t *testing.T) {
	p := chosen(t, 8, 8, symmetry.None, "Life", "cover")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	engine := newScanner(p, seam.Kernels()[0])
	cancel()
	if p.TileImages(p.TileOf(symmetry.LowBits(64))) == 0 {
		t.Fatal("the tile of live cells is its own largest image")
	}
	if _, err := engine.scan(ctx, p.TileOf(symmetry.LowBits(64)), nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestChoose(t *testing.T) {
	for _, c := range []struct {
		width, height int
		group         symmetry.Group
		rule          string
		want          string
	}{
		{8, 8, symmetry.None, "Life", "cover"},
		{8, 10, symmetry.Horizontal, "Life", "cover"},
		{6, 6, symmetry.None, "B7/S25", "cover"},
		{6, 6, symmetry.None, "B2/S", "sieve"}, // dense
		{4, 4, symmetry.None, "Life", "sieve"}, // tiny
		{9, 8, symmetry.None, "Life", "cover"}, // in pieces
		{8, 8, symmetry.HalfTurn, "Life", "sieve"},
		{15, 15, symmetry.Full, "Life", "sat"},
	} {
		if p := chosen(t, c.width, c.height, c.group, c.rule, Auto); p.Engine != c.want {
			t.Errorf("%s: got the %s, want the %s", p, p.Engine, c.want)
		}
	}
}
