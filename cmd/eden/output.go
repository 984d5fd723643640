package main

import (
	"encoding/json"
	"fmt"
	"io"
	"os"

	"golang.org/x/term"
)

// printJSON writes a command's one JSON object.
func printJSON(w io.Writer, object any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

// endJSON sees to it that a command under --json has printed one object, and that this has
// "error" if the command failed, whether before or after its answer.
func endJSON(stdout *stream, status int, message string) {
	answered := stdout.takeBrace()
	quoted, _ := json.Marshal(message) // A string always marshals.
	switch {
	case answered && message != "":
		fmt.Fprintf(stdout, `,"error":%s}`+"\n", quoted)
	case answered:
		fmt.Fprintln(stdout, "}")
	case stdout.used:
	case message != "":
		fmt.Fprintf(stdout, `{"error":%s}`+"\n", quoted)
	case status == exitInterrupted:
		fmt.Fprintln(stdout, `{"interrupted":true}`)
	}
}

// An interruption marks JSON that holds only what was done before Ctrl-C.
type interruption struct {
	Interrupted bool `json:"interrupted,omitempty"`
}

func isTerminal(w io.Writer) bool {
	s, ok := w.(*stream)
	return ok && term.IsTerminal(int(s.file.Fd())) && os.Getenv("TERM") != "dumb"
}

// wantsColor reports whether output to w may be coloured.
func wantsColor(w io.Writer) bool { return isTerminal(w) && os.Getenv("NO_COLOR") == "" }
