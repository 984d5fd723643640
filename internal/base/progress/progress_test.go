package progress

import (
	"sync"
	"testing"
)

func TestCounterTellsEveryStepInOrder(t *testing.T) {
	var heard []Steps // with no lock, since the calls come one at a time
	c := NewCounter(func(s Steps) { heard = append(heard, s) })
	c.Begin("first", 5)
	c.Add(5)
	c.Begin("second", 400)
	var threads sync.WaitGroup
	for range 400 {
		threads.Go(func() { c.Add(1) })
	}
	threads.Wait()
	if len(heard) != 403 {
		t.Fatalf("heard %d calls, want 403", len(heard))
	}
	for i, s := range heard[2:] {
		if want := (Steps{Stage: "second", Done: uint64(i), All: 400}); s != want {
			t.Fatalf("heard %v, want %v", s, want)
		}
	}
	if got := NewCounter(nil).Add(3); got != 3 {
		t.Errorf("with no callback the count is %d, want 3", got)
	}
}

func TestTheZeroCounterCounts(t *testing.T) {
	var c Counter
	c.Begin("stage", 5)
	c.Add(1)
	if done := c.Add(2); done != 3 {
		t.Errorf("got %d steps, want 3", done)
	}
}
