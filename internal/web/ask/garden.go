package ask

import (
	"context"
	"errors"
	"fmt"

	"eden/life"
	"eden/preimage"
)

// This file answers "Is it a Garden of Eden?" and "Which cells are needed?"

// settlingPad is the padding that decides a pattern of Life on the empty plane
// (Salo and Törmä, "Gardens of Eden in the Game of Life").
const settlingPad = 4

func (j job) options() preimage.Options { return preimage.Options{Workers: j.workers} }

// garden goes back a generation at a time, until it meets the request's number or the end of the past.
func (j job) garden(ctx context.Context) (Answer, error) {
	b, err := j.paddedBoard()
	if err != nil {
		return Answer{}, err
	}
	var known Answer
	for back := 1; back <= j.Generations; back++ {
		j.tell(known.while("Looking "+plural(back, "generation")+" back", 0, 0))
		result, err := b.past(back).Check(ctx, j.options())
		switch {
		case err != nil || result.Verdict == preimage.Unknown:
			return Answer{}, errors.Join(err, ctx.Err())
		case result.Verdict == preimage.HasPredecessor:
			known = j.noGarden(b, result.Predecessor, back)
		case back == 1:
			return b.garden(), nil
		default:
			return known.saying("No, but its past ends "+plural(back-1, "generation")+" back.", b.nothingLeadsHere(back)), nil
		}
	}
	return known, nil
}

func (b board) garden() Answer {
	return b.showing("Garden of Eden", b.Pattern).saying("Yes, it is a Garden of Eden.", b.nothingLeadsHere(1))
}

func (b board) nothingLeadsHere(generations int) string {
	text := fmt.Sprintf("In %s nothing evolves into %s%s", b.RuleAndGrid(), b.box(), inSteps(generations))
	if b.edge == life.NoEdge {
		text += ", whatever lies around it"
	}
	return text + "."
}

func (j job) noGarden(b board, ancestor *life.Pattern, back int) Answer {
	answer := b.showing(ancestorName(back), b.evolve(ancestor, back)...)
	answer.Finite = b.edge != life.NoEdge
	answer.Headline = "No, it has a parent."
	if back > 1 {
		answer.Headline = "No, it goes back at least " + plural(back, "generation") + "."
	}
	if b.edge != life.NoEdge {
		return answer
	}
	answer.Notes = []string{"This evolves into " + b.box() + ", if the cells beyond may be anything."}
	switch {
	case b.Rule != life.Conway:
		answer.Notes = append(answer.Notes, "It may still be a Garden on the empty plane: try more dead rings.")
	case j.Pad < settlingPad:
		answer.Notes = append(answer.Notes,
			fmt.Sprintf("It may still be a Garden on the empty plane: %d dead rings settle that.", settlingPad))
	case b.Pattern.Defined() == b.Pattern.Width()*b.Pattern.Height():
		answer.Notes = append(answer.Notes,
			"So it has a parent on the empty plane too (Salo and Törmä), which may be infinite.")
	}
	return answer
}

func ancestorName(back int) string {
	if back == 1 {
		return "Parent"
	}
	return "Ancestor, " + plural(back, "generation") + " back"
}

func (j job) orphan(ctx context.Context) (Answer, error) {
	b, err := j.paddedBoard()
	if err != nil {
		return Answer{}, err
	}
	j.tell(Answer{}.while("Looking for an ancestor", 0, 0))
	progress := func(orphan *life.Pattern, settled preimage.Steps) {
		best := j.shrunk(b, preimage.Orphan{Pattern: orphan.Clone()})
		j.tell(best.while("Trying to free each cell", settled.Done, settled.All))
	}
	orphan, err := b.past(j.Generations).Shrink(ctx, preimage.ShrinkOptions{Options: j.options(), Progress: progress})
	if errors.Is(err, preimage.ErrNotGarden) {
		why := "It has a parent"
		if j.Generations > 1 {
			why = "It goes back " + plural(j.Generations, "generation")
		}
		return Answer{}.saying(why+", so it holds no orphan.",
			"This question is for a Garden of Eden. It frees cells for as long as the rest has no ancestor."), nil
	}
	if err != nil {
		return Answer{}, err
	}
	return j.shrunk(b, orphan), nil
}

func (j job) shrunk(b board, orphan preimage.Orphan) Answer {
	cells := fmt.Sprintf("%s, %s of them live", plural(orphan.Pattern.Defined(), "cell"), commas(orphan.Pattern.Live()))
	proved := fmt.Sprintf("In %s nothing evolves into them%s, whatever the free cells are.",
		b.RuleAndGrid(), inSteps(j.Generations))
	answer := b.showing("Orphan", orphan.Pattern)
	if !orphan.Minimal {
		return answer.saying("It is enough to keep "+cells+".", proved, "Some of them may not be needed.")
	}
	return answer.saying("It needs "+cells+".", proved, "If any one of them is freed, something does.")
}
