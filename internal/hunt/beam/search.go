package beam

import (
	"context"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"eden/hunt/spec"

	"eden/internal/hunt/survival"
	"eden/internal/sweep"
)

// A node is a line in the beam, with the set that it leaves.
type node struct {
	set    sweep.Set
	score  float32
	sketch uint64
	cost   int
	link
}

// A root is a stump that a beam starts from, with the set that it leaves.
type root struct {
	line line
	set  sweep.Set
}

// A link is a node's last column, and its parent's place in the trail. The link
// of root i has no column, and the parent ^i.
type link struct {
	parent int32
	column sweep.Column
}

// A search is one thread's beam search. Each column takes three stages:
//
//	guess   forecasts every next column of every node, and ranks them
//	make    sweeps the best guesses exactly, and scores the sets
//	keep    takes the best of those that are no near-duplicates
type search struct {
	job        spec.Job
	rand       *rand.Rand
	sweeper    *sweep.Sweeper
	forecaster survival.Forecaster

	*plan
	roots           []root
	room            int // entries that this level may hold
	salt            survival.Salt
	level, children []node
	trail           []link // of every node kept; the level is its end
	arenas          [2]sweep.Set
	guesses, ranked ranking
	seen            map[uint64]struct{}
	choices         []choice
	ends            endings

	// The cheapest Garden so far: its last link, cost, and the frontiers before that link.
	end              link
	endCost, endLeft int
	ties, misses     []link // other Gardens as cheap, and the last level
	left             []int  // the fewest frontiers seen, by cost
}

// A choice is a column that the plan allows next, and the factor that its price puts on a score.
type choice struct {
	live   uint16
	price  int16
	factor float32
}

// run grows some roots, the shortest first, until no cheaper Garden can come.
func (s *search) run(ctx context.Context, p *plan, roots []root) (*find, error) {
	s.plan, s.roots = p, roots
	defer func() { s.plan, s.roots = nil, nil }() // They may be large.
	for i := range s.salt {
		s.salt[i] = s.rand.Uint32() | 1
	}
	s.children, s.trail, s.left, s.ties, s.misses = s.children[:0], s.trail[:0], s.left[:0], s.ties[:0], s.misses[:0]
	s.endCost, s.room = unfinished, p.budget
	last, limit, next, width := int32(0), s.sweeper.Work+stepWork, 0, p.width
	for x := len(roots[0].line); ; x++ {
		for ; next < len(roots) && len(roots[next].line) == x; next++ {
			s.plant(next)
		}
		s.keep()
		if len(s.level) == 0 {
			break
		}
		last = int32(len(s.trail) - len(s.level))
		if x >= width || s.sweeper.Work > limit {
			break
		}
		var free uint16
		if x < len(p.shape) {
			free = p.shape[x].Free
		}
		s.room = p.room(len(s.level[0].set))
		if err := s.guess(ctx, free); err != nil {
			return nil, err
		}
		if err := s.make(ctx, free, &s.arenas[x%2]); err != nil {
			return nil, err
		}
		if s.endCost != unfinished && len(s.misses) == 0 {
			s.noteMisses()
			width = min(width, x+2) // Dead columns cost nothing, and would go on for ever.
		}
	}
	left := slices.Min(append(s.left[:min(len(s.left), s.endCost)], math.MaxInt32))
	if s.endCost == unfinished {
		return &find{line: s.line(s.trail[last]), cost: unfinished, left: left}, nil
	}
	return &find{s.line(s.end), s.endCost, left, s.siblings()}, nil
}

// plant makes a root one of the level's candidates.
func (s *search) plant(i int) {
	n := node{set: s.roots[i].set, link: link{parent: ^int32(i)}}
	n.cost = priceOfAll(s.job, s.roots[i].line)
	if len(n.set) > 0 {
		s.propose(n)
	} else if n.cost < s.endCost {
		s.end, s.endCost, s.endLeft = n.link, n.cost, math.MaxInt32
	}
}

// propose scores a candidate for the next level.
func (s *search) propose(n node) {
	n.score, n.sketch = s.model.Score(n.set, &s.salt)
	n.sketch += uint64(n.cost)
	s.children = append(s.children, n)
	s.note(&n)
}

// line follows the trail back from a link.
func (s *search) line(l link) line {
	var back line
	for ; l.parent >= 0; l = s.trail[l.parent] {
		back = append(back, l.column)
	}
	return slices.Concat(s.roots[^l.parent].line, back.turned())
}

// note records how few frontiers a node has left for its cost.
func (s *search) note(n *node) {
	for len(s.left) <= n.cost {
		s.left = append(s.left, math.MaxInt32)
	}
	if len(n.set) < s.left[n.cost] {
		s.left[n.cost] = min(s.left[n.cost], n.set.Frontiers())
	}
}

// choose lists the columns that have the given free cells.
func (s *search) choose(free uint16) {
	s.choices = s.choices[:0]
	for live := range uint16(1) << s.job.Height {
		if live&free == 0 && (!s.strain.mirror || live == flip(live, s.job.Height)) {
			price := priceOf(s.job, sweep.Column{Live: live, Free: free})
			s.choices = append(s.choices, choice{live, int16(price), s.factor(price)})
		}
	}
}

func (s *search) factor(cost int) float32 {
	if s.price == 0 {
		return 1
	}
	return float32(math.Exp(min(s.price*float64(cost), 30)))
}

func cheapest(nodes []node) int {
	return slices.MinFunc(nodes, func(a, b node) int { return a.cost - b.cost }).cost
}

func (s *search) guess(ctx context.Context, free uint16) error {
	s.choose(free)
	entries := 0
	for _, n := range s.level {
		entries += len(n.set)
	}
	// A child is seldom under a quarter of its parent's size.
	s.guesses.reset(int(over*float64(s.room))/(entries/len(s.level)/4+overhead) + 4*fewest)
	rows, base := s.sweeper.Rows(), cheapest(s.level)
	for i := range s.level {
		n := &s.level[i]
		if err := ctx.Err(); err != nil {
			return err
		}
		scores := s.forecaster.Forecast(s.model, n.set, sample, s.rand)
		s.sweeper.Work += int64((min(len(n.set), sample) + overhead) * (1 + len(scores)/128))
		mergeFree(scores, free|1<<rows-1<<s.job.Height)
		factor, ends := s.factor(n.cost-base), false
		for _, c := range s.choices {
			score := scores[c.live] * c.factor * factor
			if score >= s.guesses.limit {
				continue
			}
			affordable := n.cost+int(c.price) <= s.endCost
			if score == 0 && len(n.set) <= sample {
				// A last column may need only a few of its cells.
				ends = ends || affordable || s.job.Objective == spec.Defined
			} else if affordable {
				s.guesses.add(score, uint64(newGuess(i, c.live)))
			}
		}
		if ends {
			s.finish(i, s.cheapestEnd(scores, free))
		}
	}
	return nil
}

// mergeFree adds up the scores of columns that differ only in free cells, where those are dead.
func mergeFree(scores []float32, free uint16) {
	for ; free != 0; free &= free - 1 {
		cell := 1 << bits.TrailingZeros16(free)
		for c := 0; c < len(scores); c = (c + cell + 1) &^ cell {
			scores[c] += scores[c|cell]
		}
	}
}

// finish records that a column should kill all of a node's frontiers, if that is
// the best Garden so far and a sweep agrees.
func (s *search) finish(i int, c sweep.Column) {
	n := &s.level[i]
	cost := n.cost + priceOf(s.job, c)
	if cost > s.endCost {
		return
	}
	end := link{int32(len(s.trail) - len(s.level) + i), c}
	if cost < s.endCost && s.job.Objective == spec.Defined {
		s.ties = s.ties[:0]
	}
	if len(s.ties) < maxSiblings {
		s.ties = append(s.ties, end)
	}
	if left := n.set.Frontiers(); (cost < s.endCost || left < s.endLeft) && len(s.sweeper.Advance(nil, n.set, c)) == 0 {
		s.end, s.endCost, s.endLeft = end, cost, left
	}
}

func (s *search) make(ctx context.Context, free uint16, arena *sweep.Set) error {
	room := int(over * float64(s.room))
	// If the arena grew later, the children would keep each of its old copies alive.
	*arena = slices.Grow((*arena)[:0], max(room, fewest*len(s.level[0].set))+s.sweeper.Bodies())
	s.children = s.children[:0]
	for _, rank := range s.guesses.sorted() {
		if room < 0 && len(s.children) >= 2*fewest {
			break
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		g := guess(rank.item())
		i, c := g.node(), sweep.Column{Live: g.live(), Free: free}
		parent, start := &s.level[i], len(*arena)
		cost := parent.cost + priceOf(s.job, c)
		if cost >= s.endCost {
			continue
		}
		*arena = s.sweeper.Advance(*arena, parent.set, c)
		set := (*arena)[start:]
		if len(set) == 0 {
			s.finish(i, c)
			continue
		}
		s.propose(node{set: set, cost: cost, link: link{int32(len(s.trail) - len(s.level) + i), c}})
		room -= len(set) + overhead
		s.sweeper.Work += int64(overhead)
	}
	return nil
}

func (s *search) keep() {
	clear(s.seen)
	if s.level = s.level[:0]; len(s.children) == 0 {
		return
	}
	s.ranked.reset(math.MaxInt32)
	base := cheapest(s.children)
	for i, n := range s.children {
		s.ranked.add(n.score*s.factor(n.cost-base)*(1+noise*s.rand.Float32()), uint64(i))
	}
	room := s.room
	for _, rank := range s.ranked.sorted() {
		if room < 0 && len(s.level) >= fewest {
			break
		}
		child := &s.children[rank.item()]
		if _, twin := s.seen[child.sketch]; twin || child.cost >= s.endCost {
			continue
		}
		s.seen[child.sketch] = struct{}{}
		s.level, s.trail = append(s.level, *child), append(s.trail, child.link)
		room -= len(child.set) + overhead
	}
}
