package server

import (
	"math"
	"testing"
	"time"

	"eden/jobs"
	"eden/proto"
)

func TestARateIsOnlyOfWorkThatIsGoingOn(t *testing.T) {
	start := time.Now()
	at := func(seconds int) time.Time { return start.Add(time.Duration(seconds) * time.Second) }
	r := NewRoster(15 * time.Second)
	want := func(second int, state jobs.State, rate float64) {
		t.Helper()
		if s, got := r.State(at(second)), r.Rate(at(second)); s != state || math.Abs(got-rate) > rate/10 {
			t.Errorf("after %d s it is %s at %.1f, want %s at %.1f", second, s, got, state, rate)
		}
	}
	want(100, jobs.Waiting, 0)
	m := r.Join(&proto.Hello{Id: "one"}, at(100))
	report := func(amount float64, from, to int) {
		r.Progress(at(to))
		r.Credit(m, amount, at(from), at(to))
	}
	report(50, 100, 105)
	want(105, jobs.Running, 10)
	want(121, jobs.Stalled, 0) // It is still connected.
	report(1e6, 105, 500)
	want(500, jobs.Running, 0)
	report(100, 500, 505)
	want(505, jobs.Running, 20)
	r.Leave(m)
	want(506, jobs.Stalled, 0)
}
