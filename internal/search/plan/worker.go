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

// Like reports whether two workers would have the same faults: they are one
// process, or run the same code on the same machine.
func (w *Worker) Like(other *Worker) bool {
	return w.Token == other.Token || w.Machine != "" && w.Machine == other.Machine && w.Build == other.Build && w.Kernel == other.Kernel
}
