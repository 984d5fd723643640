package dispatch

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/oracle"
	"eden/internal/search/engine"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/tiles"
	"eden/life"
	"eden/symmetry"
)

// A simulatedJob is small and rich in Gardens. It is a square, so that in the cover two tiles may find one class.
type simulatedJob struct {
	*plan.Plan
	sound []*plan.Result // for each tile
	// The oracle's classes, by their largest images and in order, and how many Gardens they hold.
	gardens []symmetry.State
	images  uint64
}

func newSimulatedJob(t *testing.T, rule, engineName string) *simulatedJob {
	template, templateErr := symmetry.Box(3, 3)
	parsed, ruleErr := life.ParseRule(rule)
	if templateErr != nil || ruleErr != nil {
		t.Fatal(templateErr, ruleErr)
	}
	p, err := engine.Layout(t.Context(), plan.Job{Template: template, Rule: parsed}, engineName)
	if err != nil {
		t.Fatal(err)
	}
	p.Certify = !p.Product
	scanner, err := engine.NewScanner(p, seam.Kernels()[0])
	j := &simulatedJob{Plan: p}
	for tile := uint64(0); tile < p.Tiles().End && err == nil; tile++ {
		j.sound = append(j.sound, plan.NewResult(tile))
		err = scanner.Extend(t.Context(), j.sound[tile])
	}
	if err != nil {
		t.Fatal(err)
	}
	for n := range uint64(1) << p.Bits() {
		state := symmetry.State{Lo: n}
		if oracle.Precede(p.Rule, p.Pattern(state), nil) {
			continue
		}
		j.images++
		if largest, _ := p.Class(plan.Garden{State: state}); largest.State == state {
			j.gardens = append(j.gardens, state)
		}
	}
	return j
}

// A world runs one job at several sites, where some machines are faulty. Catches, strikes,
// repairs and merges come in random order, among all that befalls a ledger.
type world struct {
	*simulatedJob
	t      *testing.T
	random *rand.Rand
	events map[string]int
}

func (w *world) ok(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

func (w *world) run() {
	sites := []*site{w.newSite(), w.newSite(), w.newSite()}
	for range 16 {
		w.random.Shuffle(len(sites), func(i, j int) { sites[i], sites[j] = sites[j], sites[i] })
		s := sites[0]
		for range w.random.IntN(600) {
			s.step()
		}
		switch w.random.IntN(7) {
		case 0, 1:
			s.catch()
		case 2:
			s.strike()
		case 3:
			s.repair(tiles.Shard{Index: 0, Count: 1 + w.random.IntN(2)})
		case 4, 5:
			s.merge(sites[1 : 2+w.random.IntN(2)]...)
		}
		s.check()
	}
	w.finish(sites[0], sites[1:])
}

// finish has sound work end the job, whatever has happened.
func (w *world) finish(last *site, others []*site) {
	last.merge(others...)
	for _, worker := range last.workers {
		last.replace(worker)
	}
	last.share = tiles.Of(w.Tiles())
	last.restart()
	// One repair must be enough.
	for repairs := 0; ; repairs++ {
		w.ok(last.run(0))
		last.check()
		if last.repair(tiles.Whole) {
			return
		}
		if repairs > 0 {
			w.t.Fatal("the job was finished again after a repair, and still does not verify")
		}
	}
}

func TestFaultsCatchesRepairsAndMergesEndInTheOraclesGardens(t *testing.T) {
	if testing.Short() {
		t.Skip("it has one thread, so the race detector would only slow it")
	}
	jobs := []*simulatedJob{
		newSimulatedJob(t, "B4/S", "cover"), newSimulatedJob(t, "B3/S", "cover"), newSimulatedJob(t, "B4/S", "sieve"),
	}
	if slices.ContainsFunc(jobs, func(j *simulatedJob) bool { return len(j.gardens) == 0 }) {
		t.Fatal("a job has no Gardens")
	}
	seeds := 18
	if oracle.All() {
		seeds = 300
	}
	events := map[string]int{}
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			w := &world{jobs[seed%len(jobs)], t, rand.New(rand.NewPCG(uint64(seed), 1)), events}
			w.run()
		})
	}
	t.Log(events)
	if len(events) < 4 {
		t.Errorf("only these happened: %v", events)
	}
}
