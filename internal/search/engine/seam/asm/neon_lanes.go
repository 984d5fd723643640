package main

import "eden/internal/base/neon"

const lanesVectors = lanesBytes / neon.Bytes

// orAnd does sums |= a & b.
func orAnd(f *neon.Func, sums, a, b []neon.Vec) {
	for i, sum := range sums {
		f.Into(sum, "VORR", neon.B16, sum, f.And(a[i], b[i]))
	}
}

func spreadNEON(file *neon.File) {
	f := file.Func("spreadNEON", spreadSignature)
	out, in, edges := f.Param("out_base"), f.Param("in_base"), f.Param("edges_base")
	mask := f.Load(f.Param("mask"), 0, lanesVectors)
	f.Loop(f.Param("edges_len"), func() {
		from := f.New("ADD %v<<6, %v", f.New("MOVHU (%v)", edges), in)
		to := f.New("ADD %v<<6, %v", f.New("MOVHU 2(%v)", edges), out)
		node := f.Load(to, 0, lanesVectors)
		orAnd(f, node, f.Load(from, 0, lanesVectors), mask)
		f.Store(to, 0, node...)
		f.Emit("ADD $4, %v", edges)
	})
	f.Emit("RET")
}

func meetNEON(file *neon.File) {
	f := file.Func("meetNEON", meetSignature)
	left, right := f.Param("left_base"), f.Param("right_base")
	var sums []neon.Vec
	for range lanesVectors {
		sums = append(sums, f.Fill(0))
	}
	f.Loop(f.Param("left_len"), func() { orAnd(f, sums, f.Take(left, lanesVectors), f.Take(right, lanesVectors)) })
	f.Store(f.Param("out"), 0, sums...)
	f.Emit("RET")
}
