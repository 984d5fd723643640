package preimage

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"eden/internal/base/atomicfile"
	"eden/internal/sat"
	"eden/life"
)

// ProofOptions say who proves that a past is empty, and where the proof is kept.
type ProofOptions struct {
	// Solver is the command of an outside solver that writes proofs, such as cadical. The
	// proof's path takes the place of {proof} in it, or else follows the formula's.
	Solver string
	// Folder holds the files of one proof.
	Folder string
}

// A Proof is the paths of the files with which a proof checker can confirm that a past is empty.
type Proof struct {
	// Pattern holds the target and its rule.
	Pattern string `json:"pattern"`
	// Formula holds what [Past.WriteCNF] writes.
	Formula string `json:"formula"`
	// Refutation is as the solver wrote it. Its extension is its format: drat, lrat, frat or pbp.
	Refutation string `json:"refutation"`
}

func proofIn(folder, format string) Proof {
	stem := filepath.Join(folder, "proof.")
	return Proof{stem + "cells", stem + "cnf", stem + format}
}

// Prepare makes the folder, and returns at once an error that Prove would meet only after other work.
func (o ProofOptions) Prepare() error {
	if o.Solver == "" || o.Folder == "" {
		return errors.New("a proof needs an outside solver and a folder")
	}
	if err := sat.CheckProver(o.Solver); err != nil {
		return err
	}
	if err := os.MkdirAll(o.Folder, 0o777); err != nil {
		return err
	}
	return atomicfile.CheckWritable(proofIn(o.Folder, "").Formula)
}

// Prove has an outside solver refute the past, and saves its proof, unchecked. An older proof
// in the folder stays until the new one is whole. If ctx is done first, Prove returns its error.
func (p Past) Prove(ctx context.Context, options ProofOptions) (Proof, error) {
	if err := errors.Join(p.Validate(), options.Prepare()); err != nil {
		return Proof{}, err
	}
	drafts, err := os.MkdirTemp(options.Folder, ".eden-")
	if err != nil {
		return Proof{}, err
	}
	defer func() { _ = os.RemoveAll(drafts) }()
	draft := proofIn(drafts, "out")
	err = errors.Join(atomicfile.Write(draft.Pattern, p.file().WriteCells), atomicfile.Write(draft.Formula, p.WriteCNF))
	if err != nil {
		return Proof{}, err
	}
	format, err := sat.Refute(ctx, options.Solver, draft.Formula, draft.Refutation)
	if err != nil {
		return Proof{}, cmp.Or(ctx.Err(), err)
	}
	// An older refutation, in whatever format, must never lie beside the new formula.
	for _, older := range sat.ProofFormats {
		if err := os.Remove(proofIn(options.Folder, older).Refutation); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return Proof{}, err
		}
	}
	proof := proofIn(options.Folder, format)
	return proof, errors.Join(
		os.Rename(draft.Pattern, proof.Pattern),
		os.Rename(draft.Formula, proof.Formula),
		os.Rename(draft.Refutation, proof.Refutation),
	)
}

// file returns the target of an empty past, with its rule and its board.
func (p Past) file() *life.File {
	file := &life.File{Pattern: p.Target, Rule: p.Rule, Name: OrphanName(p.Generations)}
	if letter, bounded := map[life.Edge]string{life.Torus: "T", life.DeadEdge: "P"}[p.Edge]; bounded {
		file.Grid = fmt.Sprintf("%s%d,%d", letter, p.Target.Width(), p.Target.Height())
	}
	return file
}
