package lookahead

import (
	"eden/internal/base/bitset"
	"eden/internal/sat/spacetime"
	"eden/life"
)

// A descriptor sums up what is known about one step of one cell. Each cell of the
// step has an addend for being dead and one for being alive, and adds one of them
// once it is known.
type descriptor uint16

const descriptors = 1 << 16

// The cells of a step are its 8 neighbours, then these.
const (
	centreCell = 8 + iota
	nextCell
	stepCells
)

// An inference is the set of things that a descriptor forces.
type inference uint8

const (
	contradiction inference = 1 << iota
	centreDead
	centreLive
	nextDead
	nextLive
	restDead // all the neighbours not yet known
	restLive
	someForced // those that ruleTable.forced lists
)

// A ruleTable says what each descriptor forces.
type ruleTable struct {
	inferences [descriptors]inference
	forced     [descriptors]cellValues
	addends    [stepCells]struct{ dead, live descriptor }
}

// cellValues has a bit for each cell of a step that is dead, and for each that is alive.
type cellValues struct{ dead, live uint16 }

// newRuleTable tabulates a rule. In general a descriptor has a ternary digit for each
// cell. If only the number of neighbours matters, they share two digits of base 9
// instead, and the part of the table in use is small enough for the fastest cache.
func newRuleTable(rule life.Rule) *ruleTable {
	t, addend := new(ruleTable), descriptor(1)
	for cell := range t.addends {
		if w := &t.addends[cell]; rule.OuterTotalistic() && cell < centreCell {
			w.dead, w.live, addend = 1, 9, 81
		} else {
			w.dead, w.live, addend = addend, 2*addend, 3*addend
		}
	}
	seen := bitset.New(descriptors)
	var visit func(cell int, known cellValues, d descriptor)
	visit = func(cell int, known cellValues, d descriptor) {
		if cell < stepCells {
			visit(cell+1, known, d)
			visit(cell+1, cellValues{known.dead | 1<<cell, known.live}, d+t.addends[cell].dead)
			visit(cell+1, cellValues{known.dead, known.live | 1<<cell}, d+t.addends[cell].live)
		} else if !seen.Has(int(d)) {
			seen.Add(int(d))
			t.inferences[d], t.forced[d] = infer(rule, known)
		}
	}
	visit(0, cellValues{}, 0)
	return t
}

// infer goes through the ways to complete a step, and returns what they all
// have in common that is not yet known.
func infer(rule life.Rule, known cellValues) (inference, cellValues) {
	const neighbours, block = 1<<centreCell - 1, 1<<nextCell - 1
	open := ^(known.dead | known.live)
	forced, possible := cellValues{open, open}, false
	for choice := open & block; ; choice = (choice - 1) & open & block {
		live := known.live&block | choice
		if spacetime.Next(rule, live>>centreCell != 0, uint8(live)) {
			live |= 1 << nextCell
		}
		if live&^open == known.live {
			forced, possible = cellValues{forced.dead &^ live, forced.live & live}, true
		}
		if choice == 0 {
			break
		}
	}
	if !possible {
		return contradiction, cellValues{}
	}
	all := either(forced.dead>>centreCell&1 != 0, centreDead, 0) | either(forced.live>>centreCell&1 != 0, centreLive, 0) |
		either(forced.dead>>nextCell&1 != 0, nextDead, 0) | either(forced.live>>nextCell&1 != 0, nextLive, 0)
	forced = (cellValues{forced.dead & neighbours, forced.live & neighbours})
	switch {
	case forced == cellValues{}:
	case forced.dead == open&neighbours:
		all |= restDead
	case forced.live == open&neighbours:
		all |= restLive
	default:
		all |= someForced
	}
	return all, forced
}

func either[T any](condition bool, yes, no T) T {
	if condition {
		return yes
	}
	return no
}
