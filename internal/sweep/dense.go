package sweep

import (
	"eden/internal/base/bitset"
	"eden/life"
)

// A dense sweep holds a set as a bitmap, and crosses a column a cell at a time.
// Its cost is the same whatever the set, and however many cells are free.
//
// The newer column b does not change, so it serves as lanes: a word holds 64
// values of it, and each word is swept apart. The word's index is the cells of
// the next column d that have been chosen, and those of the older column a that
// are still needed. Before the cell marked x:
//
//	. b d
//	a b d      the index is d0 d1 d2, then a1 a2 a3 a4;
//	a x d      crossing x chooses d3, and forgets a1
//	a b .
//	a b .
type dense struct {
	bitmap  []uint64 // by word of b, and then by a, fringe and all
	in, out []uint64
}

// split parts a body into its columns.
func split(body uint32) (older, newer int) {
	return int(bitset.Evens(uint64(body))), int(bitset.Evens(uint64(body >> 1)))
}

func (s *Sweeper) advanceDense(out, from Set, c Column) Set {
	size := 4 << s.rows // of a column with its fringe
	if s.dense == nil {
		s.dense = &dense{make([]uint64, size*max(1, size/64)), make([]uint64, 4*size), make([]uint64, 4*size)}
	}
	// The lane of b is its body times four plus its fringe; other columns read from the top down.
	whole := func(body, fringe int) int { return fringe&1 | body<<1 | fringe>>1<<(s.rows+1) }
	bitmap := s.dense.bitmap
	clear(bitmap)
	for _, e := range from {
		a, b := split(e.Body)
		for fringe := range 4 {
			bitmap[b/16*size+whole(a, fringe)] |= uint64(e.Fringes>>(4*fringe)&15) << (b % 16 * 4)
		}
	}
	for word := range len(bitmap) / size {
		in, next := s.dense.in, s.dense.out
		var occupied uint64
		for a, lanes := range bitmap[word*size:][:size] {
			in[4*a], in[4*a+1], in[4*a+2], in[4*a+3] = lanes, lanes, lanes, lanes
			occupied |= lanes
		}
		if occupied == 0 {
			continue
		}
		for y := range s.rows {
			var lanesOf [8]uint64 // by the three cells of b
			for lane := range 64 {
				lanesOf[whole(word*16+lane/4, lane%4)>>y&7] |= 1 << lane
			}
			crossCell(next, in, y, s.lanesAllowed(&lanesOf, c.cell(y)))
			in, next = next, in
		}
		for d := range 1 << s.rows {
			var byFringe [4]uint64
			for fringe := range byFringe {
				i := whole(d, fringe)
				byFringe[fringe] = in[i] | in[size+i] | in[2*size+i] | in[3*size+i]
			}
			for b := word * 16; byFringe[0]|byFringe[1]|byFringe[2]|byFringe[3] != 0; b++ {
				var fringes uint32
				for fringe := range byFringe {
					fringes |= widened[byFringe[fringe]&15] & (0x1111 << fringe)
					byFringe[fringe] >>= 4
				}
				if fringes != 0 {
					out = append(out, Entry{asNewer[b]>>1 | asNewer[d], fringes})
				}
			}
		}
	}
	return out
}

// lanesAllowed gives, for three cells of a and three of d, the lanes that evolve into a cell.
func (a *Automaton) lanesAllowed(lanesOf *[8]uint64, cell life.Cell) *[8][8]uint64 {
	var allowed [8][8]uint64
	for body := range a.next {
		older, newer := split(uint32(body))
		for d, next := range a.next[body] {
			if cell == life.Free || cell == life.Cell(next) {
				allowed[older][d] |= lanesOf[newer]
			}
		}
	}
	return &allowed
}

// crossCell replaces bit y+2 of the index, a cell of a, with a cell of d.
func crossCell(out, in []uint64, y int, allowed *[8][8]uint64) {
	run := 1 << y
	for high := 0; high < len(in)>>y; high += 8 {
		older := high >> 2 & 6
		for d := range 4 {
			m00, m01, m10, m11 := allowed[older][d], allowed[older][d+4], allowed[older+1][d], allowed[older+1][d+4]
			at := (high + d) << y
			in0, in1, out0, out1 := in[at:][:run], in[at+4*run:][:run], out[at:][:run], out[at+4*run:][:run]
			for i, x := range in0 {
				out0[i], out1[i] = x&m00|in1[i]&m10, x&m01|in1[i]&m11
			}
		}
	}
}
