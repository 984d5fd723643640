package plan

import "strings"

// A Worker is a process that scans ranges, as it describes itself.
type Worker struct {
	Token string // random, and its own
	Name  string
	// Machine outlasts the process. An old release does not say it, nor its Build.
	Machine, Build, Kernel string
	// Witnessed says that its reports come with witnesses.
	Witnessed bool
}

// Person returns whose worker it is in a campaign, or else "". A campaign puts that name
// and a slash before the token.
func (w *Worker) Person() string {
	if w == nil {
		return ""
	}
	person, _, named := strings.Cut(w.Token, "/")
	if !named {
		return ""
	}
	return person
}

// anyMachine is what the searches of earlier releases recorded on every host.
const anyMachine = "this machine"

// Like reports whether two workers would have the same faults: they are one
// process, or run the same code on the same machine.
func (w *Worker) Like(other *Worker) bool {
	if w.Token == other.Token {
		return true
	}
	known := w.Machine != "" && w.Machine != anyMachine
	return known && w.Machine == other.Machine && w.Build == other.Build && w.Kernel == other.Kernel
}
