package plan

// A Worker is a process that scans ranges, as it describes itself.
type Worker struct {
	Token string // random, and its own
	Name  string
	// Machine outlasts the process. An old release does not say it, nor its Build.
	Machine, Build, Kernel string
	// Witnessed says that its reports come with witnesses.
	Witnessed bool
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
