package format

import (
	"errors"
	"image"
	"regexp"
	"strconv"
	"strings"
)

var (
	headerStart = regexp.MustCompile(`(?i)^(?:x|y|rule)\s*=`)
	sideField   = regexp.MustCompile(`(?i)^([xy])\s*=\s*([^\s,;]*)`)
	ruleField   = regexp.MustCompile(`(?i)^rule\s*=\s*`)
	// ruleEnd is the next field, or the runs. A rule may hold commas and spaces.
	ruleEnd = regexp.MustCompile(`[\s,;]+(?:[A-Za-z]+\s*=|[\d.?+boA-F]*[$!]|[\d.?+boA-F][\d\s.?+boA-F]*\$|` +
		`[\d.?+boA-F]*[bo][\dbo]*[bo]\d*$|\d+[boA]\d*$|[bo]$)`)
)

func isHeader(line string) bool {
	return strings.IndexByte("xXyYrR", line[0]) >= 0 && strings.Contains(line, "=") && headerStart.MatchString(line)
}

// header reads "x = 3, y = 3, rule = B3/S23". It returns any runs that follow
// on the same line, as they do when a forum has joined the lines.
func (r *reader) header(n int, line string, size *image.Point) (runs string, err error) {
	for ; line != "" && err == nil; line = strings.TrimLeft(line, separators) {
		if m := sideField.FindStringSubmatch(line); m != nil {
			line = line[len(m[0]):]
			err = setSide(n, m[1], m[2], size)
		} else if field := ruleField.FindString(line); field != "" {
			line, err = r.headerRule(n, line[len(field):])
		} else if strings.ContainsAny(line[:1], runLetters+"!") && !strings.Contains(strings.SplitN(line, "!", 2)[0], "=") {
			runs, line = line, ""
		} else {
			err = errorAt(n, "the header holds %q: want x = WIDTH, y = HEIGHT, rule = RULE", clip(line))
		}
	}
	if err != nil {
		return "", err
	}
	if err := checkSize(size.X, size.Y); err != nil {
		return "", errorAt(n, "%w", err)
	}
	return runs, nil
}

// headerRule takes the rule that opens text, and returns the rest.
func (r *reader) headerRule(n int, text string) (rest string, err error) {
	name := text
	if end := ruleEnd.FindStringIndex(text); end != nil {
		name, rest = text[:end[0]], text[end[0]:]
	}
	if strings.ContainsAny(name, "$!") {
		return "", errorAt(n, "the header's rule runs into the cells, in %q: start them on a new line", clip(name))
	}
	return rest, r.setRule(n, strings.TrimRight(name, separators))
}

func setSide(n int, axis, text string, size *image.Point) error {
	side, err := strconv.ParseUint(text, 10, 31)
	switch {
	case errors.Is(err, strconv.ErrRange):
		return errorAt(n, "%s = %q is too large: the limit is %d cells in all", axis, clip(text), MaxCells)
	case err != nil:
		return errorAt(n, "%s = %q is not a whole number of cells", axis, clip(text))
	case strings.EqualFold(axis, "x"):
		size.X = int(side)
	default:
		size.Y = int(side)
	}
	return nil
}
