package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"eden/campaign"
	"eden/internal/base/textfile"
)

// maxListBytes is far more than a list of ten thousand jobs.
const maxListBytes = 4 << 20

// addFlags are those of one job for a campaign, on the command line or on a line of a list.
type addFlags struct {
	*runFlags
	hunting         *huntFlags
	budget, timeout *value[time.Duration]
}

func addAddFlags(cmd *cobra.Command) *addFlags {
	f := &addFlags{runFlags: addRunFlags(cmd, "adopt a copy of the checkpoint in `FILE`, finished or not")}
	cmd.Flags().Bool("hunt", false, "add a hunt, with the flags of eden hunt and --goal or --budget")
	f.hunting = addHuntFlags(cmd, f.shape, f.rule)
	f.budget = durationFlag(cmd, "budget", 0,
		"end a hunt after so much processor time, summed over all its threads (90s, 100h)")
	f.timeout = durationFlag(cmd, "timeout", 0, "another name for --budget")
	exclusive(cmd, "budget", "timeout")
	*f.certify = true
	cmd.Flag("certify").DefValue = "true"
	cmd.Flag("certify").Usage = "keep certificates; with --certify=false, only trusted people get the search"
	for _, name := range []string{"shard", "output", "timeout"} {
		cmd.Flag(name).Hidden = true
	}
	return f
}

// An addition adds one job to the campaign in a folder.
type addition func(ctx context.Context, dir string) (campaign.JobStatus, error)

// read checks the flags and reads the files that they name, but adds nothing yet.
func (f *addFlags) read() (addition, error) {
	const why = "a campaign shares out whole jobs, and keeps their finds"
	if err := refuseFlags(f.cmd, why, "shard", "output"); err != nil {
		return nil, err
	}
	options := campaign.AddOptions{
		Uncertified: !*f.certify,
		Goal:        f.hunting.goal.value,
		Budget:      f.budget.value + f.timeout.value,
		Seed:        f.hunting.seed.ifGiven(),
	}
	if *f.checkpoint == "" {
		return faces[askedKind(f.cmd, "")].add(f, options)
	}
	err := refuseFlags(f.cmd, "an adopted checkpoint brings its own job", slices.Concat(jobFlagNames, huntFlagNames)...)
	return func(ctx context.Context, dir string) (campaign.JobStatus, error) {
		return campaign.Adopt(ctx, dir, *f.checkpoint, options)
	}, err
}

func (f *addFlags) addSearch(options campaign.AddOptions) (addition, error) {
	huntOnly := slices.Concat(huntFlagNames, []string{"goal", "seed", "budget", "timeout"})
	if err := refuseFlags(f.cmd, "it goes with --hunt", huntOnly...); err != nil {
		return nil, err
	}
	job, err := f.job()
	return func(ctx context.Context, dir string) (campaign.JobStatus, error) {
		return campaign.AddSearch(ctx, dir, job, options)
	}, err
}

func (f *addFlags) addHunt(options campaign.AddOptions) (addition, error) {
	if err := refuseFlags(f.cmd, "a hunt covers no ranges", "engine", "certify"); err != nil {
		return nil, err
	}
	if options.Goal == 0 && options.Budget == 0 {
		return nil, usagef("a hunt in a campaign needs a --goal, or a --budget of core time")
	}
	job, err := f.hunting.job("")
	options.From = f.hunting.orphans
	return func(ctx context.Context, dir string) (campaign.JobStatus, error) {
		return campaign.AddHunt(ctx, dir, job, options)
	}, err
}

func addCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "add DIR (--size WxH | --template FILE | --hunt | --checkpoint FILE | --list FILE)",
		Short: "Add a search or a hunt to a campaign",
		Long: `Add puts a job at the end of a campaign's list, also while it is being served, and
makes the folder DIR if need be. A search takes the flags of eden search. A hunt takes
--hunt and the flags of eden hunt, and needs a goal or a budget.

With --list, each line of a file holds the flags of one job, and a # starts a comment.
Jobs that the campaign has already are passed over.`,
		Example: `  eden campaign add boxes --size 11x8 --symmetry h
  eden campaign add boxes --hunt --height 7 --goal 14 --budget 100h
  eden campaign add boxes --checkpoint 9x7-none-B3S23.eden
  eden campaign add survey --list rules.txt`,
		Args: arguments("DIR"),
	}
	flags := addAddFlags(cmd)
	var jobFlags []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { jobFlags = append(jobFlags, flag.Name) })
	list := cmd.Flags().String("list", "", "add a job for each line of `FILE`")
	asJSON := jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) (err error) {
		additions := make([]addition, 1)
		if *list == "" {
			additions[0], err = flags.read()
		} else if err = refuseFlags(cmd, "the list has the flags of each job", jobFlags...); err == nil {
			additions, err = readList(cmd, *list)
		}
		if err != nil {
			return err
		}
		return addAll(cmd, args[0], additions, *list != "", *asJSON)
	}
	return cmd
}

func addAll(cmd *cobra.Command, dir string, additions []addition, skipDuplicates, asJSON bool) error {
	added := []campaign.JobStatus{}
	for _, add := range additions {
		job, err := add(cmd.Context(), dir)
		if skipDuplicates && errors.Is(err, campaign.ErrDuplicate) {
			fmt.Fprintf(cmd.ErrOrStderr(), "%v.\n", err)
			continue
		}
		if err = cmp.Or(err, cmd.Context().Err()); err != nil {
			return err
		}
		added = append(added, job)
		if !asJSON {
			fmt.Fprintf(cmd.OutOrStdout(), "Added %s, in %s.\n", job.Title, job.Checkpoint)
		}
		if job.TrustedOnly {
			fmt.Fprintln(cmd.ErrOrStderr(), "It keeps no certificates, so it cannot be checked, and only trusted people get it.")
		}
	}
	if asJSON {
		return printJSON(cmd.OutOrStdout(), map[string]any{"jobs": added})
	}
	return nil
}

// listWord matches a comment, or a word of a list, which may have parts in quotes.
var listWord = regexp.MustCompile(`#.*|(?:"[^"]*"|'[^']*'|\S)+`)

var quotedPart = regexp.MustCompile(`"([^"]*)"|'([^']*)'`)

// readList checks every line before any is added.
func readList(cmd *cobra.Command, path string) (additions []addition, err error) {
	file, err := openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	text, err := textfile.ReadAll(file, maxListBytes)
	if err != nil {
		return nil, usagef("%s: %w", inputName(path), err)
	}
	for i, line := range strings.Split(text, "\n") {
		var words []string
		for _, word := range listWord.FindAllString(line, -1) {
			if word[0] != '#' {
				words = append(words, quotedPart.ReplaceAllString(word, "$1$2"))
			}
		}
		if len(words) == 0 {
			continue
		}
		where := fmt.Sprintf("%s, line %d", inputName(path), i+1)
		add, err := readLine(cmd, words)
		if err != nil {
			return nil, usagef("%s: %w", where, err)
		}
		additions = append(additions, func(ctx context.Context, dir string) (campaign.JobStatus, error) {
			job, err := add(ctx, dir)
			if err != nil {
				err = fmt.Errorf("%s: %w", where, err)
			}
			return job, err
		})
	}
	if len(additions) == 0 {
		return nil, usagef("%s lists no job", inputName(path))
	}
	return additions, nil
}

func readLine(parent *cobra.Command, words []string) (addition, error) {
	cmd := &cobra.Command{Use: "a line of the list"}
	cmd.SetContext(parent.Context())
	cmd.SetErr(parent.ErrOrStderr())
	flags := addAddFlags(cmd)
	if err := cmd.ParseFlags(words); err != nil {
		return nil, err
	}
	if stray := cmd.Flags().Args(); len(stray) > 0 {
		return nil, fmt.Errorf("unexpected %q: a line holds only flags", stray[0])
	}
	if err := checkExclusive(cmd); err != nil {
		return nil, err
	}
	return flags.read()
}
