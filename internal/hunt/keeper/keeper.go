// Package keeper makes sure that a hunt reports only true finds. The hunt's threads and workers
// only make claims. A Keeper has a fresh solver prove each claim that would be a new best, and
// saves it in the checkpoint.
//
//	thread, worker or merge ─▶ Prove ─▶ finds ─▶ checkpoint, Status
package keeper

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"maps"
	mathrand "math/rand/v2"
	"slices"
	"sync"
	"time"

	"eden/hunt/saved"
	"eden/hunt/spec"
	"eden/internal/base/atomicfile"
	"eden/internal/base/blame"
	"eden/internal/checkpoint"
	"eden/internal/hunt/journal"
	"eden/internal/hunt/portfolio"
)

// saveEvery bounds, with one beam, what a crash loses. Finds are saved at once.
const saveEvery = 20 * time.Second

// Options say what a Keeper keeps.
type Options struct {
	// Checkpoint is the file to resume, or to create.
	Checkpoint string
	// Job may be nil if the checkpoint exists. Otherwise the two must agree.
	Job *spec.Job
	// Goal is the cost to stop at. With neither it nor Job, the last run's stands,
	// unless it was met.
	Goal int
	// Seed is by default the last run's, or else random.
	Seed *uint64
}

// A Keeper holds one checkpoint, from Open to Close. It is safe for concurrent use.
type Keeper struct {
	// Pools is what the methods know.
	Pools *portfolio.Hunt

	path   string
	unlock func()
	run    string // its name in the journal
	start  time.Time
	done   chan struct{}
	saving sync.Mutex

	mu          sync.Mutex
	journal     *journal.Journal // its finds are in order, the best last
	changed     chan struct{}
	ended       time.Time        // when the clock stopped, once the journal says Stopped
	nearest     portfolio.Status // as of the journal's Nearer
	recordFile  string
	recordError error
}

// Open locks a checkpoint, and creates it or reads what it holds.
func Open(o Options) (_ *Keeper, err error) {
	k := &Keeper{
		path:    o.Checkpoint,
		run:     rand.Text(),
		start:   time.Now(),
		done:    make(chan struct{}),
		changed: make(chan struct{}),
	}
	if o.Checkpoint == "" {
		return nil, blame.Job(errors.New("a hunt needs a checkpoint"))
	}
	if o.Job != nil {
		if err := checkJob(*o.Job, o.Goal); err != nil {
			return nil, err
		}
	}
	if k.unlock, err = checkpoint.Lock(o.Checkpoint); err != nil {
		return nil, err
	}
	if err := k.load(o); err != nil {
		k.unlock()
		return nil, err
	}
	return k, nil
}

func (k *Keeper) load(o Options) (err error) {
	if o.Job != nil && !checkpoint.Exists(k.path) {
		k.journal = &journal.Journal{Job: *o.Job, Seed: uint64(mathrand.Int32()), Runs: map[string]saved.Run{}}
		k.Pools, err = portfolio.New(*o.Job)
	} else {
		k.journal, k.Pools, err = read(k.path, o.Job)
	}
	if err != nil {
		return err
	}
	j := k.journal
	if o.Job != nil || o.Goal != 0 || met(j) {
		j.Goal = o.Goal
	}
	if err := checkJob(j.Job, j.Goal); err != nil {
		return err
	}
	if err := atomicfile.CheckWritable(k.path); err != nil {
		return blame.Job(err)
	}
	if o.Seed != nil {
		j.Seed = *o.Seed
	}
	if best := best(j); best != nil {
		k.Pools.Share(best.Pattern)
	}
	j.Stopped = false
	k.nearest = k.Pools.Status()
	k.announce()
	return k.Save()
}

// read returns a checkpoint, which must be of the job unless that is nil.
func read(path string, job *spec.Job) (*journal.Journal, *portfolio.Hunt, error) {
	j, err := journal.Read(path)
	if err != nil {
		return nil, nil, err
	}
	if job != nil && job.String() != j.Job.String() {
		return nil, nil, checkpoint.Refuse(path, "holds another hunt: %s, not %s", j.Job, job)
	}
	hunt, err := portfolio.Unmarshal(j.Job, j.State)
	if err != nil {
		return nil, nil, checkpoint.Refuse(path, "is damaged: %v", err)
	}
	return j, hunt, nil
}

// best returns the best find, or nil.
func best(j *journal.Journal) *saved.Find {
	if len(j.Finds) == 0 {
		return nil
	}
	return new(j.Finds[len(j.Finds)-1])
}

// target returns the cost at which a hunt ends: its goal, or the least there is.
func target(j *journal.Journal) int {
	if j.Job.Objective == spec.Live {
		return j.Goal
	}
	return max(j.Goal, 1)
}

func met(j *journal.Journal) bool {
	b := best(j)
	return b != nil && j.Job.Cost(b.Pattern) <= target(j)
}

// announce does what a new best calls for, once it is on disk.
func (k *Keeper) announce() {
	k.saving.Lock()
	defer k.saving.Unlock()
	s := k.Snapshot()
	path, err := SaveRecord(s, k.path)
	if s.GoalMet {
		k.Stop()
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	k.recordFile, k.recordError = path, err
	select {
	case <-k.done:
	default:
		if s.GoalMet {
			close(k.done)
		}
	}
}

// Stop ends this run, and stops its clock. Work that comes in late is still taken.
func (k *Keeper) Stop() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if !k.journal.Stopped {
		k.journal.Stopped = true
		k.ended = time.Now()
	}
}

// Done is closed once a proved find meets the goal, or nothing could be better.
func (k *Keeper) Done() <-chan struct{} { return k.done }

// Credit counts work in this run.
func (k *Keeper) Credit(coreSeconds float64, beams int64) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.credit(coreSeconds, beams)
}

// credit needs the mutex. A run that has done nothing is not listed.
func (k *Keeper) credit(coreSeconds float64, beams int64) {
	r, listed := k.journal.Runs[k.run]
	if !listed && coreSeconds == 0 && beams == 0 {
		return
	}
	r.Seconds = cmp.Or(k.ended, time.Now()).Sub(k.start).Seconds()
	r.CoreSeconds += coreSeconds
	r.Beams += beams
	k.journal.Runs[k.run] = r
}

// copyJournal returns the journal as of now. It needs the mutex.
func (k *Keeper) copyJournal() *journal.Journal {
	k.credit(0, 0)
	j := *k.journal
	j.Runs = maps.Clone(j.Runs)
	j.Finds = slices.Clone(j.Finds)
	return &j
}

// Save writes the checkpoint.
func (k *Keeper) Save() error {
	k.saving.Lock()
	defer k.saving.Unlock()
	pools := k.Pools.Status()
	k.mu.Lock()
	k.noteGain(pools)
	j := k.copyJournal()
	k.mu.Unlock()
	j.State = k.Pools.Marshal()
	return j.Write(k.path)
}

// KeepSaving saves now and then, and a last time when ctx is done.
func (k *Keeper) KeepSaving(ctx context.Context) error {
	for ticks := time.Tick(saveEvery); ; {
		select {
		case <-ctx.Done():
			return k.Save()
		case <-ticks:
			if err := k.Save(); err != nil {
				return err
			}
		}
	}
}

// Close releases the checkpoint. It saves nothing.
func (k *Keeper) Close() { k.unlock() }

// ErrFalseClaim matches the error of a pattern that is no find for the job.
var ErrFalseClaim = errors.New("a false claim")
