package preimage

import (
	"context"
	"fmt"

	"eden/internal/base/progress"
	"eden/life"
)

// Relative names an ancestor so many generations back, as the Life community does:
// "parent", "grandparent", "great-grandparent", and later "ancestor 5 generations back".
func Relative(generations int) string {
	names := []string{1: "parent", "grandparent", "great-grandparent", "great-great-grandparent"}
	if generations > 0 && generations < len(names) {
		return names[generations]
	}
	return fmt.Sprintf("ancestor %d generations back", generations)
}

// A Depth says how far back a pattern goes.
type Depth struct {
	// Generations is how far back Ancestor is. It is 0 if not even a parent was found.
	Generations int
	// Ancestor is the oldest that was found, or nil. It has been stepped forward.
	Ancestor *life.Pattern
	// Complete says that none of the generations that were asked about holds an
	// older one. It is false if time ran out.
	Complete bool
}

// Depth finds how far back the target goes, short of p.Generations. It is the question
// to ask of a past that is empty: a pattern with no grandparent may or may not have a parent.
func (p Past) Depth(ctx context.Context, options PastOptions) (Depth, error) {
	if err := p.checkBox(); err != nil {
		return Depth{}, err
	}
	var depth Depth
	steps := progress.NewCounter(options.Progress)
	steps.Begin("going back", uint64(p.Generations-1))
	for nearer := p; depth.Generations < p.Generations-1; steps.Add(1) {
		nearer.Generations = depth.Generations + 1
		result, err := nearer.Check(ctx, options.Options)
		if result.Verdict == Unknown {
			return depth, err
		} else if result.Verdict == Garden {
			break
		}
		depth = Depth{Generations: nearer.Generations, Ancestor: result.Predecessor}
	}
	depth.Complete = true
	return depth, nil
}
