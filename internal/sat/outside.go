package sat

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// An outside solver is run afresh on a file for each call.
type outside struct {
	command string
	formula *CNF
	model   Model
	core    []Lit
	vetted  bool
}

func (o *outside) Add(clause ...Lit) { o.formula.Add(clause...) }
func (o *outside) Model() Model      { return o.model }
func (o *outside) Core() []Lit       { return o.core }

func (o *outside) Decide(ctx context.Context, assumptions ...Lit) (Verdict, error) {
	f := o.formula.Clone()
	for _, l := range assumptions {
		f.Add(l)
	}
	verdict, model, err := runOutside(ctx, o.command, f)
	if verdict == Unsatisfiable && !o.vetted {
		if err = vet(ctx, o.command); err != nil {
			verdict = Unknown
		}
		o.vetted = err == nil
	}
	if err != nil && ctx.Err() == nil {
		return Unknown, fmt.Errorf("solver %q: %w", o.command, err)
	}
	o.model, o.core = model, slices.Clone(assumptions)
	return verdict, nil
}

// vet catches a program that says "unsatisfiable" whatever it is asked. No more
// than that can be checked of a refutation.
func vet(ctx context.Context, command string) error {
	f := new(CNF)
	f.Add(f.NewVar(), f.NewVar())
	verdict, _, err := runOutside(ctx, command, f)
	if verdict == Unsatisfiable {
		return errors.New("it said unsatisfiable of a test formula that has a model")
	}
	return err
}

// CheckCommand returns an error unless a solver's command names a program.
func CheckCommand(command string) error {
	_, err := commandWords(command)
	return err
}

// commandWords splits a command into its program and arguments. No shell runs it.
func commandWords(command string) ([]string, error) {
	if _, err := exec.LookPath(command); err == nil {
		return []string{command}, nil // The path may hold spaces.
	}
	words, err := splitWords(command)
	if err != nil {
		return nil, err
	}
	if len(words) == 0 {
		return nil, errors.New("the command is empty")
	}
	if _, err := exec.LookPath(words[0]); err != nil {
		return nil, fmt.Errorf("cannot run %q: %w", words[0], errors.Unwrap(err))
	}
	return words, nil
}

// splitWords splits text at spaces, except within single or double quotes.
func splitWords(text string) (words []string, err error) {
	var quote rune
	inWord := false
	for _, r := range text {
		if quote == 0 && (r == ' ' || r == '\t') {
			inWord = false
			continue
		}
		if !inWord {
			words, inWord = append(words, ""), true
		}
		switch {
		case quote == 0 && (r == '"' || r == '\''):
			quote = r
		case quote != 0 && r == quote:
			quote = 0
		default:
			words[len(words)-1] += string(r)
		}
	}
	if quote != 0 {
		return nil, errors.New("a quote is not closed")
	}
	return words, nil
}

// runOutside solves f. With an error, the verdict is Unknown.
func runOutside(ctx context.Context, command string, f *CNF) (Verdict, Model, error) {
	words, err := commandWords(command)
	if err != nil {
		return Unknown, nil, err
	}
	folder, err := os.MkdirTemp("", "eden-solver-")
	if err != nil {
		return Unknown, nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	paths := files{filepath.Join(folder, "problem.cnf"), filepath.Join(folder, "result"), filepath.Join(folder, "proof")}
	if err := writeFile(paths.input, f); err != nil {
		return Unknown, nil, err
	}
	if !mentions(words, "{input}") {
		// MiniSat prints no model, so it gets a file for one.
		words = append(words, "{input}")
		if !mentions(words, "{output}") && isMiniSat(words[0]) {
			words = append(words, "{output}")
		}
	}
	said, err := run(ctx, words, paths)
	if err != nil {
		return Unknown, nil, err
	}
	verdict, model, err := readAnswer(said.output, said.end, f)
	if err != nil {
		return Unknown, nil, said.explain(err)
	}
	return verdict, model, nil
}

func mentions(words []string, mark string) bool {
	return strings.Contains(strings.Join(words, " "), mark)
}

func isMiniSat(program string) bool {
	return strings.HasPrefix(strings.ToLower(filepath.Base(program)), "minisat")
}

// files are what {input}, {output} and {proof} stand for in a command.
type files struct{ input, output, proof string }

// A reply is what a solver wrote, and how it ended.
type reply struct {
	output      []byte
	lastMessage string
	end         *os.ProcessState
}

func (r reply) explain(err error) error {
	if r.lastMessage == "" {
		return err
	}
	return fmt.Errorf("%w; its last message was %.200q", err, r.lastMessage)
}

// run runs a solver to its end. No exit status is an error.
func run(ctx context.Context, words []string, paths files) (reply, error) {
	var arguments []string
	for _, word := range words[1:] {
		arguments = append(arguments,
			strings.NewReplacer("{input}", paths.input, "{output}", paths.output, "{proof}", paths.proof).Replace(word))
	}
	var stdout, stderr bytes.Buffer
	process := exec.CommandContext(ctx, words[0], arguments...)
	process.Stdout, process.Stderr, process.WaitDelay = &stdout, &stderr, time.Second
	defer confine(process)()
	var exit *exec.ExitError
	if err := process.Run(); err != nil && !errors.As(err, &exit) {
		return reply{}, err
	}
	said := reply{stdout.Bytes(), lastLine(stderr.String()), process.ProcessState}
	if written, err := os.ReadFile(paths.output); err == nil {
		said.output = written
	}
	return said, nil
}

func writeFile(path string, f *CNF) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	return errors.Join(f.WriteDIMACS(file), file.Close())
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}
