package main

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/spf13/cobra"
)

// This file is check with several files.

func someFiles(cmd *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("want at least one FILE, or - for standard input")
	}
	if i := slices.Index(args, "-"); i >= 0 && slices.Contains(args[i+1:], "-") {
		return errors.New("standard input can be read only once")
	}
	for _, flag := range []string{"output", "export", "proof"} {
		if len(args) > 1 && cmd.Flags().Changed(flag) {
			return fmt.Errorf("--%s goes with one FILE, but there are %d", flag, len(args))
		}
	}
	return nil
}

// A fileAnswer is one member of the JSON's list of files.
type fileAnswer struct {
	File string `json:"file"`
	*checkAnswer
	Error string `json:"error,omitempty"`
}

// checkAll gives each file a line, and the whole of --timeout. A bad file does not stop the others.
func (c *checking) checkAll(paths []string, asJSON bool) error {
	w := c.cmd.OutOrStdout()
	var answers []fileAnswer
	var failures []error
	var undecided error
	for _, path := range paths {
		answer, err := c.checkFile(path)
		entry, line := fileAnswer{File: path, checkAnswer: &answer}, answer.headline()
		if err != nil {
			entry.checkAnswer, entry.Error, line = nil, err.Error(), "error"
			failures = append(failures, err)
		} else if !answer.decided() {
			undecided = errUndecided
		}
		answers = append(answers, entry)
		if !asJSON {
			fmt.Fprintf(w, "%s: %s\n", printable(inputName(path)), line)
		}
		if c.cmd.Context().Err() != nil || lost(w) != nil {
			undecided = errUndecided
			break
		}
	}
	if asJSON {
		failures = append(failures, printJSON(w, map[string]any{"files": answers}))
	}
	return cmp.Or(errors.Join(failures...), undecided)
}

func (c *checking) checkFile(path string) (checkAnswer, error) {
	ctx, cancel := c.solving.startClock()
	defer cancel()
	board, err := c.input.read(path)
	if err != nil {
		return checkAnswer{}, err
	}
	answer, err := c.check(ctx, board)
	if err != nil {
		return checkAnswer{}, fmt.Errorf("%s: %w", inputName(path), err)
	}
	return answer, nil
}
