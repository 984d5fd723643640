package encode

import (
	"math/rand/v2"
	"testing"

	"eden/internal/oracle"
	"eden/internal/sat"
	"eden/life"
)

func TestPaperHas190Clauses(t *testing.T) {
	f := new(sat.CNF)
	var cells [9]sat.Lit
	for i := range cells {
		cells[i] = f.NewVar()
	}
	New(f, life.Conway, Paper).Transition(func(x, y int) sat.Lit { return cells[3*y+x] }, 1, 1, f.NewVar())
	if f.Len() != 190 || f.Vars() != 11 {
		t.Errorf("%d clauses over %d variables", f.Len(), f.Vars())
	}
}

// Every neighbourhood must allow the rule's next state and no other, also when
// cells are constants or share a variable.
func TestEveryStyleFollowsTheRule(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 24 {
		rule := life.Conway
		if trial%3 != 0 {
			mask := uint16(1)<<rng.IntN(10) - 1
			rule = life.Rule{Birth: uint16(rng.Uint32()) & mask, Survival: uint16(rng.Uint32()) & mask}
		}
		if trial%4 == 1 || trial%8 == 2 {
			rule = oracle.Vary(rng, rule)
		} else if trial%8 == 4 {
			rule = oracle.RandomHensel(rng)
		}
		for style := range Halves + 1 {
			f := new(sat.CNF)
			var cells [9]sat.Lit
			for i := range cells {
				cells[i] = f.NewVar()
				if trial%2 == 1 && rng.IntN(2) == 0 {
					cells[i] = []sat.Lit{sat.True, sat.False, cells[rng.IntN(i+1)]}[rng.IntN(3)]
				}
			}
			x, y := rng.IntN(4)-2, rng.IntN(4)-2
			before := func(i, j int) sat.Lit { return cells[3*(j-y+1)+i-x+1] }
			next, mustLive, mustDie := f.NewVar(), f.NewVar(), f.NewVar()
			e := New(f, rule, style)
			e.Transition(before, x, y, next)
			e.Demand(before, x, y, true, mustLive)
			e.Demand(before, x, y, false, mustDie)
			s := sat.NewSolver(f)
			for values := range 512 {
				var assumptions []sat.Lit
				for i := range 9 {
					assumptions = append(assumptions, sat.Lit(i+2).If(values>>i&1 != 0))
				}
				var live uint
				for i, l := range cells {
					if l == sat.True || l != sat.False && values>>(l-2)&1 != 0 {
						live |= 1 << i
					}
				}
				alive := rule.Cell(int(live))
				for l, want := range map[sat.Lit]bool{next: alive, -next: !alive, mustLive: alive, mustDie: !alive} {
					if got := s.Solve(t.Context(), append(assumptions, l)...); (got == sat.Satisfiable) != want {
						t.Fatalf("%v, style %d, cells %v = %09b, literal %d: %v", rule, style, cells, live, l, got)
					}
				}
			}
		}
	}
}
