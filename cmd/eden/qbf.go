package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"eden/internal/qbf"
)

func init() { commands = append(commands, qbfCommand) }

func qbfCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "qbf FILE",
		GroupID: groupPattern,
		Short:   "Decide a forall-exists QDIMACS formula",
		Long: `Decide a forall-exists QDIMACS formula: does every state of the universal
variables leave the clauses satisfiable? If not, print a state that does not.

This is the GrayQBF method of Hartman, Heule, Kwekkeboom and Noels. It covers
all the states, so it suits hard formulas with a few dozen universals. FILE may
be gzipped, or - for stdin. --export lists the states in Gray order, for any
incremental solver that reads iCNF.`,
		Example: `  eden search --size 5 --export box5.qdimacs
  eden qbf box5.qdimacs
  eden qbf formula.qdimacs --timeout 10m --json
  eden qbf formula.qdimacs --export formula.icnf`,
		Args: oneFile,
	}
	exported := exportFlag(cmd, ".icnf")
	workers, startClock, asJSON := workersFlag(cmd), timeoutFlag(cmd), jsonFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		ctx, cancel := startClock()
		defer cancel()
		start := time.Now()
		formula, err := readFormula(cmd, args[0])
		if err != nil {
			return err
		}
		if exported.given {
			return exportStates(ctx, cmd, formula, exported.value, *asJSON)
		}
		tell, stop := followQBF(cmd.ErrOrStderr(), len(formula.Universal))
		result, err := qbf.Solve(ctx, formula, qbf.Options{Workers: workers.value, Progress: tell})
		stop()
		if err != nil {
			return err
		}
		answer := qbfAnswer{
			Verdict: result.Verdict.String(), Counterexample: result.Counterexample,
			Universals: len(formula.Universal), Existentials: len(formula.Existential), Clauses: len(formula.Clauses),
			Progress: result.Settled, SolverCalls: result.SolverCalls, Seconds: time.Since(start).Seconds(),
		}
		if *asJSON {
			err = printJSON(cmd.OutOrStdout(), answer)
		} else {
			err = answer.print(cmd.OutOrStdout(), result.Verdict)
		}
		if err == nil && result.Verdict == qbf.Unknown {
			return errUndecided
		}
		return err
	}
	return cmd
}

func readFormula(cmd *cobra.Command, path string) (*qbf.Formula, error) {
	in, err := openInput(cmd, path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = in.Close() }()
	formula, err := qbf.Read(in)
	if err != nil {
		return nil, usagef("%s: %w", inputName(path), err)
	}
	return formula, nil
}

// qbfAnswer is the JSON of qbf.
type qbfAnswer struct {
	Verdict        string  `json:"verdict"`
	Counterexample []int   `json:"counterexample,omitzero"`
	Universals     int     `json:"universals"`
	Existentials   int     `json:"existentials"`
	Clauses        int     `json:"clauses"`
	Progress       float64 `json:"progress"`
	SolverCalls    int64   `json:"solver_calls"`
	Seconds        float64 `json:"seconds"`
}

func (a qbfAnswer) print(w io.Writer, verdict qbf.Verdict) error {
	switch {
	case verdict == qbf.Unknown:
		fmt.Fprintf(w, "unknown: stopped with %.4g%% of the 2^%d states settled, and no counterexample.\n",
			100*a.Progress, a.Universals)
	case verdict == qbf.True:
		fmt.Fprintf(w, "true: the clauses can be satisfied in all 2^%d states of the universals.\n", a.Universals)
	case a.Universals == 0:
		fmt.Fprintln(w, "false: the clauses cannot be satisfied.")
	default:
		fmt.Fprintln(w, "false: the clauses cannot be satisfied in this state of the universals:")
		fmt.Fprintln(w, strings.Trim(fmt.Sprint(a.Counterexample), "[]"))
	}
	_, err := fmt.Fprintf(w, "Solver calls: %d. Time: %.2f s.\n", a.SolverCalls, a.Seconds)
	return err
}

// exportStates writes a formula as iCNF, with a line for each state.
func exportStates(ctx context.Context, cmd *cobra.Command, formula *qbf.Formula, path string, asJSON bool) error {
	n := len(formula.Universal)
	if n > qbf.MaxExported {
		return usagef("an .icnf file has a line for each state, and 2^%d are too many: the limit is %d universals",
			n, qbf.MaxExported)
	}
	err := export(cmd, path, asJSON, func(w io.Writer) error { return formula.WriteICNF(ctx, w, formula.GrayStates()) })
	if err == nil || ctx.Err() == nil {
		return err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "eden: stopped, so %s was not written\n", path)
	if asJSON {
		_ = printJSON(cmd.OutOrStdout(), map[string]string{"verdict": qbf.Unknown.String()})
	}
	return errUndecided
}

// followQBF follows a search of so many universals.
func followQBF(w io.Writer, universals int) (tell func(qbf.Work), stop func()) {
	start := time.Now()
	tell, stop = follow(w, func(work qbf.Work, _ io.Writer) (float64, string) {
		settled, seconds := work.Settled, time.Since(start).Seconds()
		if settled == 0 {
			return 0, "no state settled yet"
		}
		left := seconds * max(1-settled, 0) / settled
		return settled, stateRate(math.Ldexp(settled, universals)/seconds) + ", " + span(left) + " left"
	})
	tell(qbf.Work{})
	return tell, stop
}
