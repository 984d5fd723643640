package main

import (
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"eden/internal/base/atomicfile"
	"eden/internal/sat"
)

// This file holds the flags that hand a problem to another solver.

// solverFlag adds --solver. Its value is empty unless it is given.
func solverFlag(cmd *cobra.Command) *value[string] {
	v := &value[string]{kind: "COMMAND", parse: func(command string) (string, error) {
		return command, sat.CheckCommand(command)
	}}
	cmd.Flags().Var(v, "solver", "run an outside DIMACS solver, such as cadical or minisat")
	return v
}

// exportFlag adds --export, which rules out --solver and --output. Add those first.
func exportFlag(cmd *cobra.Command, extensions ...string) *value[string] {
	v := saveFlag(cmd, "export",
		"do not solve the problem, but save it for another solver, as "+orList(extensions), extensions...)
	for _, other := range []string{"solver", "output"} {
		if cmd.Flags().Lookup(other) != nil {
			exclusive(cmd, "export", other)
		}
	}
	return v
}

// export writes a problem to a file, and says so.
func export(cmd *cobra.Command, path string, asJSON bool, write func(io.Writer) error) error {
	if err := atomicfile.Write(path, write); err != nil {
		return err
	}
	if asJSON {
		return printJSON(cmd.OutOrStdout(), map[string]string{"exported": path})
	}
	_, err := fmt.Fprintf(cmd.OutOrStdout(), "Wrote %s.\n", path)
	return err
}

// An exporter is a problem with an objective. A bound that is not nil asks for
// that value or better.
type exporter interface {
	WriteCNF(w io.Writer, bound *int) error
	WriteMPS(w io.Writer, bound *int) error
}

// exportFlags are --export, as .cnf or .mps, and --bound.
type exportFlags struct {
	path  *value[string]
	bound *value[int]
}

// addExportFlags adds the flags. Add --solver and --output first.
func addExportFlags(cmd *cobra.Command) *exportFlags {
	f := &exportFlags{
		path:  exportFlag(cmd, ".cnf", ".mps"),
		bound: intFlag(cmd, "bound", 0, 0, math.MaxInt32, "with --export, ask for the value N or better"),
	}
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if f.bound.given && !f.given() {
			return usagef("--bound goes with --export")
		}
		return nil
	}
	return f
}

// given reports whether the problem is to be written, not solved.
func (f *exportFlags) given() bool { return f.path.given }

// write exports a problem in the format of the file's extension, and says so.
func (f *exportFlags) write(cmd *cobra.Command, asJSON bool, problem exporter) error {
	var bound *int
	if f.bound.given {
		bound = &f.bound.value
	}
	return export(cmd, f.path.value, asJSON, func(w io.Writer) error {
		if extension(f.path.value) == ".mps" {
			return problem.WriteMPS(w, bound)
		}
		return problem.WriteCNF(w, bound)
	})
}
