//go:build !linux

package store

// heldHere cannot tell. If two searches did run at once, addRange would stop one.
func heldHere(string) bool { return false }
