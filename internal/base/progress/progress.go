// Package progress counts the steps of long work, for the callback that package jobs describes.
package progress

import (
	"sync"

	"eden/jobs"
)

// Steps say how far one stage of some work is.
type Steps = jobs.Steps

// A Counter counts steps for any number of goroutines, and tells a callback.
type Counter struct {
	tell  func(Steps)
	mu    sync.Mutex
	steps Steps
}

// NewCounter returns a counter that calls tell, unless it is nil, on each change.
func NewCounter(tell func(Steps)) *Counter {
	if tell == nil {
		tell = func(Steps) {}
	}
	return &Counter{tell: tell}
}

// Begin starts a stage of so many steps.
func (c *Counter) Begin(stage string, all uint64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.steps = Steps{Stage: stage, All: all}
	c.tell(c.steps)
}

// Add counts n steps, and returns those of the stage so far.
func (c *Counter) Add(n uint64) uint64 {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.steps.Done += n
	c.tell(c.steps)
	return c.steps.Done
}
