package coordinator

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
)

// A Summary is what a checkpoint has settled. Counts that can pass 2^53 are
// decimal strings.
type Summary struct {
	Size     string   `json:"size"`
	Template []string `json:"template,omitempty"` // unless it is a whole box
	Symmetry string   `json:"symmetry"`
	Rule     string   `json:"rule"`
	Engine   string   `json:"engine"`
	// Complete says that finished ranges cover every tile, and States is TotalStates.
	Complete bool    `json:"complete"`
	Progress float64 `json:"progress"`
	// States is those decided so far, images included, summed from finished work.
	States      string `json:"states"`
	TotalStates string `json:"total_states"`
	// Gardens counts every image; GardenClasses counts images of each other once.
	Gardens       uint64  `json:"gardens"`
	GardenClasses uint64  `json:"garden_classes"`
	Seconds       float64 `json:"seconds"`
	CoreSeconds   float64 `json:"core_seconds"`
	// Certified says that the tiles have certificates, from which verify can derive the result.
	Certified bool `json:"certified"`
	// UnwitnessedTiles counts, in decimal, those finished by releases that gave no witnesses.
	UnwitnessedTiles string `json:"unwitnessed_tiles"`
	// Caught lists the workers that were found to be faulty.
	Caught []CaughtWorker `json:"caught,omitempty"`
	// Shard is nil unless the checkpoint is for a part of the job.
	Shard *ShardSummary `json:"shard,omitempty"`
}

// A ShardSummary is how far one shard has come.
type ShardSummary struct {
	Index    int     `json:"index"`
	Count    int     `json:"count"`
	Complete bool    `json:"complete"`
	Progress float64 `json:"progress"`
}

// Finished reports whether the checkpoint has nothing left to do.
func (s Summary) Finished() bool { return s.Complete || s.Shard != nil && s.Shard.Complete }

// Fraction is the progress of the shard, if there is one, or else of the job.
func (s Summary) Fraction() float64 {
	if s.Shard != nil {
		return s.Shard.Progress
	}
	return s.Progress
}

// A Status is a Summary, and how the work goes.
type Status struct {
	Summary
	// Rate is in states a second: lately, or for a checkpoint at rest, over all its runs.
	Rate float64 `json:"rate"`
	// SecondsLeft is nil if there is no rate to tell it by.
	SecondsLeft *float64       `json:"seconds_left"`
	Workers     []WorkerStatus `json:"workers"`
	// Tiles counts those of the whole job, in decimal.
	Tiles string `json:"tiles"`
	// Map cuts the tiles, in order, into at most 256 equal parts.
	Map []MapPart `json:"map"`
}

// A WorkerStatus describes a worker that is connected, or lately was.
type WorkerStatus struct {
	ID        string  `json:"id"`
	Name      string  `json:"name"` // as the worker gave it: any text
	Threads   int     `json:"threads"`
	Kernel    string  `json:"kernel"`
	Build     string  `json:"build"`
	Witnessed bool    `json:"witnessed"` // whether its reports have witnesses
	Caught    bool    `json:"caught"`
	Connected bool    `json:"connected"`
	Leases    int     `json:"leases"`
	Ranges    uint64  `json:"ranges"` // finished
	Rate      float64 `json:"rate"`
	// LastContact is how many seconds ago it last spoke.
	LastContact float64 `json:"last_contact_seconds"`
}

// A MapPart is one stretch of tiles.
type MapPart struct {
	Done   float64 `json:"done"` // from 0 to 1
	Leased bool    `json:"leased,omitempty"`
}

const mapParts = 256

// ReadStatus returns the status of a checkpoint, which a search may be adding to.
func ReadStatus(checkpoint string) (Status, error) {
	s, err := store.Open(checkpoint)
	if err != nil {
		return Status{}, err
	}
	defer func() { _ = s.Close() }()
	tally, err := s.Tally()
	if err != nil {
		return Status{}, err
	}
	states, _ := tally.Weight.Float64()
	share := s.Shard.Tiles(s.Plan.Tiles().Len())
	status := newStatus(s, tally, share, share.Minus(tally.Done).Len(), states/max(tally.Seconds, 1e-9))
	status.Caught = caughtWorkers(tally)
	return status, nil
}

// Status returns what is on disk, and the workers.
func (c *Coordinator) Status() Status {
	c.mu.Lock()
	defer c.mu.Unlock()
	now := time.Now()
	status := newStatus(c.store, c.tally, c.share, c.left, c.rate.perSecond(now))
	if status.Caught = c.caught; c.left > 0 && !c.stopped {
		status.Seconds += now.Sub(c.saved).Seconds()
	}
	if c.unstruck > 0 { // Some of what is on disk is about to be taken back.
		if status.Complete = false; status.Shard != nil {
			status.Shard.Complete = false
		}
	}
	partTiles := c.store.Plan.Tiles().Len() / uint64(len(status.Map))
	for id, s := range c.sessions {
		w := WorkerStatus{
			ID: id, Name: s.hello.Name, Threads: int(s.hello.Threads), Kernel: s.hello.Kernel,
			Build: s.by.Build, Witnessed: s.by.Witnessed, Caught: c.barring(s.by) != nil,
			Connected: s.holder != nil, Ranges: s.ranges, LastContact: now.Sub(s.contact).Seconds(),
		}
		if w.Connected {
			w.Leases, w.Rate = len(s.holder.leases), s.rate.perSecond(now)
			for _, lease := range s.holder.leases {
				status.Map[lease.First/partTiles].Leased = true
			}
		}
		status.Workers = append(status.Workers, w)
	}
	slices.SortFunc(status.Workers, func(a, b WorkerStatus) int { return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.ID, b.ID)) })
	return status
}

// A Stage says how many states one stage of the engine settled, and at what cost.
type Stage = plan.StageSummary

// Stats says where the work since Open has gone.
func (c *Coordinator) Stats() []Stage {
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.stats.Summary()
}

// newStatus takes the shard's tiles, and how many of them are left.
func newStatus(s *store.Store, tally *store.Tally, share *tiles.Set, left uint64, rate float64) Status {
	p := s.Plan
	status := Status{Rate: rate, Tiles: strconv.FormatUint(p.Tiles().Len(), 10), Workers: []WorkerStatus{}, Summary: Summary{
		Size: p.Size(), Symmetry: p.Group().String(), Rule: p.Rule.String(), Engine: p.Engine,
		Complete: tally.Complete(p), States: tally.Weight.String(), TotalStates: p.States().String(),
		Gardens: tally.Gardens, GardenClasses: tally.Classes, Seconds: tally.Seconds, CoreSeconds: tally.CoreSeconds,
		Certified: p.Certified(), UnwitnessedTiles: strconv.FormatUint(tally.Unwitnessed, 10),
	}}
	if !p.Template().IsBox() {
		status.Template = strings.Split(p.Template().String(), "\n")
	}
	status.Progress, _ = new(big.Rat).SetFrac(tally.Weight, p.States()).Float64()
	if !status.Complete { // Tiles that weigh nothing may be left, and rounding must not hide it.
		status.Progress = min(status.Progress, 1-1e-9)
	}
	statesLeft, _ := p.States().Float64()
	if s.Shard == tiles.Whole {
		statesLeft *= 1 - status.Progress
	} else {
		status.Shard = &ShardSummary{s.Shard.Index, s.Shard.Count, left == 0, 1 - float64(left)/float64(max(share.Len(), 1))}
		statesLeft *= float64(left) / float64(p.Tiles().Len())
	}
	if rate > 0 || left == 0 {
		status.SecondsLeft = new(statesLeft / max(rate, 1e-9))
	}
	parts := min(p.Tiles().Len(), mapParts)
	for i, n := uint64(0), p.Tiles().Len()/parts; i < parts; i++ {
		status.Map = append(status.Map, MapPart{Done: float64(tally.Done.CountWithin(gray.Range{First: i * n, End: (i + 1) * n})) / float64(n)})
	}
	return status
}
