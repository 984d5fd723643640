package dispatch

import (
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strings"

	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/internal/search/verify"
	"eden/symmetry"
)

// A site is one run of a world's job: the simulation of a ledger, on a real checkpoint.
type site struct {
	*simulation
	world   *world
	path    string
	store   *store.Store
	release func()
	barred  []*plan.Worker // and any like them
}

func (w *world) newSite() *site {
	s := &site{simulation: newSimulation(w.random, w.Tiles()), world: w, path: filepath.Join(w.t.TempDir(), "job.eden")}
	s.save = s.commit
	for _, worker := range s.workers {
		worker.self = w.newWorker(w.random.IntN(3) == 0)
	}
	created, err := store.Create(s.path, w.Plan, tiles.Whole)
	w.ok(err)
	w.ok(created.Close())
	s.open()
	w.t.Cleanup(func() { s.release() })
	return s
}

// open starts a coordinator on what is on disk.
func (s *site) open() {
	var err error
	s.store, s.release, err = store.OpenLocked(s.path)
	s.world.ok(err)
	done := s.tally().Done
	for tile := range s.stored {
		s.stored[tile] = 0
		if done.Has(uint64(tile)) {
			s.stored[tile] = 1
		}
	}
	s.share = s.share.Union(done)
	s.restart()
}

func (s *site) tally() *store.Tally {
	tally, err := s.store.Tally()
	s.world.ok(err)
	return tally
}

// commit stores what the workers report for some ranges, unless they have been caught meanwhile.
func (s *site) commit(batch []acceptedRange) (taken []acceptedRange) {
	var results []*plan.Result
	for _, r := range batch {
		if slices.ContainsFunc(s.barred, r.by.Like) {
			s.ledger.redo(r.Range)
		} else if r.Len() > 0 {
			taken, results = append(taken, r), append(results, s.world.report(r.Range, r.by))
		}
	}
	_, err := s.store.Commit(results, 0)
	s.world.ok(err)
	return taken
}

func (s *site) redo(struck *tiles.Set, err error) {
	s.world.ok(err)
	for _, run := range struck.Runs() {
		clear(s.stored[run.First:run.End])
	}
	s.ledger.redo(struck.Runs()...)
}

// catch catches a faulty worker, if the site has one, and puts sound ones in place of it and its like.
func (s *site) catch() {
	i := slices.IndexFunc(s.workers, func(w *simulatedWorker) bool { return isFaulty(w.self) })
	if i < 0 {
		return
	}
	faulty := s.workers[i].self
	s.barred = append(s.barred, faulty)
	for _, w := range s.workers {
		if w.self.Like(faulty) {
			s.replace(w)
		}
	}
	s.redo(s.store.Catch(faulty, "it owned up"))
	s.world.events["catches"]++
	s.wantNoWorkOf(faulty)
}

func (s *site) replace(w *simulatedWorker) {
	s.disconnect(w)
	clear(w.leases)
	w.self = s.world.newWorker(false)
}

// strike strikes some tiles while the job is served, whoever did them.
func (s *site) strike() {
	first := s.random.Uint64N(s.all.End)
	s.redo(s.store.Strike(s.world.t.Context(), tiles.Of(gray.Range{First: first, End: first + 1 + s.random.Uint64N(8)})))
}

// repair stops the coordinator, verifies a part of the checkpoint, repairs it and starts
// again. It reports whether the whole result was derived, which must then be the oracle's.
func (s *site) repair(part tiles.Shard) (derived bool) {
	w, ctx := s.world, s.world.t.Context()
	v := verify.New(s.store, verify.Options{Gardens: verify.All, Tiles: verify.All, Shard: part})
	w.ok(v.Run(ctx, func(verify.Check) {}))
	bad, err := v.Bad(ctx)
	w.ok(err)
	if len(bad) > 0 && !s.hasFaultyWork() {
		w.t.Fatalf("sound work failed: %+v", bad)
	}
	if v.Derived() && (!slices.Equal(s.listed(), w.gardens) || s.tally().Gardens != w.images) {
		w.t.Fatalf("a verified result has %s, and the oracle %d in %d", s.tally().Count, w.images, len(w.gardens))
	}
	repaired, err := v.Repair(ctx)
	w.ok(err)
	if repaired {
		w.events["repairs"]++
	}
	s.release()
	s.open()
	return v.Derived()
}

// merge stops this site and some others, and adds their work to its own.
func (s *site) merge(others ...*site) {
	w, faultyWork := s.world, s.hasFaultyWork()
	var paths []string
	for _, other := range others {
		paths, faultyWork = append(paths, other.path), faultyWork || other.hasFaultyWork()
		other.release()
	}
	s.release()
	_, err := store.Merge(w.t.Context(), s.path, paths)
	s.open()
	for _, other := range others {
		other.open()
	}
	if err != nil {
		if !faultyWork {
			w.t.Fatalf("sound work was refused: %v", err)
		}
		w.events["refused merges"]++
		return
	}
	w.events["merges"]++
	for _, other := range others {
		s.barred = append(s.barred, other.barred...)
	}
	for _, faulty := range s.barred {
		s.wantNoWorkOf(faulty)
	}
	for _, worker := range s.workers {
		if slices.ContainsFunc(s.barred, worker.self.Like) {
			s.replace(worker)
		}
	}
}

func (s *site) shares() []store.Share {
	shares, err := s.store.Shares(s.world.t.Context(), tiles.Of(s.all))
	s.world.ok(err)
	return shares
}

func (s *site) hasFaultyWork() bool {
	return slices.ContainsFunc(s.shares(), func(share store.Share) bool { return isFaulty(share.By) })
}

func (s *site) wantNoWorkOf(faulty *plan.Worker) {
	for _, share := range s.shares() {
		if share.By.Like(faulty) {
			s.world.t.Fatalf("tiles %s stand, though their machine was caught", share.Range)
		}
	}
}

func (s *site) listed() (states []symmetry.State) {
	for g, err := range s.store.Gardens() {
		s.world.ok(err)
		states = append(states, g.State)
	}
	return states
}

// check holds the checkpoint to what must be so at every moment. Every Garden of a tile that a sound
// worker did is listed, and if no faulty worker's tile stands, nothing else is.
func (s *site) check() {
	w, listed := s.world, s.listed()
	w.ok(s.store.CheckGardens(w.t.Context()))
	found := map[symmetry.State]bool{}
	for _, share := range s.shares() {
		if isFaulty(share.By) {
			continue
		}
		for _, g := range w.report(share.Range, share.By).Gardens {
			largest, _ := w.Class(g)
			found[largest.State] = true
			if !slices.Contains(listed, largest.State) {
				w.t.Fatalf("the sound tiles %s have lost the Garden %q", share.Range, w.Pattern(g.State).Rows())
			}
		}
	}
	if len(listed) != len(found) && !s.hasFaultyWork() {
		w.t.Fatalf("%d classes are listed, but the tiles that stand have %d", len(listed), len(found))
	}
}

// newWorker returns a process on one of a few machines, which the sites share.
func (w *world) newWorker(faulty bool) *plan.Worker {
	machine := fmt.Sprint("sound ", w.random.IntN(3))
	if faulty {
		machine = fmt.Sprint("faulty ", w.random.IntN(2))
	}
	token := fmt.Sprint(w.random.Uint64())
	return &plan.Worker{Token: token, Name: token, Machine: machine}
}

func isFaulty(w *plan.Worker) bool { return strings.HasPrefix(w.Machine, "faulty") }

// report returns what a worker says of a range. A faulty one often slips.
func (w *world) report(r gray.Range, by *plan.Worker) *plan.Result {
	result := plan.NewResult(r.First)
	result.Range, result.By = r, by
	for _, tile := range w.sound[r.First:r.End] {
		result.Weight.Add(result.Weight, tile.Weight)
		result.Gardens = append(result.Gardens, tile.Gardens...)
		result.Certificates = append(result.Certificates, tile.Certificates...)
	}
	if !isFaulty(by) {
		return result
	}
	switch slip := w.random.IntN(10); {
	case slip == 0:
		result.Weight.Add(result.Weight, big.NewInt(1))
	case slip == 1 && len(result.Certificates) > 0:
		result.Certificates[0].Seams = nil
	case slip == 2 && len(result.Certificates) > 0:
		result.Certificates = result.Certificates[1:]
	case slip <= 4 && len(result.Gardens) > 0:
		result.Gardens = result.Gardens[1:]
	case slip == 5 && len(result.Gardens) > 0:
		result.Gardens[0].Core = symmetry.State{}
	case slip <= 7:
		low := symmetry.State{Lo: w.random.Uint64()}.And(symmetry.LowBits(w.TileBits))
		invented := plan.Garden{State: w.First(r.First).Or(low), Core: symmetry.LowBits(w.Bits())}
		if largest, _ := w.Class(invented); slices.Contains(w.Finders(largest.State), r.First) { // so that it was scanned
			result.Gardens = append(result.Gardens, invented)
		}
	}
	return result
}
