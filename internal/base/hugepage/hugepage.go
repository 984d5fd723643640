// Package hugepage makes large tables that the system may map in large pages. That
// saves a tenth of the time of a loop that goes through hundreds of megabytes.
package hugepage

import "unsafe"

// leastBytes is twice the size of such a page on x86-64.
const leastBytes = 4 << 20

// Make is make([]T, n), for a T with no pointers.
func Make[T any](n int) []T {
	table := make([]T, n)
	if size := n * int(unsafe.Sizeof(table[0])); size >= leastBytes {
		advise(unsafe.Slice((*byte)(unsafe.Pointer(&table[0])), size))
	}
	return table
}
