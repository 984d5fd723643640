package hunt

import (
	"cmp"
	"fmt"
	"slices"

	"eden/hunt/saved"
	"eden/internal/checkpoint"
	"eden/internal/hunt/book"
	"eden/internal/hunt/cascade"
	"eden/internal/hunt/keeper"
	"eden/jobs"
	"eden/life"
	"eden/preimage"
)

func init() {
	keeper.Describe = func(s keeper.Snapshot) jobs.Status { return newStatus(s) }
	keeper.SaveRecord = func(s keeper.Snapshot, checkpoint string) (string, error) {
		return newStatus(s).saveRecord(checkpoint)
	}
}

// A Status is what a hunt has found, and at what cost.
type Status struct {
	jobs.Header
	saved.Job
	// Verdict is "found" or "unknown". No hunt shows that there is no orphan.
	Verdict string `json:"verdict"`
	// Pattern, Ancestor, Size, Minimal and Beats are those of the best find. Without one they are zero.
	Pattern  *life.Pattern `json:"pattern"`
	Ancestor *life.Pattern `json:"ancestor"`
	Size
	Minimal bool     `json:"minimal"`
	Beats   []string `json:"beats"`
	// RecordFile is the RLE in which a running hunt has saved its best find, if that beats
	// a record. If it could not, RecordError says why; the find is still in the checkpoint.
	RecordFile  string `json:"record_file,omitempty"`
	RecordError string `json:"record_error,omitempty"`
	// Published is the record for Life, if there is one.
	Published *Record `json:"published"`
	// Goal is the cost at which the hunt ends, or 0.
	Goal int `json:"goal,omitempty"`
	// GoalMet is also true if nothing could be better than the best find.
	GoalMet bool `json:"goal_met"`
	// Warning says why the hunt is known to find nothing, if it is.
	Warning string `json:"warning,omitempty"`
	// Left says how near the next step is: the fewest frontiers, which are pairs of
	// columns of a predecessor, that a cheaper pattern leaves. Zero is unknown.
	Left int `json:"left"`
	// Passed says the same for symmetric patterns: the most that a cheaper one has passed of
	// the Stages, each of which rules out the ancestors that have some symmetry.
	Passed int `json:"passed"`
	// Outlook says whether waiting is worthwhile, and IdleCoreSeconds is the work since the last gain.
	// A gain is a find or, before the first, a nearer miss.
	Outlook         Outlook `json:"outlook"`
	IdleCoreSeconds float64 `json:"idle_core_seconds"`
	// Seed is that of the last run.
	Seed uint64 `json:"seed"`
	// The times and the beams are those of all runs.
	saved.Run
	// Finds are those that were the best in their time, the best of all first.
	Finds []Find `json:"finds"`
	// Workers are those that are connected to a coordinator, or lately were.
	Workers []jobs.WorkerStatus `json:"workers"`
}

// Stages is how many stages a symmetric pattern must pass to be a find.
const Stages = cascade.Stages

// An Outlook judges a hunt by the share of its work that has brought no gain. Gains come ever
// more slowly, so the next is likely to take about as long again as the hunt has been idle, or longer.
type Outlook string

// The outlooks.
const (
	TooEarly Outlook = "early"   // It has worked for under 10 core-seconds.
	Gaining  Outlook = "gaining" // It has gained in the last half of its work.
	Slowing  Outlook = "slowing" // It has gained in the last nine tenths, or in the last 5 core-minutes.
	Stuck    Outlook = "stuck"
)

func outlookOf(coreSeconds, idle float64) Outlook {
	switch {
	case coreSeconds < 10:
		return TooEarly
	case idle < coreSeconds/2:
		return Gaining
	case idle < max(coreSeconds*9/10, 300):
		return Slowing
	}
	return Stuck
}

// A Record is the least cost that has been published, and by whom.
type Record struct {
	// Cost is in the hunt's own objective.
	Cost int `json:"cost"`
	// Holder names the finder and the year.
	Holder string `json:"holder"`
}

func newStatus(snapshot keeper.Snapshot) Status {
	j := snapshot.Journal
	s := Status{
		Header:     jobs.Header{Kind: "hunt", JobID: checkpoint.Digest(j.Job.String()), State: snapshot.State},
		Job:        saved.Describe(j.Job),
		Verdict:    "unknown",
		Beats:      []string{},
		RecordFile: snapshot.RecordFile,
		Published:  (*Record)(book.Best(j.Job)),
		Goal:       j.Goal,
		GoalMet:    snapshot.GoalMet,
		Warning:    keeper.Warning(j.Job),
		Seed:       j.Seed,
		Run:        snapshot.Total,
		Finds:      []Find{},
		Workers:    append([]jobs.WorkerStatus{}, snapshot.Workers...),
	}
	if snapshot.RecordError != nil {
		s.RecordError = snapshot.RecordError.Error()
	}
	for _, f := range slices.Backward(j.Finds) {
		p := f.Pattern
		size := Size{p.Width(), p.Height(), p.Defined(), p.Live(), j.Job.Cost(p)}
		s.Finds = append(s.Finds, Find{f, size, append([]string{}, book.Beaten(j.Job.Rule, j.Job.Depth(), p)...)})
	}
	gained := j.Nearer
	if len(s.Finds) > 0 {
		f := s.Finds[0]
		gained = f.CoreSeconds
		s.Ancestor = f.Ancestor
		s.Verdict = "found"
		s.Pattern, s.Size, s.Minimal, s.Beats = f.Pattern, f.Size, f.Minimal, f.Beats
	}
	if snapshot.Pools.Cost == s.Cost && !s.GoalMet { // Otherwise it is about another step.
		s.Left, s.Passed = snapshot.Pools.Left, snapshot.Pools.Passed
	}
	s.IdleCoreSeconds = max(s.CoreSeconds-gained, 0)
	s.Outlook = outlookOf(s.CoreSeconds, s.IdleCoreSeconds)
	return s
}

// Overview returns the part of the status that every kind of job has.
func (s Status) Overview() jobs.Overview {
	return jobs.Overview{
		Header:      s.Header,
		Name:        "hunt at " + s.Name(),
		OpenEnded:   true,
		Seconds:     s.Seconds,
		CoreSeconds: s.CoreSeconds,
		Workers:     s.Workers,
	}
}

var objectiveNames = map[Objective]string{
	Width:   "least width",
	Defined: "fewest defined cells",
	Live:    "fewest live cells",
}

// Name describes the hunt's job, briefly.
func (s Status) Name() string {
	objective := objectiveNames[Objective(s.Objective)]
	name := "any size"
	switch {
	case len(s.Template) > 0:
		name = fmt.Sprintf("%dx%d template", len(s.Template[0]), s.MaxHeight)
	case s.MaxSize > 0:
		name = fmt.Sprintf("size %dx%d", s.MaxSize, cmp.Or(s.MaxHeight, s.MaxSize))
	case s.MaxHeight > 0:
		name = fmt.Sprint("height ", s.MaxHeight)
	}
	if s.Generations > 1 {
		name += ", no " + preimage.Relative(s.Generations)
	}
	name += ", " + objective
	if s.Symmetry != "" {
		name += ", symmetry " + s.Symmetry
	}
	return name + ", rule " + s.Rule
}
