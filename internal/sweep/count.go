package sweep

import (
	"context"
	"fmt"
	"math/big"
	"math/bits"

	"eden/internal/base/progress"
	"eden/life"
	"eden/symmetry"
)

// With a count for each frontier in place of a bit, a sweep counts predecessors:
// the transfer-matrix method.
//
// Counts outgrow a word, and memory would grow with them. So the first pass keeps
// the high bits, rounded up. If nothing was rounded it is exact. If not it gives an
// upper bound, and further passes count modulo one prime each, until the Chinese
// remainder theorem leaves one number below that bound.

// MaxCountSide is the longest that the shorter side of a pattern may be for Count.
// The two tables of a box then take 256 MB.
func MaxCountSide(edge life.Edge) int {
	if edge == life.Torus {
		return maxTorusHeight
	}
	return 10
}

// Count counts the predecessors of a pattern that has at least one cell. They span
// a bounded board exactly, and any other box with one ring more.
func Count(
	ctx context.Context, rule life.Rule, p *life.Pattern, edge life.Edge, threads int, steps *progress.Counter,
) (*big.Int, error) {
	if p.Height() > p.Width() {
		p = symmetry.Transpose.Pattern(p)
	}
	if most := MaxCountSide(edge); p.Height() < 1 || p.Height() > most {
		return nil, fmt.Errorf("a shorter side of %d is out of range: it must be from 1 to %d", p.Height(), most)
	}
	task := counting{rule: rule, columns: Columns(p), height: p.Height(), threads: max(threads, 1), steps: steps}
	if edge == life.Torus {
		return exactly(ctx, newTorusCounter(task), steps)
	}
	return exactly(ctx, newBoxCounter(task, edge == life.DeadEdge), steps)
}

// counting is what both counters are given.
type counting struct {
	rule            life.Rule
	columns         []Column
	height, threads int
	steps           *progress.Counter
}

// gives reports whether three cells of each of three columns evolve into a cell.
func (c *counting) gives(a, b, d int, cell life.Cell) bool {
	return cell == life.Free || c.rule.Cell(a|b<<3|d<<6) == (cell == life.Alive)
}

// A counter sweeps a whole pattern in one arithmetic.
type counter interface {
	// pass returns a count, and whether any of it was rounded up.
	pass(context.Context, modulus) (count *big.Int, rounded bool, err error)
	// stepsPerPass is how far a pass moves the progress counter.
	stepsPerPass() uint64
}

func exactly(ctx context.Context, c counter, steps *progress.Counter) (*big.Int, error) {
	steps.Begin("counting", c.stepsPerPass())
	bound, rounded, err := c.pass(ctx, roundUp)
	if err != nil || !rounded {
		return bound, err
	}
	primes := primesBeyond(bound)
	steps.Begin("counting the lower digits", uint64(len(primes))*c.stepsPerPass())
	count, product := new(big.Int), big.NewInt(1)
	for _, prime := range primes {
		residue, _, err := c.pass(ctx, modulus(prime.Uint64()))
		if err != nil {
			return nil, err
		}
		// Add the multiple of the earlier primes that gives this residue too.
		residue.Sub(residue, count).Mul(residue, new(big.Int).ModInverse(product, prime)).Mod(residue, prime)
		count.Add(count, residue.Mul(residue, product))
		product.Mul(product, prime)
	}
	return count, nil
}

// countBits is what a count may fill before a column, which adds up at most 2^12.
const countBits = 52

// primesBeyond returns primes just below 2^(countBits-1) whose product exceeds bound.
func primesBeyond(bound *big.Int) (primes []*big.Int) {
	for product, n := big.NewInt(1), int64(1<<(countBits-1)-1); product.Cmp(bound) <= 0; n -= 2 {
		if prime := big.NewInt(n); prime.ProbablyPrime(0) { // It is certain below 2^64.
			primes = append(primes, prime)
			product.Mul(product, prime)
		}
	}
	return primes
}

// A modulus is one of primesBeyond, or roundUp.
type modulus uint64

const roundUp modulus = 0

// fit brings counts within countBits. They then stand for 2^shift times as much.
func (m modulus) fit(counts []uint64) (shift uint) {
	if m != roundUp {
		const low = countBits - 1
		excess := 1<<low - uint64(m)
		for i, n := range counts {
			counts[i] = n>>low*excess + n&(1<<low-1)
		}
		return 0
	}
	var all uint64
	for _, n := range counts {
		all |= n
	}
	if all>>countBits == 0 {
		return 0
	}
	shift = uint(bits.Len64(all) - (countBits - 1))
	for i, n := range counts {
		counts[i] = n>>shift + uint64(nonzero(n&(1<<shift-1)))
	}
	return shift
}
