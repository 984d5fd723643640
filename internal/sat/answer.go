package sat

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
)

// The exit statuses of the SAT competition. A solver may also exit with 0.
var statusOf = map[Verdict]int{Satisfiable: 10, Unsatisfiable: 20}

// The lines that give a verdict: the competition's, and MiniSat's result file's.
var verdictLines = map[string]Verdict{
	"s SATISFIABLE": Satisfiable, "s UNSATISFIABLE": Unsatisfiable,
	"SAT": Satisfiable, "UNSAT": Unsatisfiable,
}

// readAnswer reads what an outside solver wrote about f, and trusts it only if
// it agrees with itself, with how the solver ended, and with f.
func readAnswer(output []byte, end *os.ProcessState, f *CNF) (Verdict, Model, error) {
	verdict, values, err := readVerdict(output, end)
	if verdict != Satisfiable {
		return verdict, nil, err
	}
	model, err := readModel(values, f)
	return verdict, model, err
}

// readVerdict also returns the words of the model, unread.
func readVerdict(output []byte, end *os.ProcessState) (verdict Verdict, values []string, err error) {
	bareModel := false
	for line := range strings.Lines(string(output)) {
		words := strings.Fields(line)
		if said, ok := verdictLines[strings.Join(words, " ")]; ok {
			if verdict != Unknown && said != verdict {
				return Unknown, nil, errors.New("it gave both verdicts")
			}
			verdict, bareModel = said, words[0] == "SAT"
		} else if len(words) > 0 && words[0] == "v" {
			values = append(values, words[1:]...)
		} else if bareModel {
			values = append(values, words...)
		}
	}
	switch {
	case verdict == Unknown:
		return Unknown, nil, fmt.Errorf("it gave no verdict (%v): want a line \"s SATISFIABLE\" or \"s UNSATISFIABLE\"", end)
	case end.ExitCode() != 0 && end.ExitCode() != statusOf[verdict]:
		return Unknown, nil, fmt.Errorf("it said %v, but ended with %v", verdict, end)
	case verdict == Unsatisfiable && len(values) > 0:
		return Unknown, nil, errors.New("it said unsatisfiable, but gave a model")
	}
	return verdict, values, nil
}

func readModel(values []string, f *CNF) (Model, error) {
	if len(values) == 0 {
		return nil, errors.New("it said satisfiable, but gave no model")
	}
	model := make(Model, f.Vars()+1)
	for _, word := range values {
		n, err := strconv.Atoi(word)
		if err != nil || n > f.Vars() || n < -f.Vars() {
			return nil, fmt.Errorf("its model holds %.20q, which is not a literal of the formula", word)
		}
		model[Lit(n).Var()] = n > 0
	}
	if !model.Value(True) || !model.Satisfies(f) {
		return nil, errors.New("its model does not satisfy the formula")
	}
	return model, nil
}
