package plan

import (
	"errors"
	"fmt"

	"eden/life"
	"eden/symmetry"
)

// ErrFault matches the error of a process that has caught itself computing wrongly.
var ErrFault = errors.New("fault")

// Faultf returns an error that matches ErrFault.
func Faultf(format string, args ...any) error { return fault{fmt.Errorf(format, args...)} }

type fault struct{ error }

func (fault) Is(target error) bool { return target == ErrFault }

// A Witness says why a state was cleared. An engine gives those cells of a
// predecessor that it relied on, such as a seam, and leaves the rest free. Package
// witness fills them in before they are reported.
type Witness struct {
	State       symmetry.State
	Predecessor *life.Pattern
}

// FreePredecessor returns the box of a predecessor, with no cell known.
func (p *Plan) FreePredecessor() *life.Pattern {
	free := life.NewPattern(p.Template().Width()+2, p.Template().Height()+2)
	for i := range free.Width() * free.Height() {
		free.Set(i%free.Width(), i/free.Width(), life.Free)
	}
	return free
}

// The first byte of a certificate, unless it is a product's, says what follows.
const (
	OfSeams        = 1
	OfPredecessors = 2
)

// AppendCells adds a bit for each cell of a pattern, row by row, from the lowest bit
// of a new byte. Seams and predecessors are both stored so.
func AppendCells(data []byte, p *life.Pattern) []byte {
	for i := range p.Width() * p.Height() {
		if i%8 == 0 {
			data = append(data, 0)
		}
		data[len(data)-1] |= byte(p.At(i%p.Width(), i/p.Width())&life.Alive) << (i % 8)
	}
	return data
}

// PredecessorBytes is the length of one in a certificate or a witness.
func (p *Plan) PredecessorBytes() int {
	return ((p.Template().Width()+2)*(p.Template().Height()+2) + 7) / 8
}

// ReadPredecessor undoes AppendCells. It returns nil if the length is wrong.
func (p *Plan) ReadPredecessor(data []byte) *life.Pattern {
	if len(data) != p.PredecessorBytes() {
		return nil
	}
	cells := p.FreePredecessor()
	for i := range cells.Width() * cells.Height() {
		cells.Set(i%cells.Width(), i/cells.Width(), life.Cell(data[i/8]>>(i%8)&1))
	}
	return cells
}
