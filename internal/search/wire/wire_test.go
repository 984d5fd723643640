package wire

import (
	"bytes"
	"errors"
	"math/big"
	"reflect"
	"testing"

	protobuf "google.golang.org/protobuf/proto"

	"eden/internal/search/plan"
	"eden/proto"
	"eden/symmetry"
)

func planMessage() *proto.Plan {
	return &proto.Plan{
		Template:  "++\n++\n",
		Symmetry:  "none",
		Rule:      "B3/S23",
		Engine:    "sat",
		Turned:    true,
		CellOrder: []int32{2, 0, 3, 1},
		TileBits:  3,
	}
}

// A worker that laid the states out otherwise would skip some of them.
func TestAPlanArrivesAsItWasSent(t *testing.T) {
	p, err := ToPlan(planMessage())
	if err != nil {
		t.Fatal(err)
	}
	got, want := FromPlan(p), planMessage()
	if want.Template = p.Template().String(); !protobuf.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAnUnsoundPlanIsRefused(t *testing.T) {
	if _, err := ToPlan(nil); err == nil {
		t.Error("took no plan for one")
	}
	for name, spoil := range map[string]func(*proto.Plan){
		"no template":           func(m *proto.Plan) { m.Template = "" },
		"an unknown symmetry":   func(m *proto.Plan) { m.Symmetry = "120" },
		"an unknown rule":       func(m *proto.Plan) { m.Rule = "B9" },
		"a short order":         func(m *proto.Plan) { m.CellOrder = m.CellOrder[:3] },
		"two cells on one bit":  func(m *proto.Plan) { m.CellOrder[0] = 0 },
		"a cell with no bit":    func(m *proto.Plan) { m.CellOrder[0] = -1 },
		"a bit past the last":   func(m *proto.Plan) { m.CellOrder[0] = 200 },
		"another group's order": func(m *proto.Plan) { m.Symmetry = "180" },
		"tiles past the space":  func(m *proto.Plan) { m.TileBits = 1 << 31 },
	} {
		m := planMessage()
		spoil(m)
		if _, err := ToPlan(m); err == nil {
			t.Errorf("took a plan with %s", name)
		}
	}
}

// result has a weight and states that need more than 64 bits.
func result(gardens, certificates int) *plan.Result {
	r := plan.NewResult(7)
	r.Range.End, r.Weight, r.Seconds = 1<<61, new(big.Int).Lsh(big.NewInt(3), 100), 1.5
	for i := range uint64(gardens) {
		r.Gardens = append(r.Gardens, plan.Garden{
			State: symmetry.State{Hi: ^i, Lo: ^i - 1}, Core: symmetry.State{Hi: ^i - 2, Lo: ^i - 3},
		})
	}
	for i := range certificates {
		r.Certificates = append(r.Certificates, plan.Certificate{
			Tile: uint64(i), Seams: bytes.Repeat([]byte{byte(i)}, PartSeamBytes/3),
		})
	}
	return r
}

func TestAReportArrivesWholeInPartsThatFit(t *testing.T) {
	const grpcLimit = 4 << 20
	for _, want := range []*plan.Result{
		result(0, 0), result(partGardens, 0), result(partGardens+1, 3), result(0, 4), result(6*partGardens, 14),
	} {
		got, ended := plan.NewResult(7), false
		err := SendReport(9, want, func(part *proto.Report) error {
			if ended || part.Lease != 9 || protobuf.Size(part) > grpcLimit {
				t.Errorf("a part of lease %d has %d bytes; after the last: %t", part.Lease, protobuf.Size(part), ended)
			}
			ended = !part.More
			AddPart(got, part)
			return nil
		})
		if err != nil || !ended || !reflect.DeepEqual(got, want) {
			t.Errorf("%d Gardens and %d certificates arrived as %d and %d, up to tile %d: %v",
				len(want.Gardens), len(want.Certificates), len(got.Gardens), len(got.Certificates), got.Range.End, err)
		}
	}
}

// The last part would commit a range without the Gardens of the part that was lost.
func TestNothingIsSentAfterALostPart(t *testing.T) {
	lost, r := errors.New("lost"), result(partGardens+1, 4)
	for failing := range 3 {
		sent := 0
		err := SendReport(9, r, func(*proto.Report) error {
			sent++
			if sent == failing+1 {
				return lost
			}
			return nil
		})
		if !errors.Is(err, lost) || sent != failing+1 {
			t.Errorf("part %d was lost: sent %d, and got %v", failing, sent, err)
		}
	}
}
