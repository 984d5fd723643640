package store

import (
	"cmp"
	"context"
	"errors"
)

// Copy makes a new checkpoint for a campaign from one that is at rest. The copy stands for
// the whole job, even if that was a shard, and has no checks. Its work is no person's, since
// a namesake in this campaign must get neither the credit nor the blame.
func Copy(ctx context.Context, from, to string) error {
	in, release, err := OpenAtRest(from)
	if err != nil {
		return err
	}
	_, err = in.db.ExecContext(ctx, "VACUUM INTO ?", to)
	release()
	if err != nil {
		return cmp.Or(ctx.Err(), in.readError(err))
	}
	out, err := Open(to)
	if err != nil {
		return err
	}
	err = out.write(ctx, func(w *writer) error {
		_, err := w.tx.Exec("UPDATE job SET shard = 0, shards = 1; UPDATE workers SET token = replace(token, '/', ':')")
		return err
	})
	return errors.Join(cmp.Or(err, out.KeepChecks(ctx)), out.Close())
}
