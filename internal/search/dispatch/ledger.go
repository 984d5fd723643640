package dispatch

import (
	"container/list"
	"math/bits"
	"slices"
	"time"

	"eden/gray"
	"eden/internal/cluster/server"
	"eden/internal/search/tiles"
)

const (
	// New ranges are cut from so many stripes of the job in turn, so that the
	// work done at any time is a fair sample, and the time left can be trusted.
	// A range ends with its stripe, so a job with few tiles has few stripes.
	leastStripeBits, mostStripeBits, stripeLengthBits = 4, 10, 8
	// A range takes a twentieth of the time that the run has taken, within these
	// bounds: short for a quick job's sake, long for the checkpoint's.
	shortestRange, longestRange = 250 * time.Millisecond, server.LongestReport
	// It also takes so long for each worker, or a crowd would swamp a coordinator that has just started.
	rangePerHolder = 5 * time.Millisecond
	// A worker stops after twice a range's time. After three times, if there is
	// nothing else to do, another worker gets the same range.
	overtime, overdue = 2, 3
	// A range is at most so many times the last, in case that one was easy.
	rangeGrowth = 4
	// A thread may have so many leases: one running, and the others reported.
	leasesPerThread = 32
)

// A ledger knows which tiles are still to do, and who is working on which.
//
// Leases only say where to spend effort, and may overlap. What counts is one
// rule, in finish: a range is accepted only if all its tiles are still to do,
// and then they no longer are. So each tile is accepted exactly once, unless
// its worker is caught.
type ledger struct {
	todo *tiles.Set
	// lapsed has the tiles that a volunteer was leased, and gave back with none done.
	lapsed tiles.Set
	// Every tile to do is in the queue, set aside or under a lease. Some that are done may be too.
	queue    list.List // of gray.Range
	leases   list.List // of *lease, by since
	keepers  list.List // of *holder: all that have tiles set aside
	nextID   uint64
	threads  int // of all holders
	holders  int
	search   *ledger // for a ledger of checks, the one whose range time it keeps to
	start    time.Time
	patience time.Duration // for a lease that makes no progress
}

// A holder is one connection of a worker.
type holder struct {
	threads int
	// volunteer names its person, if that is one. It may be hoarding its leases.
	volunteer string
	leases    []*lease
	aside     []gray.Range
	keeping   *list.Element // its place among the keepers
	// patience doubles when a lease stalls, so that even a worker too slow to show
	// progress in time finishes something in the end.
	patience time.Duration
	// Its recent work, with the older counting less, and the last range's length.
	tiles, seconds, last float64
}

type lease struct {
	gray.Range
	id      uint64
	holder  *holder
	granted time.Time
	claimed bool      // It is from an earlier connection, and so older than it seems.
	since   time.Time // granted, or when it was last granted again to another
	renewed time.Time
	place   *list.Element
}

// newLedger takes over todo. Lease numbers start after firstID, which should be
// far from those of earlier runs, since workers keep leases across a restart.
func newLedger(todo *tiles.Set, all gray.Range, firstID uint64, patience time.Duration, now time.Time) *ledger {
	l := &ledger{todo: todo, nextID: firstID, start: now, patience: patience}
	tileBits := bits.Len64(all.Len()) - 1
	n := min(max(tileBits-stripeLengthBits, leastStripeBits), mostStripeBits, tileBits)
	for i := range uint64(1) << n {
		// Reversing the bits spreads the stripes; the XOR keeps the first few from
		// being the nearly empty patterns at the start of the sequence.
		stripe := bits.Reverse64(i)>>(64-n) ^ 0x2CD&(1<<n-1)
		l.queue.PushBack(gray.Range{First: stripe * (all.Len() >> n), End: (stripe + 1) * (all.Len() >> n)})
	}
	return l
}

func (l *ledger) join(threads int) *holder {
	l.threads += threads
	l.holders++
	return &holder{threads: threads, patience: l.patience}
}

// leave ends a holder's leases.
func (l *ledger) leave(h *holder) {
	l.threads -= h.threads
	l.holders--
	for len(h.leases) > 0 {
		l.end(h.leases[0])
	}
	l.release(h)
}

// rangeTime is how long a range should take.
func (l *ledger) rangeTime(now time.Time) time.Duration {
	if l.search != nil {
		return l.search.rangeTime(now)
	}
	return min(max(now.Sub(l.start)/20, time.Duration(l.holders)*rangePerHolder, shortestRange), longestRange)
}

// grant returns a new lease, or nil if the holder must wait.
func (l *ledger) grant(h *holder, now time.Time) *lease {
	if h.full() {
		return nil
	}
	r, ok := l.next(h, l.rangeLength(h, now))
	if !ok {
		slow := l.straggler(h, now)
		if slow == nil {
			return nil
		}
		slow.since = now
		l.leases.MoveToBack(slow.place)
		r = slow.Range
	}
	return l.lease(h, r, now)
}

func (l *ledger) lease(h *holder, r gray.Range, now time.Time) *lease {
	l.nextID++
	granted := l.open(h, l.nextID, r, now)
	// A hoarder could take the same tiles again and again, under leases that never grow old.
	if h.volunteer != "" && l.lapsed.CountWithin(r) > 0 {
		granted.since = time.Time{}
		l.leases.MoveToFront(granted.place)
	}
	return granted
}

func (h *holder) full() bool { return len(h.leases) >= leasesPerThread*h.threads }

// rangeLength suits a holder's measured rate, and shrinks toward the end.
func (l *ledger) rangeLength(h *holder, now time.Time) uint64 {
	return max(min(l.pacedLength(h, now), l.todo.Len()/uint64(2*l.threads)), 1)
}

func (l *ledger) pacedLength(h *holder, now time.Time) uint64 {
	paced := h.tiles / max(h.seconds, 1e-9) * l.rangeTime(now).Seconds()
	return uint64(max(min(paced, rangeGrowth*h.last), 1))
}

// cut takes at most n tiles that are to do from the queue.
func (l *ledger) cut(n uint64) (gray.Range, bool) {
	for l.queue.Len() > 0 {
		queued := l.queue.Remove(l.queue.Front()).(gray.Range)
		if r, ok := l.todo.FirstWithin(queued); ok {
			r.End = r.First + min(r.Len(), n)
			l.enqueue(gray.Range{First: r.End, End: queued.End})
			return r, true
		}
	}
	return gray.Range{}, false
}

func (l *ledger) enqueue(r gray.Range) {
	if _, ok := l.todo.FirstWithin(r); ok {
		l.queue.PushBack(r)
	}
}

// straggler returns the lease that some other holder has been at for longest, if it is
// overdue, or else nil. Whoever finishes first wins.
func (l *ledger) straggler(h *holder, now time.Time) *lease {
	for e := l.leases.Front(); e != nil; e = e.Next() {
		slow := e.Value.(*lease)
		if now.Sub(slow.since) < overdue*l.rangeTime(now) {
			break
		}
		alreadyHas := slices.ContainsFunc(h.leases, func(own *lease) bool { return own.First == slow.First })
		samePerson := h.volunteer != "" && h.volunteer == slow.holder.volunteer
		if l.todo.Holds(slow.Range) && !alreadyHas && !samePerson {
			return slow
		}
	}
	return nil
}

// offers reports whether a new holder might get a lease.
func (l *ledger) offers(volunteer string, now time.Time) bool {
	for l.queue.Len() > 0 {
		if _, ok := l.todo.FirstWithin(l.queue.Front().Value.(gray.Range)); ok {
			return true
		}
		l.queue.Remove(l.queue.Front())
	}
	return l.todo.Len() > 0 && (l.keepers.Len() > 0 || l.straggler(&holder{volunteer: volunteer}, now) != nil)
}

func (l *ledger) open(h *holder, id uint64, r gray.Range, now time.Time) *lease {
	s := &lease{Range: r, id: id, holder: h, granted: now, since: now, renewed: now}
	s.place, h.leases = l.leases.PushBack(s), append(h.leases, s)
	return s
}

// claim restores a lease from an earlier connection, if its tiles are still to do.
func (l *ledger) claim(h *holder, id uint64, r gray.Range, now time.Time) bool {
	if h.full() || h.find(id) != nil || !l.todo.Holds(r) {
		return false
	}
	l.open(h, id, r, now).claimed = true
	return true
}

func (h *holder) find(id uint64) *lease {
	for _, s := range h.leases {
		if s.id == id {
			return s
		}
	}
	return nil
}

// renew notes that a lease has made progress.
func (l *ledger) renew(h *holder, id uint64, now time.Time) {
	if s := h.find(id); s != nil {
		s.renewed = now
	}
}

// finish ends a lease whose tiles before end took so many seconds to scan. It
// reports whether they are accepted, in which case their result must be stored.
func (l *ledger) finish(s *lease, end uint64, seconds float64) bool {
	done, h := gray.Range{First: s.First, End: end}, s.holder
	accepted := end <= s.End && l.todo.Holds(done)
	if accepted {
		l.todo.Remove(done)
		l.lapsed.Remove(done)
		const memory = 0.9
		h.tiles = memory*h.tiles + float64(done.Len())
		h.seconds = memory*h.seconds + seconds
		h.last = max(float64(done.Len()), h.last/2)
		if end < s.End && (done.Len() > 0 || h.volunteer == "") {
			l.setAside(h, gray.Range{First: end, End: s.End})
			s.End = end
		}
	}
	l.end(s)
	return accepted
}

// redo takes back tiles that were accepted.
func (l *ledger) redo(ranges ...gray.Range) {
	for _, r := range ranges {
		l.todo.Add(r)
		l.enqueue(r)
	}
}

// end puts what is left of a lease back in the queue.
func (l *ledger) end(s *lease) {
	l.leases.Remove(s.place)
	s.holder.leases = slices.DeleteFunc(s.holder.leases, func(other *lease) bool { return other == s })
	l.enqueue(s.Range)
	if s.holder.volunteer != "" && !s.claimed && l.todo.Holds(s.Range) {
		l.lapsed.Add(s.Range)
	}
}

// expire ends and returns the leases that have stalled, or been overtaken.
func (l *ledger) expire(now time.Time) (void []*lease) {
	for e := l.leases.Front(); e != nil; e = e.Next() {
		if s := e.Value.(*lease); now.Sub(s.renewed) > s.holder.patience || !l.todo.Holds(s.Range) {
			void = append(void, s)
		}
	}
	for _, s := range void {
		if now.Sub(s.renewed) > s.holder.patience {
			s.holder.patience *= 2
		}
		l.end(s)
	}
	return void
}
