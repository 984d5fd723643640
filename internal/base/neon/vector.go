package neon

import "fmt"

// The size of a vector.
const (
	IndexBits = 7 // of the index of one of its bits
	Bytes     = 16
)

// A Vec is a vector register.
type Vec int

func (v Vec) number() string { return fmt.Sprintf("{v%d}", int(v)) }
func (v Vec) String() string { return "V" + v.number() }

// F names the register as loads, stores and scalar arithmetic do.
func (v Vec) F() string { return "F" + v.number() }

// Lanes is how an instruction divides a vector.
type Lanes string

// The lanes, by their width and number: bytes, and integers of 16, 32 and 64 bits.
const (
	B16 Lanes = "B16"
	H8  Lanes = "H8"
	S4  Lanes = "S4"
	D2  Lanes = "D2"
)

// LanesOf returns the lanes of 2^p bits, for p from 3 to 6.
func LanesOf(p int) Lanes { return []Lanes{B16, H8, S4, D2}[p-3] }

// Vec returns a new register. One that carries a value round a loop must be
// written before the loop.
func (f *Func) Vec() Vec { return Vec(f.fresh()) }

// Fill returns a vector with the same byte in every lane.
func (f *Func) Fill(b uint8) Vec {
	v := f.Vec()
	f.Emit("VMOVI $%d, %v.B16", b, v)
	return v
}

// Constant returns a vector of two words.
func (f *Func) Constant(low, high uint64) Vec {
	v := f.Vec()
	f.Emit("VMOVQ $%#x, $%#x, %v", low, high, v)
	return v
}

// Load reads n vectors, from an offset in bytes.
func (f *Func) Load(base Reg, offset, n int) []Vec {
	vs := f.vecs(n)
	for i := 0; i < n; i += 2 {
		if at := offset + i*Bytes; i+1 < n {
			f.Emit("FLDPQ %d(%v), (%s, %s)", at, base, vs[i].F(), vs[i+1].F())
		} else {
			f.Emit("FMOVQ %d(%v), %s", at, base, vs[i].F())
		}
	}
	return vs
}

// Store writes vectors, from an offset in bytes.
func (f *Func) Store(base Reg, offset int, vs ...Vec) {
	for i := 0; i < len(vs); i += 2 {
		if at := offset + i*Bytes; i+1 < len(vs) {
			f.Emit("FSTPQ (%s, %s), %d(%v)", vs[i].F(), vs[i+1].F(), at, base)
		} else {
			f.Emit("FMOVQ %s, %d(%v)", vs[i].F(), at, base)
		}
	}
}

// Take reads n vectors, and moves the pointer past them.
func (f *Func) Take(pointer Reg, n int) []Vec {
	vs := f.Load(pointer, 0, n)
	f.Emit("ADD $%d, %v", n*Bytes, pointer)
	return vs
}

// Put writes vectors, and moves the pointer past them.
func (f *Func) Put(pointer Reg, vs ...Vec) {
	f.Store(pointer, 0, vs...)
	f.Emit("ADD $%d, %v", len(vs)*Bytes, pointer)
}

func (f *Func) vecs(n int) []Vec {
	vs := make([]Vec, n)
	for i := range vs {
		vs[i] = f.Vec()
	}
	return vs
}

// Into sets to = a op b. The operands are in Arm's order, which Go's assembler reverses.
func (f *Func) Into(to Vec, op string, lanes Lanes, a, b Vec) {
	if bits, ok := unknownToGo[op+"."+string(lanes)]; ok {
		f.encode(bits, to, a, b, fmt.Sprintf("%s %v.%s, %v.%[3]s, %[5]v.%[3]s", op, b, lanes, a, to))
	} else {
		f.Emit("%s %v.%s, %v.%[3]s, %[5]v.%[3]s", op, b, lanes, a, to)
	}
}

// Op returns a op b in a new register.
func (f *Func) Op(op string, lanes Lanes, a, b Vec) Vec {
	v := f.Vec()
	f.Into(v, op, lanes, a, b)
	return v
}

// And returns a & b.
func (f *Func) And(a, b Vec) Vec { return f.Op("VAND", B16, a, b) }

// Or returns a | b.
func (f *Func) Or(a, b Vec) Vec { return f.Op("VORR", B16, a, b) }

// Unary returns op a in a new register.
func (f *Func) Unary(op string, lanes Lanes, a Vec) Vec {
	v := f.Vec()
	f.Emit("%s %v.%s, %v.%[3]s", op, a, lanes, v)
	return v
}

// Shift moves the bits of each word up by n, or down if n is negative.
func (f *Func) Shift(a Vec, n int) Vec {
	if n < 0 {
		return f.Unary(fmt.Sprintf("VUSHR $%d,", -n), D2, a)
	}
	return f.Unary(fmt.Sprintf("VSHL $%d,", n), D2, a)
}

// Scale multiplies each float32 of a by one lane of b.
func (f *Func) Scale(a, b Vec, lane int) Vec {
	v := f.Vec()
	f.encode(0x4F809000|uint32(lane&1<<21|lane>>1<<11), v, a, b,
		fmt.Sprintf("VFMUL %v.S[%d], %v.S4, %v.S4", b, lane, a, v))
	return v
}

// unknownToGo holds the encodings of the instructions that Go's assembler lacks.
var unknownToGo = map[string]uint32{
	"VFADD.S4":  0x4E20D400,
	"VMUL.S4":   0x4EA09C00,
	"VUMAXP.S4": 0x6EA0A400,
}

func (f *Func) encode(bits uint32, to, a, b Vec, text string) {
	f.Emit("WORD $(%#x | %s<<16 | %s<<5 | %s) // %s", bits, b.number(), a.number(), to.number(), text)
}
