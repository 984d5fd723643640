package sweep

import "math/bits"

//go:generate go run ./asm -out kernel_amd64.s -stubs kernel_stubs_amd64.go -pkg sweep

// A kernel is the two loops that take a list across a column. All kernels give
// the same list.
//
// An entry has anything from no successors to dozens, which no processor can
// predict. So the loops have no branch but their own: each word of next columns
// waits in a queue, gives up one column, and rejoins the queue unless it is spent.
type kernel struct {
	// enqueue starts the queue with the words of some entries, and returns its length.
	enqueue func(s *step, from []Entry) int
	// follow empties the queue into step.fringes. It lists the bodies that are new
	// there in step.touched from n on, and returns that list's length.
	follow func(s *step, tail, n int) int
}

var portable = kernel{enqueuePortable, followPortable}

// A step is all that a kernel needs to cross one column.
type step struct {
	// tables are the bands'. Two bands serve as three, with the last one twice.
	tables        [3][]uint64
	shifts, masks [3]uint32
	words         uint32
	low           uint32 // the last row but one
	top, bottom   *[64]uint64
	fringes       []uint16 // by body; all zero between calls
	touched       []uint32 // the bodies whose fringes are not zero
	queue         *queue
}

// queueSize exceeds the words of all entries that a kernel is given at once.
const queueSize = 512

type queue struct {
	columns [queueSize]uint64 // the next columns left to try
	entries [queueSize]queued
	// The rest serves the vector kernels, which reach it from the same register.
	_       [queueSize + 1]Entry // the edges found
	widened [256]uint32
	asNewer [1 << MaxHeight]uint32
}

// A queued entry waits with a word of its next columns. The vector kernels know this layout.
//
//	bits   63 ... 48                 47 ... 32   31 ... 0
//	       the word's first column   fringes     body
type queued uint64

func newQueued(e Entry, first int) queued {
	return queued(e.Body) | queued(e.Fringes)<<32 | queued(first)<<48
}

func (q queued) body() uint32    { return uint32(q) }
func (q queued) fringes() uint16 { return uint16(q >> 32) }
func (q queued) first() uint32   { return uint32(q >> 48) }

// widened repeats each bit of a byte four times.
var widened = func() (table [256]uint32) {
	for i := 1; i < len(table); i++ {
		table[i] = table[i>>1]<<4 | uint32(i&1)*15
	}
	return table
}()

func nonzero(x uint64) int { return int((x | -x) >> 63) }

func enqueuePortable(s *step, from []Entry) (tail int) {
	q := s.queue
	for _, e := range from {
		upper := s.tables[0][e.Body&s.masks[0]*s.words:][:s.words]
		middle := s.tables[1][e.Body>>s.shifts[1]&s.masks[1]*s.words:][:s.words]
		lower := s.tables[2][e.Body>>s.shifts[2]*s.words:][:s.words]
		for w, columns := range upper {
			columns &= middle[w] & lower[w]
			q.columns[tail&(queueSize-1)] = columns
			q.entries[tail&(queueSize-1)] = newQueued(e, 64*w)
			tail += nonzero(columns)
		}
	}
	return tail
}

func followPortable(s *step, tail, n int) int {
	q, low := s.queue, s.low&15
	for head := 0; head < tail; head++ {
		columns, e := q.columns[head&(queueSize-1)], q.entries[head&(queueSize-1)]
		body, d := e.body(), (e.first()+uint32(bits.TrailingZeros64(columns)))&(1<<MaxHeight-1)
		fringes := uint64(widened[e.fringes()&0xff]) | uint64(widened[e.fringes()>>8])<<32 // bit 16a+4b+d, for any d
		fringes &= s.top[(body<<2|d&3)&63] & s.bottom[(body>>(2*low)<<2|d>>low)&63]
		fringes |= fringes >> 32
		added, next := uint16(fringes|fringes>>16), Successor(body, int(d))
		old := s.fringes[next]
		s.fringes[next], s.touched[n] = old|added, next
		n += nonzero(uint64(added)) &^ nonzero(uint64(old))
		columns &= columns - 1
		q.columns[tail&(queueSize-1)], q.entries[tail&(queueSize-1)] = columns, e
		tail += nonzero(columns)
	}
	return n
}
