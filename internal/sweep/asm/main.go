// Command asm generates the sweep's kernels for AVX2 with BMI2, and for NEON. They
// take the steps of those in kernel.go.
package main

import (
	"fmt"
	"log"
	"math/bits"

	"github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/gotypes"
	"github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"

	"eden/internal/base/neon"
)

// The layout of a queue, in bytes.
const (
	queueSize = 512
	entriesAt = 8 * queueSize
	edgesAt   = 2 * entriesAt
	widenedAt = edgesAt + 8*(queueSize+1)
	asNewerAt = widenedAt + 4*256
)

func main() {
	build.Package("eden/internal/sweep")
	var file neon.File
	for words := 1; words <= 32; words *= 2 {
		enqueue(words)
		enqueueNEON(&file, words)
	}
	follow()
	followNEON(&file)
	build.Generate()
	if err := file.Write("sweep"); err != nil {
		log.Fatal(err)
	}
}

// bandCount is how many bands a column has whose bitmap has so many words.
func bandCount(words int) int {
	if words > 4 {
		return 3
	}
	return 2
}

func load(c gotypes.Component) reg.Register   { return build.Load(c, build.GP64()) }
func load32(c gotypes.Component) reg.Register { return build.Load(c, build.GP32()) }

func at(base, index reg.Register, scale uint8, offset int) operand.Mem {
	return operand.Mem{Base: base, Index: index, Scale: scale, Disp: offset}
}

// countIfNonzero adds one to a count, without a branch.
func countIfNonzero(x, count reg.Register) {
	build.CMPQ(x, operand.U8(1))
	build.SBBQ(operand.I8(-1), count)
}

func enqueue(words int) {
	build.TEXT(fmt.Sprintf("enqueue%dAVX2", words), build.NOSPLIT, "func(s *step, from []Entry) int")
	build.Pragma("noescape")
	s := build.Dereference(build.Param("s"))
	from, end := load(build.Param("from").Base()), load(build.Param("from").Len())
	build.LEAQ(at(from, end, 8, 0), end)
	queue, tail, entry := load(s.Field("queue")), build.GP64(), build.GP64()
	build.XORQ(tail, tail)
	push := func(columns, entry reg.Register) {
		build.MOVQ(columns, at(queue, tail, 8, 0))
		build.MOVQ(entry, at(queue, tail, 8, entriesAt))
	}
	build.Label("entry")
	build.MOVQ(operand.Mem{Base: from}, entry)
	rows := bandRows(s, entry, words)
	columns := build.GP64()
	intersect := func(word reg.Register, offset int) {
		build.MOVQ(at(rows[0], word, 8, offset), columns)
		for _, row := range rows[1:] {
			build.ANDQ(at(row, word, 8, offset), columns)
		}
	}
	if words <= 4 {
		for w := range words {
			if w > 0 {
				build.MOVQ(operand.U64(64<<48), columns)
				build.ADDQ(columns, entry)
			}
			intersect(nil, 8*w)
			push(columns, entry)
			countIfNonzero(columns, tail)
		}
	} else { // Most words are empty, so a branch costs less than trying each.
		occupied, word := occupiedWords(rows, words), build.GP64()
		build.JZ(operand.LabelRef("next"))
		build.Label("word")
		build.TZCNTQ(occupied, word)
		intersect(word, 0)
		build.SHLQ(operand.U8(48+6), word)
		build.ORQ(entry, word)
		push(columns, word)
		build.INCQ(tail)
		build.BLSRQ(occupied, occupied)
		build.JNZ(operand.LabelRef("word"))
		build.Label("next")
	}
	build.ADDQ(operand.U8(8), from)
	build.CMPQ(from, end)
	build.JB(operand.LabelRef("entry"))
	if words > 4 {
		build.VZEROUPPER()
	}
	build.Store(tail, build.ReturnIndex(0))
	build.RET()
}

func address(c gotypes.Component) operand.Mem {
	basic, err := c.Resolve()
	if err != nil {
		panic(err)
	}
	return basic.Addr
}

// bandRows finds an entry's row in the table of each band.
func bandRows(s gotypes.Component, entry reg.GPVirtual, words int) []reg.Register {
	rows := make([]reg.Register, bandCount(words))
	for i := range rows {
		row := build.GP64()
		if i == 0 {
			build.MOVL(entry.As32(), row.As32())
		} else {
			build.SHRXL(load32(s.Field("shifts").Index(i)), entry.As32(), row.As32())
		}
		if i < len(rows)-1 {
			build.ANDL(address(s.Field("masks").Index(i)), row.As32())
		}
		build.SHLQ(operand.U8(uint8(3+bits.TrailingZeros(uint(words)))), row)
		build.ADDQ(address(s.Field("tables").Index(i).Base()), row)
		rows[i] = row
	}
	return rows
}

// occupiedWords marks the words in which the rows meet, and sets the zero flag if there is none.
func occupiedWords(rows []reg.Register, words int) reg.Register {
	empty, four, zero, v := build.GP64(), build.GP64(), build.YMM(), build.YMM()
	build.VPXOR(zero, zero, zero)
	build.MOVL(operand.U32(uint32(uint64(1)<<words-1)), empty.As32())
	for w := 0; w < words; w += 4 {
		build.VMOVDQU(operand.Mem{Base: rows[0], Disp: 8 * w}, v)
		for _, row := range rows[1:] {
			build.VPAND(operand.Mem{Base: row, Disp: 8 * w}, v, v)
		}
		build.VPCMPEQQ(zero, v, v)
		build.VMOVMSKPD(v, four.As32())
		if w > 0 {
			build.SHLQ(operand.U8(uint8(w)), four)
		}
		build.XORQ(four, empty)
	}
	return empty
}

func follow() {
	build.TEXT("followAVX2", build.NOSPLIT, "func(s *step, tail, n int) int")
	build.Pragma("noescape")
	s := build.Dereference(build.Param("s"))
	queue, tail, head := load(s.Field("queue")), load(build.Param("tail")), build.GP64()
	top, bottom, low := load(s.Field("top")), load(s.Field("bottom")), load32(s.Field("low"))
	table, touched := load(s.Field("fringes").Base()), load(s.Field("touched").Base())
	build.LEAQ(at(touched, load(build.Param("n")), 4, 0), touched)
	build.XORQ(head, head)
	e, d, fringes, x, y := build.GP64(), build.GP64(), build.GP64(), build.GP64(), build.GP64()
	build.Label("edge")
	build.Comment("Take a column from the head, and put the rest at the tail.")
	build.MOVQ(at(queue, head, 8, 0), x)
	build.MOVQ(at(queue, head, 8, entriesAt), e)
	build.TZCNTQ(x, d)
	build.MOVWLZX(at(queue, head, 8, entriesAt+6), y.As32())
	build.ADDL(y.As32(), d.As32())
	build.BLSRQ(x, x)
	build.MOVQ(x, at(queue, tail, 8, 0))
	build.MOVQ(e, at(queue, tail, 8, entriesAt))
	countIfNonzero(x, tail)
	build.ANDQ(operand.U32(queueSize-1), tail)
	build.Comment("Widen the fringes, and keep those that give the outermost cells.")
	build.MOVBLZX(at(queue, head, 8, entriesAt+4), x.As32())
	build.MOVBLZX(at(queue, head, 8, entriesAt+5), y.As32())
	build.MOVL(at(queue, y, 4, widenedAt), fringes.As32())
	build.MOVL(at(queue, x, 4, widenedAt), x.As32())
	build.SHLQ(operand.U8(32), fringes)
	build.ORQ(x, fringes)
	build.MOVL(d.As32(), x.As32())
	build.ANDL(operand.U8(3), x.As32())
	build.LEAL(at(x, e, 4, 0), x.As32())
	build.ANDL(operand.U8(63), x.As32())
	build.ANDQ(at(top, x, 8, 0), fringes)
	build.SHRXL(low, e.As32(), x.As32())
	build.SHRXL(low, x.As32(), x.As32())
	build.SHRXL(low, d.As32(), y.As32())
	build.LEAL(at(y, x, 4, 0), x.As32())
	build.ANDQ(at(bottom, x, 8, 0), fringes)
	build.RORXQ(operand.U8(32), fringes, x)
	build.ORL(x.As32(), fringes.As32())
	build.RORXL(operand.U8(16), fringes.As32(), x.As32())
	build.ORL(x.As32(), fringes.As32())
	build.SHRL(operand.U8(1), e.As32())
	build.ANDL(operand.U32(0x55555555), e.As32())
	build.ORL(at(queue, d, 4, asNewerAt), e.As32())
	build.MOVL(e.As32(), at(queue, head, 8, edgesAt))
	build.MOVL(fringes.As32(), at(queue, head, 8, edgesAt+4))
	build.INCQ(head)
	build.CMPQ(head, tail)
	build.JE(operand.LabelRef("merge"))
	build.CMPQ(head, operand.U32(queueSize))
	build.JNE(operand.LabelRef("edge"))
	build.Label("merge")
	merge(queue, head, table, touched)
	build.ANDQ(operand.U32(queueSize-1), head)
	build.CMPQ(head, tail)
	build.JNE(operand.LabelRef("edge"))
	build.SUBQ(load(build.Dereference(build.Param("s")).Field("touched").Base()), touched)
	build.SHRQ(operand.U8(2), touched)
	build.Store(touched, build.ReturnIndex(0))
	build.RET()
}

// merge adds the fringes of n edges to their bodies', and lists each body that had
// none and now has some. It is a loop of its own, and reads an edge ahead, since
// on many virtual machines a load waits for the address of every earlier store.
func merge(queue, n, table, touched reg.Register) {
	i, body, fringes, old, x := build.GP64(), build.GP64(), build.GP32(), build.GP32(), build.GP64()
	build.XORQ(i, i)
	build.MOVL(operand.Mem{Base: queue, Disp: edgesAt}, body.As32())
	build.Label("add")
	build.MOVL(at(queue, i, 8, edgesAt+4), fringes)
	build.MOVWLZX(at(table, body, 2, 0), old)
	build.MOVL(old, x.As32())
	build.ORL(fringes, x.As32())
	build.MOVW(x.As16(), at(table, body, 2, 0))
	build.MOVL(body.As32(), x.As32())
	build.MOVL(at(queue, i, 8, edgesAt+8), body.As32())
	build.MOVL(x.As32(), operand.Mem{Base: touched})
	build.CMPL(old, operand.U8(1))
	build.SBBL(old, old)
	build.LEAQ(operand.Mem{Base: touched, Disp: 4}, x)
	build.TESTL(fringes, old)
	build.CMOVQNE(x, touched)
	build.INCQ(i)
	build.CMPQ(i, n)
	build.JNE(operand.LabelRef("add"))
}
