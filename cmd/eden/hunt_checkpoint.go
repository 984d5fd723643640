package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"eden/hunt"
	"eden/life"
	"eden/preimage"
)

// This file is what merge, verify and results do with the checkpoint of a hunt.

func (r *mergeRun) mergeHunts() error {
	status, err := hunt.Merge(r.cmd.Context(), *r.out, r.inputs...)
	if err != nil {
		return err
	}
	return conclude(r.cmd, huntAnswer{Status: status, Checkpoint: *r.out}, *r.json, true, func() error { return nil })
}

func (r *verifyRun) verifyHunt() error {
	cmd, checkpoint := r.cmd, *r.checkpoint
	if err := refuseFlags(cmd, "verify proves every find of a hunt", "shard", "repair"); err != nil {
		return err
	}
	tell, stop := followSteps(cmd.ErrOrStderr())
	report, err := hunt.Verify(cmd.Context(), checkpoint, r.workers.value, tell)
	stop()
	interrupted := errors.Is(err, context.Canceled)
	if err != nil && !interrupted {
		return err
	}
	out, failed := cmd.OutOrStdout(), false
	for _, c := range report.Checks {
		failed = failed || !c.OK
	}
	if failed {
		err = fmt.Errorf("%s failed verification", checkpoint)
	}
	if *r.json {
		return errors.Join(err, printJSON(out, struct {
			hunt.Report
			interruption
		}{report, interruption{interrupted}}))
	}
	fmt.Fprintf(out, "%s: %s\n", checkpoint, report.Job)
	for _, c := range report.Checks {
		fmt.Fprintf(out, "%-8s  %s\n", map[bool]string{true: "checked", false: "MISMATCH"}[c.OK], c.Detail)
	}
	if report.Derived {
		fmt.Fprintf(out, "Every find was proved again, in %s. That says nothing of smaller orphans.\n", span(report.Seconds))
	} else if report.OK {
		fmt.Fprintln(out, "The hunt has no find, so there is nothing to prove.")
	}
	return err
}

func (r *resultsRun) listFinds() error {
	if err := refuseFlags(r.cmd, "a hunt keeps only orphans", "whole"); err != nil {
		return err
	}
	s, err := hunt.Read(*r.checkpoint)
	if err != nil {
		return err
	}
	if err := r.makeFolder(); err != nil {
		return err
	}
	query := hunt.Query{
		MaxDefined: r.maxDefined.ifGiven(),
		MaxLive:    r.maxLive.ifGiven(),
		MaxDensity: r.maxDensity.ifGiven(),
		Limit:      r.limit.ifGiven(),
	}
	if r.order.given { // Without it, the hunt's own objective comes first.
		query.Order = hunt.Order(r.order.value)
	}
	finds, out := s.Pick(query), r.cmd.OutOrStdout()
	if *r.json {
		err = printFindsJSON(r.cmd, s, finds)
	}
	for i, f := range finds {
		if i > 0 && !*r.json {
			fmt.Fprintln(out)
		}
		if *r.rle {
			err = errors.Join(err, s.File(f, "FILE").WriteRLE(out))
		} else if !*r.json {
			fmt.Fprintf(out, "%d. %s in %s, after %s on one core: %s\n",
				i+1, preimage.OrphanName(s.Generations), s.Rule, span(f.CoreSeconds), findCaption(f))
			drawPattern(out, s.Rule, f.Pattern)
		}
		if *r.folder != "" {
			err = errors.Join(err, saveFind(r.cmd, filepath.Join(*r.folder, fmt.Sprintf("%06d.rle", i+1)), s, f))
		}
	}
	fmt.Fprintf(r.cmd.ErrOrStderr(), "Listed %d, from %s of a hunt at %s.\n",
		len(finds), plural(len(s.Finds), "find"), s.Name())
	if len(finds) == 0 {
		return errors.Join(err, saveNothing(r.cmd, r.output.value))
	}
	return errors.Join(err, saveFind(r.cmd, r.output.value, s, finds[0]))
}

// printFindsJSON adds the fields that a search's results have, so that one script reads both.
func printFindsJSON(cmd *cobra.Command, s hunt.Status, finds []hunt.Find) error {
	type result struct {
		hunt.Find
		Orphan        *life.Pattern `json:"orphan"`
		OrphanDefined int           `json:"orphan_defined"`
		OrphanLive    int           `json:"orphan_live"`
		OrphanDensity float64       `json:"orphan_density"`
	}
	results := []result{}
	for _, f := range finds {
		results = append(results, result{f, f.Pattern, f.Defined, f.Live, f.Density()})
	}
	return printJSON(cmd.OutOrStdout(), map[string]any{
		"rule": s.Rule, "max_height": s.MaxHeight, "generations": s.Generations, "objective": s.Objective,
		"complete": false, "results": results,
	})
}
