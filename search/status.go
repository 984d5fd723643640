package search

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"eden/gray"
	"eden/internal/checkpoint"
	"eden/internal/search/dispatch"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/jobs"
)

func init() { dispatch.Describe = func(s dispatch.Snapshot) jobs.Status { return newStatus(s) } }

// A Summary is what a checkpoint has settled. "No Gardens" is a theorem only if it is
// Complete. Counts that can pass 2^53 are decimal strings.
type Summary struct {
	// Size is the box, as WIDTHxHEIGHT.
	Size string `json:"size"`
	// Template is the rows of the shape, unless that is a whole box.
	Template []string `json:"template,omitempty"`
	// Symmetry, Rule and Engine name those of the job.
	Symmetry string `json:"symmetry"`
	Rule     string `json:"rule"`
	Engine   string `json:"engine"`
	// Complete says that finished ranges cover every tile, and States is TotalStates.
	Complete bool `json:"complete"`
	// Progress is the share of the states that are decided, from 0 to 1.
	Progress float64 `json:"progress"`
	// States is those decided so far, images included, out of TotalStates.
	States      string `json:"states"`
	TotalStates string `json:"total_states"`
	// Gardens counts every image; GardenClasses counts images of each other once.
	Gardens       uint64 `json:"gardens"`
	GardenClasses uint64 `json:"garden_classes"`
	// Seconds is the wall time of all runs, and CoreSeconds their processor time.
	Seconds     float64 `json:"seconds"`
	CoreSeconds float64 `json:"core_seconds"`
	// Certified says that the tiles have certificates, from which Verify can derive the result.
	Certified bool `json:"certified"`
	// UnwitnessedTiles counts, in decimal, those finished by releases that gave no witnesses.
	UnwitnessedTiles string `json:"unwitnessed_tiles"`
	// Caught lists the workers that were found to be faulty.
	Caught []CaughtWorker `json:"caught,omitempty"`
	// Shard is nil unless the checkpoint is for a part of the job.
	Shard *ShardSummary `json:"shard,omitempty"`
}

// A CaughtWorker is one that was found to be faulty.
type CaughtWorker struct {
	// ID, Name, Machine, Build and Kernel are what it said of itself.
	ID      string `json:"id"`
	Name    string `json:"name"`
	Machine string `json:"machine"`
	Build   string `json:"build"`
	Kernel  string `json:"kernel"`
	// Cause says how it was caught.
	Cause string `json:"cause"`
	// Tiles counts those that it had finished, which are done again.
	Tiles uint64 `json:"tiles"`
}

// A ShardSummary is how far one shard has come.
type ShardSummary struct {
	// Index counts from 0 to Count-1.
	Index int `json:"index"`
	Count int `json:"count"`
	// Complete says that all its tiles are finished, and Progress is the share that are.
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

// Name describes the job in a few words.
func (s Summary) Name() string {
	name := s.Size
	if s.Template != nil {
		name += " template"
	}
	name += fmt.Sprintf(", symmetry %s, rule %s", s.Symmetry, s.Rule)
	if s.Shard != nil {
		name += fmt.Sprintf(", shard %d/%d", s.Shard.Index, s.Shard.Count)
	}
	return name
}

// A Status is a Summary, and how the work goes.
type Status struct {
	jobs.Header
	Summary
	// Rate is in states a second. From a coordinator it is the recent rate, and 0 unless the
	// search is running. From a checkpoint it is the mean of all runs.
	Rate float64 `json:"rate"`
	// SecondsLeft is nil if there is no rate to tell it by.
	SecondsLeft *float64 `json:"seconds_left"`
	// Workers are those that are connected to a coordinator, or lately were.
	Workers []jobs.WorkerStatus `json:"workers"`
	// Tiles counts those of the whole job, in decimal.
	Tiles string `json:"tiles"`
	// Map cuts the tiles, in order, into at most 256 equal parts.
	Map []MapPart `json:"map"`
}

// A MapPart is one stretch of tiles.
type MapPart struct {
	// Done is the share of them that are finished, from 0 to 1.
	Done float64 `json:"done"`
	// Leased says that a leased range starts among them.
	Leased bool `json:"leased,omitempty"`
}

const mapParts = 256

// Overview returns the part of the status that every kind of job has.
func (s Status) Overview() jobs.Overview {
	return jobs.Overview{
		Header:      s.Header,
		Name:        s.Name(),
		Seconds:     s.Seconds,
		CoreSeconds: s.CoreSeconds,
		Workers:     s.Workers,
	}
}

// Read returns the status of a checkpoint, which a search may be adding to.
func Read(checkpoint string) (Status, error) {
	s, err := store.Open(checkpoint)
	if err != nil {
		return Status{}, err
	}
	defer func() { _ = s.Close() }()
	snapshot, err := dispatch.Read(s)
	if err != nil {
		return Status{}, err
	}
	return newStatus(snapshot), nil
}

func newStatus(s dispatch.Snapshot) Status {
	p := s.Plan
	status := Status{
		Header:  jobs.Header{Kind: "search", JobID: checkpoint.Digest(fmt.Sprint(p.Record(), s.Shard)), State: s.State},
		Summary: newSummary(s),
		Rate:    s.Rate,
		Workers: s.Workers,
		Tiles:   strconv.FormatUint(p.Tiles().Len(), 10),
	}
	statesLeft, _ := p.States().Float64()
	if s.Shard == tiles.Whole {
		statesLeft *= 1 - status.Progress
	} else {
		statesLeft *= float64(s.Left) / float64(p.Tiles().Len())
	}
	if s.Rate > 0 || s.State == jobs.Complete {
		status.SecondsLeft = new(statesLeft / max(s.Rate, 1e-9))
	}
	parts := min(p.Tiles().Len(), mapParts)
	length := p.Tiles().Len() / parts
	for i := range parts {
		done := s.Tally.Done.CountWithin(gray.Range{First: i * length, End: (i + 1) * length})
		status.Map = append(status.Map, MapPart{Done: float64(done) / float64(length)})
	}
	for _, tile := range s.Leased {
		status.Map[tile/length].Leased = true
	}
	return status
}

func newSummary(s dispatch.Snapshot) Summary {
	p, tally, finished := s.Plan, s.Tally, s.State == jobs.Complete
	summary := Summary{
		Size:             p.Size(),
		Symmetry:         p.Group().String(),
		Rule:             p.Rule.String(),
		Engine:           p.Engine,
		Complete:         finished && tally.Complete(p),
		States:           tally.Weight.String(),
		TotalStates:      p.States().String(),
		Gardens:          tally.Gardens,
		GardenClasses:    tally.Classes,
		Seconds:          tally.Seconds + s.Unsaved,
		CoreSeconds:      tally.CoreSeconds,
		Certified:        p.Certified(),
		UnwitnessedTiles: strconv.FormatUint(tally.Unwitnessed, 10),
	}
	if !p.Template().IsBox() {
		summary.Template = strings.Split(p.Template().String(), "\n")
	}
	summary.Progress, _ = new(big.Rat).SetFrac(tally.Weight, p.States()).Float64()
	if !summary.Complete { // Tiles that weigh nothing may be left, and rounding must not hide it.
		summary.Progress = min(summary.Progress, 1-1e-9)
	}
	if s.Shard != tiles.Whole {
		progress := 1 - float64(s.Left)/float64(max(s.Share, 1))
		summary.Shard = &ShardSummary{Index: s.Shard.Index, Count: s.Shard.Count, Complete: finished, Progress: progress}
	}
	for _, w := range tally.Workers {
		if w.Caught != "" {
			summary.Caught = append(summary.Caught, CaughtWorker{
				ID: w.Token, Name: w.Name, Machine: w.Machine, Build: w.Build, Kernel: w.Kernel,
				Cause: w.Caught, Tiles: w.StruckTiles,
			})
		}
	}
	return summary
}
