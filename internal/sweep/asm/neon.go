package main

import (
	"fmt"
	"math/bits"

	"eden/internal/base/neon"
)

// A neonQueue is the addresses of a step's two arrays of waiting words.
type neonQueue struct {
	*neon.Func
	columns, entries neon.Reg
}

func findQueue(f *neon.Func, s neon.Reg) neonQueue {
	queue := f.New("MOVD step_queue(%v)", s)
	return neonQueue{f, f.New("ADD $queue_columns, %v", queue), f.New("ADD $queue_entries, %v", queue)}
}

func (q neonQueue) put(place, columns, entry neon.Reg) {
	q.Emit("MOVD %v, (%v)(%v<<3)", columns, q.columns, place)
	q.Emit("MOVD %v, (%v)(%v<<3)", entry, q.entries, place)
}

func enqueueNEON(file *neon.File, words int) {
	f := file.Func(fmt.Sprintf("enqueue%dNEON", words), "(s *step, from []Entry) int")
	s, from, tail := f.Param("s"), f.Param("from_base"), f.New("MOVD ZR")
	q, findRows := findQueue(f, s), bandRowsNEON(f, s, words)
	var places neon.Vec
	if words > 4 {
		places = f.Constant(0x8040201008040201, 0x8040201008040201)
	}
	f.Loop(f.Param("from_len"), func() {
		entry := f.New("MOVD.P 8(%v)", from)
		rows := findRows(entry)
		if words <= 4 {
			for w := range words {
				if w > 0 {
					f.Emit("MOVK $(%d<<48), %v", 64*w, entry)
				}
				columns := f.New("ANDS %v, %v", f.New("MOVD %d(%v)", 8*w, rows[0]), f.New("MOVD %d(%v)", 8*w, rows[1]))
				q.put(tail, columns, entry)
				f.Emit("CINC NE, %v, %[1]v", tail)
			}
			return
		}
		occupied := occupiedWordsNEON(f, rows, words, places)
		f.Emit("CBZ %v, next", occupied)
		f.Emit("word:")
		word := trailingZeros(f, occupied)
		columns := f.New("MOVD (%v)(%v<<3)", rows[0], word)
		for _, row := range rows[1:] {
			f.Emit("AND %v, %v", f.New("MOVD (%v)(%v<<3)", row, word), columns)
		}
		q.put(tail, columns, f.New("ORR %v<<%d, %v", word, 48+6, entry))
		f.Emit("ADD $1, %v", tail)
		dropLowest(f, occupied)
		f.Emit("BNE word")
		f.Emit("next:")
	})
	f.Return("MOVD", tail)
}

func trailingZeros(f *neon.Func, x neon.Reg) neon.Reg { return f.New("CLZ %v", f.New("RBIT %v", x)) }

// dropLowest clears the lowest set bit, and sets the zero flag if none is left.
func dropLowest(f *neon.Func, x neon.Reg) { f.Emit("ANDS %v, %v", f.New("SUB $1, %v", x), x) }

// bandRowsNEON loads the bands, and returns a function that finds an entry's row in the table of each.
func bandRowsNEON(f *neon.Func, s neon.Reg, words int) func(entry neon.Reg) []neon.Reg {
	type band struct{ table, shift, mask neon.Reg }
	bands := make([]band, bandCount(words))
	for i := range bands {
		bands[i] = band{
			f.New("MOVD (step_tables+%d)(%v)", 24*i, s),
			f.New("MOVWU (step_shifts+%d)(%v)", 4*i, s),
			f.New("MOVWU (step_masks+%d)(%v)", 4*i, s),
		}
	}
	return func(entry neon.Reg) (rows []neon.Reg) {
		for _, b := range bands {
			row := f.New("ANDW %v, %v", b.mask, f.New("LSRW %v, %v", b.shift, entry))
			rows = append(rows, f.New("ADD %v<<%d, %v", row, 3+bits.TrailingZeros(uint(words)), b.table))
		}
		return rows
	}
}

// occupiedWordsNEON marks the words in which three rows meet. Each word's answer narrows to a
// byte, the places leave it one bit of eight, and sums of neighbours gather those.
func occupiedWordsNEON(f *neon.Func, rows []neon.Reg, words int, places neon.Vec) neon.Reg {
	var marks []neon.Vec
	for at := 0; at < 8*words; at += 2 * neon.Bytes {
		a, b, c := f.Load(rows[0], at, 2), f.Load(rows[1], at, 2), f.Load(rows[2], at, 2)
		for i := range 2 {
			marks = append(marks, f.Op("VCMTST", neon.D2, f.And(a[i], b[i]), c[i]))
		}
	}
	halve := func(op string, lanes neon.Lanes) {
		var halved []neon.Vec
		for i := 0; i < len(marks); i += 2 {
			halved = append(halved, f.Op(op, lanes, marks[i], marks[min(i+1, len(marks)-1)]))
		}
		marks = halved
	}
	for _, lanes := range []neon.Lanes{neon.S4, neon.H8, neon.B16} {
		halve("VUZP1", lanes)
	}
	for i := range marks {
		marks[i] = f.And(marks[i], places)
	}
	for range 3 {
		halve("VADDP", neon.B16)
	}
	return f.New("UBFX $0, %v, $%d", f.New("FMOVD %s", marks[0].F()), words)
}

// followNEON is one loop, as in kernel.go.
func followNEON(file *neon.File) {
	f := file.Func("followNEON", "(s *step, tail, n int) int")
	s, head, tail, n := f.Param("s"), f.New("MOVD ZR"), f.Param("tail"), f.Param("n")
	q, queue := findQueue(f, s), f.New("MOVD step_queue(%v)", s)
	widened, asNewer := f.New("ADD $queue_widened, %v", queue), f.New("ADD $queue_asNewer, %v", queue)
	top, bottom, low := f.New("MOVD step_top(%v)", s), f.New("MOVD step_bottom(%v)", s), f.New("MOVWU step_low(%v)", s)
	table, touched := f.New("MOVD step_fringes(%v)", s), f.New("MOVD step_touched(%v)", s)
	bodyLow := f.New("LSL $1, %v", low)
	wrapped := func(place neon.Reg) neon.Reg { return f.New("AND $%d, %v", queueSize-1, place) }

	f.Emit("edge:")
	f.Emit("// Take a column from the head, and put the rest at the tail.")
	place := wrapped(head)
	columns, e := f.New("MOVD (%v)(%v<<3)", q.columns, place), f.New("MOVD (%v)(%v<<3)", q.entries, place)
	d := f.New("ADD %v>>48, %v", e, trailingZeros(f, columns))
	dropLowest(f, columns)
	q.put(wrapped(tail), columns, e)
	f.Emit("CINC NE, %v, %[1]v", tail)

	f.Emit("// Widen the fringes, and keep those that give the outermost cells.")
	widen := func(bit int) neon.Reg { return f.New("MOVWU (%v)(%v<<2)", widened, f.New("UBFX $%d, %v, $8", bit, e)) }
	fringes := f.New("ORR %v<<32, %v", widen(40), widen(32))
	near := f.New("UBFIZ $2, %v, $4", e)
	f.Emit("BFXIL $0, %v, $2, %v", d, near)
	f.Emit("AND %v, %v", f.New("MOVD (%v)(%v<<3)", top, near), fringes)
	near = f.New("ADD %v<<2, %v", f.New("LSRW %v, %v", bodyLow, e), f.New("LSR %v, %v", low, d))
	f.Emit("AND %v, %v", f.New("MOVD (%v)(%v<<3)", bottom, near), fringes)
	f.Emit("ORR %v>>32, %[1]v", fringes)
	f.Emit("ORR %v>>16, %[1]v", fringes)

	f.Emit("// Add them to the next body's, and list it if it had none and now has some.")
	older := f.New("ANDW $0x55555555, %v", f.New("LSRW $1, %v", e))
	next := f.New("ORR %v, %v", older, f.New("MOVWU (%v)(%v<<2)", asNewer, d))
	old := f.New("MOVHU (%v)(%v<<1)", table, next)
	f.Emit("MOVH %v, (%v)(%v<<1)", f.New("ORR %v, %v", old, fringes), table, next)
	f.Emit("MOVW %v, (%v)(%v<<2)", next, touched, n)
	f.Emit("TST $0xffff, %v", fringes)
	f.Emit("CCMP NE, %v, $0, $0", old)
	f.Emit("CINC EQ, %v, %[1]v", n)
	f.Emit("ADD $1, %v", head)
	f.Emit("CMP %v, %v", tail, head)
	f.Emit("BLT edge")
	f.Return("MOVD", n)
}
