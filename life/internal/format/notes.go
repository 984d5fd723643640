package format

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// This file takes down what a file says beside its cells.

// The comments by which an RLE file keeps its free cells.
const (
	// OrphanMarker says that state 0 of LifeHistory is free.
	OrphanMarker = "eden:orphan"
	// MaskMarker starts each line of a second RLE, whose live cells are the
	// free ones. It serves the rules other than Life, since Golly 3 opens no
	// History rule but LifeHistory.
	MaskMarker = "eden:free"
)

const (
	maxComments = 1000
	// maxRule is longer than the name of any rule.
	maxRule = 200
	// boundaryState is the one state of History and Super rules that is neither alive nor dead.
	boundaryState = 6
)

var (
	// ruleComment is "Rule: X", "rule = X" or "Rule B36/S23".
	ruleComment = regexp.MustCompile(`(?i)^rules?(?:\s*[:=]\s*(.*)|\s+([bs]?[0-9/]\S*))$`)
	// tightRule is a rule straight after its tag, as in #R23/3.
	tightRule = regexp.MustCompile(`^#[Rr]([BbSs]?[0-9/]\S*)$`)
	position  = regexp.MustCompile(`Pos\s*=\s*(\S+)`)
)

// IsDirective reports whether Read would act on a comment.
func IsDirective(text string) bool {
	return strings.HasPrefix(text, "eden:") || ruleComment.MatchString(text)
}

func (r *reader) warn(format string, args ...any) {
	r.file.Warnings = append(r.file.Warnings, fmt.Sprintf(format, args...))
}

func (r *reader) warnOfSecond(line int) {
	r.warn("line %d starts a second pattern, and only the first is read", line)
}

// firstPattern cuts text where a format's opening mark comes again.
func (r *reader) firstPattern(text string, isMark func(line string) bool) string {
	var end, n int
	opened := false
	for raw := range strings.Lines(text) {
		n++
		line := strings.TrimSpace(raw)
		if opened && isMark(line) {
			r.warnOfSecond(n)
			break
		}
		opened = opened || line != "" && line[0] != '#' && !isMark(line)
		end += len(raw)
	}
	return text[:end]
}

// setRule takes the rule as a file names it. Line is 0 in a file without lines.
func (r *reader) setRule(line int, name string) error {
	base, grid, bounded := strings.Cut(strings.TrimSpace(name), ":")
	for _, suffix := range []string{"history", "super"} {
		if cut := len(base) - len(suffix); cut > 0 && strings.EqualFold(base[cut:], suffix) {
			base = base[:cut]
			r.history = true
		}
	}
	if bounded {
		base += ":" + grid
	}
	if len(base) > maxRule {
		base = clip(base)
	}
	r.namesRule = true
	err := r.options.OnRule(base)
	if err != nil && line > 0 {
		return errorAt(line, "%w", err)
	}
	return err
}

// cellOf gives the meaning of a numbered state.
func (r *reader) cellOf(state int) (Cell, error) {
	switch {
	case state > 1 && !r.history:
		return Dead, fmt.Errorf("a cell has state %d, but the rule has only two states; is it LifeHistory?", state)
	case state == boundaryState:
		return Dead, errors.New("a cell has state 6, a boundary that kills its neighbours, " +
			"which no two-state rule has: erase it")
	case state == 0 && r.history && r.orphan:
		return Free, nil
	}
	return Cell(state % 2), nil
}

// commentLine takes a line that starts with # or !.
func (r *reader) commentLine(n int, line string) error {
	if err := r.refuseFailedFormula(n, line); err != nil {
		return err
	}
	opening := !r.commented // Golly heeds #CXRLE only before all other lines.
	tag, rest := splitTag(line)
	r.commented = r.commented || tag != "#CXRLE"
	_, placed := parsePoint(rest)
	switch {
	case line[0] == '!':
		return r.keyedComment(n, line[1:])
	case tag == "#CXRLE":
		if m := position.FindStringSubmatch(rest); m != nil && opening && !r.namesRule {
			if at, ok := parsePoint(m[1]); ok {
				r.file.Position = &at
			}
		}
	case tag == "#P", tag == "#G", tag == "#R" && placed:
		// Other positions, and generation counts, do not change the pattern.
	case tag == "#r", tag == "#R", strings.EqualFold(tag, "#rule") && !ruleComment.MatchString(line[1:]):
		return r.setRule(n, rest)
	case tag == "#N":
		r.file.Name = Printable(rest)
	case tag == "#O" && r.file.Author == "":
		r.file.Author = Printable(rest)
	case tag == "#C", tag == "#c", tag == "#D", tag == "#O":
		r.comment(n, rest)
	case tightRule.MatchString(line):
		return r.setRule(n, line[2:])
	default:
		return r.keyedComment(n, line[1:])
	}
	return nil
}

// keyedComment takes a comment that may be "Name: ", "Author: " or "Rule: ".
func (r *reader) keyedComment(n int, text string) error {
	text = strings.TrimSpace(text)
	if m := ruleComment.FindStringSubmatch(text); m != nil {
		return r.setRule(n, strings.TrimRight(m[1]+m[2], separators))
	}
	switch key, value, _ := strings.Cut(text, ":"); strings.ToLower(key) {
	case "name":
		r.file.Name = Printable(strings.TrimSpace(value))
	case "author":
		r.file.Author = Printable(strings.TrimSpace(value))
	default:
		r.comment(n, text)
	}
	return nil
}

// splitTag splits a line after its first word.
func splitTag(line string) (tag, rest string) {
	if i := strings.IndexAny(line, " \t"); i >= 0 {
		return line[:i], strings.TrimSpace(line[i:])
	}
	return line, ""
}

func (r *reader) comment(n int, text string) {
	if strings.HasPrefix(text, OrphanMarker) {
		r.orphan = true
	} else if mask, ok := strings.CutPrefix(text, MaskMarker); ok {
		r.mask = append(r.mask, mask)
	} else {
		r.keep(n, text)
	}
}
