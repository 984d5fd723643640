package sliced

//go:generate go run ./asm -out kernel_amd64.s -stubs kernel_stubs_amd64.go -pkg sliced

// A kernel takes the counters across some literals that have become true.
type kernel func(*pass)

// A pass is all that a kernel needs.
type pass struct {
	from, to []block  // at least one, and perhaps the same
	lits     []uint32 // at least one
	rows     []plane  // by literal, and then by block
	stride   int      // the planes in a row

	// The kernel writes these, by block. A bit of anyDue says that a word of due is not zero.
	due    []plane
	anyDue []uint8
}
