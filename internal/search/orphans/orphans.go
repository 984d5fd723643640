// Package orphans turns the Gardens of a checkpoint into minimal orphans.
package orphans

import (
	"context"
	"fmt"
	"slices"

	"golang.org/x/sync/errgroup"

	"eden/internal/base/progress"
	"eden/internal/search/store"
	"eden/life"
	"eden/preimage"
	"eden/symmetry"
)

// A Result is one class of Gardens, as the commands and the dashboard show it.
type Result struct {
	Pattern *life.Pattern `json:"pattern"`
	Images  int           `json:"images"`
	Live    int           `json:"live"`
	// Orphan is a part of Pattern that has no predecessor by itself. If it is
	// Minimal it needs all its cells, and a fresh solver has confirmed it.
	Orphan        *life.Pattern `json:"orphan"`
	Minimal       bool          `json:"minimal"`
	OrphanDefined int           `json:"orphan_defined"`
	OrphanLive    int           `json:"orphan_live"`
	OrphanDensity float64       `json:"orphan_density"`
	// Rule and Job say where it was found.
	Rule life.Rule `json:"-"`
	Job  string    `json:"-"`
}

// Describe returns the result of a stored Garden.
func Describe(s *store.Store, g store.Garden) Result {
	return Result{
		s.Plan.Pattern(g.State), g.Images, g.Live, g.Orphan(s.Plan), g.Minimal != nil,
		g.OrphanDefined, g.OrphanLive, float64(g.OrphanLive) / float64(max(g.OrphanDefined, 1)),
		s.Plan.Rule, s.Plan.String(),
	}
}

// Caption sums up the orphan in a line.
func (r Result) Caption() string {
	kind := "Core, not minimised"
	if r.Minimal {
		kind = "Minimal orphan"
	}
	box := r.Orphan.Trim(life.Free)
	return fmt.Sprintf("%s: %d defined cells, %d alive, density %.3f, in %dx%d",
		kind, r.OrphanDefined, r.OrphanLive, r.OrphanDensity, box.Width(), box.Height())
}

// File returns the orphan, or the whole Garden, ready to be saved.
func (r Result) File(whole bool) *life.File {
	file := &life.File{Pattern: r.Orphan, Rule: r.Rule, Name: "Orphan"}
	file.Comments = []string{r.Caption(), "Found by Eden in " + r.Job}
	if whole {
		file.Pattern, file.Name, file.Comments = r.Pattern, "Garden of Eden", file.Comments[1:]
	}
	return file
}

// Key is the same for orphans that differ only by a shift, turn or reflection.
func Key(orphan *life.Pattern) string {
	var images []string
	for _, t := range symmetry.Full.Transforms() {
		images = append(images, t.Pattern(orphan.Trim(life.Free)).String())
	}
	return slices.Max(images)
}

// Minimise shrinks each core of a selection, on so many threads. It also saves
// the orphans in the checkpoint, if that can be written, so an interrupted call
// loses little.
func Minimise(
	ctx context.Context, s *store.Store, selection *store.Selection, threads int, tell func(progress.Steps),
) error {
	all, err := selection.Unminimised()
	if all == 0 || err != nil {
		return err
	}
	steps := progress.NewCounter(tell)
	steps.Begin("minimising", uint64(all))
	group, running := errgroup.WithContext(ctx)
	group.SetLimit(threads)
	for g, err := range selection.All() {
		if err != nil || running.Err() != nil {
			group.Go(func() error { return err })
			break
		}
		if g.Minimal != nil {
			continue
		}
		group.Go(func() error {
			orphan, err := preimage.Shrink(running, s.Plan.Rule, g.Orphan(s.Plan), preimage.Options{})
			if err != nil {
				return fmt.Errorf("the Garden %q of %s: %w", s.Plan.Pattern(g.State).Rows(), s.Path, err)
			} else if !orphan.Minimal {
				return running.Err()
			}
			defer steps.Add(1)
			_ = s.SetMinimal(g.State, orphan.Pattern)
			return selection.SetMinimal(g.State, orphan.Pattern)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return ctx.Err()
}
