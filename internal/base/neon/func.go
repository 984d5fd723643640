package neon

import "fmt"

// A Func is a function that is being written.
type Func struct {
	name, signature string
	frame           frame
	lines           []string
	names           int // the registers and labels so far
}

// A Reg is a general register.
type Reg int

func (r Reg) String() string { return fmt.Sprintf("R{r%d}", int(r)) }

func (f *Func) fresh() int {
	f.names++
	return f.names
}

// Reg returns a new register. One that carries a value round a loop must be
// written before the loop.
func (f *Func) Reg() Reg { return Reg(f.fresh()) }

// Emit adds a line: an instruction, a comment, or a label with its colon.
func (f *Func) Emit(format string, operands ...any) {
	f.lines = append(f.lines, fmt.Sprintf(format, operands...))
}

// New adds an instruction whose last operand, which the format leaves out, is a new register.
func (f *Func) New(format string, operands ...any) Reg {
	r := f.Reg()
	f.Emit("%s, %v", fmt.Sprintf(format, operands...), r)
	return r
}

// Param loads a parameter, or the _base or _len of a slice.
func (f *Func) Param(name string) Reg { return f.New("MOVD %s+%d(FP)", name, f.frame.offset(name)) }

// Return stores the result with the given instruction, and returns.
func (f *Func) Return(move string, result any) {
	f.Emit("%s %v, ret+%d(FP)", move, result, f.frame.offset("ret"))
	f.Emit("RET")
}

// Loop runs body as often as n says, perhaps never. It counts n down.
func (f *Func) Loop(n Reg, body func()) {
	label := f.fresh()
	f.Emit("CBZ %v, done%d", n, label)
	f.Emit("loop%d:", label)
	body()
	f.Emit("SUB $1, %v", n)
	f.Emit("CBNZ %v, loop%d", n, label)
	f.Emit("done%d:", label)
}
