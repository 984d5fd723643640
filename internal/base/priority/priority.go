// Package priority makes this process give way to other programs.
package priority

// Lower gives every thread of the process the lowest ordinary priority. Only a privileged
// process could undo that.
func Lower() error { return lower() }
