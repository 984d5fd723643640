package qbf

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"eden/internal/base/textfile"
)

// MaxBytes is the longest text that Read accepts, measured after unpacking.
const MaxBytes = 32 << 20

// A Formula says that for all values of the universal variables there are
// values of the existential ones that satisfy every clause. Variables and
// literals are numbered as in DIMACS.
type Formula struct {
	Universal, Existential []int
	Clauses                [][]int
}

// Read parses QDIMACS, gzipped or not. It refuses any prefix but forall-exists,
// either half of which may be missing. An error names its line.
func Read(in io.Reader) (*Formula, error) {
	text, err := textfile.Read(in, MaxBytes)
	if err != nil {
		return nil, err
	}
	p := parser{quantified: map[int]bool{}}
	for line := range strings.Lines(text) {
		p.line++
		if err := p.parseLine(strings.TrimSpace(line)); err != nil {
			return nil, fmt.Errorf("line %d: %w", p.line, err)
		}
	}
	if err := p.finish(); err != nil {
		return nil, err
	}
	return &p.formula, nil
}

type parser struct {
	formula            Formula
	line               int
	started, ended     bool
	variables, clauses int // As the header declares.
	quantified         map[int]bool
	clause             []int // The literals so far of one that may span lines.
}

func (p *parser) parseLine(line string) error {
	switch {
	case line == "" || line[0] == 'c' || p.ended:
		return nil
	case !p.started:
		return p.header(line)
	case line[0] == 'p':
		return errors.New("a second header")
	case line == "%":
		p.ended = true
		return nil
	case line[0] == 'a' || line[0] == 'e':
		return p.block(line[0] == 'a', line[1:])
	}
	for field := range strings.FieldsSeq(line) {
		if err := p.literal(field); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) header(line string) error {
	if fields := strings.Fields(line[:min(len(line), 1000)]); len(fields) == 4 && fields[0] == "p" && fields[1] == "cnf" {
		variables, err1 := strconv.ParseUint(fields[2], 10, 31)
		clauses, err2 := strconv.ParseUint(fields[3], 10, 31)
		if err1 == nil && err2 == nil {
			p.variables, p.clauses, p.started = int(variables), int(clauses), true
			return nil
		}
	}
	return fmt.Errorf(`want the header "p cnf VARIABLES CLAUSES", not %.40q`, line)
}

// block reads the variables of a quantifier line.
func (p *parser) block(universal bool, text string) error {
	if len(p.formula.Clauses)+len(p.clause) > 0 {
		return errors.New("a quantifier follows a clause")
	}
	closed := false
	for field := range strings.FieldsSeq(text) {
		v, err := p.number(field)
		switch {
		case err != nil:
			return err
		case closed || v < 0:
			return fmt.Errorf("unexpected %d in a quantifier line: want variables, then 0", v)
		case v == 0:
			closed = true
			continue
		case p.quantified[v]:
			return fmt.Errorf("variable %d is quantified twice", v)
		case universal && len(p.formula.Existential) > 0:
			return errors.New("a universal block follows an existential one, but only forall-exists formulas are supported")
		case universal:
			p.formula.Universal = append(p.formula.Universal, v)
		default:
			p.formula.Existential = append(p.formula.Existential, v)
		}
		p.quantified[v] = true
	}
	if !closed {
		return errors.New("a quantifier line does not end in 0")
	}
	return nil
}

func (p *parser) literal(field string) error {
	literal, err := p.number(field)
	if err != nil {
		return err
	}
	if literal == 0 {
		if len(p.formula.Clauses) == p.clauses {
			return fmt.Errorf("there are more clauses than the %d that the header declares", p.clauses)
		}
		p.formula.Clauses, p.clause = append(p.formula.Clauses, p.clause), nil
		return nil
	}
	if v := abs(literal); !p.quantified[v] {
		if len(p.formula.Universal) > 0 {
			return fmt.Errorf("variable %d has no quantifier, so QDIMACS makes the formula exists-forall-exists, "+
				"but only forall-exists is supported", v)
		}
		p.formula.Existential, p.quantified[v] = append(p.formula.Existential, v), true
	}
	p.clause = append(p.clause, literal)
	return nil
}

func (p *parser) number(field string) (int, error) {
	n, err := strconv.Atoi(field)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a literal", field)
	}
	if n > p.variables || n < -p.variables {
		return 0, fmt.Errorf("literal %d is beyond the %d variables that the header declares", n, p.variables)
	}
	return n, nil
}

// finish refuses a file that is cut short, which could turn false into true.
func (p *parser) finish() error {
	switch {
	case !p.started:
		return errors.New("the file holds no formula")
	case p.clause != nil:
		return fmt.Errorf("line %d: the last clause does not end in 0", p.line)
	case len(p.formula.Clauses) < p.clauses:
		return fmt.Errorf("line %d: the file ends after %d of the %d clauses that the header declares",
			p.line, len(p.formula.Clauses), p.clauses)
	}
	return nil
}

func abs(literal int) int { return max(literal, -literal) }
