package seam

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"
	"unsafe"
)

// Few processors run AVX-512, so this file interprets kernel_amd64.s. Passing on
// the AVX2 code, which TestKernels runs for real, vouches for the interpreter.
// It also checks that no kernel leaves its slices or reads an unset register.
func TestInterpretedKernels(t *testing.T) {
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		t.Skip("the interpreter needs a little-endian host")
	}
	text, err := os.ReadFile("kernel_amd64.s")
	if err != nil {
		t.Fatal(err)
	}
	p := parseProgram(string(text))
	for _, isa := range []string{"AVX2", "AVX512"} {
		t.Run(isa, func(t *testing.T) { checkKernel(t, p.kernel(isa)) })
	}
}

type program struct {
	functions map[string][][]string // each line as its mnemonic or label, and operands
	data      map[string][]byte
}

func parseProgram(text string) *program {
	p, name := &program{map[string][][]string{}, map[string][]byte{}}, ""
	for line := range strings.Lines(text) {
		switch f := strings.Fields(strings.ReplaceAll(line, ",", " ")); {
		case len(f) == 0 || f[0] == "//" || f[0] == "#include" || f[0] == "GLOBL":
		case f[0] == "TEXT":
			name = strings.Trim(f[1], "·")
		case f[0] == "DATA":
			symbol, _, _ := strings.Cut(f[1], "+")
			p.data[symbol] = binary.LittleEndian.AppendUint64(p.data[symbol], number(f[2][1:]))
		default:
			p.functions[name] = append(p.functions[name], f)
		}
	}
	return p
}

func number(text string) uint64 {
	n, err := strconv.ParseUint(text, 0, 64)
	if err != nil && text != "" {
		panic(err)
	}
	return n
}

// kernel wraps the functions of one instruction set, as vectorKernels does.
func (p *program) kernel(isa string) *Kernel {
	call := func(name string, args ...any) uint64 {
		code, ok := p.functions[name+isa+"(SB)"]
		if !ok {
			code = p.functions[name+"AVX2(SB)"]
		}
		return p.run(code, args)
	}
	k := &Kernel{Bitmaps: Bitmaps{
		Count:     func(s []uint64) int { return int(call("count", slice(s))) },
		Unite:     func(s, t []uint64) { call("unite", slice(s), slice(t)) },
		UniteBoth: func(s, t, u []uint64) { call("uniteBoth", slice(s), slice(t), slice(u)) },
		Meets:     func(s, t []uint64) bool { return call("meets", slice(s), slice(t)) != 0 },
	}}
	k.spread = func(out, in []Lanes, edges []edge, mask *Lanes) {
		call("spread", slice(out), slice(in), slice(edges), pointer(mask, 1))
	}
	k.meet = func(out *Lanes, left, right []Lanes) { call("meet", pointer(out, 1), slice(left), slice(right)) }
	for i := range k.heights {
		h := minHeight + i
		words := 1 << (2*h - 6)
		k.heights[i].vectorBits = 8
		if isa == "AVX512" && h > minHeight {
			k.heights[i].vectorBits = 9
		}
		maskWords := int(innerMask(0, h)) * min(words, 8<<(k.heights[i].vectorBits-6))
		k.heights[i].cross = func(out, in, masks, scratch *uint64, target, first, second uint64) {
			call(fmt.Sprint("cross", h), pointer(out, words), pointer(in, words),
				pointer(masks, maskWords), pointer(scratch, 8*words), target, first, second)
		}
		k.heights[i].transpose = func(set *uint64) { call(fmt.Sprint("transpose", h), pointer(set, words)) }
	}
	return k
}

type sliceArgument struct {
	memory []byte
	length int
}

func slice[T any](s []T) sliceArgument {
	return sliceArgument{pointer(unsafe.SliceData(s), len(s)), len(s)}
}

func pointer[T any](p *T, n int) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(p)), n*int(unsafe.Sizeof(*p)))
}

// A machine has the number of an argument's memory in the high half of an address.
type machine struct {
	*program
	memory    [][]byte
	frame     []byte
	registers map[string][]byte
	zero      bool
}

// run returns the word that follows the arguments.
func (p *program) run(code [][]string, args []any) uint64 {
	m := &machine{program: p, registers: map[string][]byte{}}
	push := func(word uint64) { m.frame = binary.LittleEndian.AppendUint64(m.frame, word) }
	for i, arg := range args {
		m.memory = append(m.memory, nil)
		switch arg := arg.(type) {
		case uint64:
			push(arg)
		case []byte:
			m.memory[i] = arg
			push(uint64(i) << 32)
		case sliceArgument:
			m.memory[i] = arg.memory
			push(uint64(i) << 32)
			push(uint64(arg.length))
			push(uint64(arg.length))
		}
	}
	push(0)
	for at := 0; code[at][0] != "RET"; at++ {
		switch op, operands := code[at][0], code[at][1:]; {
		case op == "JZ" || op == "JNZ":
			for label := range code {
				if code[label][0] == operands[0]+":" && m.zero == (op == "JZ") {
					at = label
				}
			}
		case op == "VZEROUPPER" || strings.HasSuffix(op, ":"):
		case op[0] == 'V':
			m.vector(op, operands)
		default:
			m.scalar(op, operands)
		}
	}
	return binary.LittleEndian.Uint64(m.frame[len(m.frame)-8:])
}

var address = regexp.MustCompile(`^(?:(.+)\+)?(\d*)\((\w+)\)(?:\((\w+)\*1\))?$`)

// bytes returns an operand's first n bytes, which are the real ones if it is in memory.
func (m *machine) bytes(operand string, n int) []byte {
	if operand[0] == '$' {
		return binary.LittleEndian.AppendUint64(nil, number(operand[1:]))[:n]
	}
	if !strings.HasSuffix(operand, ")") {
		return m.registers[operand][:n]
	}
	part := address.FindStringSubmatch(operand)
	at := number(part[2])
	switch part[3] {
	case "FP":
		return m.frame[at:][:n]
	case "SB":
		return m.data[part[1]][at:][:n]
	}
	at += m.word(part[3])
	if part[4] != "" {
		at += m.word(part[4])
	}
	return m.memory[at>>32][uint32(at):][:n]
}

func (m *machine) word(operand string) uint64 { return binary.LittleEndian.Uint64(m.bytes(operand, 8)) }

func (m *machine) store(operand string, value []byte) {
	if strings.HasSuffix(operand, ")") {
		copy(m.bytes(operand, len(value)), value)
	} else {
		m.registers[operand] = value
	}
}

func (m *machine) scalar(op string, operands []string) {
	from, to := operands[0], operands[len(operands)-1]
	var result uint64
	switch op {
	case "MOVQ":
		result = m.word(from)
	case "MOVB":
		result = uint64(m.bytes(from, 1)[0])
	case "MOVWQZX":
		result = uint64(binary.LittleEndian.Uint16(m.bytes(from, 2)))
	case "SETNE":
		if !m.zero {
			result = 1
		}
	case "ADDQ":
		result = m.word(to) + m.word(from)
	case "SUBQ":
		result = m.word(to) - m.word(from)
	case "DECQ":
		result = m.word(to) - 1
	case "ANDQ":
		result = m.word(to) & m.word(from)
	case "SHLQ":
		result = m.word(to) << m.word(from)
	case "SHRQ":
		result = m.word(to) >> m.word(from)
	case "POPCNTQ":
		result = uint64(bits.OnesCount64(m.word(from)))
	case "TESTQ":
		m.zero = m.word(to)&m.word(from) == 0
		return
	case "XORQ":
		if from != to {
			result = m.word(to) ^ m.word(from)
		}
	default:
		panic("unknown instruction " + op)
	}
	if !strings.HasPrefix(op, "MOV") && op != "SETNE" {
		m.zero = result == 0
	}
	m.store(to, binary.LittleEndian.AppendUint64(nil, result))
}

// vector follows Go's order of operands: the immediate, Intel's second source,
// its first, and the result.
func (m *machine) vector(op string, operands []string) {
	n, immediate := 32, 0
	if strings.Contains(" "+strings.Join(operands, " "), " Z") {
		n = 64
	}
	if operands[0][0] == '$' {
		immediate, operands = int(number(operands[0][1:])), operands[1:]
	}
	to := operands[len(operands)-1]
	first, second := m.bytes(operands[len(operands)-2], n), m.bytes(operands[0], n)
	out := make([]byte, n)
	words := func(f func(i int, a, b uint64) uint64) {
		for i := 0; i < n; i += 8 {
			a, b := binary.LittleEndian.Uint64(first[i:]), binary.LittleEndian.Uint64(second[i:])
			binary.LittleEndian.PutUint64(out[i:], f(i, a, b))
		}
	}
	// shuffle fills each element from the element of a source that pick names.
	shuffle := func(size int, pick func(i int) (fromSecond bool, element int)) {
		for i := range n / size {
			source := first
			fromSecond, element := pick(i)
			if fromSecond {
				source = second
			}
			copy(out[i*size:][:size], source[element*size:])
		}
	}
	ofFour := func(i int) int { return i&^3 | immediate>>(i%4*2)&3 }
	switch op {
	case "VMOVDQU", "VMOVDQU64":
		copy(out, first)
	case "VPAND", "VPANDQ":
		words(func(_ int, a, b uint64) uint64 { return a & b })
	case "VPOR", "VPORQ":
		words(func(_ int, a, b uint64) uint64 { return a | b })
	case "VPXOR", "VPXORQ":
		words(func(_ int, a, b uint64) uint64 { return a ^ b })
	case "VPSLLQ":
		words(func(_ int, a, _ uint64) uint64 { return a << immediate })
	case "VPSRLQ":
		words(func(_ int, a, _ uint64) uint64 { return a >> immediate })
	case "VPTERNLOGQ":
		words(func(i int, a, b uint64) (result uint64) {
			old := binary.LittleEndian.Uint64(m.bytes(to, n)[i:])
			for row := range uint64(8) {
				result |= -uint64(immediate>>row&1) & (old ^ (row>>2 - 1)) & (a ^ (row>>1&1 - 1)) & (b ^ (row&1 - 1))
			}
			return result
		})
	case "VPBLENDD":
		shuffle(4, func(i int) (bool, int) { return immediate>>i&1 != 0, i })
	case "VPBLENDW":
		shuffle(2, func(i int) (bool, int) { return immediate>>(i%8)&1 != 0, i })
	case "VPSHUFD":
		shuffle(4, func(i int) (bool, int) { return false, ofFour(i) })
	case "VPSHUFLW", "VPSHUFHW":
		shuffle(2, func(i int) (bool, int) {
			if (i&4 != 0) == (op == "VPSHUFHW") {
				i = ofFour(i)
			}
			return false, i
		})
	case "VPERM2I128":
		shuffle(16, func(i int) (bool, int) { return immediate>>(4*i)&2 != 0, immediate >> (4 * i) & 1 })
	case "VSHUFI64X2":
		shuffle(16, func(i int) (bool, int) { return i >= 2, ofFour(i) })
	case "VPTEST":
		m.zero = true
		for i, b := range m.bytes(to, n) {
			m.zero = m.zero && b&first[i] == 0
		}
		return
	default:
		panic("unknown instruction " + op)
	}
	m.store(to, out)
}
