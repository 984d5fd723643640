package store

import (
	"fmt"
	"hash/crc32"

	"eden/internal/search/plan"
	"eden/symmetry"
)

// Seals and the digest show a row that has changed since Eden wrote it. They are part
// of the format. They guard against accidents, not against one who can compute them.

// jobSeal starts the seal of every range, and so ties each to its job.
func jobSeal(r plan.Record, order string) uint32 {
	return crc32.ChecksumIEEE(fmt.Appendf(nil, "%s|%s|%s|%s|%t|%s|%d|%t|",
		r.Template, r.Symmetry, r.Rule, r.Engine, r.Turned, order, r.TileBits, r.Certify))
}

// seal is 0 for a range whose worker is unknown, as all are in format 1.
func (s *Store) seal(r Range) int64 {
	if r.Worker == 0 {
		return 0
	}
	row := fmt.Appendf(nil, "%d|%d|%s|%d", r.First, r.Len(), r.Weight, r.Worker)
	return int64(crc32.Update(s.jobSeal, crc32.IEEETable, row))
}

// The digest of the Gardens is the sum of their states' digests, modulo this.
const digestModulus = 1 << 32

func stateDigest(state symmetry.State) int64 { return int64(crc32.ChecksumIEEE(stateValue(state))) }
