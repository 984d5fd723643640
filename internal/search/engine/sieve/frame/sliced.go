package frame

import (
	"eden/internal/search/engine/seam/cycle"
)

// A sliced graph is a graph for 64 states at once, by bit slicing. Each edge has a word
// of the lanes in which it exists, so a path exists in the AND of its edges' words:
//
//	a ──1101──▶ b ──0111──▶ c ──1111──▶ d ──1100──▶ a     a cycle in lane 0100
//
// An edge is all the arcs between two arms.
type sliced struct {
	*goal
	product product
	batch   batch

	arcs    []arc
	arms    []slicedNode // and one more to mark the end
	out, in []edge
	reach   [][2]uint64 // the lanes that reach each arm in two steps, by the diagonal between
	latest  []int32     // the last edge made to each arm
}

type slicedNode struct {
	out, in       int32 // where its edges start
	end           cycle.End
	entered, left uint64 // the lanes with an edge to it, and from it
}

// An arc is kept only if the corner allows it some lane.
type arc struct {
	lanes    uint64
	from, to int32
}

type edge struct {
	lanes uint64
	arm   int32     // at its other side
	end   cycle.End // of that arm
}

// reserve makes all the room at once, since growing would leave garbage. Pages cost nothing until they are used.
func (s *sliced) reserve() {
	s.arcs, s.out, s.in = make([]arc, 0, maxOpenArcs), make([]edge, 0, maxOpenArcs), make([]edge, 0, maxOpenArcs)
}

// sift drops the undecided states that have a cycle in the graph. It reports whether it tried
// every arc; where there are too many, it makes do with some.
func (s *sliced) sift(g *graph, tick func() error) (whole bool, err error) {
	whole = true
	for rest := *s.undecided; rest != (Lanes{}); {
		if err := tick(); err != nil {
			return false, err
		}
		s.batch.take(&rest)
		whole = s.label(g) && whole
		s.prune(g)
		s.merge()
		s.invert()
		undecided := s.batch.all
		for first := int32(0); int(first) < len(s.arms)-1 && undecided != 0; first++ {
			served := s.cycles(first, undecided) & undecided
			undecided &^= served
			if s.watch != nil {
				s.explain(g, first, served)
			}
		}
		served := s.batch.scatter(^undecided)
		s.drop(&served)
	}
	return whole, nil
}

// label lists the arcs that have a lane of the batch, and reports whether there was room for all.
func (s *sliced) label(g *graph) bool {
	s.arcs = s.arcs[:0]
	s.product.dense.plan(g, &s.batch)
	for junction, lastFan := range &g.lastFan {
		if !s.product.start(g, junction) {
			continue
		}
		start := len(s.arcs)
		for place, i := range lastFan {
			lanes := s.product.of(g.factors[0].antichains[junction][place])
			for ; lanes != nil && i != none; i = g.fans[i].previous {
				f := &g.fans[i]
				if len(s.arcs)+int(f.end-f.start) > cap(s.arcs) {
					return false
				}
				s.arcs = appendArcs(s.arcs, f.arm, g.heads[f.start:f.end], lanes)
			}
		}
		if s.isImage(mirrored(junction)) {
			if 2*len(s.arcs)-start > cap(s.arcs) {
				return false
			}
			s.arcs = g.appendImages(s.arcs, start)
		}
	}
	return true
}

//go:noinline
func appendArcs(arcs []arc, from int32, heads []head, lanes []uint64) []arc {
	count := len(arcs)
	arcs = arcs[:count+len(heads)]
	for _, h := range heads {
		word := lanes[h.antichain]
		arcs[count] = arc{word, from, h.arm}
		count += oneIfAny(word)
	}
	return arcs[:count]
}

// prune takes from each arc the lanes in which nothing leads to it or from it, until few arcs go.
func (s *sliced) prune(g *graph) {
	s.arms = resized(s.arms, len(g.arms)+1)
	for arms, arcs := s.arms, s.arcs; ; {
		clear(arms)
		for _, a := range arcs {
			arms[a.from].left |= a.lanes
			arms[a.to].entered |= a.lanes
		}
		count := 0
		for _, a := range arcs {
			a.lanes &= arms[a.from].entered & arms[a.to].left
			arcs[count] = a
			count += oneIfAny(a.lanes)
		}
		s.arcs = arcs[:count]
		if 4*count >= 3*len(arcs) {
			break
		}
		arcs = s.arcs
	}
	for i, a := range g.arms {
		s.arms[i].end = a.end
	}
}

// merge makes an edge of the arcs between each two arms.
func (s *sliced) merge() {
	arms := s.arms
	for _, a := range s.arcs {
		arms[a.from].out++
	}
	for i := range arms[1:] {
		arms[i+1].out += arms[i].out
	}
	s.out, s.latest = resized(s.out, len(s.arcs)), resized(s.latest, len(arms))
	for _, a := range s.arcs {
		arms[a.from].out--
		s.out[arms[a.from].out] = edge{a.lanes, a.to, arms[a.to].end}
	}
	for i := range s.latest {
		s.latest[i] = none
	}
	var count int32
	for from := range int32(len(arms) - 1) {
		edges, start := s.after(from), count
		for _, e := range edges {
			if latest := &s.latest[e.arm]; *latest >= start {
				s.out[*latest].lanes |= e.lanes
			} else {
				*latest, s.out[count] = count, e
				count++
			}
		}
		arms[from].out = start
	}
	arms[len(arms)-1].out, s.out = count, s.out[:count]
}

// invert lists the edges into each arm.
func (s *sliced) invert() {
	for _, e := range s.out {
		s.arms[e.arm].in++
	}
	for i := range s.arms[1:] {
		s.arms[i+1].in += s.arms[i].in
	}
	s.in, s.reach = resized(s.in, len(s.out)), resized(s.reach, len(s.arms))
	clear(s.reach)
	for from := range int32(len(s.arms) - 1) {
		for _, e := range s.after(from) {
			s.arms[e.arm].in--
			s.in[s.arms[e.arm].in] = edge{e.lanes, from, s.arms[from].end}
		}
	}
}

func (s *sliced) after(arm int32) []edge { return s.out[s.arms[arm].out:s.arms[arm+1].out] }

// before lists the highest arms first.
func (s *sliced) before(arm int32) []edge { return s.in[s.arms[arm].in:s.arms[arm+1].in] }

// cycles returns the undecided lanes that have a cycle whose lowest arm is the first,
// and perhaps some that have another cycle.
func (s *sliced) cycles(first int32, undecided uint64) (served uint64) {
	var back uint64
	for _, fourth := range s.before(first) {
		if fourth.arm < first {
			break
		}
		back |= fourth.lanes
	}
	undecided &= back
	reach, ahead := s.reach, uint64(0)
	for _, second := range s.after(first) {
		if lanes := second.lanes & undecided; lanes != 0 && second.arm >= first {
			ahead |= lanes
			for _, third := range s.after(second.arm) {
				reach[third.arm][second.end.Diagonal()] |= lanes & third.lanes
			}
		}
	}
	if ahead == 0 {
		return 0
	}
	centre := &s.centre[s.arms[first].end%cycle.Ends]
	for _, fourth := range s.before(first) {
		if fourth.arm < first {
			break
		}
		if fourth.lanes&ahead == 0 {
			continue
		}
		var through uint64
		for _, third := range s.before(fourth.arm) {
			if third.arm < first {
				break
			}
			r, fits := &reach[third.arm], &centre[third.end%cycle.Ends][fourth.end.Diagonal()]
			through |= third.lanes & (r[0]&fits[0] | r[1]&fits[1])
		}
		served |= through & fourth.lanes
	}
	for _, second := range s.after(first) {
		if second.lanes&undecided != 0 && second.arm >= first {
			for _, third := range s.after(second.arm) {
				reach[third.arm][second.end.Diagonal()] = 0
			}
		}
	}
	return served
}
