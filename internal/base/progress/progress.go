// Package progress counts the steps of long work, for the callback that package jobs describes.
package progress

import (
	"sync"

	"eden/jobs"
)

// Steps say how far one stage of some work is.
type Steps = jobs.Steps

// A Counter counts steps for any number of goroutines, and tells a callback.
// The zero Counter tells nobody.
type Counter struct {
	callback func(Steps)
	mu       sync.Mutex
	steps    Steps
}

// NewCounter returns a counter that calls tell, unless it is nil, on each change.
func NewCounter(tell func(Steps)) *Counter { return &Counter{callback: tell} }

func (c *Counter) tell() {
	if c.callback != nil {
		c.callback(c.steps)
	}
}

// Begin starts a stage of so many steps.
func (c *Counter) Begin(stage string, all uint64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.steps = Steps{Stage: stage, All: all}
	c.tell()
}

// Add counts n steps, and returns those of the stage so far.
func (c *Counter) Add(n uint64) uint64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.steps.Done += n
	c.tell()
	return c.steps.Done
}
