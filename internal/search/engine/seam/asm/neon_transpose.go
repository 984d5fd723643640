package main

import (
	"fmt"

	"eden/internal/base/neon"
)

// A neonSwapper swaps bits of the index in place, and loads each constant once.
type neonSwapper struct {
	*neon.Func
	constants map[[2]int]neon.Vec
}

func transposeNEON(file *neon.File, h int) {
	f := file.Func(fmt.Sprintf("transpose%dNEON", h), transposeSignature)
	s, set := neonSwapper{f, map[[2]int]neon.Vec{}}, f.Param("set")
	transposition[neon.Vec]{
		indexBits: neon.IndexBits, passBits: 4, within: s.within, between: s.between,
		load:  func(i int) neon.Vec { return f.Load(set, i*neon.Bytes, 1)[0] },
		store: func(i int, x neon.Vec) { f.Store(set, i*neon.Bytes, x) },
	}.emit(h)
	f.Emit("RET")
}

// where returns the constant that whereWord describes.
func (s neonSwapper) where(unset, set int) neon.Vec {
	key := [2]int{unset, set}
	if _, ok := s.constants[key]; !ok {
		s.constants[key] = s.Constant(whereWord(0, unset, set), whereWord(1, unset, set))
	}
	return s.constants[key]
}

// flip moves each bit to the index that differs in bit p, for p from 4 to 6.
func (s neonSwapper) flip(x neon.Vec, p int) neon.Vec {
	switch p {
	case 4:
		return s.Unary("VREV32", neon.H8, x)
	case 5:
		return s.Unary("VREV64", neon.S4, x)
	}
	return s.Op("VEXT $8,", neon.B16, x, x)
}

func (s neonSwapper) within(x neon.Vec, p, q int) neon.Vec {
	flipped := s.flip(x, q)
	s.Into(x, "VBIT", neon.B16, s.Shift(flipped, 1<<p), s.where(q, p))
	s.Into(x, "VBIT", neon.B16, s.Shift(flipped, -(1<<p)), s.where(p, q))
	return x
}

func (s neonSwapper) between(u, v neon.Vec, p int) (neon.Vec, neon.Vec) {
	if p >= 3 {
		return swapLanes(s.Func, u, v, p)
	}
	down, up := s.Shift(u, -(1<<p)), s.Shift(v, 1<<p)
	s.Into(u, "VBIF", neon.B16, up, s.where(p, -1))
	s.Into(v, "VBIT", neon.B16, down, s.where(p, -1))
	return u, v
}

// swapLanes swaps bit p of the index, from 3 to 6, with the choice between u and v.
func swapLanes(f *neon.Func, u, v neon.Vec, p int) (neon.Vec, neon.Vec) {
	return f.Op("VTRN1", neon.LanesOf(p), u, v), f.Op("VTRN2", neon.LanesOf(p), u, v)
}
