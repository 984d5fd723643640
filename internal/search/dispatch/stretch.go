package dispatch

import (
	"slices"
	"time"

	"eden/gray"
)

// A holder's ranges are cut from a stretch of tiles that is set aside for it. They
// then lie end to end, and the checkpoint keeps them as one row:
//
//	tiles  ──┬──────── holder A ────────┬──────── holder B ────────┬── queue
//	         │ done done lease  aside   │ done lease lease  aside  │
//
// A stretch has a range for every so many threads of the cluster. So a cluster of any
// size adds a row every few seconds, and a small one still samples the job evenly.
const threadsPerRange = 4

// next takes at most n tiles that are to do for a holder.
func (l *ledger) next(h *holder, n uint64) (gray.Range, bool) {
	for {
		if r, ok := l.nextAside(h, n); ok {
			return r, true
		}
		stretch, ok := l.cut(l.stretchLength(h, n))
		if ok {
			l.setAside(h, stretch)
		} else if l.keepers.Len() > 0 { // Toward the end, nothing waits for a slow holder.
			l.release(l.keepers.Front().Value.(*holder))
		} else {
			return gray.Range{}, false
		}
	}
}

// nextAside is next, for just the tiles that are set aside for the holder.
func (l *ledger) nextAside(h *holder, n uint64) (gray.Range, bool) {
	for ; len(h.aside) > 0; h.aside = h.aside[1:] {
		if r, ok := l.todo.FirstWithin(h.aside[0]); ok {
			r.End = r.First + min(r.Len(), n)
			h.aside[0].First = r.End
			return r, true
		}
	}
	return gray.Range{}, false
}

// grantFromRun is grant for a holder that has other work to turn to, so that the end is no
// concern. Its stretch is a whole run of the queue, and it takes nothing from another holder.
func (l *ledger) grantFromRun(h *holder, now time.Time) *lease {
	for !h.full() {
		if r, ok := l.nextAside(h, l.pacedLength(h, now)); ok {
			return l.lease(h, r, now)
		}
		run, ok := l.cut(l.todo.Len())
		if !ok {
			break
		}
		l.setAside(h, run)
	}
	return nil
}

// stretchLength shrinks toward the end, as the length of a range does.
func (l *ledger) stretchLength(h *holder, rangeLength uint64) uint64 {
	share := float64(l.todo.Len()) * float64(h.threads) / float64(2*l.threads)
	return max(uint64(min(float64(rangeLength)*float64(l.threads/threadsPerRange), share)), rangeLength)
}

// setAside makes some tiles the next that a holder gets.
func (l *ledger) setAside(h *holder, r gray.Range) {
	if h.aside = slices.Insert(h.aside, 0, r); h.keeping == nil {
		h.keeping = l.keepers.PushBack(h)
	}
}

// release puts what is set aside for a holder back in the queue.
func (l *ledger) release(h *holder) {
	for _, r := range h.aside {
		l.enqueue(r)
	}
	if h.keeping != nil {
		l.keepers.Remove(h.keeping)
	}
	h.aside, h.keeping = nil, nil
}
