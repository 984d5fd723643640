package strips

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"eden/internal/oracle"
)

// randomProblem lays a random constraint on each 2x2 block of a grid.
func randomProblem(random *rand.Rand, width, height int) *Problem {
	p := &Problem{}
	for v := range width * height {
		p.Gains = append(p.Gains, random.IntN(4))
		if v%width > 0 && v >= width {
			allowed := random.Uint32() | random.Uint32()
			square := []int{v - width - 1, v - width, v - 1, v}
			p.Constraints = append(p.Constraints, NewConstraint(square, v%width, func(values []bool) bool {
				return allowed>>pack(values)&1 != 0
			}))
		}
	}
	return p
}

func pack(values []bool) (set uint) {
	for i, value := range values {
		if value {
			set |= 1 << i
		}
	}
	return set
}

// worth returns the value of a set of variables, or -1 if it is no solution.
func worth(p *Problem, set uint) (value int) {
	for _, c := range p.Constraints {
		var index uint
		for _, v := range c.scope {
			index = index<<1 | set>>v&1
		}
		if !c.viable[len(c.scope)][index] {
			return -1
		}
	}
	for ; set != 0; set &= set - 1 {
		value += p.Gains[bits.TrailingZeros(set)]
	}
	return value
}

func TestAgainstBruteForce(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for round := range oracle.Trials(24) {
		p, want := randomProblem(random, 6, 3), -1
		for set := range uint(1) << len(p.Gains) {
			want = max(want, worth(p, set))
		}
		for _, cramped := range []bool{false, true} {
			s, best := NewSearch(p, 1+round%3), -1
			if cramped { // Narrow strips with no prices, and room for one state at a time.
				r, err := relax(t.Context(), p, s.counts[0], fullBudget.nodes, 1)
				if err != nil {
					t.Fatal(err)
				}
				r.settle()
				s.relaxation, s.budget, s.width = r, budget{nodes: 1, sweepBytes: 1}, 1
			}
			for bound := want + 1; bound > best; {
				var err error
				bound, err = s.Sweep(t.Context(), best+1, func(values []bool) {
					if value := worth(p, pack(values)); value > best {
						best = value
					} else {
						t.Errorf("round %d: found a value of %d after %d", round, value, best)
					}
				})
				if err != nil || bound < want {
					t.Fatalf("round %d: bound %d, %v; the maximum is %d", round, bound, err, want)
				}
			}
			if best != want {
				t.Errorf("round %d: got %d, want %d", round, best, want)
			}
		}
	}
}

// A stage with many states is merged in shards, by several workers.
func TestShardsKeepEveryState(t *testing.T) {
	const width, height = 13, 3
	p := randomProblem(rand.New(rand.NewPCG(7, 8)), width, height)
	for i, c := range p.Constraints { // Loose, but remembering every variable.
		p.Constraints[i] = NewConstraint(c.scope, c.column, func(values []bool) bool {
			return pack(values) != 15 && pack(values) != 6
		})
	}
	var bests []int
	for _, count := range []int{1, width / 2} {
		r, err := relax(t.Context(), p, count, fullBudget.nodes, 1)
		if err != nil {
			t.Fatal(err)
		}
		r.settle()
		s := &sweep{
			relaxation: r, width: 1 << 20, found: func(values []bool) { bests = append(bests, worth(p, pack(values))) },
		}
		if _, err := s.run(t.Context(), 0, 3); err != nil {
			t.Fatal(err)
		}
		if count == 1 {
			bests = append(bests, r.bound/scale)
		} else if s.work < 5*statesPerShard {
			t.Errorf("only %d states were swept", s.work)
		}
	}
	if len(bests) != 3 || bests[0] != bests[1] || bests[1] != bests[2] {
		t.Errorf("one strip's sweep, its bound, and the sweep of narrow strips gave %v", bests)
	}
}
