package preimage

import (
	"context"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"eden/internal/oracle"
	"eden/internal/sat"
	"eden/life"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func fromBits(bits, width, height int) *life.Pattern {
	p := life.NewPattern(width, height)
	for i := range width * height {
		p.Set(i%width, i/width, life.Cell(bits>>i&1))
	}
	return p
}

// stepPlainly steps a board with no code of package life but the rule's map.
func stepPlainly(rule life.Rule, edge life.Edge, p *life.Pattern) *life.Pattern {
	width, height := p.Width(), p.Height()
	next := life.NewPattern(width, height)
	for i := range width * height {
		block := 0
		for k := range 9 {
			x, y := i%width+k%3-1, i/width+k/3-1
			if edge == life.Torus {
				x, y = (x+width)%width, (y+height)%height
			}
			block |= int(p.At(x, y)) << k
		}
		if rule.Cell(block) {
			next.Set(i%width, i/width, life.Alive)
		}
	}
	return next
}

// wholePast tries every pattern.
func wholePast(p Past) (all []*life.Pattern) {
	width, height := p.size()
	for bits := range 1 << (width * height) {
		first := fromBits(bits, width, height)
		last := first
		for range p.Generations {
			last = stepPlainly(p.Rule, p.Edge, last)
		}
		if mismatches(last.Crop(p.rings(), p.rings(), p.Target.Width(), p.Target.Height()), p.Target) == 0 {
			all = append(all, first)
		}
	}
	return all
}

// countModels reads back the formula that a past writes.
func countModels(t *testing.T, p Past) int {
	var text strings.Builder
	if err := p.WriteCNF(&text); err != nil {
		t.Fatal(err)
	}
	f := new(sat.CNF)
	var variables []sat.Lit
	for line := range strings.Lines(text.String()) {
		words := strings.Fields(line)
		if words[0] == "p" {
			for f.Vars() < must(strconv.Atoi(words[2])) {
				variables = append(variables, f.NewVar())
			}
		} else if words[0] != "c" {
			var clause []sat.Lit
			for _, word := range words[:len(words)-1] {
				clause = append(clause, sat.Lit(must(strconv.Atoi(word))))
			}
			f.Add(clause...)
		}
	}
	// Each model is ruled out in turn, on all the variables.
	solver, models := sat.NewSolver(f), 0
	for ; solver.Solve(t.Context()) == sat.Satisfiable; models++ {
		var other []sat.Lit
		for _, v := range variables {
			other = append(other, v.If(!solver.Value(v)))
		}
		solver.Add(append(other, sat.False)...)
	}
	return models
}

func TestPastAgreesWithBruteForce(t *testing.T) {
	rng, ctx, gardens := rand.New(rand.NewPCG(5, 5)), t.Context(), 0
	for i := range oracle.Trials(150) {
		p := Past{Rule: oracle.RandomRule(rng), Target: randomTarget(rng, 1+rng.IntN(4), 1+rng.IntN(3)),
			Edge: life.Edge(i % 3), Generations: 1 + rng.IntN(3)}
		if p.Edge == life.NoEdge {
			p.Target, p.Generations = randomTarget(rng, 1+rng.IntN(2), 1), 1
		}
		all, listed := wholePast(p), map[string]bool{}
		for parent, err := range p.List(ctx, Options{}) {
			listed[must(parent, err).String()] = true
		}
		forced := must(p.Forced(ctx, PastOptions{Options: Options{Workers: 2}}))
		if len(listed) != len(all) || (forced.Verdict == Garden) != (all == nil) ||
			must(p.Check(ctx, Options{})).Verdict != forced.Verdict {
			t.Fatalf("%+v: listed %d of %d, with the verdict %v", p, len(listed), len(all), forced.Verdict)
		}
		if p.Generations == 1 && must(p.Count(ctx, PastOptions{})).Int64() != int64(len(all)) {
			t.Fatalf("%+v: the count is not %d", p, len(all))
		}
		if len(all) < 200 && countModels(t, p) != len(all) {
			t.Fatalf("%+v: its formula does not have %d models", p, len(all))
		}
		selfForcing := all != nil && !slices.ContainsFunc(all, func(parent *life.Pattern) bool {
			return mismatches(parent.Crop(p.rings(), p.rings(), p.Target.Width(), p.Target.Height()), p.Target) > 0
		})
		if *forced.SelfForcing != selfForcing {
			t.Fatalf("%+v: self-forcing is not %t", p, selfForcing)
		}
		if all == nil {
			gardens++
			continue
		}
		shared := all[0].Clone()
		for _, parent := range all {
			for _, c := range definedCells(shared) {
				if parent.At(c.x, c.y) != shared.At(c.x, c.y) {
					shared.Set(c.x, c.y, life.Free)
				}
			}
		}
		if !forced.Pattern.Equal(shared) {
			t.Fatalf("%+v: forced\n%s\nwant\n%s", p, forced.Pattern, shared)
		}
	}
	if gardens < oracle.Trials(20) {
		t.Errorf("only %d Gardens", gardens)
	}
}

// It takes a sample, or under make oracle every board.
func TestEveryBoardOfThe4x4TorusMatchesTheOracle(t *testing.T) {
	if testing.Short() {
		t.Skip("it is slow, and runs on one thread")
	}
	parents := map[string]int64{}
	for bits := range 1 << 16 {
		parents[stepPlainly(life.Conway, life.Torus, fromBits(bits, 4, 4)).String()]++
	}
	for bits := range 1 << 16 {
		p := Past{Rule: life.Conway, Target: fromBits(bits, 4, 4), Edge: life.Torus, Generations: 1}
		want := parents[p.Target.String()]
		if bits%67 != 0 && !oracle.All() {
			continue
		}
		if got := must(p.Count(t.Context(), PastOptions{})); got.Int64() != want ||
			(must(p.Check(t.Context(), Options{})).Verdict == Garden) != (want == 0) {
			t.Fatalf("%v parents, want %d, or the wrong verdict, of\n%s", got, want, p.Target)
		}
	}
}

func TestNearestAndSmallestAgreeWithBruteForce(t *testing.T) {
	rng, changed := rand.New(rand.NewPCG(6, 6)), 0
	for i := range oracle.Trials(90) {
		r := Reversal{Rule: oracle.RandomRule(rng), Target: randomTarget(rng, 1+rng.IntN(4), 1+rng.IntN(3)),
			Edge: life.Edge(i % 3), Generations: 1 + rng.IntN(3)}
		if r.Edge == life.NoEdge {
			r.Rule = life.Conway
			if i%2 == 0 {
				r.Target, r.Margin = randomTarget(rng, 2, 1), 1
			}
		}
		padded, distance, population := r.Target.Pad(r.Margin), 99, 99
		for bits := range 1 << (padded.Width() * padded.Height()) {
			history := r.run(fromBits(bits, padded.Width(), padded.Height()))
			if history == nil {
				continue
			}
			last := history[r.Generations]
			if inside := last.Crop(r.Margin, r.Margin, r.Target.Width(), r.Target.Height()); inside.Live() == last.Live() {
				distance = min(distance, mismatches(inside, r.Target))
				if mismatches(inside, r.Target) == 0 {
					population = min(population, history[0].Live())
				}
			}
		}
		if got := must(r.Nearest(t.Context(), NearestOptions{})); got.Distance != distance || !got.Optimal {
			t.Fatalf("%+v: got %+v, want distance %d", r, got, distance)
		}
		if got := must(r.Solve(t.Context(), ReverseOptions{Minimize: true})); got.None != (distance > 0) ||
			!got.None && got.History[0].Live() != population {
			t.Fatalf("%+v: got %+v, want population %d", r, got, population)
		}
		changed += min(distance, 1)
	}
	if changed < oracle.Trials(20) {
		t.Errorf("only %d targets had to change", changed)
	}
}

func TestNearestWithNoTimeClaimsNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	r := Reversal{Rule: life.Conway, Target: must(life.FromRows("OOO")), Generations: 1, Margin: 1}
	if got := must(r.Nearest(ctx, NearestOptions{})); got.Optimal || got.Distance != 3 || got.Bound != 0 {
		t.Errorf("%+v", got)
	}
}
