package dispatch

import (
	"os"
	"time"

	"eden/internal/checkpoint"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/jobs"
)

// A Snapshot is all that a status is made of.
type Snapshot struct {
	Plan  *plan.Plan
	Shard tiles.Shard
	Tally *store.Tally
	State jobs.State
	// Share counts the tiles of the shard, and Left those of them that are not on disk.
	Share, Left uint64
	// Unsaved is the wall time that the tally lacks, in seconds.
	Unsaved float64
	// Rate is in states a second.
	Rate    float64
	Workers []jobs.WorkerStatus
	// Leased has the first tile of each leased range.
	Leased []uint64
}

// Describe turns a snapshot into a search.Status, and keeps no part of its tally. Package
// search sets it, since that owns the type and imports this package.
var Describe func(Snapshot) jobs.Status

// Status returns what is on disk, and the workers.
func (c *Search) Status() jobs.Status {
	c.mu.Lock()
	defer c.mu.Unlock()
	return Describe(c.snapshot(time.Now()))
}

// snapshot needs the mutex.
func (c *Search) snapshot(now time.Time) Snapshot {
	s := Snapshot{
		Plan:    c.store.Plan,
		Shard:   c.store.Shard,
		Tally:   c.tally,
		Share:   c.share.Len(),
		Left:    c.left,
		Workers: c.roster.Workers(now),
	}
	switch {
	case c.left == 0 && c.unstruck == 0: // Otherwise some of what is on disk is about to be taken back.
		s.State = jobs.Complete
	case c.stopped:
		s.State = jobs.Stopped
	default:
		s.State = c.roster.State(now)
		s.Rate = c.roster.Rate(now)
		s.Unsaved = now.Sub(c.saved).Seconds()
	}
	for i, w := range s.Workers {
		if session := c.sessions[w.ID]; session != nil {
			s.Workers[i].Leases = len(session.holder.leases) + len(session.checking.reviews)
			for _, lease := range session.holder.leases {
				s.Leased = append(s.Leased, lease.First)
			}
		}
	}
	return s
}

// Stats says where the work since Open has gone.
func (c *Search) Stats() []plan.StageSummary {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stats.Summary()
}

// quietFile is how long a checkpoint may go unwritten before its search counts as stalled.
// The slowest tiles take a minute or so.
const quietFile = 3 * time.Minute

// Read returns the snapshot of an open checkpoint, which a search may be adding to.
func Read(file *store.Store) (Snapshot, error) {
	tally, err := file.Tally()
	if err != nil {
		return Snapshot{}, err
	}
	share := file.Shard.Tiles(file.Plan.Tiles().Len())
	s := Snapshot{
		Plan:    file.Plan,
		Shard:   file.Shard,
		Tally:   tally,
		Share:   share.Len(),
		Left:    share.Minus(tally.Done).Len(),
		Workers: []jobs.WorkerStatus{},
	}
	switch {
	case s.Left == 0:
		s.State = jobs.Complete
	case !checkpoint.Locked(file.Path):
		s.State = jobs.Stopped
	case tally.Done.Len() == 0:
		s.State = jobs.Waiting
	case sinceWritten(file.Path) > quietFile:
		s.State = jobs.Stalled
		return s, nil
	default:
		s.State = jobs.Running
	}
	states, _ := tally.Weight.Float64()
	s.Rate = states / max(tally.Seconds, 1e-9)
	return s, nil
}

func sinceWritten(path string) time.Duration {
	info, err := os.Stat(path)
	if err != nil {
		return 0
	}
	return time.Since(info.ModTime())
}
