package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"eden/internal/base/atomicfile"
	"eden/internal/sat"
)

// proofFiles are the JSON of --proof.
type proofFiles struct {
	Pattern    string `json:"pattern"`
	Formula    string `json:"formula"`
	Refutation string `json:"refutation"`
}

func (p *proofFiles) print(w io.Writer) {
	if p != nil {
		fmt.Fprintf(w, "The solver wrote a proof. Give a proof checker %s and %s.\n", p.Formula, p.Refutation)
	}
}

// proofFlag is --proof, which needs --solver.
type proofFlag struct {
	cmd    *cobra.Command
	folder *value[string]
	solver *value[string]
}

func addProofFlag(cmd *cobra.Command, solving *solvingFlags) *proofFlag {
	f := &proofFlag{cmd, &value[string]{kind: "DIR", parse: func(path string) (string, error) { return path, nil }}, solving.solver}
	cmd.Flags().Var(f.folder, "proof", "for a Garden, save a formula and the --solver's DRAT or LRAT refutation of it")
	return f
}

// prepare makes the folder, and refuses what would fail after the work is done.
func (f *proofFlag) prepare() error {
	if !f.folder.given {
		return nil
	}
	if !f.solver.given {
		return usagef("--proof needs a --solver that writes proofs, such as cadical")
	}
	_, err := sat.ProofFormat(f.solver.value)
	if err == nil {
		err = os.MkdirAll(f.folder.value, 0o777)
	}
	if err == nil {
		err = atomicfile.CheckWritable(filepath.Join(f.folder.value, "proof.cnf"))
	}
	if err != nil {
		return usagef("--proof: %w", err)
	}
	return nil
}

// write proves an orphan, whose pattern may be nil, if that was asked for. An older proof
// stays until the new one is whole.
func (f *proofFlag) write(ctx context.Context, orphan board) (*proofFiles, error) {
	if !f.folder.given || orphan.Pattern == nil {
		return nil, saveNothing(f.cmd, f.folder.value)
	}
	drafts, err := os.MkdirTemp(f.folder.value, ".eden-")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(drafts) }()
	format, _ := sat.ProofFormat(f.solver.value) // as prepare has checked
	in := func(folder string) *proofFiles {
		stem := filepath.Join(folder, "proof.")
		return &proofFiles{stem + "cells", stem + "cnf", stem + format}
	}
	draft, final := in(drafts), in(f.folder.value)
	err = errors.Join(
		atomicfile.Write(draft.Pattern, orphan.WriteCells),
		atomicfile.Write(draft.Formula, orphan.writeCNF),
	)
	if err == nil {
		err = sat.Refute(ctx, f.solver.value, draft.Formula, draft.Refutation)
	}
	if err != nil && ctx.Err() != nil {
		fmt.Fprintln(f.cmd.ErrOrStderr(), "Stopped before the proof was written.")
		return nil, errUndecided
	} else if err == nil {
		err = errors.Join(os.Rename(draft.Pattern, final.Pattern), os.Rename(draft.Formula, final.Formula), os.Rename(draft.Refutation, final.Refutation))
	}
	if err != nil {
		return nil, fmt.Errorf("no proof was written: %w", refuseLarge(err))
	}
	return final, nil
}
