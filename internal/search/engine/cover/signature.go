package cover

import "math/bits"

// pageSeams is how many seams a signature holds.
const pageSeams = 64

// A signature has a bit for each seam of the page whose table has a bundle:
//
//	seam        63 ... 3 2 1 0
//	a top        0 ... 1 0 1 1     grade 3
//	a bottom     0 ... 1 1 0 0     grade 2; seam 3 serves the pair
//
// Lists and blocks hold signatures as plain words, since that is what the kernels take.
type signature uint64

// grade counts its seams.
func (s signature) grade() int { return bits.OnesCount64(uint64(s)) }

// shared counts the seams that serve a pair of bundles.
func (s signature) shared(other signature) int { return (s & other).grade() }

// An item is a bundle and its signature.
type item struct {
	signature signature
	number    uint32
}

// A choice is a cost and a lane, which compare as one number: by cost, and then by the
// lane's distance from a random start, so that ties fall anywhere.
//
//	bits   ... 9   8 ... 0
//	       cost    lane ^ start
type choice int

// noChoice is above any other.
const noChoice choice = 1 << 30

func newChoice(cost, lane, start int) choice { return choice(cost*blockBundles | lane ^ start) }

func (c choice) lane(start int) int { return int(c)%blockBundles ^ start }
