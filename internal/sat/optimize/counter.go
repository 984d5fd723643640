package optimize

import (
	"slices"

	"eden/internal/sat"
)

// mostDirectClauses is the size past which two numbers are merged by Batcher's
// network, which propagates as well as a totalizer but gives poorer lemmas.
const mostDirectClauses = 1 << 13

// A unary is a number as a row of literals: if it is more than i, literal i is
// true. Only that direction is written, which is all that an upper bound needs.
type unary []sat.Lit

func (t unary) atLeast(n int) sat.Lit {
	switch {
	case n <= 0:
		return sat.True
	case n > len(t):
		return sat.False
	}
	return t[n-1]
}

// count adds a totalizer (Bailleux and Boufkhad, 2003) that counts up to limit.
func count(f *sat.CNF, terms []sat.Lit, limit int) unary {
	repeats := map[sat.Lit]int{}
	for _, term := range terms {
		repeats[term]++
	}
	var subtotal func(terms []sat.Lit) unary
	subtotal = func(terms []sat.Lit) unary {
		if len(terms) > 1 {
			return merge(f, subtotal(terms[:len(terms)/2]), subtotal(terms[len(terms)/2:]), limit)
		}
		if len(terms) == 0 || terms[0] == sat.False {
			return nil
		}
		times := repeats[terms[0]] // All its repeats count where a term first stands.
		delete(repeats, terms[0])
		return slices.Repeat(terms, min(times, limit))
	}
	return subtotal(terms)
}

// steps lists the values that the number can take. Repeated terms make it skip some.
func (t unary) steps() []int {
	steps := []int{0}
	for n := 1; n <= len(t); n++ {
		if n == len(t) || t[n-1] != t[n] {
			steps = append(steps, n)
		}
	}
	return steps
}

// merge returns a + b, up to limit.
func merge(f *sat.CNF, a, b unary, limit int) unary {
	if len(a) == 0 || len(b) == 0 {
		return slices.Concat(a, b)
	}
	aSteps, bSteps := a.steps(), b.steps()
	if len(aSteps)*len(bSteps) > mostDirectClauses {
		return mergeOddEven(f, a, b, limit)
	}
	sum := make(unary, min(len(a)+len(b), limit))
	for _, i := range aSteps {
		for _, j := range bSteps {
			n := min(i+j, limit)
			if n == 0 {
				continue
			}
			if sum[n-1] == 0 {
				sum[n-1] = f.NewVar()
			}
			f.Add(-a.atLeast(i), -b.atLeast(j), sum[n-1])
			if n == limit {
				break
			}
		}
	}
	for i := len(sum) - 2; i >= 0; i-- {
		if sum[i] == 0 {
			sum[i] = sum[i+1]
		} else {
			f.Add(-sum[i+1], sum[i])
		}
	}
	return sum
}

func mergeOddEven(f *sat.CNF, a, b unary, limit int) unary {
	var halves [2][2]unary
	for i, t := range []unary{a, b} {
		for j, l := range t {
			halves[j%2][i] = append(halves[j%2][i], l)
		}
	}
	// These are the two halves rounded up and added, and rounded down and added.
	up := merge(f, halves[0][0], halves[0][1], limit/2+1)
	down := merge(f, halves[1][0], halves[1][1], limit/2+1)
	sum := make(unary, min(len(a)+len(b), limit))
	for i := range sum {
		sum[i] = f.NewVar()
		if n := i + 1; n%2 == 1 {
			f.Add(-up.atLeast(n/2+1), -down.atLeast(n/2), sum[i])
		} else {
			f.Add(-up.atLeast(n/2+1), sum[i])
			f.Add(-down.atLeast(n/2), sum[i])
		}
	}
	return sum
}
