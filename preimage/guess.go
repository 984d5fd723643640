package preimage

import (
	"context"
	"math/rand/v2"
	"sync"

	"eden/internal/sat/optimize"
	"eden/internal/sat/spacetime"
	"eden/life"
	"eden/preimage/internal/beam"
)

// cellsPerTurn is about how many the beam sets while a solver would take one turn.
const cellsPerTurn = 500

// guesser returns the source of a solver's guesses, or nil if the beam does not suit.
// A guess is a likely parent, a likely parent of that, and so on while there is one.
func (r Reversal) guesser(model *spacetime.Model) func(context.Context, int) optimize.Guess {
	target := r.Target.Pad(r.Margin)
	if r.Edge == life.Torus || !beam.Suits(target) {
		return nil
	}
	priors := make([]func() *beam.Prior, min(r.Generations, beam.OldestSoup+1))
	for age := range priors {
		priors[age] = sync.OnceValue(func() *beam.Prior { return beam.NewPrior(r.Rule, age) })
	}
	return func(ctx context.Context, n int) (guess optimize.Guess) {
		search := beam.Search{Outside: life.Dead}
		if r.Edge == life.DeadEdge {
			search.Outside = life.Free
		}
		if n > 0 {
			search.Random = rand.New(rand.NewPCG(uint64(n), 0))
		}
		for t, p := r.Generations-1, target; t >= 0 && ctx.Err() == nil; t-- {
			search.Prior = priors[min(t, beam.OldestSoup)]()
			p = search.Parent(p)
			if p == nil {
				break
			}
			layer := model.Rows(t)
			for i, l := range layer {
				layer[i] = l.If(p.At(i%p.Width(), i/p.Width()) == life.Alive)
			}
			guess.Layers = append(guess.Layers, layer)
		}
		guess.Turns = (len(guess.Layers) + 1) * target.Width() * target.Height() / cellsPerTurn
		return guess
	}
}
