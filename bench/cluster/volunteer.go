//go:build linux

package main

import (
	"bytes"
	"context"
	"flag"
	"math/big"
	"sync/atomic"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/metadata"

	"eden/gray"
	"eden/internal/cluster/join"
	"eden/internal/search/plan"
	"eden/internal/search/verify/witness"
	"eden/internal/search/wire"
	"eden/proto"
	"eden/symmetry"
)

// A tile of Life's 9x9 has about so many seams.
const seamsPerTile = 100

var tileTime = flag.Duration("tile", time.Second, "how long a volunteer takes to search or to check a tile")

// stillPlan is the simulated job: 9x9 under the rule in which nothing changes. There a pattern is
// its own predecessor, so a volunteer can give true witnesses and certificates, and answer decoys,
// without solving anything. The coordinator tests them as it would Life's.
//
// A tile fixes the three middle rows, so 34 million tiles have a certificate. A new search of 9x9
// has fewer and larger tiles, which ask less of a coordinator.
func stillPlan() *plan.Plan {
	var order []int
	for cell := range 81 {
		switch x, y := cell%9, cell/9; y / 3 {
		case 0:
			order = append(order, 53-3*x-y)
		case 1:
			order = append(order, 80-(cell-27))
		case 2:
			order = append(order, 24-3*x+(y-6))
		}
	}
	return must(plan.Restore(plan.Record{
		Template: must(symmetry.Box(9, 9)).String(), Symmetry: "none", Rule: "B/S012345678",
		Engine: plan.ProductEngine, Order: order, TileBits: 54,
	}))
}

// A crowd is all the simulated volunteers.
type crowd struct {
	plan   *plan.Plan
	answer plan.Answer
	// These count what has been acknowledged. The first three are tiles that have a certificate.
	searched, checked, decoys, reports atomic.Int64
}

// trueSeam returns the one that serves a whole tile: the two rows beside the cut, which the tile fixes.
func trueSeam(p *plan.Plan, tile uint64) []byte {
	parent := p.Pattern(p.First(tile)).Pad(1)
	return plan.AppendCells(nil, parent.Crop(0, p.Cut.Height/2, parent.Width(), 2))
}

// certificate returns seams that serve nothing, and then the true one.
func certificate(p *plan.Plan, tile uint64) []byte {
	seam := trueSeam(p, tile)
	seams := bytes.Repeat(seam, seamsPerTile)
	for i := range seamsPerTile - 1 {
		seams[i*len(seam)] ^= byte(i+1) << 1 // The lowest bit is a cell outside the box.
	}
	return seams
}

// A volunteer is one worker, with one thread.
type volunteer struct {
	*crowd
	stream proto.Coordinator_WorkClient
	beat   time.Duration
	// lastBeat is when it last sent one.
	lastBeat time.Time
}

// volunteer says all that a campaign's worker says. It calls leased each time that it gets work.
func (c *crowd) volunteer(ctx context.Context, line join.Line, id string, leased func()) error {
	connection, signed := dial(ctx, line)
	defer func() { _ = connection.Close() }()
	lobby, err := proto.NewCampaignClient(connection).Attend(signed, grpc.WaitForReady(true)) // A worker tries again too.
	if err != nil {
		return err
	}
	hello := &proto.Hello{Protocol: proto.Version, Id: id, Name: id, Threads: 1, Evidence: true, Prefixes: true}
	_ = lobby.Send(&proto.Ready{Hello: hello}) // A failure to send shows in the next Recv.
	assignment := new(proto.Assignment)
	for assignment.Job == "" {
		if assignment, err = lobby.Recv(); err != nil {
			return err
		}
	}
	v := &volunteer{crowd: c, lastBeat: time.Now()}
	named := metadata.AppendToOutgoingContext(signed, proto.JobKey, assignment.Job)
	if v.stream, err = proto.NewCoordinatorClient(connection).Work(named); err != nil {
		return err
	}
	_ = v.stream.Send(&proto.FromWorker{Message: &proto.FromWorker_Hello{Hello: hello}})
	return v.work(leased)
}

func (v *volunteer) work(leased func()) error {
	want := &proto.FromWorker{Message: &proto.FromWorker_Want{Want: &proto.Want{Leases: 1}}}
	unacknowledged := map[uint64]func(){}
	for {
		m, err := v.stream.Recv()
		if err != nil {
			return err
		}
		switch lease := m.GetLease(); {
		case m.GetChallenge() != nil:
			answer := &proto.Answer{Weight: v.answer.Weight, Gardens: v.answer.Gardens, Sum: v.answer.Sum}
			_ = v.stream.Send(&proto.FromWorker{Message: &proto.FromWorker_Answer{Answer: answer}})
		case m.GetWelcome() != nil:
			v.beat = time.Duration(m.GetWelcome().BeatSeconds * float64(time.Second))
			_ = v.stream.Send(want)
		case m.GetAck() != nil:
			v.reports.Add(1)
			unacknowledged[m.GetAck().Lease]()
			delete(unacknowledged, m.GetAck().Lease)
		case lease != nil:
			leased()
			do := v.search
			if lease.Check != nil {
				do = v.check
			}
			unacknowledged[lease.Id] = do(lease)
			_ = v.stream.Send(want)
		}
	}
}

// spend passes the time of one tile, and reports whether the lease allows another.
func (v *volunteer) spend(lease *proto.Lease, start time.Time) bool {
	time.Sleep(*tileTime)
	if time.Since(v.lastBeat) > v.beat-*tileTime/2 {
		v.lastBeat = time.Now()
		_ = v.stream.Send(&proto.FromWorker{Message: &proto.FromWorker_Beat{Beat: &proto.Beat{Leases: []uint64{lease.Id}}}})
	}
	return time.Since(start).Seconds() < lease.Seconds
}

func (v *volunteer) report(part *proto.Report) error {
	return v.stream.Send(&proto.FromWorker{Message: &proto.FromWorker_Report{Report: part}})
}

// search reports a lease, and returns what to do once that is acknowledged. So does check.
func (v *volunteer) search(lease *proto.Lease) func() {
	p, r, start := v.plan, plan.NewResult(lease.First), time.Now()
	for more := true; more && r.Range.End < lease.End; r.Range.End++ {
		tile := r.Range.End
		if p.TileImages(tile) == 0 {
			continue
		}
		r.Weight.Add(r.Weight, weight(p, gray.Range{First: tile, End: tile + 1}))
		r.Certificates = append(r.Certificates, plan.Certificate{Tile: tile, Seams: certificate(p, tile)})
		for _, state := range witness.Draw(p, lease.Id, lease.First, tile) {
			r.Witnesses = append(r.Witnesses, plan.Witness{State: state, Predecessor: p.Pattern(state).Pad(1)})
		}
		more = v.spend(lease, start)
	}
	r.Seconds = time.Since(start).Seconds()
	_ = wire.SendReport(lease.Id, r, v.report)
	tiles := int64(len(r.Certificates))
	return func() { v.searched.Add(tiles) }
}

func (v *volunteer) check(lease *proto.Lease) func() {
	report, start := &proto.Report{Lease: lease.Id, End: lease.End}, time.Now()
	var tiles int64
	more := true
	for _, c := range lease.Check.Certificates {
		if !more {
			report.End = c.Tile
			break
		}
		if len(c.Seams) < seamsPerTile*v.plan.SeamBytes() { // Any state will do, and a real decoy leaves a few.
			report.Leftovers = append(report.Leftovers, &proto.Leftover{Tile: c.Tile, States: []uint64{1, 2}})
		}
		tiles++
		more = v.spend(lease, start)
	}
	report.Seconds = time.Since(start).Seconds()
	_ = v.report(report)
	return func() {
		v.checked.Add(tiles)
		v.decoys.Add(int64(len(report.Leftovers)))
	}
}

// weight is Plan.Weight, but quicker for a long range of a cover.
func weight(p *plan.Plan, r gray.Range) *big.Int {
	images := 0
	for tile := r.First; tile < r.End; tile++ {
		images += p.TileImages(tile)
	}
	return new(big.Int).Lsh(big.NewInt(int64(images)), uint(p.TileBits))
}
