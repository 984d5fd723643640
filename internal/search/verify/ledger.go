package verify

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"eden/internal/checkpoint"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/life"
	"eden/symmetry"
)

// checkFile has SQLite check the file. One part of a sharded check leaves out the table of
// certificates, which is nearly all of it. A certificate that cannot be read fails anyway.
func (v *Verifier) checkFile(ctx context.Context) error {
	err := v.store.CheckFile(ctx, v.Shard.Count <= 1)
	if !isDamage(err) || !v.Reindex {
		return err
	}
	if err := v.store.RebuildIndexes(ctx); err != nil {
		return err
	}
	v.reindexed = true
	return nil
}

// checkRanges checks that the ranges cover each tile once, and weigh what they should.
func (v *Verifier) checkRanges(ctx context.Context, c *Check) error {
	if err := v.checkFile(ctx); err != nil {
		return err
	}
	audit, err := v.store.Audit(ctx)
	if err != nil {
		return err
	}
	v.audit = audit
	c.Checked = audit.Done.Len()
	stray := readable(v.store.CheckCertified(audit))
	v.untidy = stray != nil
	shard := v.store.Shard
	missing := shard.Tiles(v.plan.Tiles().Len()).Minus(audit.Done)
	switch {
	case len(audit.Bad) == 1:
		return mismatchf("%s", audit.Bad[0].Cause)
	case len(audit.Bad) > 1:
		return mismatchf("%s (the first of %d mismatches)", audit.Bad[0].Cause, len(audit.Bad))
	case v.reindexed:
		return mismatchf("an index of the file was damaged, and has been built again")
	case missing.Len() > 0:
		return mismatchf("no range covers tiles %s: the search is unfinished, or the file has lost them", missing)
	case stray != nil:
		return stray
	case shard != tiles.Whole:
		c.Detail = fmt.Sprintf("they cover each of the %d tiles of shard %s once; "+
			"their weights can be summed only after a merge", c.Checked, shard)
	case !audit.Complete(v.plan):
		return mismatchf("the weights of the ranges sum to %s, not 2^%d", audit.Weight, v.plan.Bits())
	default:
		c.Detail = fmt.Sprintf("they cover each of the %d tiles once, and their weights sum to 2^%d",
			c.Checked, v.plan.Bits())
	}
	return nil
}

// checkCounts works the counts out again from the list of Gardens.
func (v *Verifier) checkCounts(ctx context.Context, c *Check) error {
	v.steps.Begin(c.Name, v.audit.Classes)
	for g, err := range v.store.Gardens() {
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return err
		}
		if err := v.blameRow(v.checkRow(g), g.State); err != nil {
			return err
		}
		_, images := v.plan.Class(g.Garden)
		v.count = v.count.Plus(store.Count{Classes: 1, Gardens: uint64(images)})
		c.Checked = v.steps.Add(1)
	}
	c.Detail = fmt.Sprintf("the list holds %d Gardens in %d distinct classes, as the summary says",
		v.audit.Gardens, v.audit.Classes)
	err := readable(v.store.CheckGardens(ctx))
	if !errors.Is(err, ErrMismatch) {
		return err
	}
	v.untidy = true
	return cmp.Or(v.found.endCheck(), err)
}

// readable makes a mismatch of damage that does not keep the later checks from reading the file.
func readable(err error) error {
	if damage := (*checkpoint.RefusalError)(nil); errors.As(err, &damage) {
		return mismatchf("%s", strings.TrimPrefix(damage.Why, "is damaged: "))
	}
	return err
}

func (v *Verifier) checkRow(g store.Garden) error {
	pattern, orphan := v.plan.Pattern(g.State), g.Orphan(v.plan)
	largest, images := v.plan.Class(g.Garden)
	switch {
	case g.State.AndNot(symmetry.LowBits(v.plan.Bits())) != symmetry.State{} || largest.State != g.State:
		return mismatchf("the Garden %q is not the largest image of a state of the job", pattern.Rows())
	case images != g.Images || pattern.Live() != g.Live,
		orphan.Defined() != g.OrphanDefined || orphan.Live() != g.OrphanLive:
		return mismatchf("the images or cells of the Garden %q are miscounted", pattern.Rows())
	case !isPart(orphan, pattern):
		return mismatchf("the orphan %q is not a part of its Garden %q", orphan.Rows(), pattern.Rows())
	}
	return nil
}

func isPart(part, whole *life.Pattern) bool {
	if part.Width() != whole.Width() || part.Height() != whole.Height() {
		return false
	}
	for y := range part.Height() {
		for x := range part.Width() {
			if cell := part.At(x, y); cell != life.Free && cell != whole.At(x, y) {
				return false
			}
		}
	}
	return true
}
