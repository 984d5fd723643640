package verify

import (
	"context"

	"eden/internal/checkpoint"
	"eden/internal/search/store"
)

// Repair strikes the Bad tiles after a Run that ended, so that the next run of the job does
// them again, and mends the sums. It reports whether the checkpoint needed any repair.
// The caller holds the checkpoint's Lock.
func (v *Verifier) Repair(ctx context.Context) (repaired bool, err error) {
	switch {
	case v.unreadable:
		return false, checkpoint.Refuse(v.store.Path, "cannot be repaired, since it cannot be read: restore a copy")
	case !v.untidy && len(v.audit.Bad) == 0 && v.found.tiles.Len() == 0:
		return v.reindexed, nil
	}
	err = v.store.Repair(ctx, &store.Flaws{
		Ranges:  v.audit.Bad,
		Tiles:   v.found.tiles,
		Gardens: v.found.gardens,
		All:     v.tookAll(certificatesCheck) || v.tookAll(statesCheck),
	})
	return err == nil, err
}
