package format

import (
	"regexp"
	"strings"
)

var (
	lifeMark = regexp.MustCompile(`(?i)^#\s*life\s*1\.0([56])`)
	oneHigh  = regexp.MustCompile(`(?i)\by\s*=\s*1\b`)
)

// evidence counts the kinds of line in a file that has no opening mark.
type evidence struct {
	header, sized bool      // A line such as "rule = Life"; and one that gives x or y.
	axes          bool      // A line such as "x,y".
	placed        bool      // A line "#P x y", as in Life 1.05.
	body          int       // Lines that are not comments, captions or headers. Of those:
	runs          int       // b and o with counts, but no $ or !;
	pairs         int       // two numbers;
	rowLike       int       // two numbers that could as well be cells, such as "0 1" or "11 10".
	bitPairs      [2][2]int // How often each pair of 0 and 1 comes.
	caption       int       // The first line of words, and its text.
	words         string
}

// detect names the format of a text, or says "cells" for any grid.
func (r *reader) detect(text string) (string, error) {
	var e evidence
	for n, line := range lines(text) {
		if only(line, separators) {
			continue
		}
		if e.body == 0 && !e.header {
			if format, err := marked(n, line, text); format != "" || err != nil {
				return format, err
			}
		}
		if e.add(n, uncolour(line)) {
			return "rle", nil
		}
	}
	return r.verdict(&e)
}

// marked recognises a format by its opening line.
func marked(n int, line, text string) (string, error) {
	switch {
	case isMacrocellMark(line):
		return "macrocell", nil
	case strings.HasPrefix(line, "#MCell"):
		return "", errorAt(n, "MCell files are not supported: save the pattern as RLE")
	case line[0] == '<' && strings.Contains(text, "<svg") && !strings.Contains(text, "<html"):
		return "svg", nil
	case line[0] == '<':
		return "", errorAt(n, "this is a web page or XML, not a pattern: download the raw file")
	case strings.Contains(line, "_") && apgcodeStart.MatchString(line):
		return "apgcode", nil
	case isLifeMark(line):
		return map[string]string{"5": "life105", "6": "coordinates"}[lifeMark.FindStringSubmatch(line)[1]], nil
	}
	return "", nil
}

// add counts a line, and reports whether it settles that the file is RLE.
func (e *evidence) add(n int, line string) (isRLE bool) {
	switch {
	case line == "":
	case line[0] == '!':
		return line == "!" && e.header
	case line[0] == '#' && !isHashRow(line):
		e.placed = e.placed || isPlacing(line)
	case isHeader(line):
		e.header = true
		e.sized = e.sized || strings.ContainsAny(line[:1], "xXyY")
		return e.body > 0 || strings.ContainsAny(line, "$!") || oneHigh.MatchString(line)
	case isRuns(line) && strings.ContainsAny(line, "$!"):
		return true
	case isCaption(line):
		if e.caption == 0 {
			e.caption, e.words = n, line
		}
	case e.header && strings.ContainsAny(line, "$!"):
		return true
	case e.body == 0 && isAxisNames(line):
		e.axes = true
	default:
		e.addBody(line)
	}
	return false
}

func (e *evidence) addBody(line string) {
	e.body++
	if isRuns(line) && strings.ContainsAny(line, "123456789") && strings.ContainsAny(line, "bA") {
		e.runs++
	}
	at, ok := parsePoint(line)
	if !ok || zeroFirst(line) {
		return
	}
	e.pairs++
	if min(at.X, at.Y) >= 0 && max(at.X, at.Y) <= 1 {
		e.bitPairs[at.X][at.Y]++
		e.rowLike++
	} else if only(line, `01"`+separators) {
		e.rowLike++
	}
}

// zeroFirst reports whether a line has digits such as 01, which are cells.
func zeroFirst(line string) bool {
	for field := range strings.FieldsFuncSeq(line, isAroundNumber) {
		if len(field) > 1 && field[0] == '0' && field[1] != '.' {
			return true
		}
	}
	return false
}

func (r *reader) verdict(e *evidence) (string, error) {
	b := e.bitPairs
	repeated := max(b[0][0], b[0][1], b[1][0], b[1][1]) > 1 // as coordinates seldom are
	twoWide := b[0][0]+b[0][1]+b[1][0]+b[1][1] == e.body
	switch {
	case e.runs > 0, e.header && e.body == 0, e.body == 1 && e.sized:
		return "rle", nil
	case e.body == 0 && e.caption > 0:
		return "", errorAt(e.caption, "%w, only words such as %q", errNoPattern, clip(e.words))
	case e.body == 0:
		return "", errNoPattern
	case e.placed && e.pairs < e.body:
		return "life105", nil
	case e.axes && e.pairs > 0, e.pairs > e.rowLike && (e.pairs == e.body || e.pairs > 1 && 2*e.pairs > e.body):
		return "coordinates", nil
	case e.rowLike == e.body && (!twoWide || !repeated):
		return "", r.ambiguous("the coordinates of live cells", "coordinates", "rows of 0 and 1", "table")
	}
	return "cells", nil
}
