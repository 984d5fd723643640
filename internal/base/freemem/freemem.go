// Package freemem says how much more memory this process can take.
package freemem

import (
	"math"
	"runtime/metrics"

	"github.com/KimMachineGun/automemlimit/memlimit"
	"github.com/shirou/gopsutil/v4/mem"
)

// Bytes is what the system can give without swapping, within what is left of the limit of
// the process's control group. If neither is known, it is the largest uint64.
func Bytes() uint64 {
	free := uint64(math.MaxUint64)
	if system, err := mem.VirtualMemory(); err == nil && system.Available > 0 {
		free = system.Available
	}
	// The group's own count of its use includes files that are only cached, and would be
	// dropped. A container or a batch job holds little but this process, so that is counted.
	if limit, err := memlimit.FromCgroup(); err == nil {
		free = min(free, limit-min(limit, held()))
	}
	return free
}

// held is what the Go runtime has taken from the system and not given back.
func held() uint64 {
	samples := []metrics.Sample{{Name: "/memory/classes/total:bytes"}, {Name: "/memory/classes/heap/released:bytes"}}
	metrics.Read(samples)
	return samples[0].Value.Uint64() - samples[1].Value.Uint64()
}
