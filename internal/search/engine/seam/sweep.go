// Package seam decides whether patterns have a predecessor whose two middle
// rows, the seam, are pinned.
//
//	predecessor row    target row
//	f[h-1]                           free
//	...                t[h-1]
//	f[0]               t[1]          free      top half
//	near               t[0]          seam
//	- - - - - - - - - - - - - - - - - - - - - - - - - -
//	far                              seam      bottom half, upside down
//
// No cell sees across both rows, so with the seam pinned the halves are separate
// problems. A half's predecessors are the paths of a de Bruijn automaton: its nodes
// are pairs of adjacent free columns, and it reads the target a column at a time. A
// Sweep runs the subset construction on it, keeping the Set of pairs that the
// target so far allows. The seam serves the half if the last Set is not empty.
//
// Take Life, a half one cell high, and a seam that is all dead. A target cell then
// lives just if the three free cells above it do:
//
//	target              O       O       .       O
//	Set    .. .O O. OO  ─▶  OO  ─▶  OO  ─▶  O.  ─▶  empty
//
// So this seam serves "OO." and not "OO.O".
//
// A Box finds a seam for one pattern by beam search. A Slicer tries a seam on
// 512 patterns at once, by bit slicing, and a Tester on one at a time. A Quadrant
// decides a pattern that keeps a quarter turn, whatever its seam.
package seam

import (
	"math/bits"

	"eden/internal/base/bitset"
	"eden/life"
)

// The sizes that the kernels take. A lower half is padded with free cells.
const (
	minHeight = 4
	MaxHeight = 7  // of a half
	MaxWidth  = 62 // so that a row of the seam fits a word
)

// A Set holds pairs (a, b) of adjacent columns of h free predecessor cells, as
// bit a<<h | b. In a column, cell j, counted from the seam, is bit h-1-j.
type Set = bitset.Set

// A Column is the target cells of one column of a half: two bits, a life.Cell,
// for each, the one beside the seam lowest.
type Column uint16

func (c Column) at(j int) life.Cell { return life.Cell(c >> (2 * j) & 3) }

func (c Column) with(j int, cell life.Cell) Column { return c&^(3<<(2*j)) | Column(cell)<<(2*j) }

// A Seam is the two pinned rows, as one half sees them: Near is the one on its
// side. Bit x is predecessor column x, so target column x lies under bit x+1.
type Seam struct {
	Near, Far uint64
}

// Flipped returns the seam as the other half sees it.
func (s Seam) Flipped() Seam { return Seam{s.Far, s.Near} }

// A Sweep crosses the columns of halves of one height. It is for one goroutine.
type Sweep struct {
	rule   life.Rule
	height int
	words  int // in a Set
	kernel heightKernel
	Bitmaps
	masks   []uint64 // see masks.go
	scratch []uint64
	all     Set
}

// NewSweep returns a sweep for halves of at most the given height.
func NewSweep(rule life.Rule, height int, kernel *Kernel) *Sweep {
	h := max(height, minHeight)
	s := &Sweep{rule: rule, height: h, words: 1 << (2*h - 6), kernel: kernel.heights[h-minHeight], Bitmaps: kernel.Bitmaps}
	s.scratch, s.all = make([]uint64, 8*s.words), s.NewSet()
	for i := range s.all {
		s.all[i] = ^uint64(0)
	}
	s.masks = newMasks(rule, h, s.kernel.vectorBits)
	return s
}

// NewSet returns an empty set.
func (s *Sweep) NewSet() Set { return make(Set, s.words) }

// All returns the set of every pair, with which a sweep starts. Do not change it.
func (s *Sweep) All() Set { return s.all }

// Cross takes the pairs (a, b) over target column x, from the left, to the
// pairs (c, b). That is the order in which they meet a sweep from the other
// side; to go on, Transpose them. out may be in.
func (s *Sweep) Cross(out, in Set, seam Seam, x int, target Column) {
	s.cross(out, in, seam.Near>>x&7, seam.Far>>x&7, target)
}

// CrossFrom is Cross from either side. From the right, a is the rightmost column.
func (s *Sweep) CrossFrom(right bool, out, in Set, seam Seam, x int, target Column) {
	order := uint64(0x76543210) // what each three cells become, a nibble each
	if right {
		order = 0x73516240 // mirrored
	}
	s.cross(out, in, order>>(seam.Near>>x&7*4)&7, order>>(seam.Far>>x&7*4)&7, target)
}

// cross takes three cells of each row of the seam, that of column a lowest.
func (s *Sweep) cross(out, in Set, near, far uint64, target Column) {
	first, second := firstMask(target.at(0), near, far), secondMask(target.at(1), near)
	s.kernel.cross(&out[:s.words][0], &in[:s.words][0], &s.masks[0], &s.scratch[0], uint64(target), first, second)
}

// Transpose turns each pair (a, b) into (b, a).
func (s *Sweep) Transpose(set Set) { s.kernel.transpose(&set[:s.words][0]) }

// Step is Cross and Transpose: it takes pairs (a, b) to pairs (b, c).
func (s *Sweep) Step(out, in Set, seam Seam, x int, target Column) {
	s.Cross(out, in, seam, x, target)
	s.Transpose(out)
}

// size is Count, and meets is Meets. For the smallest sets, a call of the kernel would cost more than its work.
func (s *Sweep) size(set Set) int {
	if len(set) == 4 {
		return bits.OnesCount64(set[0]) + bits.OnesCount64(set[1]) + bits.OnesCount64(set[2]) + bits.OnesCount64(set[3])
	}
	return s.Count(set)
}

func (s *Sweep) meets(set, other Set) bool {
	if len(set) == 4 && len(other) == 4 {
		return set[0]&other[0]|set[1]&other[1]|set[2]&other[2]|set[3]&other[3] != 0
	}
	return s.Meets(set, other)
}
