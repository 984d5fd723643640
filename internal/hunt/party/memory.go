package party

import "eden/hunt/spec"

// threadBytes estimates the most memory that one thread takes, from the peaks in docs/performance.md.
func threadBytes(job spec.Job) uint64 {
	const megabyte = 1e6
	switch {
	case job.Height >= 11:
		return 1750 * megabyte
	case job.Height >= 9 || job.Height == 0:
		return 460 * megabyte
	}
	return 160 * megabyte
}
