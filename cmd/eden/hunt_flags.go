package main

import (
	"errors"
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
var huntFlagNames = []string{"height", "objective"}

// huntFlags are what hunt and coordinator --hunt share.
type huntFlags struct {
	cmd                     *cobra.Command
	shape                   *shapeFlags
	rule                    *value[life.Rule]
	height, objective, goal *value[int]
	seed                    *value[uint64]
	output                  *value[string]
}

var objectives = []hunt.Objective{hunt.Width, hunt.Defined, hunt.Live}

func addHuntFlags(cmd *cobra.Command, shape *shapeFlags, rule *value[life.Rule]) *huntFlags {
	f := &huntFlags{
		cmd: cmd, shape: shape, rule: rule,
		height:    intFlag(cmd, "height", 0, 1, hunt.MaxHeight, "the most rows that the orphan may have"),
		objective: choiceFlag(cmd, "objective", "what to make small", string(hunt.Width), string(hunt.Defined), string(hunt.Live)),
		goal:      intFlag(cmd, "goal", 0, 0, math.MaxInt32, "stop at an orphan with at most N columns, defined cells or live cells"),
		seed:      &value[uint64]{kind: "N", parse: parseSeed},
		output:    outputFlag(cmd, "the best orphan"),
	}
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
	job := &hunt.Job{Height: f.height.value, Objective: objectives[f.objective.value]}
	switch partly := slices.ContainsFunc(slices.Concat(jobFlagNames, huntFlagNames), changed); {
	case changed("size"):
		return nil, usagef("a hunt has no --size: give --height H, and perhaps the width that you want as --goal")
	case f.goal.given && f.goal.value == 0 && job.Objective != hunt.Live && partly:
		return nil, usagef("--goal 0 cannot be met: an orphan has at least one cell")
	case changed("height") || changed("template"):
	case path == "":
		return nil, usagef("give the height with --height H, from 1 to %d", hunt.MaxHeight)
	case !checkpoint.Exists(path):
		return nil, usagef("%s does not exist; to start it, give a job with --height or --template", path)
	case partly:
		return nil, usagef("give the whole job, with --height or --template, or none of it to resume %s", path)
	default:
		return nil, nil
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
		return nil, usagef("a hunt cannot use symmetry %s: it grows a pattern from one side, so use none or h", group.value)
	}
	return job, nil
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
		return nil, usagef("%s fixes the state of %s, and a hunt can fix only the shape: use + and ?", inputName(path), plural(fixed, "cell"))
	}
	f.rule.value = file.Rule
	f.shape.reading.tell(path, file, strconv.Itoa(shape.Width())+"x"+strconv.Itoa(shape.Height())+", "+plural(shape.Defined(), "cell")+" to choose")
	return shape, nil
}
