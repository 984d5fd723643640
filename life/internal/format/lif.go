package format

import (
	"image"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// maxCoordinate keeps sums and differences of coordinates within 32 bits.
const maxCoordinate = 1_000_000_000

func isLifeMark(line string) bool {
	return strings.HasPrefix(line, "#") && strings.Contains(line, "1.0") && lifeMark.MatchString(line)
}

// isPlacing reports whether a line is "#P", with or without a position.
func isPlacing(line string) bool {
	rest, ok := strings.CutPrefix(line, "#P")
	return ok && (rest == "" || !unicode.IsLetter(rune(rest[0])))
}

// axisOrders says, of the names that head two columns of coordinates, whether y comes first.
var axisOrders = map[string]bool{
	"x y": false, "col row": false, "column row": false,
	"y x": true, "row col": true, "row column": true,
}

// axisNames reports whether a line heads two columns of coordinates, and in which order.
func axisNames(line string) (yFirst, ok bool) {
	const longest = 20
	if len(line) > longest || !strings.ContainsAny(line, "xXrR") {
		return false, false
	}
	names := strings.FieldsFunc(strings.ToLower(strings.TrimPrefix(line, "#")), isAroundNumber)
	yFirst, ok = axisOrders[strings.Join(names, " ")]
	return yFirst, ok
}

func isAxisNames(line string) bool {
	_, ok := axisNames(line)
	return ok
}

// life105 reads blocks of rows, each placed by a line "#P x y".
func (r *reader) life105(text string) (*Box, error) {
	text = r.firstPattern(text, isLifeMark)
	if err := r.lifComments(text); err != nil {
		return nil, err
	}
	return r.paintInPlace(text, func(stroke brush) error {
		var at image.Point
		for n, line := range lines(text) {
			var err error
			switch {
			case line == "#P":
				at = image.Point{}
			case isPlacing(line):
				at, err = pointAt(n, line[2:])
			case line != "" && line[0] != '#':
				_, err = r.strokeRow(row{line: n, letters: line}, at, !only(line, "01"), stroke)
				at.Y++
			}
			if err != nil {
				return err
			}
		}
		return nil
	})
}

// coordinates reads a live cell's x and y from each line, as in Life 1.06.
func (r *reader) coordinates(text string) (*Box, error) {
	text = r.firstPattern(text, isLifeMark)
	if err := r.lifComments(text); err != nil {
		return nil, err
	}
	headed := 0 // The lines above the first pair.
	yFirst := false
	for n, line := range lines(text) {
		if order, ok := axisNames(line); ok {
			yFirst = order
		} else if wantsPoint(line) {
			if !isCaption(line) {
				break
			}
			if err := r.caption(n, line); err != nil {
				return nil, err
			}
		}
		headed = n
	}
	return r.paintInPlace(text, func(stroke brush) error {
		for n, line := range lines(text) {
			if n <= headed || !wantsPoint(line) {
				continue
			}
			at, err := pointAt(n, line)
			if err != nil {
				return err
			}
			if yFirst {
				at.X, at.Y = at.Y, at.X
			}
			if err := stroke(at.X, at.Y, 1, Alive); err != nil {
				return errorAt(n, "%w", err)
			}
		}
		return nil
	})
}

// paintInPlace paints runs, and keeps their place if the file's mark says that its
// coordinates are Golly's. A bare list may count from anywhere.
func (r *reader) paintInPlace(text string, strokes func(brush) error) (*Box, error) {
	box, err := paint(image.Rectangle{}, Dead, strokes)
	for _, line := range lines(text) {
		if err == nil && (isLifeMark(line) || isPlacing(line)) {
			r.file.Position = &box.corner
			break
		}
	}
	return box, err
}

// wantsPoint reports whether a line in a list of coordinates should be a pair.
func wantsPoint(line string) bool {
	return !only(line, separators) && line[0] != '#' && line[0] != '!' && !isAxisNames(line)
}

// lifComments reads the comments of both formats, where a bare #N means Life.
func (r *reader) lifComments(text string) error {
	normal := 0
	for n, line := range lines(text) {
		if line == "#N" {
			normal = n
		} else if line != "" && (line[0] == '#' || line[0] == '!') && !isLifeMark(line) && !isPlacing(line) {
			if err := r.commentLine(n, line); err != nil {
				return err
			}
		}
	}
	if normal > 0 && !r.namesRule {
		return r.setRule(normal, "Life")
	}
	return nil
}

func pointAt(n int, text string) (image.Point, error) {
	at, ok := parsePoint(text)
	if !ok {
		return at, errorAt(n, "%q is not a pair of coordinates, each within %d of 0",
			clip(strings.TrimSpace(text)), maxCoordinate)
	}
	return at, nil
}

// aroundNumbers are the separators, quotes and brackets that go with a pair of numbers.
const aroundNumbers = separators + `()[]"`

func isAroundNumber(c rune) bool { return strings.ContainsRune(aroundNumbers, c) }

// parsePoint reads two coordinates, with or without a comma, quotes and brackets.
func parsePoint(text string) (at image.Point, ok bool) {
	pair := strings.Trim(text, aroundNumbers)
	i := strings.IndexAny(pair, aroundNumbers)
	if i <= 0 || len(pair) > 100 {
		return at, false
	}
	x, okX := parseCoordinate(pair[:i])
	y, okY := parseCoordinate(strings.TrimLeft(pair[i:], aroundNumbers))
	return image.Pt(x, y), okX && okY
}

// parseCoordinate reads a whole number, also as 2.0 or 2.000e+00. It leaves "1." and ".1", which may be cells.
func parseCoordinate(text string) (n int, ok bool) {
	number, err := strconv.ParseFloat(text, 64)
	if err != nil || strings.Trim(text, ".") != text || number != math.Trunc(number) || math.Abs(number) > maxCoordinate {
		return 0, false
	}
	return int(number), true
}
