package dispatch

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
)

// A simulation runs a ledger among workers and a network that misbehave. It
// keeps its own count of how often each tile reached the disk.
type simulation struct {
	random  *rand.Rand
	now     time.Time
	all     gray.Range
	share   *tiles.Set
	ledger  *ledger
	stored  []int           // for each tile
	pending []acceptedRange // not yet on disk
	workers []*simulatedWorker
	network []func() // messages under way, delivered in any order
	faults  bool
	// save, unless it is nil, stores some ranges in a real checkpoint, and returns those that it took.
	save func([]acceptedRange) []acceptedRange
}

type acceptedRange struct {
	gray.Range
	by *plan.Worker
}

type simulatedWorker struct {
	holder *holder // nil while disconnected
	leases map[uint64]gray.Range
	order  []uint64 // of leases, for a schedule that repeats
	frozen bool
	self   *plan.Worker // nil unless there is a real checkpoint
}

const simulatedPatience = 30 * time.Second

func newSimulation(random *rand.Rand, all gray.Range) *simulation {
	s := &simulation{random: random, now: time.Unix(0, 0), all: all, faults: true}
	shards := 1 + random.IntN(2)*random.IntN(3)
	s.share, s.stored = tiles.Shard{Index: random.IntN(shards), Count: shards}.Tiles(s.all.End), make([]int, s.all.End)
	for range 1 + random.IntN(4) {
		s.workers = append(s.workers, &simulatedWorker{leases: map[uint64]gray.Range{}})
	}
	s.restart()
	return s
}

// restart is a crash of the coordinator, which loses all that is not on disk.
func (s *simulation) restart() {
	done := new(tiles.Set)
	for tile, n := range s.stored {
		if n > 0 {
			done.Add(gray.Range{First: uint64(tile), End: uint64(tile) + 1})
		}
	}
	s.ledger = newLedger(s.share.Minus(done), s.all, s.random.Uint64(), simulatedPatience, s.now)
	s.pending, s.network = nil, nil
	for _, w := range s.workers {
		w.holder = nil
	}
}

func (s *simulation) fault(oneIn int) bool { return s.faults && s.random.IntN(oneIn) == 0 }

// send queues a message on a worker's present connection, perhaps twice. It is
// lost if that connection ends first.
func (s *simulation) send(w *simulatedWorker, deliver func(*holder)) {
	h := w.holder
	for copies := 1; copies > 0 || s.fault(8); copies-- {
		s.network = append(s.network, func() {
			if h != nil && w.holder == h {
				deliver(h)
			}
		})
	}
}

func (s *simulation) disconnect(w *simulatedWorker) {
	if w.holder != nil {
		s.ledger.leave(w.holder)
		w.holder = nil
	}
}

func (s *simulation) revoke(w *simulatedWorker, id uint64) {
	s.send(w, func(*holder) { delete(w.leases, id) })
}

// act is one step of a worker.
func (s *simulation) act(w *simulatedWorker) {
	w.order = slices.DeleteFunc(w.order, func(id uint64) bool { _, held := w.leases[id]; return !held })
	switch {
	case s.fault(40): // It is killed, and another starts.
		s.disconnect(w)
		clear(w.leases)
	case s.fault(30):
		s.disconnect(w)
	case s.fault(30):
		w.frozen = !w.frozen
	case w.frozen && s.faults:
	case w.holder == nil:
		w.holder = s.ledger.join(1 + s.random.IntN(3))
		for _, id := range w.order {
			r := w.leases[id]
			s.send(w, func(h *holder) {
				if !s.ledger.claim(h, id, r, s.now) {
					s.revoke(w, id)
				}
			})
		}
	case len(w.order) == 0 || s.fault(3):
		s.send(w, func(h *holder) {
			if granted := s.ledger.grant(h, s.now); granted != nil {
				s.send(w, func(*holder) { w.leases[granted.id], w.order = granted.Range, append(w.order, granted.id) })
			}
		})
	default:
		s.work(w, w.order[s.random.IntN(len(w.order))])
	}
}

// work renews a lease, or reports all or some of it.
func (s *simulation) work(w *simulatedWorker, id uint64) {
	r := w.leases[id]
	if s.fault(3) {
		s.send(w, func(h *holder) { s.ledger.renew(h, id, s.now) })
		return
	}
	if s.fault(3) {
		r.End = r.First + s.random.Uint64N(r.Len()+1)
	}
	seconds, by := s.random.Float64()/10, w.self
	s.send(w, func(h *holder) {
		if held := h.find(id); held != nil && s.ledger.finish(held, r.End, seconds) {
			s.pending = append(s.pending, acceptedRange{r, by})
		}
		s.revoke(w, id)
	})
}

func (s *simulation) step() {
	s.now = s.now.Add(time.Duration(s.random.IntN(200)) * time.Millisecond)
	switch n := s.random.IntN(20); {
	case s.fault(150):
		s.restart()
	case s.fault(100):
		s.now = s.now.Add(2 * simulatedPatience)
	case n < 6:
		s.act(s.workers[s.random.IntN(len(s.workers))])
	case n < 18 && len(s.network) > 0:
		i := s.random.IntN(len(s.network))
		deliver := s.network[i]
		s.network = slices.Delete(s.network, i, i+1)
		deliver()
	case n == 18:
		for _, void := range s.ledger.expire(s.now) {
			i := slices.IndexFunc(s.workers, func(w *simulatedWorker) bool { return w.holder == void.holder })
			s.revoke(s.workers[i], void.id)
		}
	case n == 19:
		if s.save != nil && len(s.pending) > 0 {
			s.pending = s.save(s.pending)
		}
		for _, r := range s.pending {
			for tile := r.First; tile < r.End; tile++ {
				s.stored[tile]++
			}
		}
		s.pending = nil
	}
}

// run has faults for so many steps, and then must finish.
func (s *simulation) run(faultySteps int) error {
	for step := 0; s.ledger.todo.Len() > 0 || len(s.pending) > 0; step++ {
		s.faults = step < faultySteps
		if step > 100_000 {
			return fmt.Errorf("stuck with tiles %s to do", s.ledger.todo)
		}
		s.step()
	}
	for tile, n := range s.stored {
		want := s.share.CountWithin(gray.Range{First: uint64(tile), End: uint64(tile) + 1})
		if uint64(n) != want {
			return fmt.Errorf("tile %d was stored %d times, not %d", tile, n, want)
		}
	}
	return nil
}

func TestEveryScheduleCoversEachTileOnce(t *testing.T) {
	if testing.Short() {
		t.Skip("it has one thread, so the race detector would only slow it")
	}
	for seed := range uint64(10_000) {
		random := rand.New(rand.NewPCG(seed, 0))
		if err := newSimulation(random, gray.Range{End: 1 << random.IntN(8)}).run(1500); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
	}
}

func testLedger(all uint64) (*ledger, time.Time) {
	start := time.Unix(0, 0)
	return newLedger(tiles.Of(gray.Range{End: all}), gray.Range{End: all}, 0, simulatedPatience, start), start
}

func TestOnlyProgressKeepsALease(t *testing.T) {
	l, start := testLedger(2)
	h := l.join(2)
	busy, stalled := l.grant(h, start), l.grant(h, start)
	l.renew(h, busy.id, start.Add(20*time.Second))
	if void := l.expire(start.Add(31 * time.Second)); !slices.Equal(void, []*lease{stalled}) {
		t.Fatalf("expired %v, want only the stalled lease", void)
	}
	if again := l.grant(h, start.Add(31*time.Second)); again.Range != stalled.Range {
		t.Errorf("granted %v, want the stalled %v", again.Range, stalled.Range)
	}
	if void := l.expire(start.Add(70 * time.Second)); len(void) > 0 {
		t.Errorf("expired %v, though the worker's patience has doubled", void)
	}
}

func TestASlowWorkerDoesNotHoldUpTheEnd(t *testing.T) {
	l, start := testLedger(1)
	slow, fast := l.join(1), l.join(1)
	first := l.grant(slow, start)
	if early := l.grant(fast, start); early != nil {
		t.Fatalf("granted %v before it was overdue", early.Range)
	}
	later := start.Add(5 * time.Second)
	second := l.grant(fast, later)
	if second == nil || !l.finish(second, second.End, 1) || l.todo.Len() != 0 {
		t.Fatal("the idle worker did not get to finish the range")
	}
	if void := l.expire(later); !slices.Equal(void, []*lease{first}) {
		t.Errorf("expired %v, want the overtaken lease", void)
	}
}

func TestRangesFollowTheRateAndShrinkTowardTheEnd(t *testing.T) {
	const tilesPerSecond = 100
	l, now := testLedger(1 << 22)
	h := l.join(1)
	var lengths []uint64
	for l.todo.Len() > 0 {
		granted := l.grant(h, now)
		seconds := float64(granted.Len()) / tilesPerSecond
		now, lengths = now.Add(time.Duration(seconds*float64(time.Second))), append(lengths, granted.Len())
		l.finish(granted, granted.End, seconds)
	}
	want := uint64(longestRange.Seconds()) * tilesPerSecond
	first, longest, last := lengths[0], slices.Max(lengths), lengths[len(lengths)-1]
	if first != 1 || longest != want || last != 1 {
		t.Errorf("ranges ran from %d through %d to %d tiles, want 1, %d, 1", first, longest, last, want)
	}
}
