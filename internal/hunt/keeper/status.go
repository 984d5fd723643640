package keeper

import (
	"eden/hunt/saved"
	"eden/internal/checkpoint"
	"eden/internal/hunt/journal"
	"eden/internal/hunt/portfolio"
	"eden/jobs"
)

// A Snapshot is all that a status is made of.
type Snapshot struct {
	// Journal shares nothing with the keeper's but its patterns.
	Journal *journal.Journal
	Pools   portfolio.Status
	State   jobs.State
	// Total is the work of all runs.
	Total   saved.Run
	GoalMet bool
	Workers []jobs.WorkerStatus
	// RecordFile is where the best find was saved, if it beats a record, and
	// RecordError is why it could not be.
	RecordFile  string
	RecordError error
}

// Package hunt sets these, since it owns the status and imports this package.
var (
	// Describe turns a snapshot into a hunt.Status.
	Describe func(Snapshot) jobs.Status
	// SaveRecord saves the best find beside a checkpoint if it beats a record, and returns the path.
	SaveRecord func(s Snapshot, checkpoint string) (string, error)
)

// Snapshot returns the state of the hunt. It is Running until the goal is met or Stop is called.
func (k *Keeper) Snapshot() Snapshot {
	pools := k.Pools.Status()
	k.mu.Lock()
	defer k.mu.Unlock()
	k.noteGain(pools)
	s := newSnapshot(k.copyJournal(), pools, true)
	s.RecordFile, s.RecordError = k.recordFile, k.recordError
	return s
}

// Read returns the snapshot of a checkpoint, which a hunt may be adding to.
func Read(path string) (Snapshot, error) {
	running := checkpoint.Locked(path) // Asked first, so that the last save of a stopped hunt is read.
	j, hunt, err := read(path, nil)
	if err != nil {
		return Snapshot{}, err
	}
	return newSnapshot(j, hunt.Status(), running), nil
}

func newSnapshot(j *journal.Journal, pools portfolio.Status, held bool) Snapshot {
	s := Snapshot{Journal: j, Pools: pools, State: jobs.Stopped, Total: total(j), GoalMet: met(j)}
	if s.GoalMet {
		s.State = jobs.Complete
	} else if held && !j.Stopped {
		s.State = jobs.Running
	}
	return s
}

func total(j *journal.Journal) (sum saved.Run) {
	for _, r := range j.Runs {
		sum.Seconds += r.Seconds
		sum.CoreSeconds += r.CoreSeconds
		sum.Beams += r.Beams
	}
	return sum
}
