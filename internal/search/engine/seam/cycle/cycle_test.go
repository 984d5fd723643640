package cycle

import (
	"math/rand/v2"
	"testing"

	"eden/internal/oracle"
	"eden/life"
)

// blockOf lays four ends around the centre, each a quarter turn on from the last.
// It fails if they disagree where they overlap.
func blockOf(ends [4]End) (block int, ok bool) {
	known := 0
	for turns, end := range ends {
		for bit := range 4 {
			x, y := bit/2, bit%2
			for range turns {
				x, y = 2-y, x
			}
			place, cell := 3*y+x, int(end)>>bit&1
			if known>>place&1 != 0 && block>>place&1 != cell {
				return 0, false
			}
			known, block = known|1<<place, block|cell<<place
		}
	}
	return block, true
}

func gives(rule life.Rule, block int, cell life.Cell) bool {
	return cell == life.Free || rule.Cell(block) == (cell == life.Alive)
}

func TestCentresMatchTheRule(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 10 {
		rule, blocks := oracle.RandomRule(r), 0
		centres := Centres(rule)
		for i := range 1 << 16 {
			e := [4]End{End(i & 15), End(i >> 4 & 15), End(i >> 8 & 15), End(i >> 12)}
			block, ok := blockOf(e)
			if !ok {
				continue
			}
			blocks++
			for cell := range centres {
				if got := centres[cell].Fits(e[0], e[1], e[2], e[3]); got != gives(rule, block, life.Cell(cell)) {
					t.Fatalf("%s: ends %v fit cell %d: %v", rule, e, cell, got)
				}
			}
		}
		if blocks != 512 {
			t.Fatalf("the ends made %d blocks", blocks)
		}
	}
}

func TestFindMatchesTheDefinition(t *testing.T) {
	r, finder, seen := rand.New(rand.NewPCG(2, 2)), new(Finder), map[bool]int{}
	for range 1500 {
		rule, cell, n := oracle.RandomRule(r), life.Cell(r.IntN(3)), r.IntN(13)
		ends, follows, middle, odds := make([]End, n), make([][]bool, n), End(r.IntN(2)<<3), 1+r.IntN(6)
		for i := range ends {
			ends[i], follows[i] = End(r.IntN(8))|middle, make([]bool, n)
		}
		finder.Reset()
		for from := range n {
			for _, to := range r.Perm(n) {
				if ends[from]>>2&1 == ends[to]>>1&1 && r.IntN(odds) == 0 {
					follows[from][to] = true
					finder.Add(int32(to))
				}
			}
			finder.EndArm()
		}
		serves := func(a, b, c, d int) bool {
			if !follows[a][b] || !follows[b][c] || !follows[c][d] || !follows[d][a] {
				return false
			}
			block, _ := blockOf([4]End{ends[a], ends[b], ends[c], ends[d]})
			return gives(rule, block, cell)
		}
		want := false
		for i := 0; i < n*n*n*n && !want; i++ {
			want = serves(i%n, i/n%n, i/n/n%n, i/n/n/n)
		}
		c, found := finder.Find(func(arm int32) End { return ends[arm] }, &Centres(rule)[cell])
		if found != want || found && !serves(int(c[0]), int(c[1]), int(c[2]), int(c[3])) {
			t.Fatalf("%s, cell %d, ends %v, relation %v: got %v, %v", rule, cell, ends, follows, c, found)
		}
		seen[found]++
	}
	if min(seen[true], seen[false]) < 300 {
		t.Fatalf("too one-sided: %v", seen)
	}
}
