package survival

import (
	"math/rand/v2"
	"slices"
	"testing"

	"eden/internal/sweep"
	"eden/life"
)

// taught returns a model that has had a few random lessons, and a set that random columns leave.
func taught(r *rand.Rand, rule life.Rule, height int) (*Model, *sweep.Sweeper, sweep.Set) {
	automaton, _ := sweep.New(rule, height)
	s, lessons, notes := automaton.NewSweeper(), NewLessons(automaton.Rows()), NewNotes(automaton.Rows())
	random := func() sweep.Set {
		set := s.All()
		for range 4 {
			if next := s.Advance(nil, set, sweep.Column{Live: uint16(r.IntN(1 << height))}); len(next) > 0 {
				set = next
			}
		}
		return set
	}
	notes.Observe(NewModel(automaton, lessons), random(), random())
	notes.File(lessons)
	return NewModel(automaton, lessons), s, random()
}

func TestKernelsGiveTheSameBits(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, height := range []int{1, 2, 3, 5, 6, 7, 8, 10} {
		m, _, set := taught(r, life.Conway, height)
		set = set[:min(len(set), 300+height)]
		salt := Salt{3, 5, 7, 0x9e3779b1, 11, 0x85ebca6b, 13, 0xc2b2ae35}
		chosen := m.kernel
		run := func(k kernels) (float32, uint64, []float32) {
			m.kernel = k
			score, sketch := m.Score(set, &salt)
			return score, sketch, new(Forecaster).Forecast(m, set, len(set), nil)
		}
		score, sketch, forecast := run(portable)
		if a, b, c := run(chosen); a != score || b != sketch || !slices.Equal(c, forecast) || score <= 0 {
			t.Errorf("height %d: the kernels differ: %v, %x against %v, %x", height, a, b, score, sketch)
		}
	}
}

// The beam spots its last column by a forecast of zero.
func TestOnlyAColumnThatKillsIsForecastZero(t *testing.T) {
	r, zeros := rand.New(rand.NewPCG(2, 2)), 0
	for height := 2; height <= 8; height++ {
		m, s, set := taught(r, life.Conway, height)
		for _, size := range []int{1, 3, 9} {
			few := set[r.IntN(len(set)-size):][:size]
			for live, score := range new(Forecaster).Forecast(m, few, size, nil) {
				if score == 0 {
					zeros++
					if len(s.Advance(nil, few, sweep.Column{Live: uint16(live)})) > 0 {
						t.Fatalf("height %d: column %b is forecast to kill %v, and does not", height, live, few)
					}
				}
			}
		}
	}
	if zeros < 100 {
		t.Errorf("only %d columns were forecast to kill", zeros)
	}
}
