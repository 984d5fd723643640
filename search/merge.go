package search

import (
	"context"
	"errors"
	"fmt"

	"eden/internal/base/blame"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
)

// Merged is what a checkpoint holds after Merge, and what it lacks.
type Merged struct {
	// Summary is that of the merged checkpoint.
	Summary
	// MissingTiles are ranges of tiles, and MissingShards those that hold them, as I/N.
	MissingTiles  []string `json:"missing_tiles"`
	MissingShards []string `json:"missing_shards"`
	// Missing says the same briefly, in sentences. It is empty if nothing is.
	Missing string `json:"-"`
}

// Merge adds the work in some checkpoints of one job to the one at out, which it
// creates if need be. Overlaps count once, and must agree. Gaps leave the job
// incomplete. The work of a worker that any of them has caught is left out, and so is that of
// others like it. On an error, such as a damaged input or the end of ctx, out is as it was.
func Merge(ctx context.Context, out string, inputs ...string) (Merged, error) {
	if len(inputs) == 0 {
		return Merged{}, blame.Job(errors.New("there is no checkpoint to merge"))
	}
	if out == "" {
		return Merged{}, blame.Job(errors.New("the merged checkpoint has no name"))
	}
	gaps, err := store.Merge(ctx, out, inputs)
	if err != nil {
		return Merged{}, err
	}
	status, err := Read(out)
	if err != nil {
		return Merged{}, err
	}
	m := Merged{Summary: status.Summary, MissingTiles: names(gaps.Tiles.Runs()), MissingShards: names(gaps.Shards)}
	if len(m.MissingTiles) > 0 {
		m.Missing = fmt.Sprintf("Missing: tiles %s.\n", gaps.Tiles)
		if len(m.MissingShards) > 0 {
			m.Missing += fmt.Sprintf("Those are in %s.\n", tiles.NameShards(gaps.Shards))
		}
	}
	return m, nil
}

func names[T fmt.Stringer](items []T) []string {
	texts := []string{}
	for _, item := range items {
		texts = append(texts, item.String())
	}
	return texts
}
