package main

import "eden/internal/base/neon"

// Eight numbers take two vectors. A product is rounded before it is added, so FMLA will not do.

func multiplyNEON(file *neon.File) {
	f := file.Func("multiplyVector", multiplySignature)
	width, upper, lower, terms := f.Param("width"), f.Param("upper"), f.Param("lower"), f.Param("terms")
	var sums [8][]neon.Vec
	eachRow := func(move func(row neon.Reg, i int)) {
		row := f.Param("scores")
		for i := range sums {
			move(row, i)
			f.Emit("ADD %v<<2, %v", width, row)
		}
	}
	block := func(table neon.Reg) neon.Reg {
		return f.New("ADD %v<<%d, %v", f.New("MOVWU.P 4(%v)", terms), blockShift, table)
	}
	eachRow(func(row neon.Reg, i int) { sums[i] = f.Load(row, 0, 2) })
	f.Loop(f.Param("n"), func() {
		u, l := block(upper), block(lower)
		for k := range 4 {
			v, x := f.Load(u, k*eightBytes, 2), f.Load(l, k*eightBytes, 2)
			for i, row := range sums {
				for half, sum := range row {
					f.Into(sum, "VFADD", neon.S4, sum, f.Scale(v[half], x[i/4], i%4))
				}
			}
		}
	})
	eachRow(func(row neon.Reg, i int) { f.Store(row, 0, sums[i]...) })
	f.Emit("RET")
}

func scoreNEON(file *neon.File) {
	f := file.Func("scoreVector", scoreSignature)
	set, sides, bodies := f.Param("set"), f.Param("sides"), f.Param("bodies")
	top, bottom, low := f.Param("top"), f.Param("bottom"), f.Param("low")
	sum, salt, least := f.Fill(0), f.Load(f.Param("salt"), 0, 2), []neon.Vec{f.Fill(0xff), f.Fill(0xff)}
	float := func(table, index neon.Reg) neon.Vec {
		v := f.Vec()
		f.Emit("FMOVS (%v)(%v<<2), %s", table, index, v.F())
		return v
	}
	// factor looks up the low four bits of some rows, and the side at a bit of both.
	factor := func(table, rows, both neon.Reg, bit int) neon.Vec {
		i := f.New("UBFIZ $4, %v, $4", rows)
		f.Emit("BFXIL $%d, %v, $4, %v", bit, both, i)
		return float(table, i)
	}
	f.Loop(f.Param("n"), func() {
		body, both := f.New("MOVWU (%v)", set), f.New("MOVBU (%v)(%v)", sides, f.New("MOVHU 4(%v)", set))
		chance, product := float(bodies, body), factor(top, body, both, 0)
		f.Emit("FMULS %s, %s", factor(bottom, f.New("LSR %v, %v", low, body), both, 4).F(), product.F())
		f.Emit("FMULS %s, %s", chance.F(), product.F())
		f.Emit("FADDS %s, %s", product.F(), sum.F())
		f.Emit("VDUP %v.S[0], %[1]v.S4", chance)
		for i, hashes := range least {
			f.Into(hashes, "VUMIN", neon.S4, hashes, f.Op("VMUL", neon.S4, chance, salt[i]))
		}
		f.Emit("ADD $8, %v", set)
	})
	f.Store(f.Param("least"), 0, least...)
	f.Return("FMOVS", sum.F())
}
