package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
)

// ProofFormats are those that Refute tells apart, as the extensions of their files.
var ProofFormats = []string{"drat", "lrat", "frat", "pbp"}

// CheckProver returns an error for a solver's command that is known to give no proof.
func CheckProver(command string) error {
	words, err := commandWords(command)
	if err == nil && isMiniSat(words[0]) && !mentions(words, "{proof}") {
		return errors.New("MiniSat writes no proofs; try cadical")
	}
	return err
}

// Refute has an outside solver write a proof that a DIMACS file is unsatisfiable.
// The proof's path takes the place of {proof}, or else follows the formula's.
// It returns the proof's format. It is for a proof checker to say whether the proof holds.
func Refute(ctx context.Context, command, formula, proof string) (format string, err error) {
	words, err := commandWords(command)
	if err != nil {
		return "", err
	}
	for _, mark := range []string{"{input}", "{proof}"} {
		if !mentions(words, mark) {
			words = append(words, mark)
		}
	}
	said, err := run(ctx, words, files{formula, proof + ".answer", proof})
	if err == nil {
		format, err = readRefutation(said, proof)
	}
	if err != nil {
		return "", fmt.Errorf("solver %q: %w", command, said.explain(err))
	}
	return format, nil
}

// readRefutation also catches a solver that ignores the proof's path, or takes it for its answer's.
func readRefutation(said reply, proof string) (format string, err error) {
	verdict, _, err := readVerdict(said.output, said.end)
	if err != nil {
		return "", err
	} else if verdict == Satisfiable {
		return "", errors.New("it now says that the formula is satisfiable")
	}
	var start []byte
	if file, err := os.Open(proof); err == nil {
		start, _ = io.ReadAll(io.LimitReader(file, 1<<16))
		_ = file.Close()
	}
	format = proofFormat(start)
	if format == "" {
		return "", errors.New("it wrote no proof in DRAT, LRAT, FRAT or VeriPB; " +
			"put {proof} in its command where the proof's path belongs")
	}
	return format, nil
}

// textProofs match the first step of a proof in text, after any comments.
var textProofs = map[string]*regexp.Regexp{
	"drat": regexp.MustCompile(`^(d )?(-?[1-9]\d* )*0$`),
	"lrat": regexp.MustCompile(`^[1-9]\d* (d|(-?[1-9]\d* )*0) (-?[1-9]\d* )*0$`),
	"frat": regexp.MustCompile(`^[oa] [1-9]`),
	"pbp":  regexp.MustCompile(`^pseudo-Boolean proof`),
}

// proofFormat tells a proof's format from its start, since a solver's options and its defaults
// differ from one version to the next. It returns "" for anything else.
func proofFormat(start []byte) string {
	if bytes.IndexByte(start, 0) >= 0 {
		return binaryProofFormat(start)
	}
	for line := range strings.Lines(string(start)) {
		step := strings.Join(strings.Fields(line), " ")
		if step == "" || step[0] == 'c' {
			continue
		}
		for format, syntax := range textProofs {
			if syntax.MatchString(step) {
				return format
			}
		}
		break
	}
	return ""
}

// In a binary proof each list of numbers ends with a zero byte. Every list of DRAT starts
// with the letter of its step. In LRAT a list of hints, with no letter, follows each addition.
func binaryProofFormat(start []byte) string {
	lists := bytes.Split(start, []byte{0})
	lists = lists[:len(lists)-1] // The last is empty, or cut short.
	isNoStep := func(list []byte) bool { return len(list) == 0 || list[0] != 'a' && list[0] != 'd' }
	switch {
	case start[0] == 'o': // an original clause
		return "frat"
	case isNoStep(lists[0]):
		return ""
	case slices.ContainsFunc(lists, isNoStep):
		return "lrat"
	}
	return "drat"
}
