package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"github.com/spf13/cobra"
)

// errNoInput ends a command that was stopped while it waited for a pipe or a keyboard.
var errNoInput = errors.New("stopped while waiting for input")

// openInput opens a file that the user named, or stdin for "-". Reading it fails with
// errNoInput once the command is interrupted, or its --timeout has run out.
func openInput(cmd *cobra.Command, path string) (io.ReadCloser, error) {
	if path != "-" {
		if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
			return openFile(path)
		}
	}
	// Neither opening a named pipe nor reading stdin can be interrupted, so a goroutine does
	// both, and is left behind if need be.
	in, out := io.Pipe()
	go func() { out.CloseWithError(copyInput(out, path)) }()
	stop := func() { out.CloseWithError(errNoInput) }
	context.AfterFunc(cmd.Context(), stop)
	if timeout := flagValue[time.Duration](cmd, "timeout"); timeout > 0 {
		time.AfterFunc(timeout, stop)
	}
	return in, nil
}

func openFile(path string) (io.ReadCloser, error) {
	if path == "-" {
		return io.NopCloser(os.Stdin), nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, usageError{err}
	}
	return file, nil
}

func copyInput(out io.Writer, path string) error {
	in, err := openFile(path)
	if err != nil {
		return err
	}
	defer func() { _ = in.Close() }()
	_, err = io.Copy(out, in)
	return err
}

// inputName names a FILE argument in a message.
func inputName(path string) string {
	if path == "-" {
		return "stdin"
	}
	return path
}

// wordArgument stands for the FILE argument when --word is given.
func wordArgument(cmd *cobra.Command) string {
	return fmt.Sprintf("the word %q", cmd.Flag("word").Value)
}

// acceptWord lets --word take the place of a command's FILE.
func acceptWord(cmd *cobra.Command) {
	if cmd.Flag("word") == nil {
		return
	}
	check, run := cmd.Args, cmd.RunE
	cmd.Args = func(cmd *cobra.Command, args []string) error {
		if !cmd.Flags().Changed("word") {
			return check(cmd, args)
		}
		if len(args) > 0 {
			return errors.New("give a FILE or --word, not both; put quotes around several words")
		}
		return nil
	}
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("word") {
			args = []string{wordArgument(cmd)}
		}
		return run(cmd, args)
	}
}
