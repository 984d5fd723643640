// Package cpu says what the machine's processors can do, and how many of
// them this process may use.
package cpu

import syscpu "golang.org/x/sys/cpu"

// A Level is a set of instructions that a kernel may use. Each holds those before it.
type Level int

// The levels. A kernel is chosen by these alone, never by one feature: a virtual
// machine may offer AVX2 and hide POPCNT.
const (
	Portable    Level = iota
	AVX2              // with AVX, BMI1, BMI2 and POPCNT
	AVX512            // the foundation, AVX512F
	AVX512Count       // with VPOPCNTQ
)

// features names each of a level's features as avo does, and says whether it is here.
var features = map[Level]map[string]bool{
	AVX2:        {"AVX": syscpu.X86.HasAVX, "AVX2": syscpu.X86.HasAVX2, "BMI": syscpu.X86.HasBMI1, "BMI2": syscpu.X86.HasBMI2, "POPCNT": syscpu.X86.HasPOPCNT},
	AVX512:      {"AVX512F": syscpu.X86.HasAVX512F},
	AVX512Count: {"AVX512VPOPCNTDQ": syscpu.X86.HasAVX512VPOPCNTDQ},
}

// Has reports whether the processor runs every instruction of a level.
func Has(level Level) bool {
	for ; level > Portable; level-- {
		for _, here := range features[level] {
			if !here {
				return false
			}
		}
	}
	return true
}
