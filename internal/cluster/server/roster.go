package server

import (
	"cmp"
	"maps"
	"slices"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/jobs"
	"eden/proto"
)

// The most that a worker may say of itself.
const (
	MaxThreads   = 4096
	maxNameBytes = 200
)

// forgetAfter is how long the status lists a worker that has gone.
const forgetAfter = 10 * time.Minute

// CheckHello returns the refusal of a worker that speaks another protocol, or says too much.
func CheckHello(hello *proto.Hello) error {
	if hello.GetProtocol() != proto.Version {
		return status.Errorf(codes.FailedPrecondition,
			"the worker speaks protocol version %d and the coordinator version %d: run the same release of Eden on both",
			hello.GetProtocol(), proto.Version)
	}
	longest := max(len(hello.Id), len(hello.Name), len(hello.Kernel), len(hello.Build), len(hello.Machine))
	if hello.Threads < 1 || hello.Threads > MaxThreads || hello.Id == "" || longest > maxNameBytes {
		return status.Errorf(codes.FailedPrecondition,
			"a worker needs an id, 1 to %d threads, and a name of at most %d bytes", MaxThreads, maxNameBytes)
	}
	return nil
}

// A Roster knows a job's workers, whether they are getting anywhere, and how fast.
// It has no lock and reads no clock.
type Roster struct {
	patience   time.Duration // for a job that makes no progress
	members    map[string]*Member
	connected  int
	progressed time.Time // zero until a worker has joined
	rate       Meter
}

// A Member is what is known of a worker over all its connections. Its job keeps the counts.
type Member struct {
	jobs.WorkerStatus
	contact     time.Time
	connections int
	rate        Meter
}

// NewRoster returns the roster of a job that has stalled after so long without progress.
func NewRoster(patience time.Duration) *Roster {
	return &Roster{patience: patience, members: map[string]*Member{}}
}

// Member returns the worker that has an id, or nil.
func (r *Roster) Member(id string) *Member { return r.members[id] }

// Join notes a new connection of a worker.
func (r *Roster) Join(hello *proto.Hello, now time.Time) *Member {
	m := r.members[hello.Id]
	if m == nil {
		m = &Member{rate: NewMeter(now)}
		r.members[hello.Id] = m
	}
	m.ID, m.Name, m.Threads = hello.Id, hello.Name, int(hello.Threads)
	m.Kernel, m.Build, m.Witnessed = hello.Kernel, hello.Build, hello.Evidence
	r.Progress(now) // A newcomer gets some time to show what it can do.
	m.contact = now
	m.connections++
	r.connected++
	return m
}

// Leave notes the end of a connection.
func (r *Roster) Leave(m *Member) {
	m.connections--
	r.connected--
}

// Heard notes that a worker has spoken.
func (m *Member) Heard(now time.Time) { m.contact = now }

// Progress notes that some work has advanced.
func (r *Roster) Progress(now time.Time) {
	if now.Sub(r.progressed) > r.patience { // The wait says nothing of the rate from now on.
		r.rate = NewMeter(now)
	}
	r.progressed = now
}

// Credit counts work toward the rates of a worker and of the job.
func (r *Roster) Credit(m *Member, amount float64, began, now time.Time) {
	m.rate.Add(amount, began, now)
	r.rate.Add(amount, began, now)
}

// State returns that of a job which has work left, and is being served.
func (r *Roster) State(now time.Time) jobs.State {
	switch {
	case r.progressed.IsZero():
		return jobs.Waiting
	case r.connected == 0 || now.Sub(r.progressed) > r.patience:
		return jobs.Stalled
	}
	return jobs.Running
}

// Rate returns the work of a second, or 0 unless the job is running.
func (r *Roster) Rate(now time.Time) float64 {
	if r.State(now) != jobs.Running {
		return 0
	}
	return r.rate.PerSecond(now)
}

// Forget drops the workers that left long ago, unless they were caught.
func (r *Roster) Forget(now time.Time) {
	maps.DeleteFunc(r.members, func(_ string, m *Member) bool {
		return m.connections == 0 && !m.Caught && now.Sub(m.contact) > forgetAfter
	})
}

// Workers lists the workers by name.
func (r *Roster) Workers(now time.Time) []jobs.WorkerStatus {
	workers := make([]jobs.WorkerStatus, 0, len(r.members))
	running := r.State(now) == jobs.Running
	for _, m := range r.members {
		w := m.WorkerStatus
		w.Connected = m.connections > 0
		w.LastContact = now.Sub(m.contact).Seconds()
		if w.Connected && running {
			w.Rate = m.rate.PerSecond(now)
		}
		workers = append(workers, w)
	}
	slices.SortFunc(workers, func(a, b jobs.WorkerStatus) int {
		return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.ID, b.ID))
	})
	return workers
}
