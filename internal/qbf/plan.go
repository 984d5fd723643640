package qbf

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"
)

// A plan says which variables a filter works out, and so which it holds still.
type plan struct {
	low   []int // The universals that span a tile.
	loose []int // The existentials, in the order of their elimination.
}

// windowSize is how many variables a plan chooses among, so that a set is a word.
const windowSize = 64

// A planner weighs sets of the variables in its window.
type planner struct {
	window     []int
	universals uint64
	neighbours [windowSize]uint64  // Those that share a table, each itself included.
	passes     [windowSize]float64 // About how many inputs its bucket would have.
	tables     []tableGroup        // Those that have a universal of the window.
	solverCost float64
}

// A tableGroup counts the tables that have the same variables of the window.
type tableGroup struct {
	scope uint64
	count float64
}

// newPlan anneals toward the plan that promises the least time for each state.
// Its tile spans at most maxLow of the varied universals.
func newPlan(m *matrix, varied []int, maxLow int) plan {
	p := newPlanner(m, varied, maxLow)
	if p.universals == 0 {
		return plan{}
	}
	random := rand.New(rand.NewPCG(1, 0))
	var set, best uint64
	score := p.score(set)
	bestScore := score
	// A small search is not worth a long plan.
	steps := min(annealSteps, 1<<min(len(varied)/2+2, 30))
	for step := range steps {
		next := set ^ 1<<random.IntN(len(p.window))
		if random.IntN(2) == 0 {
			next ^= 1 << random.IntN(len(p.window))
		}
		heat := startHeat * float64(steps-step) / float64(steps)
		if nextScore := p.score(next); nextScore < score+heat*random.ExpFloat64() {
			set, score = next, nextScore
			if score < bestScore {
				best, bestScore = set, score
			}
		}
	}
	var chosen plan
	for i, v := range p.window {
		if best&p.universals>>i&1 != 0 {
			chosen.low = append(chosen.low, v)
		}
	}
	p.eliminate(best, func(i int, _ uint64) { chosen.loose = append(chosen.loose, p.window[i]) })
	return chosen
}

func newPlanner(m *matrix, varied []int, maxLow int) *planner {
	p := &planner{solverCost: solverOverhead}
	for _, clause := range m.clauses {
		p.solverCost += float64(solverPerLiteral * len(clause))
	}
	p.fillWindow(m, varied, maxLow)
	bit := make([]uint64, m.variables+1)
	for i, v := range p.window {
		bit[v] = 1 << i
		// A third of a variable's tables end in its bucket, with two results or so.
		p.passes[i] = 2 + float64(len(m.uses[v]))/3
	}
	counts := map[uint64]float64{}
	for _, t := range m.tables {
		var scope uint64
		for _, v := range t.scope {
			scope |= bit[v]
		}
		for rest := scope; rest != 0; rest &= rest - 1 {
			p.neighbours[bits.TrailingZeros64(rest)] |= scope
		}
		if scope&p.universals != 0 {
			counts[scope]++
		}
	}
	for scope, count := range counts {
		p.tables = append(p.tables, tableGroup{scope, count})
	}
	return p
}

// fillWindow takes the variables nearest to the first universal, and if they
// are too few, those nearest to the next.
func (p *planner) fillWindow(m *matrix, varied []int, maxLow int) {
	seen := make([]bool, m.variables+1)
	admit := func(v int) {
		if seen[v] {
			return
		}
		seen[v] = true
		lows := bits.OnesCount64(p.universals)
		if _, isVaried := slices.BinarySearch(varied, v); isVaried && lows < maxLow {
			p.universals |= 1 << len(p.window)
			p.window = append(p.window, v)
		} else if v > m.universals && len(p.window)-lows < windowSize-maxLow {
			p.window = append(p.window, v)
		}
	}
	next := 0
	for _, start := range varied {
		for admit(start); next < len(p.window); next++ {
			for _, t := range m.uses[p.window[next]] {
				for _, v := range t.scope {
					admit(v)
				}
			}
		}
	}
}

// eliminate visits the existentials of a set, each time the one with the fewest
// neighbours, with the scope of its bucket.
func (p *planner) eliminate(set uint64, visit func(i int, scope uint64)) {
	neighbours := p.neighbours
	for set&^p.universals != 0 {
		next, fewest := 0, math.MaxInt
		for rest := set &^ p.universals; rest != 0; rest &= rest - 1 {
			i := bits.TrailingZeros64(rest)
			if n := bits.OnesCount64(neighbours[i] & set); n < fewest {
				next, fewest = i, n
			}
		}
		scope := neighbours[next] & set
		visit(next, scope)
		for rest := scope; rest != 0; rest &= rest - 1 {
			neighbours[bits.TrailingZeros64(rest)] |= scope
		}
		set &^= 1 << next
	}
}

// score guesses the logarithm of the time for each state, were this set worked
// out by the filter: the time for a model, over the states that it will serve.
func (p *planner) score(set uint64) float64 {
	tile := set & p.universals
	low := bits.OnesCount64(tile)
	// Most words of a tile are ruled out by their first few inputs.
	passes := 1.0
	for _, t := range p.tables {
		if worked := t.scope & set; worked != 0 && worked&^tile == 0 {
			passes += t.count / 8
		}
	}
	cost := passes * float64(words(low)+inputOverhead)
	p.eliminate(set, func(i int, scope uint64) {
		cost += p.passes[i] * (math.Ldexp(1, max(bits.OnesCount64(scope)-laneBits, 0)) + inputOverhead)
	})
	if cost > min(maxFilterShare*p.solverCost, maxFilterCost) {
		return math.Inf(1)
	}
	gain := lowGain * float64(low)
	for rest := set &^ tile; rest != 0; rest &= rest - 1 {
		if p.neighbours[bits.TrailingZeros64(rest)]&tile != 0 {
			gain += looseGain
		}
	}
	return math.Log2(p.solverCost+cost) - gain
}
