package search_test

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"go.uber.org/goleak"

	"eden/internal/oracle"
	"eden/internal/search/engine"
	"eden/internal/search/plan"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
	"eden/life"
	"eden/search"
	"eden/symmetry"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// TestOracle runs whole jobs as eden search does: the small ones, or with EDEN_ORACLE=all every one.
func TestOracle(t *testing.T) {
	rows := oracle.Gardens()
	all := oracle.All()
	if all {
		rows = append(rows, oracle.Rare()...)
	}
	for i, row := range rows {
		if !all && (row.StateClasses > 9000 || row.Gardens == 0) {
			continue
		}
		t.Run(row.String(), func(t *testing.T) {
			job := &search.Job{Template: row.Template, Symmetry: row.Group, Rule: row.Rule}
			s := must(search.Run(t.Context(), job, search.Options{
				Checkpoint: filepath.Join(t.TempDir(), "job"), Threads: 1 + i%3,
			}))
			if !s.Complete || s.States != s.TotalStates || s.Gardens != row.Gardens || s.GardenClasses != row.GardenClasses {
				t.Errorf("got %+v, want %d Gardens in %d classes", s, row.Gardens, row.GardenClasses)
			}
		})
	}
}

// bruteForce counts a space's Gardens by stepping every possible predecessor.
func bruteForce(space *symmetry.Space, rule life.Rule) (gardens uint64) {
	w, h := space.Template().Width(), space.Template().Height()
	inside := 0
	for i := range w * h {
		if space.Template().At(i%w, i/w) != symmetry.Outside {
			inside |= 1 << i
		}
	}
	// A state is the last two rows of a predecessor, and the target rows so far.
	type partial struct{ older, newer, target int }
	states := map[partial]bool{}
	for rows := range 1 << (2 * (w + 2)) {
		states[partial{rows >> (w + 2), rows & (1<<(w+2) - 1), 0}] = true
	}
	for y := range h {
		next := map[partial]bool{}
		for s := range states {
			for row := range 1 << (w + 2) {
				target := s.target
				for x := range w {
					if rule.Cell(s.older>>x&7 | s.newer>>x&7<<3 | row>>x&7<<6) {
						target |= 1 << (y*w + x)
					}
				}
				if y < h-1 {
					next[partial{s.newer, row, target & inside}] = true
				} else {
					next[partial{target: target & inside}] = true
				}
			}
		}
		states = next
	}
	for state := range uint64(1) << space.Bits() {
		target, pattern := 0, space.Pattern(symmetry.State{Lo: state})
		for i := range w * h {
			target |= int(pattern.At(i%w, i/w)&life.Alive) << i
		}
		if !states[partial{target: target}] {
			gardens++
		}
	}
	return gardens
}

// randomTemplate has the group's symmetries, and now and then cells that are not open.
func randomTemplate(random *rand.Rand, g symmetry.Group) symmetry.Template {
	w, h := 1+random.IntN(3), 2+random.IntN(3)
	if g.Fits(1, 2) != nil {
		w, h = 3, 3
	}
	cells := []byte(strings.Repeat(strings.Repeat("+", w)+"\n", h))
	for range random.IntN(3) {
		x, y, mark := random.IntN(w), random.IntN(h), "O.?"[random.IntN(3)]
		for _, transform := range g.Transforms() {
			i, j := transform.Cell(x, y, w, h)
			cells[j*(w+1)+i] = mark
		}
	}
	return must(symmetry.ReadTemplate(strings.NewReader(string(cells))))
}

// Random jobs, in random tiles, shards and threads, give what brute force does.
func TestAgainstBruteForce(t *testing.T) {
	found := 0
	for seed := range uint64(60) {
		random, folder := rand.New(rand.NewPCG(seed, 0)), t.TempDir()
		group := symmetry.Groups()[seed%9]
		rule := oracle.MaybeVary(random, life.Rule{
			Birth:    1 << random.IntN(9) >> random.IntN(2),
			Survival: uint16(random.IntN(512) & random.IntN(512) & random.IntN(512)),
		})
		job := plan.Job{Template: randomTemplate(random, group), Group: group, Rule: rule}
		p, err := engine.Layout(t.Context(), job, engine.Names()[1+random.IntN(3)])
		if err != nil { // The cover takes few groups.
			p = must(engine.Layout(t.Context(), job, "sieve"))
		}
		if record := p.Record(); !p.Product {
			record.TileBits = random.IntN(p.Bits() + 1)
			p = must(plan.Restore(record))
		}
		var shards []string
		for index, count := 0, 1+random.IntN(2); index < count; index++ {
			shards = append(shards, filepath.Join(folder, fmt.Sprint(index)))
			_ = must(store.Create(shards[index], p, tiles.Shard{Index: index, Count: count})).Close()
			must(search.Run(t.Context(), nil, search.Options{Checkpoint: shards[index], Threads: 1 + random.IntN(4)}))
		}
		must(store.Merge(t.Context(), filepath.Join(folder, "all"), shards))
		got, want := must(search.Read(filepath.Join(folder, "all"))), bruteForce(p.Space, rule)
		if !got.Complete || got.Gardens != want {
			t.Errorf("seed %d: got %+v, want %d Gardens", seed, got.Summary, want)
		}
		if want > 0 {
			found++
		}
	}
	if found < 15 {
		t.Errorf("only %d jobs had Gardens", found)
	}
}
