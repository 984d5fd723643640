package campaign

import (
	"encoding/json"
	"errors"
	"maps"
	"strings"

	"eden/internal/campaign/folder"
	"eden/internal/cluster/server"
	"eden/internal/kinds"
	"eden/life"
)

// A JobState says what is being done for a job.
type JobState string

// The states of a job.
const (
	Waiting   JobState = "waiting" // No work has been done on it.
	Searching JobState = "searching"
	Checking  JobState = "checking" // It is searched, and some tiles are not yet checked.
	Hunting   JobState = "hunting"
	Done      JobState = "done"
)

// A JobStatus is how far one job of a campaign is. As JSON it also has the fields of its Summary.
type JobStatus struct {
	// Name is unique in the campaign, Kind is "search" or "hunt", and Title describes the job.
	Name  string `json:"name"`
	Kind  string `json:"kind"`
	Title string `json:"title"`
	// Checkpoint is the path of its file.
	Checkpoint string `json:"checkpoint"`
	// State says what is being done for it.
	State JobState `json:"state"`
	// Checked says that it is done, and that every range has been checked.
	Checked bool `json:"checked"`
	// TrustedOnly says that it cannot be checked, so that volunteers do not get it.
	TrustedOnly bool `json:"trusted_only"`
	// SearchedShare and CheckedShare are from 0 to 1. For a hunt, both are the share of its budget that is spent.
	SearchedShare float64 `json:"searched_share"`
	CheckedShare  float64 `json:"checked_share"`
	// CoreSecondsSpent is the processor time so far, checks included. CoreSecondsLeft is
	// what is yet to come, and SecondsLeft how long that would take at the present pace.
	// Those two are nil if they are not known.
	CoreSecondsSpent float64  `json:"core_seconds_spent"`
	CoreSecondsLeft  *float64 `json:"core_seconds_left"`
	SecondsLeft      *float64 `json:"seconds_left"`
	// Outcome says in a few words what it has found.
	Outcome string `json:"outcome"`
	// Best is its smallest orphan so far, or nil.
	Best *Find `json:"best"`
	// Error says why the job is set aside, if it is.
	Error string `json:"error,omitempty"`
	// Summary is the fields of a search.Summary or of a hunt.Status, as JSON.
	Summary map[string]json.RawMessage `json:"-"`
}

// A Find is an orphan that the coordinator has proved.
type Find struct {
	// Pattern is the orphan, in the least box that holds it.
	Pattern *life.Pattern `json:"pattern"`
	// Defined and Live count its cells.
	Defined int `json:"defined"`
	Live    int `json:"live"`
	// RLE is the orphan as a file, ready to post.
	RLE string `json:"rle"`
}

func newJobStatus(f folder.Folder, l *look, standing server.Standing) JobStatus {
	s := JobStatus{
		Name:             l.job.Name,
		Kind:             l.job.Kind,
		Title:            l.job.Name,
		Checkpoint:       f.Checkpoint(l.job.Name),
		State:            Waiting,
		Checked:          standing.Verified,
		TrustedOnly:      l.job.TrustedOnly,
		SearchedShare:    standing.Searched,
		CheckedShare:     standing.Checked,
		CoreSecondsSpent: standing.CoreSeconds,
	}
	if l.failure != nil {
		s.Error = l.failure.Error()
	}
	if standing.Status == nil {
		return s
	}
	if standing.Phase == "" {
		s.State = Done
	} else if standing.CoreSeconds > 0 || standing.Searched > 0 || l.running != nil {
		s.State = JobState(standing.Phase)
	}
	if standing.Left > 0 {
		s.CoreSecondsLeft = &standing.Left
		if standing.Pace > 0 {
			s.SecondsLeft = new(standing.Left / standing.Pace)
		}
	}
	report := kinds.Named(l.job.Kind).Report(standing.Status)
	s.Title, s.Outcome = standing.Status.Overview().Name, report.Outcome
	summary, _ := json.Marshal(report.Summary) // A status is made to be JSON.
	_ = json.Unmarshal(summary, &s.Summary)
	if file := standing.Find; file != nil {
		var rle strings.Builder
		_ = file.WriteRLE(&rle) // A builder takes all.
		orphan := file.Pattern.Trim(life.Free)
		s.Best = &Find{Pattern: orphan, Defined: orphan.Defined(), Live: orphan.Live(), RLE: rle.String()}
	}
	return s
}

func (s JobStatus) public() JobStatus {
	s.Checkpoint = folder.Folder("").Checkpoint(s.Name)
	if s.Error != "" {
		s.Error = "the job is set aside for now"
	}
	s.Summary = maps.Clone(s.Summary)
	for _, private := range []string{"caught", "workers", "finds", "record_file", "record_error"} {
		delete(s.Summary, private)
	}
	return s
}

// jobFields is a JobStatus without its methods.
type jobFields JobStatus

// MarshalJSON writes one object, in which the job's own fields stand over those of its summary.
func (s JobStatus) MarshalJSON() ([]byte, error) {
	own, err := json.Marshal(jobFields(s))
	if err != nil {
		return nil, err
	}
	all := map[string]json.RawMessage{}
	maps.Copy(all, s.Summary)
	if err := json.Unmarshal(own, &all); err != nil {
		return nil, err
	}
	return json.Marshal(all)
}

// UnmarshalJSON leaves all the object's fields in Summary.
func (s *JobStatus) UnmarshalJSON(text []byte) error {
	return errors.Join(json.Unmarshal(text, (*jobFields)(s)), json.Unmarshal(text, &s.Summary))
}
