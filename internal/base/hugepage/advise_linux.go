package hugepage

import "golang.org/x/sys/unix"

// advise may fail, as where the kernel has no such pages. The memory is then only slower.
func advise(memory []byte) { _ = unix.Madvise(memory, unix.MADV_HUGEPAGE) }
