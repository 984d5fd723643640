package main

import (
	"context"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"eden/preimage"
)

// proofFlag is --proof, which needs --solver.
type proofFlag struct {
	cmd            *cobra.Command
	folder, solver *value[string]
}

func addProofFlag(cmd *cobra.Command, solving *solvingFlags) *proofFlag {
	folder := &value[string]{kind: "DIR", parse: func(path string) (string, error) { return path, nil }}
	cmd.Flags().Var(folder, "proof", "for a Garden, save a formula and the proof by --solver that it has no solution")
	return &proofFlag{cmd, folder, solving.solver}
}

func (f *proofFlag) options() preimage.ProofOptions {
	return preimage.ProofOptions{Solver: f.solver.value, Folder: f.folder.value}
}

// prepare refuses what would fail after the work is done.
func (f *proofFlag) prepare() error {
	if !f.folder.given {
		return nil
	}
	if !f.solver.given {
		return usagef("--proof needs a --solver that writes proofs, such as cadical")
	}
	if err := f.options().Prepare(); err != nil {
		return usagef("--proof: %w", err)
	}
	return nil
}

// write proves that a past is empty, if that was asked for. Its target may be nil.
func (f *proofFlag) write(ctx context.Context, past preimage.Past) (*preimage.Proof, error) {
	if !f.folder.given || past.Target == nil {
		return nil, saveNothing(f.cmd, f.folder.value)
	}
	proof, err := past.Prove(ctx, f.options())
	if stopped(ctx, err) {
		fmt.Fprintln(f.cmd.ErrOrStderr(), "Stopped before the proof was written.")
		return nil, errUndecided
	} else if err != nil {
		return nil, fmt.Errorf("no proof was written: %w", refuseLarge(err))
	}
	return &proof, nil
}

func printProof(w io.Writer, p *preimage.Proof) {
	if p != nil {
		fmt.Fprintf(w, "The solver wrote a proof. Give a proof checker %s and %s.\n", p.Formula, p.Refutation)
	}
}
