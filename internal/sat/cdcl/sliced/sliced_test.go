package sliced

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// The oracle looks at every literal of every clause.
func TestAssignFindsJustTheClausesThatFallDue(t *testing.T) {
	if New() == nil {
		t.Skip("this processor has no kernel")
	}
	for _, kernel := range kernels() {
		const vars = MaxLen + 5
		random, c, found := rand.New(rand.NewPCG(1, 1)), New(), 0
		c.kernel = kernel
		for _, capacity := range []int{10 * blockSize, 1} {
			c.Reset(2*vars, capacity)
			var clauses [][]uint32
			var trail []uint32
			starts := []int{0} // by level
			var isTrue [2 * vars]bool
			// Most literals are positive and most assignments negative, so long clauses fall due too.
			literal := func(v int, sign uint32) uint32 { return uint32(2*v) + sign ^ uint32(random.IntN(40)/39) }
			state := func(clause []uint32) (met bool, open int) {
				for _, l := range clause {
					if met = met || isTrue[l]; !isTrue[l^1] {
						open++
					}
				}
				return met, open
			}
			settled := func(clause []uint32) bool { met, open := state(clause); return met || open < 2 }
			for range 400 {
				if len(starts) > 1 && (len(trail) > vars-3 || random.IntN(12) == 0) {
					level := random.IntN(len(starts) - 1)
					for _, l := range trail[starts[level+1]:] {
						isTrue[l] = false
					}
					trail, starts = trail[:starts[level+1]], starts[:level+1]
					c.Backtrack(level)
				}
				for range 15 {
					var clause []uint32
					for _, v := range random.Perm(vars)[:2+random.IntN(MaxLen)] {
						clause = append(clause, literal(v, 0))
					}
					if c.Add(clause) {
						clauses = append(clauses, clause)
					} else if len(clause) <= MaxLen && len(clauses) < capacity {
						t.Fatalf("no room for clause %d of %d", len(clauses), capacity)
					}
				}
				for _, clause := range clauses[c.Counted():] {
					_, open := state(clause)
					c.Count(settled(clause), open)
				}
				var waiting, want []int32
				for i, clause := range clauses {
					if !settled(clause) {
						waiting = append(waiting, int32(i))
					}
				}
				for range max(random.IntN(3), 2-len(starts)) {
					starts = append(starts, len(trail))
				}
				before, batch := len(trail), 1+random.IntN(12)
				for _, v := range random.Perm(vars) {
					if l := literal(v, 1); len(trail) < before+batch && !isTrue[l] && !isTrue[l^1] {
						trail, isTrue[l] = append(trail, l), true
					}
				}
				for _, i := range waiting {
					if met, open := state(clauses[i]); !met && open < 2 {
						want = append(want, i)
					}
				}
				if got := c.Assign(len(starts)-1, trail[before:]); !slices.Equal(got, want) {
					t.Fatalf("got %v, want %v", got, want)
				}
				found += len(want)
			}
		}
		if found < 10_000 {
			t.Errorf("only %d clauses fell due", found)
		}
	}
}
