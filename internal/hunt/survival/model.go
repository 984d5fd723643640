package survival

import (
	"math"
	"math/bits"
	"sync"

	"eden/internal/sweep"
)

const (
	// A body's counts start from so many sightings at its usual chance, and that from
	// so many at the chance of its ends.
	prior, smooth = 0.5, 1
	// Chances are sharpened, which measures better than taking them as they are.
	power, sidePower = 1.3, 2
)

// A Model is the chances that some lessons give. It never changes, so threads share it.
type Model struct {
	rows   int
	kernel kernels
	// body is the bodies' factors. No two are likely to be equal unless their bodies
	// are mirror images, so a factor's bits serve as its body's name in a hash.
	body []float32
	// top and bottom are the sides' factors, by the body's two nearest rows and
	// then the side. topChance is top before it is sharpened.
	top, bottom, topChance [256]float32
	upper, lower           half
}

// flips tabulates sweep.Flip.
func flips(rows int) []uint32 { return flipTables[rows]() }

var flipTables = func() (tables [sweep.MaxHeight + 1]func() []uint32) {
	for rows := range tables {
		tables[rows] = sync.OnceValue(func() []uint32 {
			table := make([]uint32, 1<<(2*rows))
			for body := range table {
				table[body] = sweep.Flip(uint32(body), rows)
			}
			return table
		})
	}
	return tables
}()

// A field is a value for each body of a window, with the mass that it has in a mean.
type field struct{ value, mass []float32 }

// mean averages the field over the bodies that agree in the rows from first to end.
func (f field) mean(first, end int) []float32 {
	sum, mass := make([]float32, 1<<(2*(end-first))), make([]float32, 1<<(2*(end-first)))
	for body, value := range f.value {
		i := body >> (2 * first) & (len(sum) - 1)
		sum[i] += value * f.mass[body]
		mass[i] += f.mass[body]
	}
	for i := range sum {
		sum[i] /= mass[i]
	}
	return sum
}

// chain joins values for the first rows of a body, and for its last rows, as a
// Markov chain does: it divides by the value of the rows that they share.
func chain(rows int, upper, shared, lower []float32) []float32 {
	joined, low := make([]float32, 1<<(2*rows)), 2*rows-bits.Len(uint(len(lower)-1))
	for body := range joined {
		joined[body] = upper[body&(len(upper)-1)] / shared[body>>low&(len(shared)-1)] * lower[body>>low]
	}
	return joined
}

// usual gives each body's chance to outlive columns that were not chosen against
// it. A body that has seldom done so is judged by its two ends.
func (l *Lessons) usual() []float32 {
	samples := l.samples*float32(int(1)<<(2*(l.rows-l.window))) + .1
	f := field{make([]float32, len(l.bodies)), make([]float32, len(l.bodies))}
	for body, t := range l.bodies {
		f.value[body], f.mass[body] = (t.able+.01)/samples, 1
	}
	piece := min(l.window, (l.window+3)/2)
	usual := chain(l.window, f.mean(0, piece), f.mean(l.window-piece, piece), f.mean(l.window-piece, l.window))
	for body, t := range l.bodies {
		usual[body] = (t.able + smooth) / (samples + smooth/usual[body])
	}
	return usual
}

// chances gives each body's chance to outlive the horizon, sharpened.
func (l *Lessons) chances() field {
	f := field{l.usual(), make([]float32, len(l.bodies))}
	for body, t := range l.bodies {
		f.mass[body] = t.met + prior
		chance := (t.outlived + prior*f.value[body]) / f.mass[body]
		f.value[body] = float32(math.Pow(float64(min(max(chance, 1e-7), 10)), power))
	}
	return f
}

// NewModel derives the chances from lessons, for the sets of an automaton.
func NewModel(a *sweep.Automaton, l *Lessons) *Model {
	m := &Model{rows: l.rows, kernel: kernelFor(a.Kernel())}
	f := l.chances()
	m.judgeSides(l)
	m.upper, m.lower = m.halves(a, f)
	m.body = f.value
	if l.window < l.rows {
		lower := make([]float32, len(f.value))
		for body, flipped := range flips(l.window) {
			lower[body] = f.value[flipped]
		}
		m.body = chain(l.rows, f.value, f.mean(l.rows-l.window, l.window), lower)
	}
	for body, flipped := range flips(l.rows) {
		if int(flipped) < body {
			m.body[body] = m.body[flipped]
		} else {
			m.body[body] = math.Float32frombits(math.Float32bits(m.body[body]) ^ uint32(body)*0x9e3779b1>>16)
		}
	}
	return m
}

// judgeSides gives each side the chance that it meets a side that can live on.
func (m *Model) judgeSides(l *Lessons) {
	for i := range m.top {
		var meets, all float32
		for able := 1; able < 16; able++ {
			count := l.sides[i&^15|able] + 1
			all += count
			if able&i != 0 {
				meets += count
			}
		}
		m.topChance[i] = meets / all
		m.top[i] = float32(math.Pow(float64(meets/all), sidePower))
		m.bottom[int(sweep.Flip(uint32(i>>4), 2))<<4|i&15] = m.top[i]
	}
}

// sides is the chance that an entry's fringe lets it live on, if its body can.
func (m *Model) sides(e sweep.Entry) float32 {
	top, bottom := sweep.Sides(e.Fringes)
	near := e.Body >> (2 * (m.rows - 2))
	return m.topChance[uint8(e.Body<<4|top)] * m.topChance[uint8((near&3<<2|near>>2)<<4|bottom)]
}

// A Salt picks the hash functions of a sketch. Its numbers are odd.
type Salt [8]uint32

// Score sums the chances of a set. It also returns a sketch made of min-hashes,
// which two sets are likely to share if they, or one and the other's mirror
// image, have nearly the same bodies.
func (m *Model) Score(set sweep.Set, salt *Salt) (score float32, sketch uint64) {
	score, least := m.kernel.score(m, set, salt)
	for _, hash := range least {
		sketch = (sketch + uint64(hash)) * 0x9e3779b97f4a7c15
	}
	return score, sketch
}
