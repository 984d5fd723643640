package dispatch

import (
	"cmp"
	"context"
	"errors"
	"hash/maphash"
	"math/big"
	"slices"
	"sync"

	"eden/gray"
	"eden/internal/cpu"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/verify"
	"eden/internal/search/verify/witness"
	"eden/internal/search/wire"
	"eden/proto"
	"eden/symmetry"

	"golang.org/x/sync/semaphore"
)

// The most in the lease of one check. It holds at least one certificate, however long.
const mostCheckedTiles, mostCheckedBytes = 1 << 14, 1 << 20

// A checker may name this many states beyond the job's Gardens, which a decoy calls for.
const spareStates = 1 << 16

// mostProved bounds the cores that are remembered as proved.
const mostProved = 1 << 16

// An examiner is the coordinator's own judgement of what a campaign's workers say. Every
// verdict rests on what it has worked out itself, so it never blames a sound worker.
// It is safe for concurrent use.
type examiner struct {
	store             *store.Store
	plan              *plan.Plan
	provers, checkers sync.Pool
	secret            maphash.Seed // picks the decoys

	mu     sync.Mutex
	proved map[plan.Garden]bool // cores, with their states cut down to them
}

// turns bounds the slow work of all examiners, and derivations of whole tiles take so much
// memory that they go one at a time.
var turns, derivation = semaphore.NewWeighted(int64(cpu.Threads())), semaphore.NewWeighted(1)

func newExaminer(file *store.Store) *examiner {
	e := &examiner{store: file, plan: file.Plan, secret: maphash.MakeSeed(), proved: map[plan.Garden]bool{}}
	e.provers.New = func() any { return witness.NewProver(e.plan) }
	e.checkers.New = func() any { return verify.NewTileChecker(e.plan) }
	return e
}

// vet returns a fault unless a result has the right weight, and each of its Gardens is one.
// That it has no other Gardens is for the check to show.
func (e *examiner) vet(ctx context.Context, r *plan.Result) error {
	if err := turns.Acquire(ctx, 1); err != nil {
		return err
	}
	defer turns.Release(1)
	weight, searched := new(big.Int), 0
	for tile := r.Range.First; tile < r.Range.End && weight.Cmp(r.Weight) <= 0 && ctx.Err() == nil; tile++ {
		own := weigh(e.plan, tile)
		weight.Add(weight, own)
		searched += own.Sign()
		// A worker ends its range long before this, and to weigh a whole job could take days.
		if e.plan.Certified() && searched > 2*maxReportCertificates {
			return plan.Faultf("it reported tiles %s, which are far more than it has certificates for", r.Range)
		}
	}
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if weight.Cmp(r.Weight) != 0 {
		return plan.Faultf("it gave the wrong number of states for tiles %s", r.Range)
	}
	for _, g := range r.Gardens {
		if err := e.prove(ctx, g); err != nil {
			return err
		}
	}
	return nil
}

func (e *examiner) prove(ctx context.Context, g plan.Garden) error {
	core := plan.Garden{State: g.State.And(g.Core), Core: g.Core}
	e.mu.Lock()
	known := e.proved[core]
	e.mu.Unlock()
	if known {
		return nil
	}
	prover := e.provers.Get().(*witness.Prover)
	defer e.provers.Put(prover)
	orphan := e.plan.Part(g.State, g.Core)
	predecessor, err := prover.Predecessor(ctx, orphan, nil)
	if err != nil {
		return err
	}
	if predecessor != nil {
		return plan.Faultf("it took %q for an orphan, but that has the predecessor %q", orphan.Rows(), predecessor.Rows())
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	if len(e.proved) == mostProved {
		clear(e.proved)
	}
	e.proved[core] = true
	return nil
}

// A question is what the lease of a check has asked.
type question struct {
	tiles  []uint64 // those that have states to decide, in order
	decoys map[uint64]bool
	end    uint64
	limit  int
}

// ask returns the question about the first tiles of a range, and its message.
func (e *examiner) ask(r gray.Range, gardens uint64, decoyShare float64) (*question, *proto.Check, error) {
	r.End = min(r.End, r.First+mostCheckedTiles)
	found, end, err := e.store.Certificates(r, wire.EnoughCertificates, mostCheckedBytes)
	if err != nil {
		return nil, nil, err
	}
	q := &question{decoys: map[uint64]bool{}, end: end, limit: int(min(gardens+spareStates, wire.MaxLeftover))}
	message := &proto.Check{Limit: uint32(q.limit)}
	for tile := r.First; tile < end; tile++ {
		var certificate []byte // One that is missing is checked as an empty one.
		stored := len(found) > 0 && found[0].Tile == tile
		if stored {
			certificate, found = found[0].Seams, found[1:]
		}
		if (!stored || e.plan.Product) && weigh(e.plan, tile).Sign() == 0 {
			continue
		}
		if e.isDecoy(tile, decoyShare) {
			q.decoys[tile] = true
			certificate = verify.WithholdLast(e.plan, certificate)
		}
		q.tiles = append(q.tiles, tile)
		message.Certificates = append(message.Certificates, &proto.Certificate{Tile: tile, Seams: certificate})
	}
	return q, message, nil
}

// A verdict is what the report of a check has shown.
type verdict struct {
	// flaw, unless nil, says why the result of badTile is wrong.
	flaw    error
	badTile uint64
	// lie, unless nil, says why the report itself is false.
	lie error
	// decoys counts those that were answered rightly.
	decoys int
}

// judge fills in the verdict of a review. That rests on the checkpoint as it is now, so it
// counts only if no tile has been struck since the question was asked.
func (e *examiner) judge(ctx context.Context, r *review) error {
	answers := map[uint64]verify.Leftover{}
	for _, l := range r.report.Leftovers {
		answers[l.Tile] = verify.Leftover{States: l.States, Partial: l.Partial}
	}
	for _, tile := range r.asked.tiles {
		if tile >= r.done.End {
			break
		}
		err := e.judgeTile(ctx, r.asked, tile, answers[tile])
		if errors.Is(err, verify.ErrMismatch) {
			r.flaw, r.badTile = err, tile
			return nil
		}
		if errors.Is(err, plan.ErrFault) {
			r.lie = err
			return nil
		}
		if err != nil {
			return err
		}
		if r.asked.decoys[tile] {
			r.decoys++
		}
	}
	return nil
}

// judgeTile returns a mismatch if a tile's result is wrong, and a fault if the answer about it is.
func (e *examiner) judgeTile(ctx context.Context, q *question, tile uint64, answer verify.Leftover) error {
	unlisted, err := e.unlisted(ctx, tile, answer.States)
	if err != nil || len(unlisted) == 0 && !answer.Partial && !q.decoys[tile] {
		return err
	}
	whole, err := e.store.Certificate(tile)
	if err != nil {
		return err
	}
	sent := whole
	if q.decoys[tile] {
		sent = verify.WithholdLast(e.plan, whole)
	}
	if len(unlisted) > 0 {
		if err := e.judgeStates(ctx, tile, whole, sent, unlisted); err != nil || !answer.Partial {
			return err
		}
	}

	// The answer names no state that would settle it, so the coordinator does the check itself.
	if err := derivation.Acquire(ctx, 1); err != nil {
		return err
	}
	defer derivation.Release(1)
	checker := verify.NewTileChecker(e.plan) // Its tables are too large to keep.
	truth, err := checker.Leftover(ctx, tile, sent, q.limit)
	switch {
	case err != nil:
		return err
	case !truth.Equal(answer):
		return plan.Faultf("its check of tile %d is false", tile)
	case !truth.Partial:
		return nil
	}
	return checker.CheckCovered(ctx, tile, whole, plan.MaxGardens, e.listed)
}

// judgeStates is judgeTile for some states that an answer names, and that are not listed as Gardens.
func (e *examiner) judgeStates(ctx context.Context, tile uint64, whole, sent []byte, named []uint64) error {
	if err := turns.Acquire(ctx, 1); err != nil { // Each checker at work has megabytes of tables.
		return err
	}
	defer turns.Release(1)
	checker := e.checkers.Get().(*verify.TileChecker)
	defer e.checkers.Put(checker)
	uncovered, err := checker.Leaves(ctx, tile, e.withheld(whole, sent), named)
	if err != nil {
		return err
	}
	if len(uncovered) == 0 { // The tile is sound, and it remains to see that the answer is no guess.
		sent = e.sample(sent)
	}
	lacking, err := checker.Leaves(ctx, tile, sent, named)
	switch {
	case err != nil:
		return err
	case len(lacking) < len(named):
		return plan.Faultf("it said that the certificate of tile %d lacks a state, which it does cover", tile)
	case len(uncovered) > 0:
		return verify.Uncovered(e.plan, tile, uncovered[0])
	}
	return nil
}

// unlisted returns those of some states of a tile, by their low bits, that are not listed as Gardens.
func (e *examiner) unlisted(ctx context.Context, tile uint64, lows []uint64) (unlisted []uint64, err error) {
	if len(lows) == 0 {
		return nil, nil
	}
	own, err := e.store.GardensOf(tile)
	if err != nil {
		return nil, err
	}
	for _, low := range lows {
		state := e.plan.First(tile).Or(symmetry.State{Lo: low}.And(symmetry.LowBits(e.plan.TileBits)))
		largest, _ := e.plan.Class(plan.Garden{State: state})
		_, listed := slices.BinarySearchFunc(own, largest.State, compareStates)
		if !listed && e.plan.TileOf(largest.State) != tile {
			listed, err = e.listed(state)
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		if !listed {
			unlisted = append(unlisted, low)
		}
	}
	return unlisted, nil
}

func compareStates(a, b symmetry.State) int {
	return cmp.Or(cmp.Compare(a.Hi, b.Hi), cmp.Compare(a.Lo, b.Lo))
}

func (e *examiner) listed(state symmetry.State) (bool, error) {
	largest, _ := e.plan.Class(plan.Garden{State: state})
	g, err := e.store.Lookup(largest.State)
	return g != nil, err
}
