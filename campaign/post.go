package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"eden/internal/campaign/folder"
	"eden/internal/cluster/server"
	"eden/internal/kinds"
)

const (
	// retryAfter is how long a job rests that could not be opened, or that has failed.
	retryAfter = time.Minute
	// handIn bounds how long a job that is done waits for the last words of its workers.
	handIn = 5 * time.Second
)

// A post is a job's place in a campaign that is being served. The job is opened when a
// worker first needs it, and closed when it is done.
type post struct {
	campaign *Campaign
	name     string
	kind     *kinds.Kind                // nil if a later release added the job
	job      atomic.Pointer[folder.Job] // nil if it has left the list
	look     atomic.Pointer[look]       // nil until it is first tended

	mu      sync.Mutex // held while it opens or closes
	doneAt  time.Time
	retired bool
}

// A look is what is known of a post at one time. It does not change.
type look struct {
	// job and caught are what the standing, or the open job, has taken into account.
	job    folder.Job
	caught []string

	standing server.Standing // as of when the job was last closed
	running  *server.Running // nil unless it is open
	failure  error
	failedAt time.Time
}

// wanted reports whether the job has work left that can be done.
func (l *look) wanted() bool { return l.running != nil || l.failure == nil && l.standing.Phase != "" }

// current returns the standing as of now.
func (l *look) current() server.Standing {
	if l.running != nil {
		return l.running.Job.(server.Shared).Standing()
	}
	return l.standing
}

func (c *Campaign) terms(job folder.Job, caught []string) server.Terms {
	terms := termsOf(job, caught)
	terms.Person = c.door.person
	terms.Catch = c.catch
	terms.Lease = c.options.Lease
	terms.Log = slog.New(quiet{c.options.Log.With("job", job.Name).Handler()})
	return terms
}

func termsOf(job folder.Job, caught []string) server.Terms {
	return server.Terms{Caught: caught, Goal: job.Goal, Budget: job.Budget}
}

// quiet passes on only warnings and errors. Workers join and leave a job all the time.
type quiet struct{ slog.Handler }

func (q quiet) Enabled(ctx context.Context, level slog.Level) bool {
	if level < slog.LevelWarn {
		level = slog.LevelDebug
	}
	return q.Handler.Enabled(ctx, level)
}

// readLook returns what a job's checkpoint says.
func readLook(f folder.Folder, job folder.Job, caught []string) *look {
	l := &look{job: job, caught: caught}
	kind := kinds.Named(job.Kind)
	if kind == nil {
		l.failure = fmt.Errorf("the job %s is of a kind that this release does not know: upgrade Eden", job.Name)
	} else {
		l.standing, l.failure = kind.Standing(f.Checkpoint(job.Name), termsOf(job, caught))
	}
	l.failedAt = time.Now()
	return l
}

// tend does what the passing of time calls for, and returns the outcome.
func (p *post) tend() *look {
	p.mu.Lock()
	defer p.mu.Unlock()
	c, job, old := p.campaign, p.job.Load(), p.look.Load()
	if job == nil {
		_ = p.close()
		p.look.Store(new(look))
		return p.look.Load()
	}
	// After a catch the job is opened again, which takes out all that rests on that person.
	caught := c.list.Load().Caught()
	stale := old == nil || old.job != *job || !slices.Equal(old.caught, caught)
	retry := old != nil && old.failure != nil && time.Since(old.failedAt) > retryAfter
	if !stale && !retry && !p.over(old.running) {
		return old
	}
	failure := p.close()
	l := readLook(c.folder, *job, caught)
	l.failure = cmp.Or(failure, l.failure)
	p.store(l)
	if old != nil && old.running != nil && !l.wanted() && l.failure == nil {
		outcome := p.kind.Report(l.standing.Status).Outcome
		c.options.Log.Info("job done", "job", p.name, "outcome", outcome, "checked", l.standing.Verified)
	}
	return l
}

func (p *post) store(l *look) {
	if l.failure != nil {
		p.campaign.options.Log.Error("job set aside for now", "job", p.name, "cause", l.failure)
	}
	p.look.Store(l)
}

// over reports whether an open job has failed, or is done and has heard the last of its workers.
func (p *post) over(running *server.Running) bool {
	if running == nil {
		return false
	}
	select {
	case <-running.Ended():
		return true
	case <-running.Done():
		p.doneAt = cmp.Or(p.doneAt, time.Now())
		workers, _ := running.Status().Overview().Connected()
		return workers == 0 || time.Since(p.doneAt) > handIn
	default:
		return false
	}
}

// close stops the job if it is open, and returns its error. The caller then stores a new look.
func (p *post) close() error {
	l := p.look.Load()
	if l == nil || l.running == nil {
		return nil
	}
	p.doneAt = time.Time{}
	err := l.running.Stop()
	closed := *l
	closed.standing, closed.running = l.current(), nil
	p.look.Store(&closed)
	return errors.Join(err, l.running.Close())
}

// retire closes the job for good.
func (p *post) retire() error {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.retired = true
	return p.close()
}

// setAside closes a job that cannot be done.
func (p *post) setAside(cause error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	err := p.close()
	l := *p.look.Load()
	l.failure = errors.Join(fmt.Errorf("the job %s cannot be done: %w", p.name, cause), err)
	l.failedAt = time.Now()
	p.store(&l)
}

// wants reports whether a person's worker would get work here. It opens the job to find out.
func (p *post) wants(person server.Person, mayOpen bool) bool {
	l := p.look.Load()
	if l == nil {
		l = p.tend()
	}
	if !l.wanted() || l.job.TrustedOnly && person.Volunteer {
		return false
	}
	if l.running == nil && mayOpen {
		l = p.open()
	}
	return l.running != nil && l.running.Job.(server.Shared).Wants(person)
}

func (p *post) open() *look {
	p.mu.Lock()
	defer p.mu.Unlock()
	old := p.look.Load()
	if old.running != nil || !old.wanted() || p.retired {
		return old
	}
	c, l := p.campaign, *old
	job, err := p.kind.Share(context.Background(), c.folder.Checkpoint(p.name), c.terms(l.job, l.caught))
	if err != nil {
		l.failure, l.failedAt = err, time.Now()
	} else {
		c.options.Log.Info("job opened", "job", p.name)
		l.running = server.Start(context.Background(), job)
	}
	p.store(&l)
	return &l
}
