package seam

import "eden/internal/cpu"

//go:generate go run ./asm -out kernel_amd64.s -stubs kernel_stubs_amd64.go -pkg seam

// A Kernel is the inner loops for one instruction set. All give the same results.
type Kernel struct {
	cpu.Kernel
	Bitmaps
	heights [MaxHeight - minHeight + 1]heightKernel
	// spread does out[e.to] |= in[e.from] & mask for each edge e.
	spread func(out, in []Lanes, edges []edge, mask *Lanes)
	// meet sets out to the OR of left[i] & right[i] over all i.
	meet func(out *Lanes, left, right []Lanes)
	// mix is spread for the edges of bicliques, each with its own mask. It is nil if it would be no faster.
	mix func(out, in, masks *Lanes, bicliques []biclique)
}

// Bitmaps are the operations on bitmaps of one length, which must be a positive
// multiple of four words. Nothing checks that.
type Bitmaps struct {
	Count     func(s []uint64) int
	Unite     func(s, t []uint64)    // s |= t
	UniteBoth func(s, t, u []uint64) // s |= t & u
	Meets     func(s, t []uint64) bool
}

type heightKernel struct {
	// cross is Sweep.Cross; first and second number the masks of cells 0 and 1.
	cross      func(out, in, masks, scratch *uint64, target, first, second uint64)
	transpose  func(set *uint64)
	vectorBits int // cross reads masks in vectors of 2^vectorBits pairs
}

// NewKernel returns the loops for an instruction set that this processor runs.
func NewKernel(set cpu.Kernel) *Kernel {
	if set == cpu.Portable {
		return portableKernel()
	}
	return vectorKernel(set)
}

// ChooseKernel returns the loops for the instruction set that cpu.Choose picks.
func ChooseKernel() (*Kernel, error) {
	set, err := cpu.Choose()
	if err != nil {
		return nil, err
	}
	return NewKernel(set), nil
}

// Kernels lists those that this processor runs, the fastest first.
func Kernels() (kernels []*Kernel) {
	for _, set := range cpu.Kernels() {
		kernels = append(kernels, NewKernel(set))
	}
	return kernels
}
