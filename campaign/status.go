package campaign

import (
	"cmp"
	"path/filepath"
	"slices"

	"eden/internal/campaign/credit"
	"eden/internal/campaign/folder"
	"eden/internal/checkpoint"
	"eden/jobs"
)

// A Status is how far a campaign's jobs are, and who did how much.
type Status struct {
	jobs.Header
	// Name is that of the campaign's folder.
	Name string `json:"name"`
	// Jobs are in the order in which they were added.
	Jobs []JobStatus `json:"jobs"`
	// People are in order of credit, the most first.
	People []PersonStatus `json:"people"`
	// CoreSeconds is the processor time of all jobs.
	CoreSeconds float64 `json:"core_seconds"`
	// Workers are those that are connected, each under the name of its person.
	Workers []jobs.WorkerStatus `json:"workers"`
}

// A PersonStatus is what one person has done.
type PersonStatus struct {
	// Name is the one that the person was invited by, or Organiser.
	Name string `json:"name"`
	// Credit is the worth of the person's checked work, in core-seconds. A tile counts once it
	// is checked, for its searcher and for its checker. It is worth the same to everyone.
	Credit float64 `json:"credit"`
	// CoreSeconds is the processor time that the person's workers have claimed, hunts included.
	CoreSeconds float64 `json:"core_seconds"`
	// TilesSearched and TilesChecked count those that stand to the person's name.
	TilesSearched uint64 `json:"tiles_searched"`
	TilesChecked  uint64 `json:"tiles_checked"`
	// Trusted, Revoked and Caught say how the campaign takes the person.
	Trusted bool `json:"trusted"`
	Revoked bool `json:"revoked"`
	Caught  bool `json:"caught"`
	// Cause says how the person was caught.
	Cause string `json:"cause,omitempty"`
}

// Overview returns the part of the status that every kind of job has.
func (s Status) Overview() jobs.Overview {
	return jobs.Overview{Header: s.Header, Name: s.Name, CoreSeconds: s.CoreSeconds, Workers: s.Workers}
}

// Public returns the status without the paths, the names of machines, and the text from
// workers that it may hold. That is safe to show to anyone.
func (s Status) Public() Status {
	s.Jobs = slices.Clone(s.Jobs)
	for i, job := range s.Jobs {
		s.Jobs[i] = job.public()
	}
	s.People = slices.Clone(s.People)
	for i := range s.People {
		s.People[i].Cause = ""
	}
	return s
}

// Read returns the status of a campaign from its files, whether or not it is being served.
// That lists no workers and gives no time left.
func Read(dir string) (Status, error) {
	f := folder.Folder(dir)
	list, err := f.Read()
	if err != nil {
		return Status{}, err
	}
	var looks []*look
	for _, job := range list.Jobs {
		looks = append(looks, readLook(f, job, list.Caught()))
	}
	s := newStatus(f, list, looks)
	if s.State != jobs.Complete && !checkpoint.Locked(f.ListFile()) {
		s.State = jobs.Stopped
	}
	return s, nil
}

// Status returns the jobs, the people and the workers.
func (c *Campaign) Status() Status {
	var looks []*look
	for _, p := range *c.posts.Load() {
		if l := p.look.Load(); l != nil && l.job.Name != "" {
			looks = append(looks, l)
		}
	}
	s := newStatus(c.folder, c.list.Load(), looks)
	s.Workers = c.lobby.workers()
	moving, stuck := false, false
	spoke := map[string]float64{} // A worker that has a job speaks to that, and not to the lobby.
	for _, l := range looks {
		if l.running == nil {
			continue
		}
		job := l.running.Status().Overview()
		moving = moving || job.State == jobs.Running
		for _, w := range job.Workers {
			if w.Connected {
				stuck = stuck || job.State == jobs.Stalled
				spoke[publicID(w.ID)] = w.LastContact
			}
		}
	}
	for i, w := range s.Workers {
		s.Workers[i].LastContact = spoke[w.ID] // One that waits has nothing to say, and is never late.
	}
	switch {
	case s.State == jobs.Complete:
	case c.stopped.Load():
		s.State = jobs.Stopped
	case moving:
	case c.lobby.neverJoined() || len(s.Workers) > 0 && !stuck: // Those that are there may need a second person.
		s.State = jobs.Waiting
	default:
		s.State = jobs.Stalled
	}
	return s
}

// newStatus takes a campaign that is not complete to be running.
func newStatus(f folder.Folder, list *folder.List, looks []*look) Status {
	path, _ := filepath.Abs(string(f))
	s := Status{
		Header:  jobs.Header{Kind: Kind, JobID: checkpoint.Digest(path), State: jobs.Complete},
		Name:    filepath.Base(path),
		Jobs:    []JobStatus{},
		Workers: []jobs.WorkerStatus{},
	}
	work, awards := map[string]credit.Work{}, map[string]float64{}
	for _, l := range looks {
		standing := l.current()
		job := newJobStatus(f, l, standing)
		s.Jobs = append(s.Jobs, job)
		s.CoreSeconds += standing.CoreSeconds
		if job.State != Done {
			s.State = jobs.Running
		}
		for person, done := range standing.People {
			work[person] = work[person].Plus(done)
		}
		for person, award := range credit.Award(standing.People) {
			awards[person] += award
		}
	}
	people := slices.Clone(list.People)
	if _, worked := work[Organiser]; worked {
		people = append(people, folder.Person{Name: Organiser, Trusted: true})
	}
	s.People = []PersonStatus{}
	for _, p := range people {
		s.People = append(s.People, PersonStatus{
			Name:          p.Name,
			Credit:        awards[p.Name],
			CoreSeconds:   work[p.Name].Seconds(),
			TilesSearched: work[p.Name].Searched,
			TilesChecked:  work[p.Name].Checked,
			Trusted:       p.Trusted,
			Revoked:       p.Revoked,
			Caught:        p.Caught != "",
			Cause:         p.Caught,
		})
	}
	slices.SortStableFunc(s.People, func(a, b PersonStatus) int { return cmp.Compare(b.Credit, a.Credit) })
	return s
}

// Kind is that of a campaign's status.
const Kind = "campaign"
