package format

import (
	"regexp"
	"strings"
)

var (
	// listsStart is what comes before the first inner list: "cells = np.array([".
	listsStart = regexp.MustCompile(`^\s*(?:\w+\s*=\s*)?(?:[A-Za-z][\w.]*\()?[\[({]\s*[\[(]`)
	// listsEnd is what comes after the last: "], dtype=uint8)".
	listsEnd = regexp.MustCompile(`^[\s,]*[\])}](?:,\s*\w+=(?:[\w.']+|\([\d, ]+\)))*\)?;?\s*$`)
)

// unfoldLists rewrites a list of lists, as JSON, Python and NumPy write one, with an inner
// list to a line. Each is then a row of cells or a pair of coordinates.
//
//	array([[0, 1, 1], [1, 1, 0]])     [0, 1, 1]       {(3, 5), (4, 5)}     [3, 5]
//	                                  [1, 1, 0]                            [4, 5]
func unfoldLists(text string) (string, bool) {
	start := listsStart.FindString(text)
	if start == "" {
		return "", false
	}
	var unfolded strings.Builder
	rest := text[len(start)-1:]
	for strings.HasPrefix(rest, "[") || strings.HasPrefix(rest, "(") {
		end := 1 + strings.IndexAny(rest[1:], "[]()")
		if end == 0 || rest[end] == '[' || rest[end] == '(' {
			return "", false
		}
		unfolded.WriteString("[" + strings.Join(strings.Fields(rest[1:end]), " ") + "]\n")
		rest = strings.TrimLeft(rest[end+1:], ", \t\n")
	}
	if !listsEnd.MatchString(rest) {
		return "", false
	}
	return unfolded.String(), true
}
