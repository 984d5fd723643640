package plan

import (
	"context"
	"math/big"

	"eden/gray"
	"eden/symmetry"
)

// MaxGardens bounds the Gardens of one Result, and so the memory that it takes.
const MaxGardens = 1 << maxBitmapBits

// A Garden is a state with no predecessor. The bits of its Core are enough to
// make it one, whatever the cells of the others are.
type Garden struct {
	State, Core symmetry.State
}

// A Certificate is the seams or predecessors that settled a tile, encoded as
// docs/reference/certificates.md says.
type Certificate struct {
	Tile  uint64
	Seams []byte
}

// A Result is all that scanning a range of tiles found.
type Result struct {
	Range        gray.Range
	Weight       *big.Int // the states decided, images included
	Seconds      float64  // of processor time
	Stats        Stats
	Gardens      []Garden
	Certificates []Certificate
	Witnesses    []Witness
	By           *Worker // nil until a coordinator has it
}

// NewResult returns the result of the empty range that starts at a tile.
func NewResult(first uint64) *Result {
	return &Result{Range: gray.Range{First: first, End: first}, Weight: new(big.Int), Stats: Stats{}}
}

// Class returns the largest image of a Garden, and how many images it has.
func (p *Plan) Class(g Garden) (largest Garden, images int) {
	b, images := p.Largest(g.State)
	return Garden{b.Apply(g.State), b.Apply(g.Core)}, images
}

// SeamBytes is the length of one seam in a certificate.
func (p *Plan) SeamBytes() int { return (2*(p.Cut.Width+2) + 7) / 8 }

// A Finding is what an engine finds in one tile.
type Finding struct {
	Weight    *big.Int
	Gardens   []Garden // which last until the engine's next tile
	Seams     []byte   // the certificate, if the engine makes one
	Witnesses []Witness
}

// A Scan decides a tile. It is for one goroutine, and may learn from tile to tile.
// It gives a witness for each watched state that is no Garden, and if there are any
// to watch, perhaps for a few harder ones too.
type Scan func(ctx context.Context, tile uint64, watched []symmetry.State) (Finding, error)
