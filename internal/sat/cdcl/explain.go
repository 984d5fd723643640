package cdcl

// An explanation is the clause behind an implication of a table, or behind a conflict.
type explanation struct {
	lits [Arity + 1]lit
	size uint8 // 0 until it is worked out
}

// because returns the clause of a reason for variable v, or with v = 0 of a conflict.
func (s *Solver) because(reason ref, v uint32) []lit {
	if !reason.isTable() {
		return s.lits(reason)
	}
	e := &s.explained[v]
	if v == 0 || e.size == 0 {
		s.markUsed(reason.table())
		s.explainTable(&s.scopes[reason.table()], v, e)
	}
	return e.lits[:e.size]
}

// A mask is a condition as all ones or all zeros. No branch of explainTable could be
// predicted, so it works by masks.
type mask int32

func negative(n int32) mask { return mask(n >> 31) }
func (m mask) bit() uint32  { return uint32(m) & 1 }

// A rank says how soon to try leaving a literal out of an explanation, the greatest first.
// First come those that analysis has not met, and of them the latest. Rank 0 is never tried.
//
//	 31      30 . . . . . . . . . . . 4   3 . . . . . . . . . 0
//	| unmet | 1 + its place in the trail | its index in the scope |
type rank uint32

const indexBits = 4

func newRank(unmet mask, place int32, index int) rank {
	return rank(unmet.bit()<<31 | uint32(place+1)<<indexBits | uint32(index))
}

func (r rank) index() rank { return r % (1 << indexBits) }

// explainTable starts from all that was known before v, and the opposite of v, which
// together break the table. It leaves out each literal that is not needed for that.
func (s *Solver) explainTable(scope *[Arity]lit, v uint32, e *explanation) {
	before, size := int32(len(s.trail)), uint8(0)
	if v != 0 {
		before, e.lits[0], size = s.vars[v].place, s.trail[s.vars[v].place], 1
	}
	var ranks [Arity]rank
	var steps [1 << indexBits]state
	var falsified [1 << indexBits]lit
	var broken state
	for i, l := range scope {
		value, a := int32(s.values[l]), &s.vars[l>>1]
		known := mask(-(value & 1)) & negative(a.place-before-1)
		own := negative(int32(l>>1^v) - 1)
		isFalse := negative(value)
		steps[i] = powers[i] << (isFalse ^ own).bit() & state(known)
		broken += steps[i]
		falsified[i] = l ^ (^isFalse).bit()
		// What is settled for good stays in the state, and needs no place in the clause.
		optional := known &^ own & negative(-a.level)
		unmet := negative(int32(s.marks[l>>1]&(seen|implied)) - 1)
		ranks[i] = newRank(unmet, a.place, i) & rank(optional)
	}
	sortDown(&ranks)
	for _, r := range &ranks {
		if r == 0 {
			break
		}
		spare := s.relation.broken[broken-steps[r.index()]]
		broken -= steps[r.index()] & -state(spare)
		e.lits[size] = falsified[r.index()]
		size += 1 - spare
	}
	e.size = size
}

// sortDown sorts by a network of 29 comparators, the greatest first.
func sortDown(x *[Arity]rank) {
	order := func(a, b rank) (rank, rank) { return max(a, b), min(a, b) }
	a, b, c, d, e, f, g, h, i, j := x[0], x[1], x[2], x[3], x[4], x[5], x[6], x[7], x[8], x[9]
	a, i = order(a, i)
	b, j = order(b, j)
	c, h = order(c, h)
	d, f = order(d, f)
	e, g = order(e, g)
	a, c = order(a, c)
	b, e = order(b, e)
	f, i = order(f, i)
	h, j = order(h, j)
	a, d = order(a, d)
	c, e = order(c, e)
	f, h = order(f, h)
	g, j = order(g, j)
	a, b = order(a, b)
	d, g = order(d, g)
	i, j = order(i, j)
	b, f = order(b, f)
	c, d = order(c, d)
	e, i = order(e, i)
	g, h = order(g, h)
	b, c = order(b, c)
	d, f = order(d, f)
	e, g = order(e, g)
	h, i = order(h, i)
	c, d = order(c, d)
	e, f = order(e, f)
	g, h = order(g, h)
	d, e = order(d, e)
	f, g = order(f, g)
	*x = [Arity]rank{a, b, c, d, e, f, g, h, i, j}
}
