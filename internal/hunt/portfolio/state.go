package portfolio

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"

	"eden/hunt/spec"
	"eden/internal/hunt/beam"
	"eden/internal/hunt/cascade"
	"eden/life"
)

// The state of a job with a height is that of its beams. Any other is this, as JSON. It keeps only the
// best find of each height, since all their lessons would not fit a message, and are soon learned again.
type state struct {
	Job     string        `json:"job"`
	Arms    []savedArm    `json:"arms"`
	Cascade cascade.State `json:"cascade"`
}

type savedArm struct {
	tally
	Best *life.Pattern `json:"best"`
}

// Marshal saves what the hunt knows, in less than 4 MiB.
func (h *Hunt) Marshal() []byte {
	if h.cascade == nil {
		return h.arms[0].beams.Marshal()
	}
	s := state{Job: h.job.String(), Cascade: h.cascade.State()}
	h.mu.Lock()
	defer h.mu.Unlock()
	for _, a := range h.arms {
		saved := savedArm{tally: a.tally}
		if a.beams != nil {
			saved.Best = a.beams.Status().Best
		}
		s.Arms = append(s.Arms, saved)
	}
	data, _ := json.Marshal(s) // It holds only numbers, text and patterns.
	return data
}

// Unmarshal returns the hunt that Marshal saved. It refuses damage, and another job's state. It does
// not test the finds again, so a state from a stranger may mislead the hunt and its Status.
func Unmarshal(job spec.Job, data []byte) (*Hunt, error) {
	h, err := New(job)
	if err != nil {
		return nil, err
	}
	if h.cascade != nil {
		return h, h.Merge(data)
	}
	a := h.arms[0]
	if a.beams, err = beam.Unmarshal(job, data); err != nil {
		return nil, err
	}
	a.Work = a.beams.Status().Work
	return h, nil
}

// Merge takes in another hunt's saved state. Merging one twice adds nothing. It may be called while hunters run.
func (h *Hunt) Merge(data []byte) error {
	if h.cascade == nil {
		return h.arms[0].beams.Merge(data)
	}
	s, err := h.decode(data)
	if err == nil {
		err = h.cascade.Merge(s.Cascade)
	}
	if err != nil {
		return fmt.Errorf("cannot read the hunt's saved state: %w", err)
	}
	h.mu.Lock()
	defer h.mu.Unlock()
	for i, a := range h.arms {
		saved := s.Arms[i]
		a.Work = max(a.Work, saved.Work)
		if saved.Own != nil && (a.Own == nil || *saved.Own < *a.Own) {
			a.Own = saved.Own
		}
		if a.beams != nil && saved.Best != nil {
			a.beams.Adopt(saved.Best)
		}
	}
	return nil
}

func (h *Hunt) decode(data []byte) (s state, _ error) {
	if err := json.Unmarshal(data, &s); err != nil {
		return s, errors.New("it is damaged")
	}
	if s.Job != h.job.String() || len(s.Arms) != len(h.arms) {
		return s, errors.New("it belongs to another job")
	}
	for _, a := range s.Arms {
		if a.Work < 0 || a.Work > math.MaxInt64/64 || a.Own != nil && (*a.Own < 0 || *a.Own > math.MaxInt32) {
			return s, errors.New("a count is out of range")
		}
	}
	return s, nil
}
