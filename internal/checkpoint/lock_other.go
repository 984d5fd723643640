//go:build !linux

package checkpoint

// heldHere cannot tell. If two searches did run at once, the store would stop one.
func heldHere(string) bool { return false }
