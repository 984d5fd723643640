// Package incumbent keeps, for all the threads of a branch and bound, the
// cheapest solution so far and the lower bound on the cost:
//
//	cost:  0 . . . . Bound ? ? ? ? Cost . . . .
//	       ruled out       the gap      no better
//
// The search is over when the gap closes.
package incumbent

import "sync"

// A State is what is known at one moment.
type State[T any] struct {
	Solution T
	Found    bool
	Cost     int // of the Solution, or one over the limit if none is Found
	Bound    int // No solution costs less.
}

// Closed reports whether the Solution is the cheapest, or if none is Found, that
// none exists within the limit.
func (s State[T]) Closed() bool { return s.Bound >= s.Cost }

// A Keeper holds a State, which only ever improves.
type Keeper[T any] struct {
	progress func(State[T])
	mu       sync.Mutex
	state    State[T]
}

// New returns a keeper of solutions that cost from bound to limit. It tells
// progress, unless nil, of each improvement, one at a time.
func New[T any](bound, limit int, progress func(State[T])) *Keeper[T] {
	return &Keeper[T]{progress: progress, state: State[T]{Cost: limit + 1, Bound: bound}}
}

func (k *Keeper[T]) tell() {
	if k.progress != nil {
		k.progress(k.state)
	}
}

// State returns what is known now.
func (k *Keeper[T]) State() State[T] {
	k.mu.Lock()
	defer k.mu.Unlock()
	return k.state
}

// Offer keeps a solution if it is the cheapest so far.
func (k *Keeper[T]) Offer(solution T, cost int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	if cost < k.state.Cost {
		k.state.Solution, k.state.Found, k.state.Cost = solution, true, cost
		k.tell()
	}
}

// Raise notes that no solution but those already offered costs less than bound.
func (k *Keeper[T]) Raise(bound int) {
	k.mu.Lock()
	defer k.mu.Unlock()
	bound = min(bound, k.state.Cost)
	if bound > k.state.Bound {
		k.state.Bound = bound
		k.tell()
	}
}

// Close notes that no solution is cheaper than those already offered.
func (k *Keeper[T]) Close() { k.Raise(k.State().Cost) }
