package search

import "testing"

// WithoutGrace gives a checkpoint no extra time to open, until the test ends.
func WithoutGrace(t *testing.T) {
	usual := openingGrace
	openingGrace = 0
	t.Cleanup(func() { openingGrace = usual })
}
