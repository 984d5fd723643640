// Code generated from the API of release f4655fb. DO NOT EDIT.

// Package released uses every name, field and method of the packages whose types have moved
// since that release, each at the type that it had. If it compiles, so do programs written
// against the release. apidiff cannot show that, since it does not follow a type that moves.
package released

import (
	"context"
	"crypto/tls"
	"iter"
	"log/slog"
	"net"
	"time"

	"eden/coordinator"
	"eden/hunt"
	"eden/life"
	"eden/preimage"
	"eden/search"
	"eden/symmetry"
)

func _(x coordinator.Access) {
	var _ coordinator.Access = x
	var _ tls.Certificate = x.Certificate
	var _ string = x.Secret
}

func _(x coordinator.CaughtWorker) {
	var _ coordinator.CaughtWorker = x
	var _ map[coordinator.CaughtWorker]bool
	var _ string = x.Build
	var _ string = x.Cause
	var _ string = x.ID
	var _ string = x.Kernel
	var _ string = x.Name
	var _ uint64 = x.Tiles
}

func _(x coordinator.Coordinator) {
	var _ coordinator.Coordinator = x
	var _ func() error = x.Close
	var _ func() <-chan struct{} = x.Done
	var _ func(context.Context, net.Listener, *coordinator.Access) error = x.Serve
	var _ func() []coordinator.Stage = x.Stats
	var _ func() coordinator.Status = x.Status
}

func _() {
	var _ time.Duration = coordinator.DefaultLease
}

func _() {
	var _ error = coordinator.ErrBadJob
}

func _(x coordinator.Hunt) {
	var _ coordinator.Hunt = x
	var _ func() error = x.Close
	var _ func() <-chan struct{} = x.Done
	var _ func() = x.End
	var _ func(context.Context, net.Listener, *coordinator.Access) error = x.Serve
	var _ func() hunt.Status = x.Status
}

func _(x coordinator.HuntOptions) {
	var _ coordinator.HuntOptions = x
	var _ map[coordinator.HuntOptions]bool
	var _ string = x.Checkpoint
	var _ int = x.Goal
	var _ *hunt.Job = x.Job
	var _ *slog.Logger = x.Log
	var _ *uint64 = x.Seed
}

func _(x coordinator.Job) {
	var _ coordinator.Job = x
	var _ string = x.Engine
	var _ life.Rule = x.Rule
	var _ symmetry.Group = x.Symmetry
	var _ symmetry.Template = x.Template
}

func _(x coordinator.MapPart) {
	var _ coordinator.MapPart = x
	var _ map[coordinator.MapPart]bool
	var _ float64 = x.Done
	var _ bool = x.Leased
}

func _() {
	var _ func(context.Context, coordinator.Options) (*coordinator.Coordinator, error) = coordinator.Open
}

func _() {
	var _ func(coordinator.HuntOptions) (*coordinator.Hunt, error) = coordinator.OpenHunt
}

func _(x coordinator.Options) {
	var _ coordinator.Options = x
	var _ map[coordinator.Options]bool
	var _ bool = x.Certify
	var _ string = x.Checkpoint
	var _ *coordinator.Job = x.Job
	var _ time.Duration = x.Lease
	var _ *slog.Logger = x.Log
	var _ bool = x.RequireWitnesses
	var _ int = x.Shard
	var _ int = x.Shards
}

func _() {
	var _ func(string) (coordinator.Status, error) = coordinator.ReadStatus
}

func _(x coordinator.ShardSummary) {
	var _ coordinator.ShardSummary = x
	var _ map[coordinator.ShardSummary]bool
	var _ bool = x.Complete
	var _ int = x.Count
	var _ int = x.Index
	var _ float64 = x.Progress
}

func _(x coordinator.Stage) {
	var _ coordinator.Stage = x
	var _ map[coordinator.Stage]bool
	var _ float64 = x.Seconds
	var _ string = x.Stage
	var _ float64 = x.StateShare
	var _ string = x.States
	var _ float64 = x.TimeShare
}

func _(x coordinator.Status) {
	var _ coordinator.Status = x
	var _ []coordinator.CaughtWorker = x.Caught
	var _ bool = x.Certified
	var _ bool = x.Complete
	var _ float64 = x.CoreSeconds
	var _ string = x.Engine
	var _ func() bool = x.Finished
	var _ func() float64 = x.Fraction
	var _ uint64 = x.GardenClasses
	var _ uint64 = x.Gardens
	var _ []coordinator.MapPart = x.Map
	var _ float64 = x.Progress
	var _ float64 = x.Rate
	var _ string = x.Rule
	var _ float64 = x.Seconds
	var _ *float64 = x.SecondsLeft
	var _ *coordinator.ShardSummary = x.Shard
	var _ string = x.Size
	var _ string = x.States
	var _ coordinator.Summary = x.Summary
	var _ string = x.Symmetry
	var _ []string = x.Template
	var _ string = x.Tiles
	var _ string = x.TotalStates
	var _ string = x.UnwitnessedTiles
	var _ []coordinator.WorkerStatus = x.Workers
}

func _(x coordinator.Summary) {
	var _ coordinator.Summary = x
	var _ []coordinator.CaughtWorker = x.Caught
	var _ bool = x.Certified
	var _ bool = x.Complete
	var _ float64 = x.CoreSeconds
	var _ string = x.Engine
	var _ func() bool = x.Finished
	var _ func() float64 = x.Fraction
	var _ uint64 = x.GardenClasses
	var _ uint64 = x.Gardens
	var _ float64 = x.Progress
	var _ string = x.Rule
	var _ float64 = x.Seconds
	var _ *coordinator.ShardSummary = x.Shard
	var _ string = x.Size
	var _ string = x.States
	var _ string = x.Symmetry
	var _ []string = x.Template
	var _ string = x.TotalStates
	var _ string = x.UnwitnessedTiles
}

func _(x coordinator.WorkerStatus) {
	var _ coordinator.WorkerStatus = x
	var _ map[coordinator.WorkerStatus]bool
	var _ string = x.Build
	var _ bool = x.Caught
	var _ bool = x.Connected
	var _ string = x.ID
	var _ string = x.Kernel
	var _ float64 = x.LastContact
	var _ int = x.Leases
	var _ string = x.Name
	var _ uint64 = x.Ranges
	var _ float64 = x.Rate
	var _ int = x.Threads
	var _ bool = x.Witnessed
}

func _() {
	var _ hunt.Objective = hunt.Defined
}

func _() {
	var _ hunt.Symmetry = hunt.Either
}

func _() {
	var _ error = hunt.ErrBadJob
}

func _(x hunt.Find) {
	var _ hunt.Find = x
	var _ []string = x.Beats
	var _ float64 = x.CoreSeconds
	var _ int = x.Cost
	var _ int = x.Defined
	var _ func() string = x.FileName
	var _ float64 = x.Find.CoreSeconds
	var _ bool = x.Find.Minimal
	var _ *life.Pattern = x.Find.Pattern
	var _ float64 = x.Find.Seconds
	var _ uint64 = x.Find.Seed
	var _ string = x.Find.Worker
	var _ int = x.Height
	var _ int = x.Live
	var _ bool = x.Minimal
	var _ *life.Pattern = x.Pattern
	var _ float64 = x.Seconds
	var _ uint64 = x.Seed
	var _ int = x.Size.Cost
	var _ int = x.Size.Defined
	var _ int = x.Size.Height
	var _ int = x.Size.Live
	var _ func() string = x.Size.String
	var _ int = x.Size.Width
	var _ func() string = x.String
	var _ int = x.Width
	var _ string = x.Worker
}

func _(x hunt.Job) {
	var _ hunt.Job = x
	var _ map[hunt.Job]bool
	var _ func() error = x.Check
	var _ int = x.Height
	var _ hunt.Objective = x.Objective
	var _ life.Rule = x.Rule
	var _ func() string = x.String
	var _ hunt.Symmetry = x.Symmetry
	var _ *life.Pattern = x.Template
}

func _() {
	var _ hunt.Objective = hunt.Live
}

func _() {
	var _ int = hunt.MaxHeight
}

func _() {
	var _ func(context.Context, string, ...string) (hunt.Status, error) = hunt.Merge
}

func _() {
	var _ hunt.Symmetry = hunt.Mirror
}

func _() {
	var _ hunt.Symmetry = hunt.None
}

func _(x hunt.Objective) {
	var _ hunt.Objective = x
	var _ map[hunt.Objective]bool
	var _ func(*life.Pattern) int = x.Cost
}

func _(x hunt.Options) {
	var _ hunt.Options = x
	var _ string = x.Checkpoint
	var _ func(*hunt.Job) string = x.File
	var _ int = x.Goal
	var _ func(hunt.Status) = x.Progress
	var _ *uint64 = x.Seed
	var _ int = x.Threads
}

func _(x hunt.Progress) {
	var _ hunt.Progress = x
	var _ map[hunt.Progress]bool
	var _ uint64 = x.All
	var _ uint64 = x.Done
	var _ string = x.Stage
}

func _() {
	var _ func(string) (hunt.Status, error) = hunt.Read
}

func _(x hunt.Report) {
	var _ hunt.Report = x
	var _ string = x.Checks[0].Detail
	var _ string = x.Checks[0].Name
	var _ bool = x.Checks[0].OK
	var _ bool = x.Derived
	var _ string = x.Job
	var _ bool = x.OK
	var _ float64 = x.Seconds
}

func _() {
	var _ func(context.Context, *hunt.Job, hunt.Options) (*hunt.Status, error) = hunt.Run
}

func _(x hunt.Status) {
	var _ hunt.Status = x
	var _ int64 = x.Beams
	var _ []string = x.Beats
	var _ float64 = x.CoreSeconds
	var _ int = x.Cost
	var _ int = x.Defined
	var _ func(hunt.Find, string) *life.File = x.File
	var _ []hunt.Find = x.Finds
	var _ int = x.Goal
	var _ bool = x.GoalMet
	var _ int = x.Height
	var _ int = x.Job.MaxHeight
	var _ string = x.Job.Objective
	var _ func() (hunt.Job, error) = x.Job.Parse
	var _ string = x.Job.Rule
	var _ string = x.Job.Symmetry
	var _ []string = x.Job.Template
	var _ int = x.Left
	var _ int = x.Live
	var _ int = x.MaxHeight
	var _ bool = x.Minimal
	var _ func() string = x.Name
	var _ string = x.Objective
	var _ func() (hunt.Job, error) = x.Parse
	var _ *life.Pattern = x.Pattern
	var _ int = x.Published.Cost
	var _ string = x.Published.Holder
	var _ string = x.Rule
	var _ int64 = x.Run.Beams
	var _ float64 = x.Run.CoreSeconds
	var _ float64 = x.Run.Seconds
	var _ float64 = x.Seconds
	var _ uint64 = x.Seed
	var _ int = x.Size.Cost
	var _ int = x.Size.Defined
	var _ int = x.Size.Height
	var _ int = x.Size.Live
	var _ func() string = x.Size.String
	var _ int = x.Size.Width
	var _ func() string = x.String
	var _ string = x.Symmetry
	var _ []string = x.Template
	var _ string = x.Verdict
	var _ int = x.Width
	var _ int64 = x.Workers[0].Beams
	var _ bool = x.Workers[0].Connected
	var _ float64 = x.Workers[0].CoreSeconds
	var _ string = x.Workers[0].ID
	var _ float64 = x.Workers[0].LastContact
	var _ string = x.Workers[0].Name
	var _ int = x.Workers[0].Threads
}

func _(x hunt.Symmetry) {
	var _ hunt.Symmetry = x
	var _ map[hunt.Symmetry]bool
}

func _() {
	var _ func(context.Context, string, int, func(hunt.Progress)) (hunt.Report, error) = hunt.Verify
}

func _() {
	var _ hunt.Objective = hunt.Width
}

func _(x search.Check) {
	var _ search.Check = x
	var _ map[search.Check]bool
	var _ uint64 = x.Checked
	var _ string = x.Detail
	var _ string = x.Name
	var _ bool = x.OK
	var _ bool = x.Sampled
}

func _(x search.Checkpoint) {
	var _ search.Checkpoint = x
	var _ []coordinator.CaughtWorker = x.Caught
	var _ bool = x.Certified
	var _ func() error = x.Close
	var _ bool = x.Complete
	var _ float64 = x.CoreSeconds
	var _ string = x.Engine
	var _ func() bool = x.Finished
	var _ func() float64 = x.Fraction
	var _ uint64 = x.GardenClasses
	var _ uint64 = x.Gardens
	var _ func(context.Context, search.Query) iter.Seq2[search.Garden, error] = x.List
	var _ float64 = x.Progress
	var _ string = x.Rule
	var _ float64 = x.Seconds
	var _ *coordinator.ShardSummary = x.Shard
	var _ string = x.Size
	var _ string = x.States
	var _ coordinator.Summary = x.Summary
	var _ string = x.Symmetry
	var _ []string = x.Template
	var _ string = x.TotalStates
	var _ string = x.UnwitnessedTiles
}

func _() {
	var _ int = search.DefaultSample
}

func _() {
	var _ time.Duration = search.DefaultSampleTime
}

func _() {
	var _ error = search.ErrBadJob
}

func _() {
	var _ func(context.Context, *coordinator.Job, search.EstimateOptions) (search.Projection, error) = search.Estimate
}

func _(x search.EstimateOptions) {
	var _ search.EstimateOptions = x
	var _ func(search.Projection) = x.Progress
	var _ int = x.Threads
	var _ time.Duration = x.Time
}

func _() {
	var _ search.Order = search.FewestDefined
}

func _() {
	var _ search.Order = search.FewestLive
}

func _(x search.Garden) {
	var _ search.Garden = x
	var _ map[search.Garden]bool
	var _ func() string = x.Caption
	var _ func(bool) *life.File = x.File
	var _ int = x.Images
	var _ int = x.Live
	var _ bool = x.Minimal
	var _ *life.Pattern = x.Orphan
	var _ int = x.OrphanDefined
	var _ float64 = x.OrphanDensity
	var _ int = x.OrphanLive
	var _ *life.Pattern = x.Pattern
}

func _(x search.Job) {
	var _ coordinator.Job = x
	var _ string = x.Engine
	var _ life.Rule = x.Rule
	var _ symmetry.Group = x.Symmetry
	var _ symmetry.Template = x.Template
}

func _() {
	var _ search.Order = search.LowestDensity
}

func _() {
	var _ func(context.Context, string, ...string) (search.Merged, error) = search.Merge
}

func _(x search.Merged) {
	var _ search.Merged = x
	var _ []coordinator.CaughtWorker = x.Caught
	var _ bool = x.Certified
	var _ bool = x.Complete
	var _ float64 = x.CoreSeconds
	var _ string = x.Engine
	var _ func() bool = x.Finished
	var _ func() float64 = x.Fraction
	var _ uint64 = x.GardenClasses
	var _ uint64 = x.Gardens
	var _ string = x.Missing
	var _ []string = x.MissingShards
	var _ []string = x.MissingTiles
	var _ float64 = x.Progress
	var _ string = x.Rule
	var _ float64 = x.Seconds
	var _ *coordinator.ShardSummary = x.Shard
	var _ string = x.Size
	var _ string = x.States
	var _ coordinator.Summary = x.Summary
	var _ string = x.Symmetry
	var _ []string = x.Template
	var _ string = x.TotalStates
	var _ string = x.UnwitnessedTiles
}

func _() {
	var _ func(string) (*search.Checkpoint, error) = search.Open
}

func _(x search.Options) {
	var _ search.Options = x
	var _ bool = x.Certify
	var _ string = x.Checkpoint
	var _ func(*coordinator.Job) string = x.File
	var _ func(coordinator.Status) = x.Progress
	var _ int = x.Shard
	var _ int = x.Shards
	var _ int = x.Threads
}

func _(x search.Order) {
	var _ search.Order = x
	var _ map[search.Order]bool
}

func _(x search.Outcome) {
	var _ search.Outcome = x
	var _ []coordinator.CaughtWorker = x.Caught
	var _ bool = x.Certified
	var _ string = x.Checkpoint
	var _ bool = x.Complete
	var _ float64 = x.CoreSeconds
	var _ string = x.Engine
	var _ func() bool = x.Finished
	var _ func() float64 = x.Fraction
	var _ uint64 = x.GardenClasses
	var _ uint64 = x.Gardens
	var _ float64 = x.Progress
	var _ string = x.Rule
	var _ float64 = x.Seconds
	var _ *coordinator.ShardSummary = x.Shard
	var _ string = x.Size
	var _ string = x.States
	var _ []coordinator.Stage = x.Stats
	var _ coordinator.Summary = x.Summary
	var _ string = x.Symmetry
	var _ []string = x.Template
	var _ string = x.TotalStates
	var _ string = x.UnwitnessedTiles
}

func _(x search.Progress) {
	var _ hunt.Progress = x
	var _ map[search.Progress]bool
	var _ uint64 = x.All
	var _ uint64 = x.Done
	var _ string = x.Stage
}

func _(x search.Projection) {
	var _ search.Projection = x
	var _ bool = x.AtLeast
	var _ float64 = x.CheckpointBytes
	var _ float64 = x.CoreSeconds
	var _ string = x.Engine
	var _ bool = x.Estimate.AtLeast
	var _ float64 = x.Estimate.CheckpointBytes
	var _ float64 = x.Estimate.CoreSeconds
	var _ bool = x.Estimate.Rough
	var _ float64 = x.Estimate.Sampled
	var _ float64 = x.Estimate.Spread
	var _ []coordinator.Stage = x.Estimate.Stats
	var _ int = x.Estimate.Tiles
	var _ float64 = x.Estimate.VerifyCoreSeconds
	var _ string = x.Job
	var _ bool = x.Rough
	var _ string = x.Rule
	var _ float64 = x.Sampled
	var _ float64 = x.Seconds
	var _ string = x.Size
	var _ float64 = x.Spread
	var _ []coordinator.Stage = x.Stats
	var _ string = x.Symmetry
	var _ int = x.Tiles
	var _ string = x.TotalStates
	var _ float64 = x.VerifyCoreSeconds
}

func _(x search.Query) {
	var _ search.Query = x
	var _ bool = x.Distinct
	var _ *int = x.Limit
	var _ *int = x.MaxDefined
	var _ *float64 = x.MaxDensity
	var _ *int = x.MaxLive
	var _ bool = x.Minimize
	var _ search.Order = x.Order
	var _ func(hunt.Progress) = x.Progress
	var _ int = x.Threads
}

func _(x search.Report) {
	var _ search.Report = x
	var _ []search.Check = x.Checks
	var _ bool = x.Derived
	var _ string = x.Engine
	var _ string = x.Job
	var _ bool = x.OK
	var _ bool = x.Sampled
	var _ float64 = x.Seconds
	var _ uint64 = x.Seed
}

func _() {
	var _ func(context.Context, *coordinator.Job, search.Options) (*search.Outcome, error) = search.Run
}

func _(x search.Stage) {
	var _ coordinator.Stage = x
	var _ map[search.Stage]bool
	var _ float64 = x.Seconds
	var _ string = x.Stage
	var _ float64 = x.StateShare
	var _ string = x.States
	var _ float64 = x.TimeShare
}

func _(x search.Status) {
	var _ coordinator.Status = x
	var _ []coordinator.CaughtWorker = x.Caught
	var _ bool = x.Certified
	var _ bool = x.Complete
	var _ float64 = x.CoreSeconds
	var _ string = x.Engine
	var _ func() bool = x.Finished
	var _ func() float64 = x.Fraction
	var _ uint64 = x.GardenClasses
	var _ uint64 = x.Gardens
	var _ []coordinator.MapPart = x.Map
	var _ float64 = x.Progress
	var _ float64 = x.Rate
	var _ string = x.Rule
	var _ float64 = x.Seconds
	var _ *float64 = x.SecondsLeft
	var _ *coordinator.ShardSummary = x.Shard
	var _ string = x.Size
	var _ string = x.States
	var _ coordinator.Summary = x.Summary
	var _ string = x.Symmetry
	var _ []string = x.Template
	var _ string = x.Tiles
	var _ string = x.TotalStates
	var _ string = x.UnwitnessedTiles
	var _ []coordinator.WorkerStatus = x.Workers
}

func _(x search.Summary) {
	var _ coordinator.Summary = x
	var _ []coordinator.CaughtWorker = x.Caught
	var _ bool = x.Certified
	var _ bool = x.Complete
	var _ float64 = x.CoreSeconds
	var _ string = x.Engine
	var _ func() bool = x.Finished
	var _ func() float64 = x.Fraction
	var _ uint64 = x.GardenClasses
	var _ uint64 = x.Gardens
	var _ float64 = x.Progress
	var _ string = x.Rule
	var _ float64 = x.Seconds
	var _ *coordinator.ShardSummary = x.Shard
	var _ string = x.Size
	var _ string = x.States
	var _ string = x.Symmetry
	var _ []string = x.Template
	var _ string = x.TotalStates
	var _ string = x.UnwitnessedTiles
}

func _() {
	var _ func(context.Context, string, search.VerifyOptions) (search.Report, error) = search.Verify
}

func _(x search.VerifyOptions) {
	var _ search.VerifyOptions = x
	var _ *int = x.Gardens
	var _ func(hunt.Progress) = x.Progress
	var _ *int = x.Sample
	var _ *uint64 = x.Seed
	var _ int = x.Shard
	var _ int = x.Shards
	var _ int = x.Threads
}

func _(x preimage.PastOptions) {
	var _ preimage.PastOptions = x
	var _ preimage.Options = x.Options
	var _ func(hunt.Progress) = x.Progress
	var _ string = x.Solver
	var _ int = x.Workers
}

func _(x preimage.Steps) {
	var _ hunt.Progress = x
	var _ map[preimage.Steps]bool
	var _ uint64 = x.All
	var _ uint64 = x.Done
	var _ string = x.Stage
}
