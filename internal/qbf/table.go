package qbf

import "slices"

// A table is a truth table. Bit i of a row is the value of scope[i].
type table struct {
	scope []int
	truth bitset
}

type bitset []uint64

// ones returns a set of 2^n bits, all set. Spare bits of its word are set too.
func ones(n int) bitset { return slices.Repeat(bitset{^uint64(0)}, words(n)) }

// words is how many hold 2^n bits.
func words(n int) int { return 1 << max(n-laneBits, 0) }

// laneBits is how many variables a word spans.
const laneBits = 6

func (b bitset) has(i int) bool { return b[i/64]>>(i%64)&1 != 0 }
func (b bitset) drop(i int)     { b[i/64] &^= 1 << (i % 64) }

// row gives the row for some values of the variables.
func (t *table) row(values []bool) (row int) {
	for i, v := range t.scope {
		bit := 0 // This form compiles to no branch.
		if values[v] {
			bit = 1
		}
		row |= bit << (i & 63)
	}
	return row
}

// forbid strikes out the rows that falsify a clause.
func (t *table) forbid(clause []int) {
	falsifying, others := 0, 1<<len(t.scope)-1
	for _, literal := range clause {
		bit := 1 << slices.Index(t.scope, abs(literal))
		others &^= bit
		if literal < 0 {
			falsifying |= bit
		}
	}
	for subset := others; ; subset = (subset - 1) & others {
		t.truth.drop(falsifying | subset)
		if subset == 0 {
			return
		}
	}
}

// rowMap gives, for each row over one scope, the row over another that agrees
// with it. A variable that only the second has is false.
func rowMap(from, to []int) []int32 {
	rows := make([]int32, 1<<len(from))
	for i, v := range from {
		bit := int32(0)
		if at := slices.Index(to, v); at >= 0 {
			bit = 1 << at
		}
		for row := range 1 << i {
			rows[1<<i+row] = rows[row] | bit
		}
	}
	return rows
}

// join returns the conjunction of some tables, over a scope of its own.
func join(scope []int, tables ...*table) *table {
	joined := &table{scope, ones(len(scope))}
	for _, t := range tables {
		for row, own := range rowMap(scope, t.scope) {
			if !t.truth.has(int(own)) {
				joined.truth.drop(row)
			}
		}
	}
	return joined
}

// existsLast returns the table that holds where t holds for either value of its
// last variable.
func (t *table) existsLast() *table {
	n := len(t.scope) - 1
	either := &table{t.scope[:n], ones(n)}
	for row := range 1 << n {
		if !t.truth.has(row) && !t.truth.has(row|1<<n) {
			either.truth.drop(row)
		}
	}
	return either
}

// essential returns t without the variables that make no difference to it.
func (t *table) essential() *table {
	var scope []int
	for i, v := range t.scope {
		for row := range 1 << len(t.scope) {
			if t.truth.has(row) != t.truth.has(row^1<<i) {
				scope = append(scope, v)
				break
			}
		}
	}
	return join(scope, t)
}
