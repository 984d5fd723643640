package main

import (
	"bufio"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"

	"github.com/spf13/cobra"

	"eden/internal/kinds"
	"eden/internal/search/store"
	"eden/search"
)

func init() { commands = append(commands, resultsCommand) }

// A resultsRun is the flags of eden results.
type resultsRun struct {
	cmd                                 *cobra.Command
	checkpoint, folder                  *string
	order                               *value[store.Order]
	maxDefined, maxLive, limit, workers *value[int]
	maxDensity                          *value[float64]
	output                              *value[string]
	minimize, distinct, whole           *bool
	json, rle                           *bool
}

func resultsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "results --checkpoint FILE",
		GroupID: groupSearch,
		Short:   "List the Gardens that a search or a hunt found",
		Long: `Results lists the Gardens of Eden that a search has found, leaving out their
rotations and reflections. With each it shows the core, which is the part of the
Garden that is known to have no predecessor. Filters and sorting go by that part.

--minimize shrinks each core to an orphan, in which every cell is needed. --limit
then picks that many distinct cores, and the other filters apply to their orphans.
The checkpoint keeps the orphans, so each is worked out only once.

For a hunt, results lists each find that was the best in its time, the best first.

With --certificates it lists nothing, and saves the search's proof as text for the
small program in the folder checker of Eden's source. That needs a search by the
engine named cover.`,
		Example: `  eden results --checkpoint 10x10-90-B3S23.eden --orphans
  eden results --checkpoint 10x10-90-B3S23.eden --sort live --minimize --output best.rle`,
		Args: noArguments,
	}
	flags := cmd.Flags()
	r := &resultsRun{
		cmd: cmd, checkpoint: checkpointFlag(cmd, "the `FILE` to read"), json: jsonFlag(cmd), workers: workersFlag(cmd),
		order: &value[store.Order]{
			value: store.FewestDefined, text: string(store.FewestDefined), kind: "KEY", parse: store.ParseOrder,
		},
		maxDensity: &value[float64]{kind: "SHARE", parse: parseShare},
		maxDefined: boundFlag(cmd, "max-defined", "keep orphans with at most N defined cells"),
		maxLive:    boundFlag(cmd, "max-live", "keep orphans with at most N live cells"),
		limit:      boundFlag(cmd, "limit", "list at most N results"),
		minimize:   flags.Bool("minimize", false, "shrink each core until every cell is needed"),
		distinct:   flags.Bool("orphans", false, "minimise, and list each orphan once, however it is turned or shifted"),
		whole:      flags.Bool("whole", false, "draw and save whole Gardens in place of their orphans"),
		rle:        flags.Bool("rle", false, "print RLE, one pattern after another"),
		output:     outputFlag(cmd, "the first result"),
		folder:     flags.String("output-dir", "", "save each result as an RLE file in `DIR`, which must be new or empty"),
	}
	flags.Var(r.order, "sort", "sort by defined, live or density, the least first")
	flags.Var(r.maxDensity, "max-density", "keep orphans in which at most this share of the defined cells live")
	completeWith(cmd, "sort", string(store.FewestDefined), string(store.FewestLive), string(store.LowestDensity))
	required(cmd, "checkpoint")
	exclusive(cmd, "json", "rle")
	cmd.RunE = func(*cobra.Command, []string) error { return faces[kinds.Of(*r.checkpoint)].results(r) }
	acceptCertificates(cmd, r.checkpoint)
	return cmd
}

// boundFlag adds a flag that has no default.
func boundFlag(cmd *cobra.Command, name, usage string) *value[int] {
	return intFlag(cmd, name, 0, 0, math.MaxInt32, usage)
}

// ifGiven returns nil unless the user gave the flag.
func (v *value[T]) ifGiven() *T {
	if !v.given {
		return nil
	}
	return &v.value
}

func parseShare(text string) (float64, error) {
	share, err := strconv.ParseFloat(text, 64)
	if err != nil || !(share >= 0 && share <= 1) {
		return 0, errors.New("want a number from 0 to 1")
	}
	return share, nil
}

func (r *resultsRun) listGardens() error {
	c, err := search.Open(*r.checkpoint)
	if err != nil {
		return err
	}
	defer func() { _ = c.Close() }()
	if err := r.makeFolder(); err != nil {
		return err
	}
	listed, err := r.list(c)
	if err != nil {
		return err
	}
	of := counted(c.GardenClasses, "class", "classes") + " of Gardens in " + c.Name()
	if !c.Complete {
		of += ", which is not complete"
	}
	fmt.Fprintf(r.cmd.ErrOrStderr(), "Listed %s, from %s.\n", grouped(listed), of)
	if listed == 0 {
		return saveNothing(r.cmd, r.output.value)
	}
	return nil
}

func (r *resultsRun) makeFolder() error {
	if entries, _ := os.ReadDir(*r.folder); len(entries) > 0 {
		return usagef("--output-dir %s is not empty", *r.folder)
	} else if *r.folder != "" {
		if err := os.MkdirAll(*r.folder, 0o777); err != nil {
			return usageError{err}
		}
	}
	return nil
}

// list streams the results, so that they are never all in memory.
func (r *resultsRun) list(c *search.Checkpoint) (listed int, err error) {
	out := bufio.NewWriter(r.cmd.OutOrStdout())
	if *r.json {
		fmt.Fprintf(out, `{"size":%q,"symmetry":%q,"rule":%q,"complete":%t,"results":[`,
			c.Size, c.Symmetry, c.Rule, c.Complete)
	}
	query := search.Query{
		Order:      search.Order(r.order.value),
		MaxDefined: r.maxDefined.ifGiven(),
		MaxLive:    r.maxLive.ifGiven(),
		MaxDensity: r.maxDensity.ifGiven(),
		Limit:      r.limit.ifGiven(),
		Minimize:   *r.minimize, Distinct: *r.distinct, Threads: r.workers.value,
	}
	err = eachGarden(r.cmd.Context(), r.cmd, c, query, func(result search.Garden) error {
		listed++
		if lost(r.cmd.OutOrStdout()) != nil && *r.folder == "" && listed > 1 {
			return errUndecided // Nobody reads the rest.
		}
		return errors.Join(r.print(out, result, listed), r.save(result, listed))
	})
	if *r.json && err == nil {
		fmt.Fprintln(out, "]}")
	} else if *r.json {
		fmt.Fprintln(out, `],"truncated":true}`)
	}
	return listed, errors.Join(err, out.Flush())
}

func (r *resultsRun) print(out *bufio.Writer, result search.Garden, number int) error {
	separator := "\n"
	if *r.json {
		separator = ","
	}
	if number > 1 {
		fmt.Fprint(out, separator)
	}
	switch file := result.File(*r.whole); {
	case *r.json:
		return printJSON(out, result)
	case *r.rle:
		return file.WriteRLE(out)
	default:
		fmt.Fprintf(out, "%d. Garden with %d live cells and %s, in %s\n%s\n",
			number, result.Live, counted(result.Images, "image", "images"), file.Rule, result.Caption())
		drawRule(out, file.Rule.String())
		if screen := r.cmd.OutOrStdout(); wantsColor(screen) {
			return errors.Join(out.Flush(), file.Pattern.Draw(unescaped(screen), true))
		}
		return file.Pattern.Draw(out, false)
	}
}

func (r *resultsRun) save(result search.Garden, number int) (err error) {
	if number == 1 {
		err = savePattern(r.cmd, r.output.value, result.File(*r.whole))
	}
	if err == nil && *r.folder != "" {
		err = savePattern(r.cmd, filepath.Join(*r.folder, fmt.Sprintf("%06d.rle", number)), result.File(*r.whole))
	}
	return err
}
