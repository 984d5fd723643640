package main

import (
	"fmt"
	"testing"

	"eden/symmetry"
)

func TestContains(t *testing.T) {
	const none, h, v = symmetry.None, symmetry.Horizontal, symmetry.Vertical
	const both, half = symmetry.BothMirrors, symmetry.HalfTurn
	for _, c := range []struct {
		large, small box
		want         bool
	}{
		{box{8, 8, none, 0}, box{7, 6, half, 0}, true},
		{box{8, 8, none, 0}, box{9, 5, both, 0}, false},
		{box{11, 8, v, 0}, box{9, 7, both, 0}, true},
		{box{11, 8, v, 0}, box{10, 6, v, 0}, false}, // another centre
		{box{11, 8, v, 0}, box{8, 7, h, 0}, true},   // on its side
		{box{10, 8, half, 0}, box{10, 7, half, 0}, false},
		{box{10, 8, both, 0}, box{8, 6, half, 0}, false}, // more symmetry
	} {
		if got := c.large.contains(c.small); got != c.want {
			t.Errorf("%s contains %s: got %t", c.large, c.small, got)
		}
	}
}

func TestChooseDropsWhatALaterChoiceContains(t *testing.T) {
	const half = symmetry.HalfTurn
	got := choose([]box{{12, 6, half, 100}, {10, 6, half, 8}, {8, 6, half, 1}, {9, 5, half, 2}}, 10)
	if fmt.Sprint(got) != "[9x5-180 10x6-180]" {
		t.Errorf("got %v", got)
	}
}
