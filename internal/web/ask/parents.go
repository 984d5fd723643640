package ask

import (
	"context"
	"errors"
	"math/big"

	"github.com/dustin/go-humanize"

	"eden/life"
	"eden/preimage"
)

// This file answers "How many parents has it?"

// mostListed is how many parents are found one by one, in a box too large to count.
const mostListed = 1000

func (j job) parents(ctx context.Context) (Answer, error) {
	b, err := j.paddedBoard()
	if err != nil {
		return Answer{}, err
	}
	past := b.past(1)
	j.tell(Answer{}.while("Looking for a parent", 0, 0))
	result, err := past.Check(ctx, j.options())
	if err != nil || result.Verdict == preimage.Unknown {
		return Answer{}, errors.Join(err, ctx.Err())
	}
	if result.Verdict == preimage.Garden {
		return b.garden().saying("None: it is a Garden of Eden.", b.nothingLeadsHere(1)), nil
	}
	const scope = "Each spans the box and one ring more, and the cells beyond may be anything. Here is one."
	known := b.showing("Parent", b.evolve(result.Predecessor, 1)...).saying("It has at least 1 parent.", scope)
	if b.edge != life.NoEdge {
		known.Finite = true
		known.Notes = []string{"Each spans the board. Here is one."}
	}
	if refusal := past.Countable(); refusal != nil {
		return j.listParents(ctx, past, known, refusal)
	}
	j.tell(known.while("Counting", 0, 0))
	count, err := past.Count(ctx, preimage.PastOptions{Options: j.options(), Progress: func(s preimage.Steps) {
		j.tell(known.while("Counting", s.Done, s.All))
	}})
	if count == nil {
		return Answer{}, errors.Join(err, ctx.Err())
	}
	return known.counting(count), nil
}

func (a Answer) counting(parents *big.Int) Answer {
	a.Headline = "It has " + humanize.BigComma(parents) + " parents."
	if parents.IsInt64() && parents.Int64() == 1 {
		a.Headline = "It has just 1 parent."
	}
	return a
}

// listParents gives a lower bound, which is exact if the parents are few.
func (j job) listParents(ctx context.Context, past preimage.Past, known Answer, refusal error) (Answer, error) {
	listed := 0
	for _, err := range past.List(ctx, j.options()) {
		if err != nil {
			return Answer{}, err
		}
		listed++
		known.Headline = "It has at least " + plural(listed, "parent") + "."
		if listed == mostListed {
			known.Warnings = append(known.Warnings, refusal.Error())
			return known, nil
		}
		j.tell(known.while("Finding them one by one", uint64(listed), mostListed))
	}
	return known.counting(big.NewInt(int64(listed))), nil
}
