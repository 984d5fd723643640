package lookahead

import (
	"context"
	"slices"
	"sync"

	"eden/internal/base/incumbent"
	"eden/internal/sat"
)

// A pass is one search of all the cases, for solutions up to some cost.
type pass struct {
	limit   int32
	waiting []*backlog // those that hold a task, to be served in turn
	running int        // tasks
	work    int
}

// A backlog holds the tasks left in one case, the most urgent last.
type backlog struct {
	*Case
	tasks []*path
}

func newPass(cases []Case, limit int32) *pass {
	p := &pass{limit: limit}
	for i := range cases {
		p.waiting = append(p.waiting, &backlog{&cases[i], []*path{nil}})
	}
	return p
}

// take starts a task.
func (p *pass) take() (*backlog, *path) {
	b := p.waiting[0]
	task := b.tasks[len(b.tasks)-1]
	b.tasks, p.waiting = b.tasks[:len(b.tasks)-1], p.waiting[1:]
	if len(b.tasks) > 0 {
		p.waiting = append(p.waiting, b)
	}
	p.running++
	return b, task
}

// finish ends a task, which left some parts for later.
func (p *pass) finish(b *backlog, left []*path, work int) {
	if len(b.tasks) == 0 && len(left) > 0 {
		p.waiting = append(p.waiting, b)
	}
	slices.Reverse(left)
	b.tasks = append(b.tasks, left...)
	p.running--
	p.work += work
}

func (p *pass) done() bool { return len(p.waiting) == 0 && p.running == 0 }

// A team runs two passes side by side. The full one looks for any solution that
// beats the best so far. The low one looks only just above the bound, which it
// raises when it is done, and then gives way to another.
type team struct {
	*Problem
	best *incumbent.Keeper[sat.Model]

	mu        sync.Mutex
	changed   *sync.Cond
	full, low *pass
	lowWork   int   // of the low passes that are done
	stride    int32 // how far the low pass reaches above the bound
}

// Minimize searches until the bound meets the best solution, and reports whether
// it got that far before ctx was done or MaxWork spent.
// It tells progress of each better solution or bound.
func Minimize(ctx context.Context, p *Problem, workers int, progress func(incumbent.State[sat.Model])) (settled bool) {
	t := &team{Problem: p, best: incumbent.New(0, p.Limit, progress), stride: 1}
	t.changed, t.full, t.low = sync.NewCond(&t.mu), newPass(p.Cases, int32(p.Limit)), newPass(p.BoundCases, 0)
	t.review()
	w := newWiring(p)
	var threads sync.WaitGroup
	for range max(workers, 1) {
		threads.Go(func() { t.work(ctx, w) })
	}
	threads.Wait()
	return t.best.State().Closed()
}

func (t *team) spent() bool { return t.MaxWork > 0 && t.lowWork+t.low.work+t.full.work > t.MaxWork }

// work is the life of one thread. It holds the lock except while it searches.
func (t *team) work(ctx context.Context, w *wiring) {
	s := &searcher{board: newBoard(w)}
	s.found = func(solution sat.Model, cost int32) int32 {
		t.best.Offer(solution, int(cost))
		return min(s.limit, t.limit())
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	for !t.best.State().Closed() && !t.spent() && ctx.Err() == nil {
		p := t.choose()
		if p == nil {
			t.changed.Wait() // Some task is running, and will end soon.
			continue
		}
		b, task := p.take()
		limit, before := min(p.limit, t.limit()), s.work
		t.mu.Unlock()
		left := s.run(b.Case, task, limit)
		t.mu.Lock()
		p.finish(b, left, s.work-before)
		t.review()
		t.changed.Broadcast()
	}
}

// choose returns the pass whose turn it is, or nil if neither has a task ready.
func (t *team) choose() *pass {
	low := float64(t.lowWork + t.low.work)
	low += (lateBoundCharge - 1) * max(0, low-earlyBoundWork)
	lowsTurn := low < t.BoundShare*(low+float64(t.full.work))
	switch {
	case len(t.low.waiting) > 0 && (lowsTurn || len(t.full.waiting) == 0):
		return t.low
	case len(t.full.waiting) > 0:
		return t.full
	}
	return nil
}

// review raises the bound if a pass is done.
func (t *team) review() {
	switch {
	case t.best.State().Closed():
	case t.full.done():
		t.best.Close()
	case t.low.done():
		t.best.Raise(int(t.low.limit) + 1)
		// Each low pass should take about as long as all those before it.
		if t.low.work < t.lowWork/2 {
			t.stride *= 2
		} else if t.low.work > 2*t.lowWork {
			t.stride = max(1, t.stride/2)
		}
		t.lowWork += t.low.work
		t.low = newPass(t.BoundCases, int32(t.best.State().Bound)+t.stride-1)
	}
}

// limit is the highest cost that is still of interest.
func (t *team) limit() int32 { return int32(t.best.State().Cost) - 1 }
