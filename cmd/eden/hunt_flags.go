package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"eden/hunt"
	"eden/internal/checkpoint"
	"eden/life"
	"eden/symmetry"
)

// huntFlagNames are the flags of a hunt's job that a search lacks.
var huntFlagNames = []string{"height", "objective", "generations"}

// huntFlags are what hunt and coordinator --hunt share.
type huntFlags struct {
	cmd                     *cobra.Command
	shape                   *shapeFlags
	rule                    *value[life.Rule]
	height, objective, goal *value[int]
	generations             *value[int]
	from                    *[]string
	orphans                 []*life.Pattern // those of from, once job has read them
	seed                    *value[uint64]
	output                  *value[string]
}

var objectives = []hunt.Objective{hunt.Width, hunt.Defined, hunt.Live}

func addHuntFlags(cmd *cobra.Command, shape *shapeFlags, rule *value[life.Rule]) *huntFlags {
	f := &huntFlags{
		cmd: cmd, shape: shape, rule: rule,
		height: intFlag(cmd, "height", 0, 1, hunt.MaxHeight,
			"the most rows that the orphan may have (default: the hunt chooses)"),
		generations: intFlag(cmd, "generations", 1, 1, hunt.MaxGenerations,
			"look for a pattern that goes back N-1 generations and no further"),
		from: cmd.Flags().StringArray("from", nil, "start from the known orphan in this `FILE`; it may be repeated"),
		objective: choiceFlag(cmd, "objective", "what to make small",
			string(hunt.Width), string(hunt.Defined), string(hunt.Live)),
		goal: intFlag(cmd, "goal", 0, 0, math.MaxInt32,
			"stop at an orphan with at most N columns, defined cells or live cells"),
		seed:   &value[uint64]{kind: "N", parse: parseSeed},
		output: outputFlag(cmd, "the best orphan"),
	}
	cmd.Flag("objective").Usage += " (default: width with --height or --template, else defined)"
	cmd.Flag("objective").DefValue = ""
	cobra.CheckErr(cmd.MarkFlagFilename("from"))
	cmd.Flags().Var(f.seed, "seed", "on one thread, the same seed gives the same finds (default: random)")
	return f
}

// parseSeed takes what any reader of JSON holds exactly.
func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 53)
	if err != nil {
		return 0, errors.New("want a whole number from 0 to 2^53-1")
	}
	return seed, nil
}

// job returns nil if the user left it out, to resume whatever the checkpoint holds.
func (f *huntFlags) job(path string) (_ *hunt.Job, err error) {
	changed := f.cmd.Flags().Changed
	if err := f.readOrphans(); err != nil {
		return nil, err
	}
	partly := slices.ContainsFunc([]string{"size", "template", "symmetry", "rule"}, changed) ||
		slices.ContainsFunc(huntFlagNames, changed)
	switch {
	case partly || path == "":
	case checkpoint.Exists(path):
		return nil, nil
	case len(f.orphans) == 0:
		return nil, usagef("%s does not exist; to start it, give a job with --rule, --size or --height", path)
	}
	job := &hunt.Job{Height: f.height.value, Generations: f.generations.value, Objective: objectives[f.objective.value]}
	if !f.objective.given && !changed("height") && !changed("template") {
		job.Objective = hunt.Defined
	}
	if f.goal.given && f.goal.value == 0 && job.Objective != hunt.Live {
		return nil, usagef("--goal 0 cannot be met: an orphan has at least one cell")
	}
	if box := f.shape.size; box.given {
		job.Size = box.value.Width()
		if job.Size != box.value.Height() {
			return nil, usagef("a hunt's --size is the side of a square; for a low box give --height as well")
		}
	}
	if changed("template") {
		if job.Template, err = f.readShape(); err != nil {
			return nil, err
		} else if !f.height.given {
			job.Height = job.Template.Height()
		}
	}
	job.Rule = f.rule.value
	switch group := f.shape.symmetry; {
	case !group.given:
	case group.value == symmetry.None:
		job.Symmetry = hunt.None
	case group.value.String() == string(hunt.Mirror):
		job.Symmetry = hunt.Mirror
		if err := f.shape.named.Fits(job.Height, job.Height); err != nil {
			return nil, usageError{err}
		}
	default:
		return nil, usagef("a hunt cannot use symmetry %s: with --height use none or h, and otherwise leave it out",
			group.value)
	}
	return job, nil
}

// readOrphans reads the files of --from. Unless --rule was given, the hunt's rule is theirs.
func (f *huntFlags) readOrphans() error {
	f.orphans = nil
	for _, path := range *f.from {
		file, err := (&patternFlags{f.shape.reading, f.rule}).read(path)
		if err != nil {
			return err
		}
		if len(f.orphans) > 0 && file.Rule != f.rule.value {
			return usagef("%s has the rule %s, but the files before it have %s", inputName(path), file.Rule, f.rule.value)
		}
		f.rule.value = file.Rule
		f.orphans = append(f.orphans, file.Pattern)
	}
	return nil
}

// readShape returns the cells that a template lets the hunt choose: those that are
// open, or if there are none, those that a pattern defines.
func (f *huntFlags) readShape() (*life.Pattern, error) {
	path := *f.shape.file
	file, err := f.shape.reading.read(path, f.rule, life.ReadOptions{Template: true})
	if err != nil {
		return nil, err
	}
	openCells(file, f.shape.open.value)
	shape, open, fixed := life.NewPattern(file.Pattern.Width(), file.Pattern.Height()), 0, 0
	for y := range shape.Height() {
		for x := range shape.Width() {
			switch {
			case file.Open.At(x, y) == life.Alive:
				open++
			case file.Pattern.At(x, y) != life.Free:
				fixed++
			default:
				shape.Set(x, y, life.Free)
			}
		}
	}
	if open > 0 && fixed > 0 {
		return nil, usagef("%s fixes the state of %s, and a hunt can fix only the shape: use + and ?",
			inputName(path), plural(fixed, "cell"))
	}
	f.rule.value = file.Rule
	f.shape.reading.tell(path, file,
		fmt.Sprintf("%dx%d, %s to choose", shape.Width(), shape.Height(), plural(shape.Defined(), "cell")))
	return shape, nil
}
