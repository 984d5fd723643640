package beam

import (
	"bytes"
	"context"
	"fmt"
	"hash/crc32"
	"slices"
	"strings"
	"testing"

	"eden/hunt/spec"

	"eden/internal/oracle"
	"eden/internal/sweep"
	"eden/life"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func job(rule string, height int, objective spec.Objective) spec.Job {
	return spec.Job{Rule: must(life.ParseRule(rule)), Height: height, Objective: objective}
}

// reach steps one hunter until it meets a goal, and checks each best by the oracle.
func reach(t *testing.T, h *Hunt, goal int) (s Status) {
	t.Helper()
	hunter, checked := h.Hunter(1, 0), 0
	for range 2000 {
		if err := hunter.Step(t.Context()); err != nil {
			t.Fatal(err)
		}
		s = h.Status()
		if s.Best == nil || s.Cost == checked {
			continue
		}
		checked = s.Cost
		if oracle.Precede(h.job.Rule, s.Best, nil) || s.Cost != h.job.Objective.Cost(s.Best) {
			t.Fatalf("%v: this is no Garden of cost %d:\n%s", h.job, s.Cost, s.Best)
		}
		if s.Cost <= goal {
			return s
		}
	}
	t.Fatalf("%v: reached %d, want %d", h.job, s.Cost, goal)
	return s
}

// leastWidth is a breadth-first search through every set that any pattern leaves.
func leastWidth(j spec.Job, limit int) int {
	s := must(sweep.New(j.Rule, j.Height)).NewSweeper()
	level, seen := []sweep.Set{s.All()}, map[string]bool{}
	for width := 1; width <= limit; width++ {
		var next []sweep.Set
		for _, set := range level {
			for live := range uint16(1) << j.Height {
				child := s.Advance(nil, set, sweep.Column{Live: live})
				if len(child) == 0 {
					return width
				} else if width == limit {
					continue
				}
				slices.SortFunc(child, func(a, b sweep.Entry) int { return int(a.Body) - int(b.Body) })
				if key := fmt.Sprint(child); !seen[key] {
					seen[key], next = true, append(next, child)
				}
			}
		}
		level = next
	}
	return 0
}

func TestReachesTheLeastWidth(t *testing.T) {
	for _, c := range []struct {
		rule          string
		height, width int
	}{
		{"B5678/S45678", 1, 0}, {"B3/S", 2, 0}, {"B2/S", 3, 0}, {"B3/S", 3, 0}, {"B0/S8", 3, 0},
		{"B3/S012345678", 4, 4}, {"B2/S0", 4, 5}, {"B2-a/S", 3, 0}, {"B3-j/S4i", 3, 0},
	} {
		j := job(c.rule, c.height, spec.Width)
		least := c.width
		if least == 0 {
			least = leastWidth(j, 12)
		} else if leastWidth(j, least-1) != 0 {
			t.Fatalf("%v has an orphan narrower than %d", j, least)
		}
		if s := reach(t, must(New(j)), least); s.Cost != least {
			t.Errorf("%v: found width %d, but the least is %d", j, s.Cost, least)
		}
	}
}

func TestReachesTheFewestCellsOfATemplate(t *testing.T) {
	template := must(life.FromRows("?...", "....", "...?"))
	for _, rule := range []string{"B3/S", "B0/S8", "B4/S4"} {
		least := map[spec.Objective]int{}
		j := job(rule, 3, spec.Width)
		s, cells := must(sweep.New(j.Rule, 3)).NewSweeper(), template.Clone()
		var fill func(i int)
		fill = func(i int) {
			if i == 12 {
				for _, o := range []spec.Objective{spec.Defined, spec.Live} {
					if old, ok := least[o]; (!ok || o.Cost(cells) < old) && must(s.Garden(t.Context(), sweep.Columns(cells))) {
						least[o] = o.Cost(cells)
					}
				}
				return
			}
			for _, c := range []life.Cell{life.Free, life.Dead, life.Alive} {
				if c == life.Free || template.At(i%4, i/4) != life.Free {
					cells.Set(i%4, i/4, c)
					fill(i + 1)
				}
			}
		}
		fill(0)
		if rule == "B3/S" && len(least) == 0 {
			t.Fatal("the template holds no Garden")
		}
		for o, cost := range least {
			j.Objective, j.Template = o, template
			got := reach(t, must(New(j)), cost)
			if got.Cost != cost || got.Best.At(0, 0) != life.Free || got.Best.At(3, 2) != life.Free {
				t.Errorf("%v: want cost %d, got\n%s", j, cost, got.Best)
			}
		}
	}
}

func TestMirroredFinds(t *testing.T) {
	for _, objective := range []spec.Objective{spec.Width, spec.Defined, spec.Live} {
		j := job("B2/S", 5, objective)
		j.Symmetry = spec.Mirror
		if best := reach(t, must(New(j)), 100).Best; !line(sweep.Columns(best)).mirrored(5) {
			t.Errorf("%v found\n%s", j, best)
		}
	}
}

func stepped(j spec.Job, seed uint64) *Hunt {
	h := must(New(j))
	hunter := h.Hunter(seed, 0)
	for range 20 {
		must(0, hunter.Step(context.Background()))
	}
	return h
}

func TestASeedRepeatsItsHunt(t *testing.T) {
	j := job("B2/S0", 4, spec.Width)
	first := stepped(j, 7).Marshal()
	if !bytes.Equal(first, stepped(j, 7).Marshal()) || bytes.Equal(first, stepped(j, 8).Marshal()) {
		t.Error("the state should follow from the seed")
	}
}

func TestSavedState(t *testing.T) {
	j := job("B2/S0", 4, spec.Defined)
	h := stepped(j, 1)
	data := h.Marshal()
	again := must(Unmarshal(j, data))
	if !bytes.Equal(again.Marshal(), data) || !again.Status().Best.Equal(h.Status().Best) {
		t.Error("the state changed on its way through a file")
	}
	empty := must(New(j))
	for range 2 {
		must(0, empty.Merge(data))
		if empty.Status().Cost != h.Status().Cost || empty.Status().Beams != 20 {
			t.Errorf("merged %+v, want %+v", empty.Status(), h.Status())
		}
	}
	if _, err := Unmarshal(job("B2/S0", 4, spec.Live), data); err == nil || !strings.Contains(err.Error(), "another job") {
		t.Errorf("another job's state: %v", err)
	}
	for i := 0; i < len(data)-4; i += 7 {
		damaged := slices.Clone(data)
		damaged[i] ^= 0x55
		if _, err := Unmarshal(j, damaged); err == nil {
			t.Fatalf("damage at byte %d passed", i)
		}
		if _, err := Unmarshal(j, order.AppendUint32(slices.Clone(data[:i]), crc32.ChecksumIEEE(data[:i]))); err == nil {
			t.Fatalf("the first %d bytes passed", i)
		}
	}
}

func TestAnOfferIsSweptBeforeItCounts(t *testing.T) {
	j := job("B2/S0", 4, spec.Width)
	garden := must(life.FromRows("OO.OO", ".O.O.", "O.O.O", "O.?OO"))
	h := must(New(j))
	must(0, h.Offer(must(life.FromRows("OO", ".."))))
	must(0, h.Offer(garden))
	must(0, h.Hunter(1, 0).takeOffers(t.Context()))
	if !h.Status().Best.Equal(garden) {
		t.Errorf("the best is\n%s", h.Status().Best)
	}
	if h.Offer(life.NewPattern(3, 5)) == nil {
		t.Error("a pattern too tall was taken")
	}
}

func TestJobsThatCannotWork(t *testing.T) {
	lopsided := job("B3/S23", 2, spec.Width)
	lopsided.Symmetry, lopsided.Template = spec.Mirror, must(life.FromRows("?.", ".."))
	for want, j := range map[string]spec.Job{
		"out of range":      job("B3/S23", 12, spec.Width),
		"unknown objective": job("B3/S23", 6, "area"),
		"no orphans":        job("B1357/S02468", 6, spec.Width),
		"lacks symmetry":    lopsided,
	} {
		if _, err := New(j); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%v: %v, want %q", j, err, want)
		}
	}
}
