// Package cpu chooses the instruction set of all inner loops, and says how many
// threads this process may use.
package cpu

import (
	"fmt"
	"os"
	"runtime"
	"strings"

	syscpu "golang.org/x/sys/cpu"
)

// A Kernel is a set of instructions that inner loops may use. All kernels give the same
// results. A package that has no loops for a kernel uses those of a lesser one.
type Kernel int

// The kernels. Loops are chosen by these alone, never by one feature: a virtual
// machine may offer AVX2 and hide POPCNT.
const (
	Portable Kernel = iota // plain Go
	NEON                   // which every arm64 processor has
	AVX2                   // with AVX, BMI1, BMI2 and POPCNT
	AVX512                 // AVX2's instructions, and AVX512F
)

// String returns the name by which EDEN_KERNEL knows the kernel.
func (k Kernel) String() string { return [...]string{"portable", "neon", "avx2", "avx512"}[k] }

// features names the features that an x86 kernel adds, as avo does, and says whether each is here.
var features = map[Kernel]map[string]bool{
	AVX2: {
		"AVX":    syscpu.X86.HasAVX,
		"AVX2":   syscpu.X86.HasAVX2,
		"BMI":    syscpu.X86.HasBMI1,
		"BMI2":   syscpu.X86.HasBMI2,
		"POPCNT": syscpu.X86.HasPOPCNT,
	},
	AVX512: {"AVX512F": syscpu.X86.HasAVX512F},
}

// HasVectorCount reports whether the AVX512 kernel may also use VPOPCNTQ.
func HasVectorCount() bool { return syscpu.X86.HasAVX512VPOPCNTDQ }

func hasFeatures(k Kernel) bool {
	for _, here := range features[k] {
		if !here {
			return false
		}
	}
	return true
}

// Kernels lists those that this processor runs, the fastest first.
func Kernels() []Kernel {
	switch {
	case hasFeatures(AVX2) && hasFeatures(AVX512):
		return []Kernel{AVX512, AVX2, Portable}
	case hasFeatures(AVX2):
		return []Kernel{AVX2, Portable}
	case runtime.GOARCH == "arm64":
		return []Kernel{NEON, Portable}
	}
	return []Kernel{Portable}
}

// Choose returns the kernel that the environment variable EDEN_KERNEL names, or else the
// fastest. If this processor runs no kernel of that name, it returns Portable and an error.
func Choose() (Kernel, error) {
	want := os.Getenv("EDEN_KERNEL")
	var names []string
	for _, k := range Kernels() {
		if want == "" || want == k.String() {
			return k, nil
		}
		names = append(names, k.String())
	}
	return Portable, fmt.Errorf("EDEN_KERNEL is %q, but this processor runs only %s", want, strings.Join(names, ", "))
}
