package cdcl

import (
	"math/rand/v2"
	"slices"
)

// An order ranks the variables for decisions, in a heap by activity (VSIDS).
type order struct {
	heap     []uint32
	places   []int32 // in the heap, or -1
	activity []float64
	step     float64

	// Phases are sign bits. Target is those of the longest trail without a conflict
	// since the last rephase, and decisions follow it.
	target     []uint8
	targetSize int
}

func (o *order) initOrder(n int, seed uint64) {
	o.places, o.activity, o.step, o.target = make([]int32, n+1), make([]float64, n+1), 1, slices.Repeat([]uint8{1}, n+1)
	for v := range uint32(n) {
		o.heap = append(o.heap, v+1)
	}
	if seed != 0 {
		rand.New(rand.NewPCG(seed, 0)).Shuffle(n, func(i, j int) { o.heap[i], o.heap[j] = o.heap[j], o.heap[i] })
	}
	for i, v := range o.heap {
		o.places[v] = int32(i)
	}
}

// release notes that a variable has lost its value.
func (o *order) release(v uint32) {
	if o.places[v] < 0 {
		o.heap = append(o.heap, v)
		o.rise(v, int32(len(o.heap)-1))
	}
}

func (o *order) rise(v uint32, i int32) {
	for i > 0 && o.activity[o.heap[(i-1)/2]] < o.activity[v] {
		parent := o.heap[(i-1)/2]
		o.heap[i], o.places[parent], i = parent, i, (i-1)/2
	}
	o.heap[i], o.places[v] = v, i
}

func (o *order) pop() {
	last := len(o.heap) - 1
	v, heap := o.heap[last], o.heap[:last]
	o.places[o.heap[0]], o.heap = -1, heap
	if last == 0 {
		return
	}
	i := 0
	for child := 1; child < last; child = 2*i + 1 {
		if child+1 < last && o.activity[heap[child+1]] > o.activity[heap[child]] {
			child++
		}
		if o.activity[heap[child]] <= o.activity[v] {
			break
		}
		heap[i], o.places[heap[child]], i = heap[child], int32(i), child
	}
	heap[i], o.places[v] = v, int32(i)
}

// pick returns the next decision. Some variable must lack a value.
func (s *Solver) pick() lit {
	for s.values[s.heap[0]<<1] != 0 {
		s.pop()
	}
	return s.heap[0]<<1 | lit(s.target[s.heap[0]])
}

// bump favours the variables that analysis has met.
func (s *Solver) bump() {
	for _, v := range s.met {
		s.activity[v] += s.step
		if s.places[v] >= 0 {
			s.rise(v, s.places[v])
		}
	}
	s.step /= decay
	if s.step > 1e100 {
		for v := range s.activity {
			s.activity[v] /= s.step
		}
		s.step = 1
	}
}

// notePhases keeps the trail before the current level, if none so long has been free of conflict.
func (s *Solver) notePhases() {
	if trail := s.trail[:s.levels[len(s.levels)-1]]; len(trail) > s.targetSize {
		s.keepPhases(trail)
	}
}

func (o *order) keepPhases(trail []lit) {
	o.targetSize = len(trail)
	for _, l := range trail {
		o.target[l>>1] = uint8(l & 1)
	}
}
