// Package survival learns how hard each frontier is to kill, and scores sets of
// frontiers by it. Scores only steer the hunt: no verdict rests on them.
//
// An entry's chance is the probability that one of its frontiers outlives the next
// few columns of a good pattern. It is a product: a factor for the body, and
// one for each side of the fringe. Lessons hold the counts, and a Model the tables
// that are derived from them.
package survival

import (
	"encoding/binary"
	"errors"
	"math"

	"eden/internal/sweep"
)

// A tally is what has been seen of one body.
type tally struct {
	met      float32 // how often a pattern's first columns left it, each time by its sides' factors
	outlived float32 // how often it then outlived the next columns
	able     float32 // how often it could have, whether it was met or not
}

func (t *tally) add(u tally, share float32) {
	t.met += share * u.met
	t.outlived += share * u.outlived
	t.able += share * u.able
}

// Lessons are counts of which frontiers outlived which columns. Each is counted
// upside down too, so the top rows stand for the bottom ones.
type Lessons struct {
	rows, window int
	bodies       []tally // by the first window rows of a body
	// sides counts the top sides that could outlive the columns, by the body's
	// first two rows and then the side.
	sides   [256]float32
	samples float32
}

// NewLessons returns no lessons, about bodies of so many rows.
func NewLessons(rows int) *Lessons {
	window := rows
	if rows > 9 { // too many bodies to learn one by one
		window = 8
	}
	return &Lessons{rows: rows, window: window, bodies: make([]tally, 1<<(2*window))}
}

// Blend keeps a share of the lessons, and adds a share of others.
func (l *Lessons) Blend(keep float32, other *Lessons, share float32) {
	// Denormal numbers are slow, so a count that has faded is forgotten.
	blend := func(x, y float32) float32 {
		x = keep*x + share*y
		if x > 1e-9 {
			return x
		}
		return 0
	}
	for i, t := range l.bodies {
		u := other.bodies[i]
		l.bodies[i] = tally{blend(t.met, u.met), blend(t.outlived, u.outlived), blend(t.able, u.able)}
	}
	for i, n := range l.sides {
		l.sides[i] = blend(n, other.sides[i])
	}
	l.samples = blend(l.samples, other.samples)
}

// Samples counts the places in patterns that the lessons were drawn from.
func (l *Lessons) Samples() float32 { return l.samples }

func (l *Lessons) each(visit func(*float32)) {
	visit(&l.samples)
	for i := range l.sides {
		visit(&l.sides[i])
	}
	for i := range l.bodies {
		visit(&l.bodies[i].met)
		visit(&l.bodies[i].outlived)
		visit(&l.bodies[i].able)
	}
}

// Size is the length of what Append adds.
func (l *Lessons) Size() int { return 2 * (1 + len(l.sides) + 3*len(l.bodies)) }

// Append adds the counts to data, each rounded to the upper half of a float32.
func (l *Lessons) Append(data []byte) []byte {
	l.each(func(n *float32) {
		data = binary.LittleEndian.AppendUint16(data, uint16((math.Float32bits(*n)+1<<15)>>16))
	})
	return data
}

// Read replaces the counts with those that Append wrote.
func (l *Lessons) Read(data []byte) (err error) {
	if len(data) != l.Size() {
		return errors.New("its chances have the wrong length")
	}
	l.each(func(n *float32) {
		*n, data = math.Float32frombits(uint32(binary.LittleEndian.Uint16(data))<<16), data[2:]
		if !(*n >= 0 && *n < 1e15) {
			err = errors.New("a chance is out of range")
		}
	})
	return err
}

// Notes are one thread's observations, until it files them as lessons.
type Notes struct {
	rows    int
	bodies  []tally
	sides   [256]float32
	samples float32
	able    []uint16 // fringes by body; all zero between calls
}

// NewNotes returns blank notes about bodies of so many rows.
func NewNotes(rows int) *Notes {
	return &Notes{rows: rows, bodies: make([]tally, 1<<(2*rows)), able: make([]uint16, 1<<(2*rows))}
}

// Observe notes one place in a pattern: the frontiers that were met there, and
// those that can outlive the next columns, as a sweep from the right gives them.
func (n *Notes) Observe(m *Model, met, able sweep.Set) {
	low := 2 * (n.rows - 2)
	for _, e := range able {
		e = e.Turned()
		top, bottom := sweep.Sides(e.Fringes)
		n.able[e.Body] = uint16(e.Fringes)
		n.bodies[e.Body].able++
		n.sides[e.Body&15<<4|top]++
		n.sides[sweep.Flip(e.Body>>low, 2)<<4|bottom]++
	}
	for _, e := range met {
		t := &n.bodies[e.Body]
		t.met += m.sides(e)
		if uint32(n.able[e.Body])&e.Fringes != 0 {
			t.outlived++
		}
	}
	for _, e := range able {
		n.able[e.Turned().Body] = 0
	}
	n.samples++
}

// File moves the notes into lessons.
func (n *Notes) File(l *Lessons) {
	if n.samples == 0 {
		return
	}
	mask, low := len(l.bodies)-1, 2*(l.rows-l.window)
	flipped := flips(l.window)
	for body, t := range n.bodies {
		if t != (tally{}) {
			l.bodies[body&mask].add(t, 1)
			l.bodies[flipped[body>>low]].add(t, 1)
		}
	}
	for i, count := range n.sides {
		l.sides[i] += count
	}
	l.samples += 2 * n.samples
	clear(n.bodies)
	n.sides, n.samples = [256]float32{}, 0
}
