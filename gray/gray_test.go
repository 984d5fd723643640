package gray_test

import (
	"fmt"
	"testing"

	"eden/gray"
)

func Example() {
	for i := range uint64(8) {
		fmt.Printf("%03b ", gray.Code(i))
	}
	// Output: 000 001 011 010 110 111 101 100
}

func TestNeighboursDifferInOneBit(t *testing.T) {
	for _, start := range []uint64{1, 1<<32 - 500, 1<<63 - 500} {
		for i := start; i < start+1000; i++ {
			if change := gray.Code(i) ^ gray.Code(i-1); change&(change-1) != 0 || change == 0 || gray.Index(gray.Code(i)) != i {
				t.Fatalf("index %d changes %b, and decodes to %d", i, change, gray.Index(gray.Code(i)))
			}
		}
	}
}

func TestEmptyRanges(t *testing.T) {
	for _, r := range []gray.Range{{}, {First: 5, End: 3}} {
		if r.Len() != 0 || r.String() != "none" {
			t.Errorf("%#v has %d indices, written as %s", r, r.Len(), r)
		}
	}
}
