package main

import "eden/internal/base/neon"

// groups counts the pairs of vectors in the parameter s.
func groups(f *neon.Func) neon.Reg { return f.New("LSR $2, %v", f.Param("s_len")) }

func countNEON(file *neon.File) {
	f := file.Func("countNEON", countSignature)
	s, sum := f.Param("s_base"), f.Fill(0)
	f.Loop(groups(f), func() {
		x := f.Take(s, 2)
		ones := f.Op("VADD", neon.B16, f.Unary("VCNT", neon.B16, x[0]), f.Unary("VCNT", neon.B16, x[1]))
		f.Emit("VUADDLV %v.B16, %[1]v", ones)
		f.Into(sum, "VADD", neon.D2, sum, ones)
	})
	f.Return("FMOVD", sum.F())
}

func uniteNEON(file *neon.File) {
	f := file.Func("uniteNEON", uniteSignature)
	s, t := f.Param("s_base"), f.Param("t_base")
	f.Loop(groups(f), func() {
		x, y := f.Load(s, 0, 2), f.Take(t, 2)
		f.Put(s, f.Or(x[0], y[0]), f.Or(x[1], y[1]))
	})
	f.Emit("RET")
}

func uniteBothNEON(file *neon.File) {
	f := file.Func("uniteBothNEON", uniteBothSignature)
	s, t, u := f.Param("s_base"), f.Param("t_base"), f.Param("u_base")
	f.Loop(groups(f), func() {
		x := f.Load(s, 0, 2)
		orAnd(f, x, f.Take(t, 2), f.Take(u, 2))
		f.Put(s, x...)
	})
	f.Emit("RET")
}

func meetsNEON(file *neon.File) {
	f := file.Func("meetsNEON", meetsSignature)
	s, t := f.Param("s_base"), f.Param("t_base")
	f.Loop(groups(f), func() {
		x, y := f.Take(s, 2), f.Take(t, 2)
		both := f.Or(f.And(x[0], y[0]), f.And(x[1], y[1]))
		f.Emit("CBNZ %v, met", f.New("FMOVD %s", f.Op("VUMAXP", neon.S4, both, both).F()))
	})
	f.Return("MOVB", "ZR")
	f.Emit("met:")
	f.Return("MOVB", f.New("MOVD $1"))
}
