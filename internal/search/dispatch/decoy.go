package dispatch

import (
	"hash/maphash"
	"math"
	"math/rand/v2"
	"slices"
)

// A worker could approve a certificate without looking at it. So some of those that a
// volunteer gets are decoys, after the "ringers" of Golle and Mironov: the last seam is
// withheld. That seam was made for a few hard states, and only a real check can name them.
// A person's first certificates are all decoys, and the share then falls to this.
const leastDecoyShare = 1.0 / 256

// isDecoy picks a share of the tiles. It picks the same each time, or a worker could ask for
// a tile twice, and tell a decoy by its shorter certificate.
func (e *examiner) isDecoy(tile uint64, share float64) bool {
	return float64(maphash.Comparable(e.secret, tile)) < share*math.MaxUint64
}

// withheld returns the certificate of just what was not sent.
func (e *examiner) withheld(whole, sent []byte) []byte {
	if e.plan.Product || len(whole) == 0 {
		return whole[len(sent):]
	}
	return slices.Concat(whole[:1], whole[len(sent):]) // The first byte says what it holds.
}

// sample returns a few seams of a cover's certificate, since to try all of 9x9's would take
// the coordinator a tenth of a second. They are the first, which serve nearly every state
// that a worker might guess, and some others, which it cannot foresee.
func (e *examiner) sample(certificate []byte) []byte {
	const first, others = 3, 3
	size := e.plan.SeamBytes()
	seams := len(certificate) / size
	if !e.plan.Product || seams <= first+others {
		return certificate
	}
	sample := slices.Clone(certificate[:first*size])
	for _, i := range rand.Perm(seams - first)[:others] {
		sample = append(sample, certificate[(first+i)*size:][:size]...)
	}
	return sample
}
