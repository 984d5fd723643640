package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/spf13/cobra"

	"eden/internal/kinds"
	"eden/internal/search/tiles"
	"eden/search"
)

func init() { commands = append(commands, verifyCommand) }

func verifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "verify --checkpoint FILE",
		GroupID: groupSearch,
		Short:   "Check a finished search independently",
		Long: `Verify checks a checkpoint without trusting the search that made it. It checks
that no pattern was left out, proves each Garden again, and finds predecessors
for a sample of the other patterns. If the search kept certificates (see
eden search --certify), verify derives the whole result again from those. It says
what it checked and what it only sampled, and exits with status 1 on a mismatch.

A search is done in small parts called tiles. Verify lists the tiles that fail,
and the workers that did them. --repair strikes those tiles out, so that the next
eden search or eden coordinator does them again.

For a hunt, verify proves every find again.`,
		Example: `  eden verify --checkpoint 10x10-90-B3S23.eden
  eden verify --checkpoint 11.eden --sample 10000 --gardens 100
  eden verify --checkpoint 8x8-none-B3S23.eden --repair`,
		Args: noArguments,
	}
	r := &verifyRun{
		cmd:        cmd,
		checkpoint: checkpointFlag(cmd, "the `FILE` to check"),
		workers:    workersFlag(cmd),
		json:       jsonFlag(cmd),
		sample: boundFlag(cmd, "sample", fmt.Sprintf(
			"decide N random states (default %d), and check only N of the certificates (default all)", search.DefaultSample)),
		gardens: boundFlag(cmd, "gardens", "prove only N of the Gardens, chosen at random (default all)"),
		seed:    intFlag(cmd, "seed", 0, 0, math.MaxInt32, "repeat the samples of an earlier run (default: new ones)"),
		shard:   shardFlag(cmd, "check only part I of N of the certificates, counting from 0"),
		repair:  cmd.Flags().Bool("repair", false, "strike out the tiles that fail, so that the next run does them again"),
	}
	required(cmd, "checkpoint")
	cmd.RunE = func(*cobra.Command, []string) error { return faces[kinds.Of(*r.checkpoint)].verify(r) }
	return cmd
}

// A verifyRun is the flags of eden verify.
type verifyRun struct {
	cmd                            *cobra.Command
	checkpoint                     *string
	workers, sample, gardens, seed *value[int]
	shard                          *value[tiles.Shard]
	json, repair                   *bool
}

func (r *verifyRun) verifySearch() error {
	tell, stop := followSteps(r.cmd.ErrOrStderr())
	options := search.VerifyOptions{
		Sample:   r.sample.ifGiven(),
		Gardens:  r.gardens.ifGiven(),
		Shard:    r.shard.value.Index,
		Shards:   r.shard.value.Count,
		Repair:   *r.repair,
		Threads:  r.workers.value,
		Progress: tell,
	}
	if r.seed.given {
		options.Seed = new(uint64(r.seed.value))
	}
	report, err := search.Verify(r.cmd.Context(), *r.checkpoint, options)
	stop()
	return concludeVerify(r.cmd.OutOrStdout(), *r.checkpoint, report, err, *r.json, *r.repair)
}

// concludeVerify prints what Verify returned, and returns the error that the command ends with.
func concludeVerify(w io.Writer, checkpoint string, r search.Report, err error, asJSON, repair bool) error {
	interrupted := errors.Is(err, context.Canceled) && r.Checks != nil
	failed := slices.ContainsFunc(r.Checks, func(c search.Check) bool { return !c.OK })
	if err != nil && !interrupted && !failed {
		return err
	}
	switch {
	case failed && err != nil && !interrupted:
		// A refused repair must not change the status of a mismatch, so its error is not wrapped.
		err = fmt.Errorf("%s failed verification: %s", checkpoint, err.Error())
	case failed:
		err = fmt.Errorf("%s failed verification", checkpoint)
	}
	if asJSON {
		return errors.Join(err, printJSON(w, struct {
			search.Report
			interruption
		}{r, interruption{interrupted}}))
	}
	printChecks(w, checkpoint, r)
	printBadRanges(w, r)
	switch {
	case interrupted:
		fmt.Fprintln(w, "Interrupted before the other checks, so the result is not verified.")
	case r.OK:
		printAssurance(w, r)
	case r.Repaired && len(r.Bad) > 0:
		fmt.Fprintln(w, "Those tiles are struck out. The next eden search or eden coordinator does them again.")
	case r.Repaired:
		fmt.Fprintln(w, "The file is repaired, and no tile had to be struck out. Verify it again.")
	case repair:
		fmt.Fprintln(w, "Nothing was struck out.")
	case len(r.Bad) > 0:
		fmt.Fprintln(w, "To have those tiles done again, run this command with --repair, and then resume the search.")
	}
	return err
}

func printChecks(w io.Writer, checkpoint string, r search.Report) {
	fmt.Fprintf(w, "%s: %s, %s engine\n", checkpoint, r.Job, r.Engine)
	if r.SHA256 != "" {
		fmt.Fprintf(w, "Shard %s of the check, on the file with SHA-256 %s\n", r.Shard, r.SHA256)
	}
	for _, c := range r.Checks {
		verdict := "checked"
		if !c.OK {
			verdict = "MISMATCH"
		} else if c.Sampled {
			verdict = "sampled"
		}
		fmt.Fprintf(w, "%-8s  %-12s  %s\n", verdict, c.Name, printable(c.Detail))
	}
}

func printBadRanges(w io.Writer, r search.Report) {
	for _, bad := range r.Bad {
		who := "an unknown worker"
		if bad.WorkerID != "" {
			who = fmt.Sprintf("%s (machine %s, build %s, kernel %s)",
				bad.Worker, cmp.Or(bad.Machine, "unknown"), cmp.Or(bad.Build, "unknown"), cmp.Or(bad.Kernel, "unknown"))
		}
		fmt.Fprintf(w, "Bad tiles %s, done by %s:\n  %s\n", bad.Tiles, printable(who), printable(bad.Cause))
	}
}

// printAssurance says how much a check with no mismatch has shown.
func printAssurance(w io.Writer, r search.Report) {
	fmt.Fprintf(w, "No mismatch, in %s, with --seed %d.\n", span(r.Seconds), r.Seed)
	const onlySampled = "The result was only sampled, not derived again: that takes "
	switch {
	case r.Derived:
		fmt.Fprintln(w, "The whole result was derived again.")
	case slices.ContainsFunc(r.Checks, func(c search.Check) bool { return c.Name == "certificates" }):
		fmt.Fprintln(w, onlySampled+"all the Gardens and certificates of the whole job.")
	default:
		fmt.Fprintln(w, onlySampled+"a search with --certify.")
	}
}
