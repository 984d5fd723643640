// Package wire turns plans and results into the protocol's messages, and back.
package wire

import (
	"errors"
	"math/big"
	"slices"

	"eden/internal/search/plan"
	"eden/proto"
	"eden/symmetry"
)

// A worker ends a range early once its result passes any of these, so a
// report holds at most this much and one tile more.
const (
	EnoughGardens      = 1 << 16
	EnoughCertificates = 1 << 12
	EnoughSeamBytes    = 1 << 22
)

// A check names at most MaxLeftover states of a tile, and ends early once it has named
// EnoughLeftover in all. So its report fits in one message.
const (
	MaxLeftover    = 1 << 18
	EnoughLeftover = 1 << 17
)

// The most in one message, which keeps it well under gRPC's 4 MiB.
const (
	partGardens   = 1 << 14
	PartSeamBytes = 1 << 20
)

// Bounds on an effort: a count of states has 129 bits at most.
const maxCountBytes, maxSeconds = 17, 1e9

// FromPlan returns a plan's message.
func FromPlan(p *plan.Plan) *proto.Plan {
	r := p.Record()
	m := &proto.Plan{
		Template: r.Template,
		Symmetry: r.Symmetry,
		Rule:     r.Rule,
		Engine:   r.Engine,
		Turned:   r.Turned,
		TileBits: uint32(r.TileBits),
		Certify:  r.Certify,
	}
	for _, bit := range r.Order {
		m.CellOrder = append(m.CellOrder, int32(bit))
	}
	return m
}

// ToPlan returns the plan of a message, after checking that it is sound.
func ToPlan(m *proto.Plan) (*plan.Plan, error) {
	if m == nil {
		return nil, errors.New("the message holds no plan")
	}
	r := plan.Record{
		Template: m.Template,
		Symmetry: m.Symmetry,
		Rule:     m.Rule,
		Engine:   m.Engine,
		Turned:   m.Turned,
		TileBits: int(m.TileBits),
		Certify:  m.Certify,
	}
	for _, bit := range m.CellOrder {
		r.Order = append(r.Order, int(bit))
	}
	return plan.Restore(r)
}

// SendReport sends a result as one or more parts.
func SendReport(lease uint64, r *plan.Result, send func(*proto.Report) error) error {
	part, seamBytes := &proto.Report{Lease: lease}, 0
	flush := func() error {
		full := part
		full.More, part, seamBytes = true, &proto.Report{Lease: lease}, 0
		return send(full)
	}
	for gardens := range slices.Chunk(r.Gardens, partGardens) {
		if len(part.Gardens) > 0 {
			if err := flush(); err != nil {
				return err
			}
		}
		for _, g := range gardens {
			part.Gardens = append(part.Gardens, &proto.Garden{
				StateHigh: g.State.Hi, StateLow: g.State.Lo, CoreHigh: g.Core.Hi, CoreLow: g.Core.Lo,
			})
		}
	}
	for _, c := range r.Certificates {
		for start := 0; start == 0 || start < len(c.Seams); start += PartSeamBytes {
			piece := c.Seams[start:min(start+PartSeamBytes, len(c.Seams))]
			if seamBytes+len(piece) > PartSeamBytes {
				if err := flush(); err != nil {
					return err
				}
			}
			part.Certificates = append(part.Certificates, &proto.Certificate{Tile: c.Tile, Seams: piece})
			seamBytes += len(piece)
		}
	}
	part.End, part.Weight, part.Seconds = r.Range.End, r.Weight.Bytes(), r.Seconds
	for _, w := range r.Witnesses {
		part.Witnesses = append(part.Witnesses, &proto.Witness{
			StateHigh: w.State.Hi, StateLow: w.State.Lo, Predecessor: plan.AppendCells(nil, w.Predecessor),
		})
	}
	for stage, e := range r.Stats {
		part.Efforts = append(part.Efforts, &proto.Effort{
			Stage: stage.String(), States: e.States.Bytes(), Seconds: e.Seconds,
		})
	}
	return send(part)
}

// AddPart adds one part of a report to its result.
func AddPart(r *plan.Result, part *proto.Report) {
	for _, g := range part.Gardens {
		r.Gardens = append(r.Gardens, plan.Garden{
			State: symmetry.State{Hi: g.StateHigh, Lo: g.StateLow},
			Core:  symmetry.State{Hi: g.CoreHigh, Lo: g.CoreLow},
		})
	}
	for _, c := range part.Certificates {
		if last := len(r.Certificates) - 1; last >= 0 && r.Certificates[last].Tile == c.Tile {
			r.Certificates[last].Seams = append(r.Certificates[last].Seams, c.Seams...)
		} else {
			r.Certificates = append(r.Certificates, plan.Certificate{Tile: c.Tile, Seams: c.Seams})
		}
	}
	if !part.More {
		r.Range.End, r.Seconds = part.End, part.Seconds
		r.Weight.SetBytes(part.Weight)
		addEfforts(r.Stats, part.Efforts)
	}
}

// addEfforts drops those that make no sense, since no verdict rests on them.
func addEfforts(stats plan.Stats, efforts []*proto.Effort) {
	for _, e := range efforts {
		for stage := range plan.Stages {
			if stage.String() == e.Stage && len(e.States) <= maxCountBytes && e.Seconds >= 0 && e.Seconds < maxSeconds {
				stats.Add(stage, new(big.Int).SetBytes(e.States), e.Seconds)
			}
		}
	}
}

// Witnesses returns those of a report's last part. A predecessor of the wrong size is nil.
func Witnesses(p *plan.Plan, part *proto.Report) (witnesses []plan.Witness) {
	for _, w := range part.Witnesses {
		witnesses = append(witnesses, plan.Witness{
			State: symmetry.State{Hi: w.StateHigh, Lo: w.StateLow}, Predecessor: p.ReadPredecessor(w.Predecessor),
		})
	}
	return witnesses
}
