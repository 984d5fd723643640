package preimage

import (
	"cmp"
	"context"
	"fmt"
	"strings"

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

// OrphanName is a title for a pattern that has no ancestor so many generations back.
func OrphanName(generations int) string {
	if generations == 1 {
		return "Orphan"
	}
	return "Pattern with no " + Relative(generations)
}

// A Depth says how far back a pattern goes.
type Depth struct {
	// Has is the most generations back at which an ancestor was found, or 0.
	Has int
	// Ancestor is that ancestor, or nil. It has been stepped forward.
	Ancestor *life.Pattern
	// Lacks is the fewest generations back at which there is proved to be none, or 0.
	// Unless time ran out, it is then Has+1.
	Lacks int
	// Orphan, if Lacks is not 0, is the target with the cells freed that this proof did not
	// use. It is seldom minimal. On a bounded board, or from an outside solver, it is whole.
	Orphan *life.Pattern
}

// Verdict says whether there is an ancestor so many generations back.
func (d Depth) Verdict(generations int) Verdict {
	switch {
	case d.Lacks > 0 && d.Lacks <= generations:
		return Garden
	case d.Has > 0 && d.Has >= generations:
		return HasPredecessor
	}
	return Unknown
}

// String ends a sentence about the pattern, as in "has a parent, but no grandparent".
func (d Depth) String() string {
	has := "has a " + Relative(d.Has)
	if strings.HasPrefix(has, "has a a") {
		has = "has an " + Relative(d.Has)
	}
	switch {
	case d.Has == 0 && d.Lacks == 0:
		return "may or may not have a parent"
	case d.Has == 0:
		return "has no " + Relative(d.Lacks)
	case d.Lacks == 0:
		return has
	}
	return has + ", but no " + Relative(d.Lacks)
}

// Depth finds how far back the target goes, up to p.Generations. It asks about the nearer
// generations first, which are far easier. If ctx is done it returns what it knows, with ctx's error.
//
// Unlike Check it may refute a narrow box by the hunt's own sweep, so it is no second opinion of a hunt.
func (p Past) Depth(ctx context.Context, options PastOptions) (Depth, error) {
	if err := p.checkBox(); err != nil {
		return Depth{}, err
	}
	if orphan := p.sweptOrphan(ctx, options.Options); orphan != nil {
		return Depth{Lacks: 1, Orphan: orphan}, nil
	}
	var depth Depth
	steps := progress.NewCounter(options.Progress)
	for nearer := p; depth.Has < p.Generations && depth.Lacks != depth.Has+1; {
		// The strides grow until one overshoots, and then they bisect.
		nearer.Generations = min(depth.Has+1+depth.Has/4, p.Generations)
		if depth.Lacks > 0 {
			nearer.Generations = (depth.Has + depth.Lacks) / 2
		}
		steps.Begin("looking for any "+Relative(nearer.Generations), 0)
		found, err := nearer.check(ctx, options.Options)
		switch found.Verdict {
		case Unknown:
			return depth, cmp.Or(err, ctx.Err())
		case Garden:
			depth.Lacks, depth.Orphan = nearer.Generations, found.orphan
		case HasPredecessor:
			depth.Has, depth.Ancestor = nearer.Generations, found.Predecessor
		}
	}
	return depth, nil
}
