package engine

import (
	"context"

	"eden/internal/base/cputime"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/symmetry"
)

// A Scanner scans the tiles of one plan. It is for one goroutine, and learns as
// it goes, so it is best kept from range to range.
type Scanner struct {
	scan  plan.Scan
	meter meter.Meter
}

// NewScanner returns a scanner that runs on the given kernel.
func NewScanner(p *plan.Plan, kernel *seam.Kernel) (*Scanner, error) {
	e, err := For(p)
	if err != nil {
		return nil, err
	}
	s := new(Scanner)
	s.scan = e.NewScan(p, kernel, &s.meter)
	return s, nil
}

// Extend scans the tile that follows a result's range, and adds it to the
// result. If ctx is done first, or on any other error, the result is unchanged.
func (s *Scanner) Extend(ctx context.Context, r *plan.Result, watched ...symmetry.State) (err error) {
	if err := ctx.Err(); err != nil {
		return err
	}
	var found plan.Finding
	s.meter.Start()
	seconds := cputime.Measure(func() { found, err = s.scan(ctx, r.Range.End, watched) })
	if err != nil {
		return err
	}
	if found.Seams != nil {
		r.Certificates = append(r.Certificates, plan.Certificate{Tile: r.Range.End, Seams: found.Seams})
	}
	r.Witnesses = append(r.Witnesses, found.Witnesses...)
	r.Gardens = append(r.Gardens, found.Gardens...)
	r.Weight.Add(r.Weight, found.Weight)
	r.Seconds += seconds
	r.Range.End++
	s.meter.Finish(r.Stats, seconds)
	s.meter.Step()
	return nil
}

// Steps is a count that rises, at least every few seconds, while the scanner
// works. Any goroutine may call it.
func (s *Scanner) Steps() uint64 { return s.meter.Steps() }
