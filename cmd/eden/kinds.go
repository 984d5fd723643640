package main

import (
	"context"
	"io"
	"log/slog"
	"net"

	"eden/campaign"
	"eden/coordinator"
	"eden/hunt"
	"eden/internal/kinds"
	"eden/jobs"
	"eden/search"
)

// A face is how the commands read the flags of one kind of job, and report on it.
type face struct {
	view    func(jobs.Status) view
	task    func(*coordinatorRun) (task, error)
	add     func(*addFlags, campaign.AddOptions) (addition, error)
	verify  func(*verifyRun) error
	merge   func(*mergeRun) error
	results func(*resultsRun) error
}

// faces has a row for each row of package kinds.
var faces = map[*kinds.Kind]face{
	kinds.Search: {
		view:    func(s jobs.Status) view { return searchView{s.(search.Status)} },
		task:    (*coordinatorRun).searchTask,
		add:     (*addFlags).addSearch,
		verify:  (*verifyRun).verifySearch,
		merge:   (*mergeRun).mergeSearches,
		results: (*resultsRun).listGardens,
	},
	kinds.Hunt: {
		view:    func(s jobs.Status) view { return huntView{s.(hunt.Status)} },
		task:    (*coordinatorRun).huntTask,
		add:     (*addFlags).addHunt,
		verify:  (*verifyRun).verifyHunt,
		merge:   (*mergeRun).mergeHunts,
		results: (*resultsRun).listFinds,
	},
}

// A report puts a status into words. It marshals as that status does.
type report interface {
	jobs.Status
	// print writes all but the state and the workers.
	print(io.Writer)
	// progress returns how far the job is, from 0 to 1 or endless, and a line on how it goes.
	progress() (fraction float64, text string)
}

// A view is the report of one job.
type view interface {
	report
	// work sums up what a worker has done.
	work(jobs.WorkerStatus) string
	// jobAttributes and progressAttributes are for a coordinator's log.
	jobAttributes() []any
	progressAttributes() []any
}

// A task is one kind's part in the life of a command, which runHere or serve then leads it through.
type task interface {
	kind() *kinds.Kind
	checkpoint() string
	// run works on this machine. It tells the status from when the checkpoint is open.
	run(ctx context.Context, tell func(jobs.Status)) error
	// open opens the checkpoint, to be served.
	open(context.Context, *slog.Logger) (service, error)
	// greeting is what a run on this machine begins by saying.
	greeting(jobs.Status) string
	// warning is what the user should know of the job before waiting for it, or "".
	warning(jobs.Status) string
	// news returns the lines that a status calls for, and that were not returned before.
	news(jobs.Status) []string
	// conclude prints the answer, and returns the command's error. cause is why the work failed, if it did.
	conclude(ctx context.Context, last jobs.Status, cause error) error
}

// A service is a job that is open to be served, such as a *coordinator.Hunt.
type service interface {
	Serve(context.Context, net.Listener, *coordinator.Access) error
	Done() <-chan struct{}
	Close() error
	status() jobs.Status
}
