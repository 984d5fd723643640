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

// checkRanges checks that the ranges cover each tile once, and weigh what they should.
func (v *Verifier) checkRanges(ctx context.Context, c *Check) (err error) {
	if err := v.store.CheckFile(); err != nil {
		return err
	}
	if v.tally, err = v.store.Tally(); err != nil {
		return err
	}
	c.Checked = v.tally.Done.Len()
	shard := v.store.Shard
	if missing := shard.Tiles(v.plan.Tiles().Len()).Minus(v.tally.Done); missing.Len() > 0 {
		return mismatchf("no range covers tiles %s: the search is unfinished, or the file has lost them", missing)
	}
	if err := cmp.Or(v.store.CheckWeights(ctx, true), v.store.CheckCertified(v.tally.Done)); err != nil {
		return readable(err)
	}
	if shard != tiles.Whole {
		c.Detail = fmt.Sprintf("they cover each of the %d tiles of shard %s once; their weights can be summed only after a merge", c.Checked, shard)
		return nil
	}
	if !v.tally.Complete(v.plan) {
		return mismatchf("the weights of the ranges sum to %s, not 2^%d", v.tally.Weight, v.plan.Bits())
	}
	c.Detail = fmt.Sprintf("they cover each of the %d tiles once, and their weights sum to 2^%d", c.Checked, v.plan.Bits())
	return nil
}

// checkCounts works the counts out again from the list of Gardens.
func (v *Verifier) checkCounts(ctx context.Context, c *Check) error {
	v.steps.Begin(c.Name, v.tally.Classes)
	for g, err := range v.store.Gardens() {
		if err = cmp.Or(err, ctx.Err()); err == nil {
			err = v.checkRow(g)
		}
		if err != nil {
			return err
		}
		c.Checked = v.steps.Add(1)
	}
	c.Detail = fmt.Sprintf("the list holds %d Gardens in %d distinct classes, as the summary says", v.tally.Gardens, v.tally.Classes)
	return readable(v.store.CheckGardens(ctx))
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
	case images != g.Images || pattern.Live() != g.Live || orphan.Defined() != g.OrphanDefined || orphan.Live() != g.OrphanLive:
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
