package oracle

import "testing"

// Trials cuts a number of random trials to a tenth under -short, as for the race detector.
func Trials(all int) int {
	if testing.Short() {
		return (all + 9) / 10
	}
	return all
}
