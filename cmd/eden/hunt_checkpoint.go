package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"eden/hunt"
	"eden/internal/search/store"
	"eden/life"
)

// This file is what merge, verify and results do with the checkpoint of a hunt.

func mergeHunts(cmd *cobra.Command, out string, inputs []string, asJSON bool) error {
	status, err := hunt.Merge(cmd.Context(), out, inputs...)
	if err != nil {
		return err
	}
	return conclude(cmd, huntAnswer{Status: status, Checkpoint: out}, asJSON, true, func() error { return nil })
}

func verifyHunt(cmd *cobra.Command, checkpoint string, threads int, asJSON bool) error {
	if err := refuseFlags(cmd, "verify proves every find of a hunt", "shard"); err != nil {
		return err
	}
	tell, stop := followSteps(cmd.ErrOrStderr())
	report, err := hunt.Verify(cmd.Context(), checkpoint, threads, tell)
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
	if asJSON {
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

// refuseFlags refuses any of some flags, for a reason.
func refuseFlags(cmd *cobra.Command, reason string, names ...string) error {
	if i := slices.IndexFunc(names, cmd.Flags().Changed); i >= 0 {
		return usagef("--%s does not apply: %s", names[i], reason)
	}
	return nil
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
	finds, out := r.choose(s.Finds), r.cmd.OutOrStdout()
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
			fmt.Fprintf(out, "%d. Orphan of %s, after %s on one core: %s\n", i+1, s.Rule, span(f.CoreSeconds), findCaption(f))
			drawPattern(out, s.Rule, f.Pattern)
		}
		if *r.folder != "" {
			err = errors.Join(err, saveFind(r.cmd, filepath.Join(*r.folder, fmt.Sprintf("%06d.rle", i+1)), s, f))
		}
	}
	fmt.Fprintf(r.cmd.ErrOrStderr(), "Listed %d, from %s of a hunt at %s.\n", len(finds), plural(len(s.Finds), "find"), s.Name())
	if len(finds) == 0 {
		return errors.Join(err, saveNothing(r.cmd, r.output.value))
	}
	return errors.Join(err, saveFind(r.cmd, r.output.value, s, finds[0]))
}

func density(f hunt.Find) float64 { return float64(f.Live) / float64(f.Defined) }

// choose filters and sorts. Without --sort, the hunt's own objective comes first.
func (r *resultsRun) choose(all []hunt.Find) []hunt.Find {
	finds := slices.DeleteFunc(slices.Clone(all), func(f hunt.Find) bool {
		return r.maxDefined.given && f.Defined > r.maxDefined.value || r.maxLive.given && f.Live > r.maxLive.value ||
			r.maxDensity.given && density(f) > r.maxDensity.value
	})
	if r.order.given {
		key := func(f hunt.Find) float64 {
			return map[store.Order]float64{store.FewestDefined: float64(f.Defined), store.FewestLive: float64(f.Live), store.LowestDensity: density(f)}[r.order.value]
		}
		slices.SortStableFunc(finds, func(a, b hunt.Find) int { return cmp.Compare(key(a), key(b)) })
	}
	if r.limit.given {
		return finds[:min(r.limit.value, len(finds))]
	}
	return finds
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
		results = append(results, result{f, f.Pattern, f.Defined, f.Live, density(f)})
	}
	return printJSON(cmd.OutOrStdout(), map[string]any{"rule": s.Rule, "max_height": s.MaxHeight, "objective": s.Objective, "complete": false, "results": results})
}
