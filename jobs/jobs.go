// Package jobs holds what every kind of job has in common. A job is something that a
// coordinator can serve, such as a search or a hunt. Every kind reports the same states,
// the same clocks and the same workers, and adds details of its own.
//
// # Cancellation and progress
//
// A call that can take long takes a context first. Once that is done, the call saves what
// it has finished, and returns it together with the context's error. Its options have a
// field Progress, which may be nil. Progress is given a whole picture of the work so far.
// It is called from any goroutine, one call at a time, and never after the work has
// returned. It should be quick, since the work waits for it.
//
// A few older calls differ, and their own comments say how.
package jobs

import "errors"

// ErrBadJob matches the error of a job that cannot be run as asked, or of a file that
// is not the checkpoint it should be. Nothing on disk has changed.
var ErrBadJob = errors.New("bad job")

// A State says whether a job is moving.
type State string

// The states.
const (
	Waiting  State = "waiting"  // No worker has joined yet.
	Running  State = "running"  // Work is being done.
	Stalled  State = "stalled"  // Every worker has gone, or has ceased to make progress.
	Complete State = "complete" // Nothing is left to do.
	Stopped  State = "stopped"  // Something is left to do, but nothing is running the job.
)

// Ended reports whether the job will do no more work unless it is started again.
func (s State) Ended() bool { return s == Complete || s == Stopped }

// A Header starts the status of every kind of job.
type Header struct {
	// Kind is "search" or "hunt", or for a list of jobs, "campaign".
	Kind string `json:"kind"`
	// JobID is the same in every run of one job, and differs from job to job.
	JobID string `json:"job_id"`
	// State says whether the job is moving.
	State State `json:"state"`
}

// A Status is the status of a job of any kind, such as a search.Status or a hunt.Status.
type Status interface {
	Overview() Overview
}

// An Overview is the part of a status that every kind of job has.
type Overview struct {
	Header
	// Name describes the job in a few words.
	Name string
	// OpenEnded says that the job need never be Complete, so that it is usually Stopped.
	OpenEnded bool
	// Seconds is the wall time of all runs of the job.
	Seconds float64
	// CoreSeconds is the processor time of all runs, summed over their threads.
	CoreSeconds float64
	// Workers are those that are connected to a coordinator, or lately were.
	Workers []WorkerStatus
}

// Connected counts the workers that are connected, and their threads.
func (o Overview) Connected() (workers, threads int) {
	for _, w := range o.Workers {
		if w.Connected {
			workers++
			threads += w.Threads
		}
	}
	return workers, threads
}

// A WorkerStatus describes a worker that is connected, or lately was. Its counts are those
// of this run of the coordinator.
type WorkerStatus struct {
	// ID is unique. Name is any text that the worker gave, and may repeat.
	ID   string `json:"id"`
	Name string `json:"name"`
	// Threads, Kernel and Build say what it runs on.
	Threads int    `json:"threads"`
	Kernel  string `json:"kernel"`
	Build   string `json:"build"`
	// Witnessed says that its reports have witnesses.
	Witnessed bool `json:"witnessed"`
	// Caught says that it was found to be faulty, and was turned away.
	Caught bool `json:"caught"`
	// Connected says that it is there now.
	Connected bool `json:"connected"`
	// Leases counts the ranges of a search that it holds, and Ranges those that it has finished.
	Leases int    `json:"leases"`
	Ranges uint64 `json:"ranges"`
	// Rate is the states of a search that it has lately decided in a second.
	Rate float64 `json:"rate"`
	// Beams counts the steps of a hunt that it has run.
	Beams int64 `json:"beams"`
	// CoreSeconds is the processor time of the work that it has handed in.
	CoreSeconds float64 `json:"core_seconds"`
	// LastContact is how many seconds ago it last spoke.
	LastContact float64 `json:"last_contact_seconds"`
}

// Steps say how far one stage of some counted work is.
type Steps struct {
	// Stage names what is being counted.
	Stage string
	// Done steps are finished, out of All. All is 0 if it is not known.
	Done, All uint64
}
