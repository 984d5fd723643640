package ask

import (
	"context"
	"fmt"

	"eden/life"
	"eden/preimage"
)

// This file answers "What evolves into it?" and "What is the nearest picture that has an ancestor?"
// Both are about the empty plane, where dead rings add nothing.

// widestMargin is where widening stops, as in eden reverse.
const widestMargin = 6

// reversal asks for an ancestor within a margin, if the board has room for one.
func (j job) reversal(margin int) (board, preimage.Reversal, error) {
	b, err := j.board()
	if b.edge != life.NoEdge {
		margin = 0
	}
	return b, preimage.Reversal{
		Rule: b.Rule, Target: b.Pattern, Edge: b.edge, Generations: j.Generations, Margin: margin,
	}, err
}

// within says where ancestors were looked for.
func (b board) within(margin int) string {
	switch {
	case b.edge != life.NoEdge:
		return "on this board"
	case margin == 0:
		return "inside its box"
	}
	return "within " + plural(margin, "cell") + " of its box"
}

func (j job) ancestor(ctx context.Context) (Answer, error) {
	b, reversal, err := j.reversal(widestMargin)
	if err != nil {
		return Answer{}, err
	}
	back := plural(j.Generations, "generation") + " back"
	doing := "Looking " + back
	j.tell(Answer{}.while(doing, 0, 0))
	found, err := reversal.Widen(ctx, preimage.ReverseOptions{Options: j.options(), OnNone: func(margin int) {
		j.tell(Answer{Notes: []string{"No ancestor stays " + b.within(margin) + "."}}.while(doing, 0, 0))
	}})
	if err != nil {
		return Answer{}, err
	}
	if found.History == nil {
		return Answer{}.saying("It has no ancestor "+back+" that stays "+b.within(found.Margin)+".",
			"Most pictures have none. The nearest picture that has one often differs in only a few cells."), ctx.Err()
	}
	return b.history(ancestorName(j.Generations), found.History).
		saying("This evolves into it in " + plural(j.Generations, "generation") + "."), nil
}

func (j job) nearest(ctx context.Context) (Answer, error) {
	b, reversal, err := j.reversal(min(j.Generations+1, widestMargin))
	if err != nil {
		return Answer{}, err
	}
	const doing = "Looking for a nearer picture. Stop when you are content."
	j.tell(Answer{}.while(doing, 0, 0))
	options := preimage.NearestOptions{Options: j.options(), OnBetter: func(best preimage.Nearest) {
		j.tell(b.near(reversal, best).while(doing, 0, 0))
	}}
	if b.edge == life.NoEdge {
		options.MaxMargin = widestMargin
	}
	found, err := reversal.Nearest(ctx, options)
	if err != nil {
		return Answer{}, err
	}
	return b.near(reversal, found), nil
}

func (b board) near(r preimage.Reversal, found preimage.Nearest) Answer {
	answer := b.history(ancestorName(r.Generations), found.History)
	steps := plural(r.Generations, "generation")
	if found.Distance == 0 {
		return answer.saying("No cell need change: this evolves into it in " + steps + ".")
	}
	wanted := r.Target.Pad(found.Margin)
	for y := range wanted.Height() {
		for x := range wanted.Width() {
			if want := wanted.At(x, y); want != life.Free && want != found.History[r.Generations].At(x, y) {
				answer.Changed = append(answer.Changed, [2]int{x, y})
			}
		}
	}
	answer.Headline = fmt.Sprintf("With %s changed, this evolves into it in %s.", plural(found.Distance, "cell"), steps)
	switch {
	case found.Optimal:
		answer.Notes = []string{"No fewer changes will do for an ancestor that stays " + b.within(found.Margin) + "."}
	case found.Bound > 0:
		answer.Notes = []string{fmt.Sprintf("Fewer changes may do, but an ancestor that stays %s needs at least %d.",
			b.within(found.Margin), found.Bound)}
	default:
		answer.Notes = []string{"Fewer changes may do."}
	}
	return answer
}
