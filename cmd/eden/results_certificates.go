package main

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"eden/internal/base/atomicfile"
	"eden/search"
)

// acceptCertificates adds the flag --certificates to eden results, which then writes them in place of its list.
func acceptCertificates(cmd *cobra.Command, checkpoint *string) {
	out := &value[string]{kind: "FILE", parse: func(path string) (string, error) {
		if path == "" {
			return "", errors.New("want the name of a file")
		}
		return path, atomicfile.CheckWritable(path)
	}}
	cmd.Flags().Var(out, "certificates", "save the job and its certificates as text, for the plain checker")
	for _, other := range []string{
		"sort", "max-defined", "max-live", "max-density", "limit", "minimize", "orphans", "whole", "rle",
		"output", "output-dir",
	} {
		exclusive(cmd, "certificates", other)
	}
	list := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if !out.given {
			return list(cmd, args)
		}
		return saveCertificates(cmd, *checkpoint, out.value)
	}
}

func saveCertificates(cmd *cobra.Command, checkpoint, path string) error {
	c, err := search.Open(checkpoint)
	if err != nil {
		return err
	}
	defer func() { _ = c.Close() }()
	from, _ := os.Stat(checkpoint)
	if to, err := os.Stat(path); err == nil && os.SameFile(from, to) {
		return usagef("--certificates %s would overwrite the checkpoint", path)
	}
	var count uint64
	tell, stop := followSteps(cmd.ErrOrStderr())
	err = atomicfile.Write(path, func(w io.Writer) (err error) {
		count, err = c.WriteCertificates(cmd.Context(), w, search.CertificateOptions{Progress: tell})
		return err
	})
	stop()
	if err != nil && cmd.Context().Err() != nil {
		return errUndecided
	} else if err != nil {
		return err
	}
	if asJSON, _ := cmd.Flags().GetBool("json"); asJSON {
		return printJSON(cmd.OutOrStdout(), struct {
			Certificates uint64 `json:"certificates"`
			Complete     bool   `json:"complete"`
		}{count, c.Complete})
	}
	of := counted(count, "certificate", "certificates") + " of " + c.Name()
	if !c.Complete {
		of += ", which is not complete,"
	}
	fmt.Fprintf(cmd.OutOrStdout(), "Saved %s in %s.\n", of, path)
	return nil
}
