// Package export writes a checkpoint's certificates as the text that the plain checker reads.
// docs/reference/certificates.md gives the format.
package export

import (
	"bufio"
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"slices"
	"strings"

	"eden/internal/base/blame"
	"eden/internal/base/progress"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/symmetry"
)

// Certificates writes the job of a checkpoint of the cover, and a line for each tile that has a certificate.
// It returns the number of those. It checks nothing, since the reader must. The report may be nil.
func Certificates(ctx context.Context, w io.Writer, s *store.Store, report func(progress.Steps)) (uint64, error) {
	p := s.Plan
	if !p.Product {
		const why = "only the cover's certificates can be written as text, and this search's engine is %s"
		return 0, blame.Job(fmt.Errorf(why, p.Engine))
	}
	// A tile and its Gardens are committed together, so the Gardens are read second in case a search is running.
	audit, err := s.Audit(ctx)
	if err != nil {
		return 0, err
	}
	certified := audit.Certified
	gardens, err := countGardens(ctx, s)
	if err != nil {
		return 0, err
	}
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "eden certificates 1\nrule %s\ntemplate %s\nsymmetry %s\nturned %d\n",
		p.Rule, draw(p, nil), p.Group(), map[bool]int{true: 1}[p.Cut.Turned])
	steps := progress.NewCounter(report)
	steps.Begin("certificates", certified.Len())
	for _, run := range certified.Runs() {
		for tile := run.First; tile < run.End; tile++ {
			if err := ctx.Err(); err != nil {
				return 0, err
			}
			certificate, err := s.Certificate(tile)
			if err != nil {
				return 0, err
			}
			seams, err := hexSeams(certificate, p.Cut.Width)
			if err != nil {
				return 0, fmt.Errorf("tile %d: %w", tile, err)
			}
			first := p.First(tile)
			if _, err := fmt.Fprintf(out, "%s %d%s\n", draw(p, &first), gardens[tile], seams); err != nil {
				return 0, err
			}
			steps.Add(1)
		}
	}
	return certified.Len(), out.Flush()
}

// countGardens counts those of each tile. The checkpoint lists only one Garden of each class.
func countGardens(ctx context.Context, s *store.Store) (map[uint64]int, error) {
	counts := map[uint64]int{}
	for garden, err := range s.Gardens() {
		if err != nil {
			return nil, err
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		images := []symmetry.State{garden.State}
		for _, breaker := range s.Plan.Breakers() {
			if image := breaker.Apply(garden.State); !slices.Contains(images, image) {
				images = append(images, image)
			}
		}
		for _, image := range images {
			counts[s.Plan.TileOf(image)]++
		}
	}
	return counts, nil
}

// draw returns the rows of the template, turned so that the cut is level. If it is given the first state of a tile,
// it fills in the cells that the tile fixes.
func draw(p *plan.Plan, first *symmetry.State) (grid []byte) {
	template := strings.Fields(p.Template().String())
	for row := range p.Cut.Height {
		for column := range p.Cut.Width {
			x, y := p.Cut.Turn(column, row)
			switch bit := p.Bit(x, y); {
			case first == nil || bit < p.TileBits: // It varies within the tile, or is not open.
				grid = append(grid, template[y][x])
			case first.Bit(bit):
				grid = append(grid, 'O')
			default:
				grid = append(grid, '.')
			}
		}
		grid = append(grid, '/')
	}
	return grid
}

// hexSeams writes each seam of a certificate as a space and a hexadecimal number.
func hexSeams(certificate []byte, width int) (text []byte, _ error) {
	var number [8]byte
	size := (2*(width+2) + 7) / 8
	if size > len(number) || len(certificate)%size != 0 {
		return nil, fmt.Errorf("the certificate's %d bytes are not a whole number of the cover's seams", len(certificate))
	}
	for seam := range slices.Chunk(certificate, size) {
		copy(number[:], seam)
		text = fmt.Appendf(text, " %x", binary.LittleEndian.Uint64(number[:]))
	}
	return text, nil
}
