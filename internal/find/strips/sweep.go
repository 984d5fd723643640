package strips

import (
	"context"
	"math"
	"math/bits"
	"slices"
	"sync"
)

// A state is a partial solution: its waste, its origin, and then the node it
// has reached in each diagram. States lie end to end in one slice.
const (
	wasteField  = 0
	originField = 1 // its parent's index, then stageLength bits for the values set since
	firstNode   = 2
)

// A move is what setting a variable does in one diagram.
type move struct {
	field int
	nodes [][2]arc
}

// A sweep searches the product of the diagrams breadth first, in stages of
// stageLength variables.
type sweep struct {
	*relaxation
	width      int  // the most states that go on together from one stage
	exhaustive bool // whether the others wait their turn, or are dropped
	found      func(values []bool)

	moves   [][]move  // by variable
	stride  int       // the length of a state
	allowed int32     // the most waste in a solution better than the best so far
	dropped int32     // the least waste among the states dropped for want of room
	origins [][]int32 // of the states at each stage so far
	hands   []hand
	spare   []int32
	work    int // states swept
}

// A hand is the scratch space of one worker.
type hand struct {
	shards [][]int32 // the states it has made, by hash
	table  []int32
	merged []int32
	_      [64]byte // keeps two hands off one cache line
}

// run looks for solutions of at least the given value, and returns a bound on
// those that it has not ruled out.
func (s *sweep) run(ctx context.Context, least, workers int) (bound int, err error) {
	s.moves = make([][]move, s.variables)
	root := make([]int32, firstNode)
	for _, d := range s.diagrams {
		if d.root == deadEnd {
			return least - 1, nil
		}
		for _, l := range d.layers {
			s.moves[l.variable] = append(s.moves[l.variable], move{len(root), l.nodes})
		}
		root = append(root, d.root)
	}
	s.stride, s.hands = len(root), make([]hand, workers)
	s.allowed, s.dropped = int32(s.bound-least*scale), hopeless
	if s.allowed >= 0 {
		err = s.descend(ctx, 0, root)
	}
	return floorUnits(s.bound - int(min(s.dropped, s.allowed+1))), err
}

// floorUnits rounds a count of units down to a whole value.
func floorUnits(units int) int { return int(math.Floor(float64(units) / scale)) }

// descend completes states in which the variables before next are set.
func (s *sweep) descend(ctx context.Context, next int, states []int32) error {
	depth := len(s.origins)
	defer func() { s.origins = s.origins[:depth] }()
	for ; len(states) > 0; next += stageLength {
		if err := ctx.Err(); err != nil {
			return err
		}
		for len(states) > s.width*s.stride {
			best, rest := s.split(states)
			if !s.exhaustive {
				states = best
				break
			}
			rest = slices.Clone(rest)
			if err := s.descend(ctx, next, best); err != nil {
				return err
			}
			states = rest
		}
		origins := make([]int32, len(states)/s.stride)
		for i := range origins {
			origins[i] = states[i*s.stride+originField]
		}
		s.work += len(origins)
		s.origins = append(s.origins, origins)
		if next >= s.variables {
			s.finish(states[wasteField])
			break
		}
		states = s.advance(states, s.moves[next:min(next+stageLength, s.variables)])
	}
	return nil
}

// finish reports the one state that is left when every diagram is at its goal.
func (s *sweep) finish(waste int32) {
	values := make([]bool, s.variables)
	index := int32(0)
	for stage := len(s.origins) - 1; stage > 0; stage-- {
		origin := s.origins[stage][index]
		for i := range stageLength {
			if origin>>i&1 != 0 {
				values[(stage-1)*stageLength+i] = true
			}
		}
		index = origin >> stageLength
	}
	s.allowed = waste - scale
	s.found(values)
}

// split returns the width states of least waste, in the memory of states, and
// for an exhaustive sweep the rest, in memory that the next split reuses.
func (s *sweep) split(states []int32) (best, rest []int32) {
	var counts []int
	for i := wasteField; i < len(states); i += s.stride {
		if more := int(states[i]) + 1 - len(counts); more > 0 {
			counts = append(counts, make([]int, more)...)
		}
		counts[states[i]]++
	}
	cut, ties := int32(0), s.width
	for ; counts[cut] <= ties; cut++ {
		ties -= counts[cut]
	}
	best, rest = states[:0], s.spare[:0]
	for state := range slices.Chunk(states, s.stride) {
		if state[wasteField] == cut {
			ties--
		}
		if state[wasteField] < cut || state[wasteField] == cut && ties >= 0 {
			best = append(best, state...)
		} else if s.exhaustive {
			rest = append(rest, state...)
		}
	}
	s.spare = rest
	if !s.exhaustive {
		s.dropped = min(s.dropped, cut)
	}
	return best, rest
}

// advance sets a stage's variables in every way that wastes little enough, and
// keeps the best state for each set of nodes. It overwrites states. Their order
// does not depend on the number of workers, so nor does the answer.
func (s *sweep) advance(states []int32, stage [][]move) []int32 {
	count := len(states) / s.stride
	shards := 1 << bits.Len(uint(count/statesPerShard))
	hands := s.hands[:min(len(s.hands), shards)]
	inParallel(hands, count, func(h *hand, from, to int) {
		h.shards = slices.Grow(h.shards[:0], shards)[:shards]
		for i := range h.shards {
			h.shards[i] = h.shards[i][:0]
		}
		for i := from; i < to; i++ {
			state := states[i*s.stride:][:s.stride]
			state[originField] = int32(i << stageLength)
			h.extend(state, stage, 1, s.allowed)
		}
	})
	inParallel(hands, shards, func(h *hand, from, to int) {
		h.merged = h.merged[:0]
		for shard := from; shard < to; shard++ {
			h.merge(hands, shard, s.stride)
		}
	})
	states = states[:0]
	for i := range hands {
		states = append(states, hands[i].merged...)
	}
	return states
}

// inParallel gives each hand an equal part of the numbers below count.
func inParallel(hands []hand, count int, do func(h *hand, from, to int)) {
	var others sync.WaitGroup
	for i := 1; i < len(hands); i++ {
		others.Go(func() { do(&hands[i], count*i/len(hands), count*(i+1)/len(hands)) })
	}
	do(&hands[0], 0, count/len(hands))
	others.Wait()
}

// extend tries both values of the stage's first variable, which has the given
// bit in the origin. It leaves state as it found it.
func (h *hand) extend(state []int32, stage [][]move, bit, allowed int32) {
	if len(stage) == 0 {
		shard := &h.shards[hashNodes(state)>>48&uint64(len(h.shards)-1)]
		*shard = append(*shard, state...)
		return
	}
	moves, waste, origin := stage[0], state[wasteField], state[originField]
	var buffer [4]int32
	from := buffer[:0]
	for _, m := range moves {
		from = append(from, state[m.field])
	}
values:
	for value := range int32(2) {
		total := waste
		for i, m := range moves {
			a := m.nodes[from[i]][value]
			total += a.waste
			if total > allowed {
				continue values
			}
			state[m.field] = a.to
		}
		state[wasteField], state[originField] = total, origin|value*bit
		h.extend(state, stage[1:], bit<<1, allowed)
	}
	for i, m := range moves {
		state[m.field] = from[i]
	}
	state[wasteField], state[originField] = waste, origin
}

// merge appends to h.merged the best of each set of twins in one shard.
func (h *hand) merge(hands []hand, shard, stride int) {
	count := 0
	for i := range hands {
		count += len(hands[i].shards[shard]) / stride
	}
	size := 2 << bits.Len(uint(count))
	h.table = slices.Grow(h.table[:0], size)[:size]
	clear(h.table)
	for i := range hands {
		for state := range slices.Chunk(hands[i].shards[shard], stride) {
			for slot := int(hashNodes(state) >> 20); ; slot++ {
				end := &h.table[slot&(size-1)] // where a state ends in h.merged
				if *end == 0 {
					h.merged = append(h.merged, state...)
					*end = int32(len(h.merged))
					break
				}
				if twin := h.merged[int(*end)-stride : *end]; slices.Equal(twin[firstNode:], state[firstNode:]) {
					if state[wasteField] < twin[wasteField] {
						copy(twin, state[:firstNode])
					}
					break
				}
			}
		}
	}
}

func hashNodes(state []int32) (hash uint64) {
	for _, node := range state[firstNode:] {
		hash = (bits.RotateLeft64(hash, 29) ^ uint64(node)) * 0x9e3779b97f4a7c15
	}
	return hash
}
