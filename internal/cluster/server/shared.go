package server

import (
	"log/slog"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"

	"eden/internal/campaign/credit"
	"eden/internal/checkpoint"
	"eden/jobs"
	"eden/life"
	"eden/proto"
)

// A Shared job is one of a campaign, which people who are not trusted may work on.
type Shared interface {
	Job
	// Wants reports whether a worker of a person would get work if it joined now.
	Wants(Person) bool
	Standing() Standing
}

// Terms are what a campaign asks of one of its jobs.
type Terms struct {
	// Caught lists the people whose word counts for nothing.
	Caught []string
	// Person returns the person who has a name, if there is one.
	Person func(name string) (Person, bool)
	// Catch records that a volunteer has been caught, and turns them away.
	Catch func(person, cause string) error
	// Goal and Budget end a job that has no end of its own, unless they are 0. The
	// budget is in core-seconds.
	Goal   int
	Budget float64
	// Lease, unless 0, is how long work may go without progress before it is taken away.
	Lease time.Duration
	Log   *slog.Logger
}

// A Standing is how far a job of a campaign has come.
type Standing struct {
	Status jobs.Status
	// Phase says what is left to do, such as "checking". It is empty if nothing is.
	Phase string
	// Verified says that the job is done, and that none of it rests on one volunteer's word.
	Verified bool
	// Searched and Checked are shares of the work, from 0 to 1.
	Searched, Checked float64
	// CoreSeconds is the processor time so far, and Left what is yet to come, or 0 if that is unknown.
	CoreSeconds, Left float64
	// Pace is the core-seconds of work that have lately come in each second.
	Pace   float64
	People map[string]credit.Work
	// Find is the best orphan so far, or nil.
	Find *life.File
}

// maxVolunteerThreads bounds the leases that one worker of a volunteer can hold, and the
// time that it can claim.
const maxVolunteerThreads = 256

// Sign puts a worker under its person's name, so that it cannot pass for another's. That also
// keeps the names of people's machines out of the checkpoints, which may be published.
func (p Person) Sign(hello *proto.Hello) {
	if p.Name == "" {
		return
	}
	hello.Id = p.Name + "/" + hello.Id
	hello.Name = p.Name
	hello.Machine = p.Name + "/" + checkpoint.Digest(hello.Machine)
	if p.Volunteer {
		hello.Threads = min(hello.Threads, maxVolunteerThreads)
	}
}

// Caught returns the refusal of a volunteer who has been caught.
func Caught(person, cause string) error {
	return status.Errorf(codes.FailedPrecondition, "a worker of %s gave a wrong result, so the campaign takes no more "+
		"from that join line; the computer may be faulty, so please tell the organiser: %s", person, cause)
}
