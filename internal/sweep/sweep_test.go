package sweep

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/cpu"
	"eden/internal/oracle"
	"eden/life"
)

func sorted(s Set) Set {
	return slices.SortedFunc(slices.Values(s), func(a, b Entry) int { return cmp.Compare(a.Body, b.Body) })
}

func randomSet(r *rand.Rand, a *Automaton, n int) (s Set) {
	seen := map[uint32]bool{}
	for range n {
		body := uint32(r.IntN(a.Bodies()))
		if fringes := r.Uint32() & r.Uint32() & allFringes; fringes != 0 && !seen[body] {
			s, seen[body] = append(s, Entry{body, fringes}), true
		}
	}
	return s
}

func randomColumn(r *rand.Rand, height int) Column {
	free := uint16(r.Uint32()&r.Uint32()) & (1<<height - 1) * uint16(r.IntN(2))
	return Column{uint16(r.IntN(1<<height)) &^ free, free}
}

// advanceByDefinition tries every next column on every frontier.
func advanceByDefinition(rule life.Rule, rows int, from Set, c Column) (out Set) {
	found := map[uint32]uint32{}
	for _, e := range from {
		for fringe := range 16 {
			if e.Fringes>>fringe&1 == 0 {
				continue
			}
			a, b := fringe>>2&1|fringe>>3<<(rows+1), fringe&1|fringe>>1&1<<(rows+1)
			for y := range rows {
				a |= int(e.Body>>(2*y)&1) << (y + 1)
				b |= int(e.Body>>(2*y+1)&1) << (y + 1)
			}
		next:
			for d := range 4 << rows {
				body := 0
				for y := range rows {
					if c.Free>>y&1 == 0 && rule.Cell(a>>y&7|b>>y&7<<3|d>>y&7<<6) != (c.Live>>y&1 != 0) {
						continue next
					}
					body |= (b>>(y+1)&1 | d>>(y+1)&1<<1) << (2 * y)
				}
				found[uint32(body)] |= 1 << (fringe&3<<2 | d&1 | d>>(rows+1)<<1)
			}
		}
	}
	for body, fringes := range found {
		out = append(out, Entry{body, fringes})
	}
	return sorted(out)
}

func sweeper(t testing.TB, rule life.Rule, height int) *Sweeper {
	t.Helper()
	a, err := New(rule, height)
	if err != nil {
		t.Fatal(err)
	}
	return a.NewSweeper()
}

func TestAdvanceMatchesTheDefinition(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for height := 1; height <= MaxHeight; height++ {
		for trial := range max(1, 10-height) {
			rule := oracle.RandomRule(r)
			if trial == 0 {
				rule = life.Conway
			}
			s := sweeper(t, rule, height)
			for range 3 {
				from, c := randomSet(r, s.Automaton, 40), s.padded(randomColumn(r, height))
				want := advanceByDefinition(rule, s.rows, from, c)
				ways := map[string]func(out, from Set, c Column) Set{"list": s.advanceSparse, "bitmap": s.advanceDense}
				for name, advance := range ways {
					if got := sorted(advance(nil, from, c)); !slices.Equal(got, want) {
						t.Fatalf("%v, height %d, column %+v, by %s: %d entries, want %d", rule, height, c, name, len(got), len(want))
					}
				}
			}
		}
	}
}

func TestKernelsAgree(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for height := 1; height <= MaxHeight; height++ {
		rule := oracle.RandomRule(r)
		fast, plain := sweeper(t, rule, height), sweeper(t, rule, height)
		plain.kernel = portable
		for range 4 {
			from, c := randomSet(r, fast.Automaton, 3000), randomColumn(r, height)
			if !slices.Equal(fast.Advance(nil, from, c), plain.Advance(nil, from, c)) {
				t.Fatalf("%v, height %d, column %+v: the kernels differ", rule, height, c)
			}
		}
	}
}

func TestGardensMatchTheOracle(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	verdicts := map[bool]int{}
	for range 300 {
		rule, height := oracle.RandomRule(r), 1+r.IntN(5)
		if r.IntN(2) == 0 {
			rule, _ = life.ParseRule([]string{"B3/S", "B0/S8", "B1/S1", "B2/S"}[r.IntN(4)])
		}
		s := sweeper(t, rule, height)
		columns := make([]Column, 3+r.IntN(5))
		for x := range columns {
			columns[x] = randomColumn(r, height)
		}
		p := Pattern(columns, height)
		got, err := s.Garden(context.Background(), Columns(p))
		if want := !oracle.Precede(rule, p, nil); err != nil || got != want {
			t.Fatalf("%v: Garden is %v (%v), want %v:\n%v", rule, got, err, want, p)
		}
		verdicts[got]++

		// Sweeps from both ends must give the same verdict where they meet.
		left, right, cut := s.All(), s.All(), r.IntN(len(columns))
		for _, c := range columns[:cut] {
			left = s.Advance(nil, left, c)
		}
		for _, c := range slices.Backward(columns[cut:]) {
			right = s.Advance(nil, right, c)
		}
		if met := s.Common(nil, left, right, true); (len(met) == 0) != got {
			t.Fatalf("%v: the halves share %d frontiers at column %d of\n%v", rule, met.Frontiers(), cut, p)
		}
	}
	if verdicts[true] < 30 || verdicts[false] < 30 {
		t.Errorf("the verdicts are too one-sided: %v", verdicts)
	}
}

// Inner, Sides and TopAfter describe single edges of what Advance does.
func TestEdgesMatchAdvance(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for height := 2; height <= 8; height++ {
		s := sweeper(t, oracle.RandomRule(r), height)
		inner := make([]uint16, 1<<height)
		for _, e := range randomSet(r, s.Automaton, 20) {
			s.Inner(e.Body, inner)
			d, cell := r.IntN(1<<height), life.Cell(r.IntN(2))
			var got uint32
			for _, next := range s.Advance(nil, Set{e}, Column{inner[d]<<1 | uint16(cell), 1 << (height - 1)}) {
				if next.Body == Successor(e.Body, d) {
					got, _ = Sides(next.Fringes)
				}
			}
			top, _ := Sides(e.Fringes)
			if want := s.TopAfter(top, e.Body, d, cell); got != want {
				t.Fatalf("height %d, %+v, next column %d: top side %04b, want %04b", height, e, d, got, want)
			}
		}
	}
}

func TestRefusals(t *testing.T) {
	for _, height := range []int{0, MaxHeight + 1} {
		if _, err := New(life.Conway, height); err == nil {
			t.Errorf("height %d was accepted", height)
		}
	}
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if garden, err := sweeper(t, life.Conway, 3).Garden(ctx, make([]Column, 2)); garden || err == nil {
		t.Errorf("a cancelled sweep gave %v, %v", garden, err)
	}
}

func TestNewObeysTheKernelsName(t *testing.T) {
	for _, kernel := range cpu.Kernels() {
		t.Setenv("EDEN_KERNEL", kernel.String())
		if a, err := New(life.Conway, 3); err != nil || a.Kernel() != kernel {
			t.Errorf("%s was not chosen: %v", kernel, err)
		}
	}
	t.Setenv("EDEN_KERNEL", "abacus")
	if _, err := New(life.Conway, 3); err == nil {
		t.Error("an unknown kernel was accepted")
	}
}
