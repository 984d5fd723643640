package main

import (
	"cmp"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"eden/life"
	"eden/preimage"
)

func init() { commands = append(commands, reverseCommand) }

// defaultMaxMargin is where widening stops. A formula grows with the square of
// the margin, and nearly all ancestors that exist fit in far less.
const defaultMaxMargin = 6

func reverseCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "reverse FILE",
		GroupID: groupPattern,
		Short:   "Find a pattern that evolves into the given one",
		Long: `Find an ancestor of the pattern in FILE: a finite pattern that evolves into it on
the empty plane. In every generation, the ancestor must stay within a margin of
some cells around the pattern's box.

Without --margin, Eden widens the margin from 0 until it finds an ancestor or has
tried --max-margin. The answers "none" and "smallest" hold only within the margin
that they name. An --output that ends in .gif shows every generation.

Most pictures have no ancestor. --nearest changes as few cells as it can to give
the picture one. It goes on until it has proved that no fewer changes will do, or
until --timeout or Ctrl-C.`,
		Example: `  eden reverse word.rle --generations 3 --output word.gif
  eden reverse word.png --generations 3 --nearest --timeout 60 --output word.gif
  eden reverse pulsar.rle --margin 2 --minimize
  eden reverse pulsar.rle --margin 2 --export pulsar.cnf --bound 44
  eden reverse pulsar.rle --margin 2 --export pulsar.mps`,
		Args: oneFile,
	}
	const mostMargin = 250 // Even an empty box passes the cell limit there.
	input, solving := addBoardFlags(cmd), addSolvingFlags(cmd)
	generations := generationsFlag(cmd)
	margin := intFlag(cmd, "margin", 0, 0, mostMargin,
		"cells that the ancestor may use around the file's box (default: widen from 0)")
	maxMargin := intFlag(cmd, "max-margin", defaultMaxMargin, 0, mostMargin,
		"the widest margin to try when there is no --margin")
	exclusive(cmd, "margin", "max-margin")
	minimize := cmd.Flags().Bool("minimize", false, "find the ancestor with the fewest live cells, and prove it")
	nearest := cmd.Flags().Bool("nearest", false,
		"change as few cells of the pattern as will give it an ancestor; improves until --timeout")
	exclusive(cmd, "nearest", "minimize")
	exclusive(cmd, "nearest", "max-margin")
	output := outputFlag(cmd, "the ancestor", ".gif")
	exporting, asJSON := addExportFlags(cmd), jsonFlag(cmd)
	exclusive(cmd, "nearest", "export")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, cancel := solving.startClock()
		defer cancel()
		board, err := input.readBoard(args[0])
		if err != nil {
			return err
		}
		if err := cmp.Or(board.refuseRoom("margin", margin), board.refuseRoom("max-margin", maxMargin)); err != nil {
			return err
		}
		widens := !margin.given && board.edge == life.NoEdge
		reversal := preimage.Reversal{
			Rule: board.Rule, Target: board.Pattern, Generations: generations.value, Margin: margin.value, Edge: board.edge,
		}
		if *nearest && widens {
			reversal.Margin = min(generations.value+1, defaultMaxMargin)
		}
		if err := reversal.Validate(); err != nil {
			return usageError{err}
		}
		if *nearest {
			options := preimage.NearestOptions{Options: solving.options()}
			if widens {
				options.MaxMargin = defaultMaxMargin
			}
			return reverseNearest(ctx, cmd, board, reversal, options, output.value, *asJSON)
		}
		if exporting.given() {
			if *minimize && !exporting.bound.given && extension(exporting.path.value) == ".cnf" {
				return usagef("a .cnf file has no objective: give --bound K, or export an .mps file")
			}
			if widens {
				fmt.Fprintln(cmd.ErrOrStderr(),
					"An exported problem cannot widen: this one has margin 0. Choose another with --margin.")
			}
			return exporting.write(cmd, *asJSON, reversal)
		}
		solve := preimage.Reversal.Solve
		if widens {
			solve, reversal.Margin = preimage.Reversal.Widen, maxMargin.value
		}
		ancestry, err := solve(reversal, ctx, reverseOptions(cmd.ErrOrStderr(), solving.options(), *minimize))
		if err != nil {
			return err
		}
		answer := newReverseAnswer(board, reversal, ancestry, *minimize)
		decided := ancestry.None || ancestry.Optimal || answer.Pattern != nil && !*minimize
		return conclude(cmd, answer, *asJSON, decided, func() error { return answer.save(cmd, output.value, board) })
	}
	return cmd
}

// reverseOptions logs each step of progress as it comes.
func reverseOptions(log io.Writer, solving preimage.Options, minimize bool) preimage.ReverseOptions {
	start := time.Now()
	tell := func(format string, n int) {
		fmt.Fprintf(log, "%7.1f s  "+format+"\n", time.Since(start).Seconds(), n)
	}
	options := preimage.ReverseOptions{Options: solving, Minimize: minimize}
	options.OnNone = func(margin int) { tell("none within margin %d", margin) }
	if minimize {
		options.OnAncestor = func(p *life.Pattern) { tell("found %d live", p.Live()) }
		options.OnBound = func(population int) { tell("proved at least %d", population) }
	}
	return options
}

// reverseAnswer is the JSON of reverse.
type reverseAnswer struct {
	Verdict     string          `json:"verdict"`
	Rule        string          `json:"rule"`
	Generations int             `json:"generations"`
	Margin      int             `json:"margin"`
	Pattern     *life.Pattern   `json:"pattern"`
	Population  *int            `json:"population"`
	Optimal     bool            `json:"optimal"`
	Bound       *int            `json:"bound,omitempty"` // with --minimize or --nearest
	History     []*life.Pattern `json:"history,omitempty"`
	edge        life.Edge
}

func newReverseAnswer(b board, r preimage.Reversal, ancestry preimage.Ancestry, minimize bool) reverseAnswer {
	a := reverseAnswer{
		Verdict: "unknown", Rule: b.RuleAndGrid(), Generations: r.Generations,
		Margin: ancestry.Margin, Optimal: ancestry.Optimal, History: ancestry.History, edge: b.edge,
	}
	if ancestry.None {
		a.Verdict = "none"
	} else if ancestry.History != nil {
		a.Verdict, a.Pattern, a.Population = "found", ancestry.History[0], new(ancestry.History[0].Live())
		if minimize {
			a.Bound = &ancestry.Bound
		}
	}
	return a
}

func (a reverseAnswer) save(cmd *cobra.Command, path string, b board) error {
	if a.Pattern == nil {
		return saveNothing(cmd, path)
	}
	return savePattern(cmd, path, b.holding(a.Pattern, ancestorName(a.Generations)).File, a.History...)
}

func ancestorName(generations int) string {
	return "Ancestor, " + plural(generations, "generation") + " back"
}

func (a reverseAnswer) within() string {
	if a.edge != life.NoEdge {
		return " on this board"
	}
	return fmt.Sprint(" within margin ", a.Margin)
}

func (a reverseAnswer) asked() string {
	return fmt.Sprintf("%s back in %s,%s", plural(a.Generations, "generation"), a.Rule, a.within())
}

func (a reverseAnswer) print(w io.Writer) {
	switch asked := a.asked(); a.Verdict {
	case "none":
		wider := " A wider margin may hold one."
		if a.edge != life.NoEdge {
			wider = ""
		}
		fmt.Fprintf(w, "none: no ancestor %s.%s\n", asked, wider)
	case "unknown":
		fmt.Fprintf(w, "unknown: stopped before an ancestor was found or ruled out, %s.\n", asked)
	default:
		fmt.Fprintf(w, "found: an ancestor of %s, %s.\n", plural(*a.Population, "live cell"), asked)
		drawPattern(w, a.Rule, a.Pattern)
		if a.Optimal {
			fmt.Fprintf(w, "It is the smallest%s.\n", a.within())
		} else if a.Bound != nil {
			fmt.Fprintf(w, "Stopped before it was proved smallest: at least %d are needed.\n", *a.Bound)
		}
	}
}
