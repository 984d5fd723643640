package cover

import (
	"eden/internal/base/bitset"
	"eden/internal/cpu"
	"eden/internal/search/engine/seam"
)

// kernelFor follows the sweeps' choice.
func kernelFor(sweeps *seam.Kernel) kernel {
	switch sweeps.Kernel {
	case cpu.AVX2:
		return vectorKernel{
			4, unionAVX2, intersectAVX2, transposeAVX2, gradedAVX2, filterAVX2, partitionAVX2, unservedAVX2,
		}.kernel()
	case cpu.AVX512:
		v := vectorKernel{
			16, unionAVX512, intersectAVX512, transposeAVX512, gradedAVX2, filterAVX512, partitionAVX512, unservedAVX512,
		}
		if cpu.HasVectorCount() {
			v.graded = gradedAVX512Count
		}
		k := v.kernel()
		k.pack = func(to list, signatures *block, wanted *seam.Lanes, first uint32) int {
			const few = 24 // that are quicker one by one
			if n := bitset.Set(wanted[:]).Count(); n > few {
				return packAVX512(&to.signatures[:n][0], &to.numbers[0], signatures, wanted, first)
			}
			return packPortable(to, signatures, wanted, first)
		}
		return k
	}
	return portable
}

// A vectorKernel is the generated loops, which check no bounds. Those over lists take
// a positive multiple of step items.
type vectorKernel struct {
	step      int
	union     func(out, rows *row, program *uint32, groups int)
	intersect func(out *seam.Lanes, stride int, a, b []seam.Lanes, used *uint64)
	transpose func(out *block, first *seam.Lanes, stride, n int)
	graded    func(out *seam.Lanes, signatures *block, below int)
	filter    func(toSignatures *uint64, toNumbers *uint32, signatures *uint64, numbers *uint32, n int, seam uint64) int
	partition func(toSignatures *uint64, toNumbers *uint32, signatures *uint64, numbers *uint32,
		n int, seam, dropped uint64) (int, int)
	unserved func(a, b []uint64) (int, uint64)
}

func (v vectorKernel) kernel() kernel {
	return kernel{
		union:  func(out, rows []row, p program) { v.union(&out[0], &rows[0], &p[0], len(out)/groupLefts) },
		graded: v.graded,
		intersect: func(out []seam.Lanes, stride int, a, b []seam.Lanes, used []uint64) {
			v.intersect(&out[:(len(a)-1)*stride+1][0], stride, a, b[:len(a)], &used[:len(a)/64][0])
		},
		pack: packPortable,
		transpose: func(out *block, rows []seam.Lanes, stride, n int) {
			clear(out[8*n:])
			if n > 0 {
				v.transpose(out, &rows[:(n-1)*stride+1][0], stride, n)
			}
		},
		filter: func(to, from list, seam uint64) (missed int) {
			n := from.len() &^ (v.step - 1)
			if n > 0 {
				missed = v.filter(&to.signatures[:n][0], &to.numbers[0], &from.signatures[0], &from.numbers[0], n, seam)
			}
			return missed + filterPortable(to.from(missed), from.from(n), seam)
		},
		partition: func(to, from list, seam, dropped uint64) (missed, kept int) {
			n := from.len() &^ (v.step - 1)
			if n > 0 {
				missed, kept = v.partition(&to.signatures[:n][0], &to.numbers[0], &from.signatures[0], &from.numbers[0],
					n, seam, dropped)
			}
			return partitionFrom(to, from, seam, dropped, n, missed, kept)
		},
		unserved: func(a, b []uint64) (first int, found uint64) {
			// The slack may hold anything, so it is made to have every seam.
			*(*[listSlack]uint64)(b[len(b):][:listSlack]) = servedSlack
			first, found = v.unserved(a, b)
			return first, found &^ (^uint64(0) << max(len(b)-first, 0))
		},
		tally: func(counts *[64]uint8, signatures []uint64, n int) {
			tallyAVX2(counts, &signatures[0], len(signatures)/n, n)
		},
	}
}

var servedSlack = func() (slack [listSlack]uint64) {
	for i := range slack {
		slack[i] = ^uint64(0)
	}
	return slack
}()
