package sweep

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"eden/internal/base/progress"
	"eden/internal/oracle"
	"eden/life"
)

func mustCount(t testing.TB, rule life.Rule, p *life.Pattern, edge life.Edge, threads int) *big.Int {
	t.Helper()
	count, err := Count(t.Context(), rule, p, edge, threads, progress.NewCounter(nil))
	if err != nil {
		t.Fatal(err)
	}
	return count
}

// childOfSoup has a predecessor, and one cell in eight of it is free.
func childOfSoup(rng *rand.Rand, rule life.Rule, width, height int, edge life.Edge) *life.Pattern {
	p := life.NewPattern(width, height)
	for i := range width * height {
		p.Set(i%width, i/width, life.Cell(rng.IntN(2)))
	}
	p = rule.StepOn(edge, p)
	for range width * height / 8 {
		p.Set(rng.IntN(width), rng.IntN(height), life.Free)
	}
	return p
}

// countByRows adds up big numbers, a whole row at a time.
func countByRows(rule life.Rule, p *life.Pattern, edge life.Edge) *big.Int {
	width, height := p.Width(), p.Height()
	var rows []int // each with the cells beyond its ends
	for row := range 4 << width {
		left, right := row&1, row>>(width+1)
		if edge == life.NoEdge || edge == life.DeadEdge && left+right == 0 ||
			edge == life.Torus && left == row>>width&1 && right == row>>1&1 {
			rows = append(rows, row)
		}
	}
	type state struct{ firstAbove, first, above, middle int }
	counts := map[state]*big.Int{}
	for _, above := range rows {
		for _, middle := range rows {
			if edge == life.Torus {
				counts[state{above, middle, above, middle}] = big.NewInt(1)
			} else if edge == life.NoEdge || above == 0 {
				counts[state{0, 0, above, middle}] = big.NewInt(1)
			}
		}
	}
	for y := range height {
		next := map[state]*big.Int{}
		for s, count := range counts {
			for _, below := range rows {
				fits := true
				for x := 0; x < width && fits; x++ {
					fits = p.At(x, y) == life.Free ||
						rule.Cell(s.above>>x&7|s.middle>>x&7<<3|below>>x&7<<6) == (p.At(x, y) == life.Alive)
				}
				if to := (state{s.firstAbove, s.first, s.middle, below}); fits && next[to] == nil {
					next[to] = new(big.Int).Set(count)
				} else if fits {
					next[to].Add(next[to], count)
				}
			}
		}
		counts = next
	}
	total := new(big.Int)
	for s, count := range counts {
		if edge == life.NoEdge || edge == life.DeadEdge && s.middle == 0 ||
			edge == life.Torus && s.above == s.firstAbove && s.middle == s.first {
			total.Add(total, count)
		}
	}
	return total
}

func TestCountAgreesWithBigNumbers(t *testing.T) {
	rng, zero, huge := rand.New(rand.NewPCG(15, 1)), 0, 0
	for trial := range 150 {
		rule, edge := oracle.RandomRule(rng), life.Edge(trial%3)
		width, height := 1+rng.IntN(3+trial%10/9), 1+rng.IntN(5)
		if trial%10 == 0 {
			width, height = 2, 120
		}
		p := childOfSoup(rng, rule, width, height, edge)
		if trial%4 == 1 {
			p = childOfSoup(rng, oracle.RandomRule(rng), width, height, edge)
		}
		got, want := mustCount(t, rule, p, edge, 1+trial%2), countByRows(rule, p, edge)
		if got.Cmp(want) != 0 {
			t.Fatalf("%v, edge %d: got %v, want %v for\n%v", rule, edge, got, want, p)
		}
		if want.Sign() == 0 {
			zero++
		} else if want.BitLen() > 128 {
			huge++
		}
	}
	if zero < 10 || huge < 3 {
		t.Errorf("only %d counts were 0, and %d huge", zero, huge)
	}
}

// Free cells fill every word to the brim, and any one cell splits the parents in two.
func TestCountsOfTallPatternsAddUp(t *testing.T) {
	for _, c := range []struct {
		width, height, cells int
		edge                 life.Edge
	}{{12, 7, 14 * 9, life.NoEdge}, {22, 6, 22 * 6, life.DeadEdge}, {30, 3, 30 * 3, life.Torus}} {
		p, sum := life.NewPattern(c.width, c.height), new(big.Int)
		for i := range c.width * c.height {
			p.Set(i%c.width, i/c.width, life.Free)
		}
		for _, cell := range []life.Cell{life.Dead, life.Alive} {
			p.Set(3, 2, cell)
			sum.Add(sum, mustCount(t, life.Conway, p, c.edge, 2))
		}
		if want := new(big.Int).Lsh(big.NewInt(1), uint(c.cells)); sum.Cmp(want) != 0 {
			t.Errorf("%+v: got %v, want %v", c, sum, want)
		}
	}
}

// In a rule that changes nothing a board is its only parent, however its columns are numbered.
func TestTallestTorus(t *testing.T) {
	still := life.Rule{Survival: 511}
	p := childOfSoup(rand.New(rand.NewPCG(15, 2)), still, 9, maxTorusHeight, life.Torus)
	got, want := mustCount(t, still, p, life.Torus, 2), int64(1)<<(9*maxTorusHeight-p.Defined())
	if got.Cmp(big.NewInt(want)) != 0 {
		t.Errorf("got %v, want %d", got, want)
	}
}

func TestCountStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for edge := range life.DeadEdge + 1 {
		_, err := Count(ctx, life.Conway, life.NewPattern(3, 3), edge, 1, progress.NewCounter(nil))
		if !errors.Is(err, context.Canceled) {
			t.Errorf("edge %d: got %v", edge, err)
		}
	}
}

func BenchmarkCount(b *testing.B) {
	for _, size := range [][2]int{{10, 10}, {100, 6}} {
		p := childOfSoup(rand.New(rand.NewPCG(15, 3)), life.Conway, size[0], size[1], life.NoEdge)
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				mustCount(b, life.Conway, p, life.NoEdge, 1)
			}
		})
	}
}
