package optimize

import (
	"context"
	"slices"

	"eden/internal/sat"
)

// A Guess says where to look first for a model. It is only ever assumed, so no verdict
// rests on it.
type Guess struct {
	// Layers are literals that may well hold. Each layer builds on those before.
	Layers [][]sat.Lit
	// Turns is about how many of the solver's turns it took to make.
	Turns int
}

// guessing is one thread's account of its guesses.
type guessing struct {
	// A guess has a solver apart, since it would upset the other's lemmas and heuristics.
	guesser       *sat.Sharer
	layers        [][]sat.Lit
	made          int
	left          int // turns for these layers
	spent, others int // turns on guesses, and on anything else
}

// guessIsDue decides whether the next turn goes to a guess.
func (m *member) guessIsDue() bool {
	if m.Guess != nil && m.cost == nil && m.others > 0 &&
		(m.left > 0 || m.spent < firstGuessTurns+m.others/turnsPerGuessTurn) {
		return true
	}
	m.others++
	return false
}

// tryGuess takes one turn with a guess for its assumptions. When some of them conflict,
// it frees those of the last layer among them. If that is the first, the guess is over.
func (m *member) tryGuess(ctx context.Context) {
	if m.guesser == nil {
		m.guesser = sat.NewSharer(m.Formula, m.Tables, new(sat.Pool))
	}
	if m.left == 0 {
		guess := m.Guess(ctx, int(m.guesses.Add(1)-1))
		m.layers, m.left = guess.Layers, turnsPerGuess+m.made/guessesPerExtraTurn
		m.made++
		m.spent += guess.Turns
		m.guesser.Prefer(slices.Concat(m.layers...))
	}
	m.spent++
	for m.left--; len(m.layers) > 0 && ctx.Err() == nil; {
		if m.ask(m.guesser, slices.Concat(m.layers...)...) != sat.Unsatisfiable {
			return
		}
		core := m.guesser.Core()
		blamed := func(l sat.Lit) bool { return slices.Contains(core, l) }
		last := len(m.layers) - 1
		for last > 0 && !slices.ContainsFunc(m.layers[last], blamed) {
			last--
		}
		if last == 0 {
			break
		}
		m.layers[last] = slices.DeleteFunc(m.layers[last], blamed)
	}
	m.left = 0
}
