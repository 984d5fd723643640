package format

import (
	"iter"
	"regexp"
	"strings"
	"unicode"
)

// lines yields each line, without the space around it, and its number.
func lines(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		n := 0
		for line := range strings.Lines(text) {
			n++
			if !yield(n, strings.TrimSpace(line)) {
				return
			}
		}
	}
}

var (
	markup = regexp.MustCompile("(?im)^[ \t]*```[a-z]*[ \t]*$|```|^[ \t]*`|`[ \t]*$|\\[/?code(?:=[a-z]*)?\\]")
	colour = regexp.MustCompile("\x1b\\[[0-9;]*m")
)

// unwrap takes away the marks that forums and Markdown put around a pattern.
// The lines keep their numbers.
func unwrap(text string) string {
	for _, mark := range []string{"`", "[code", "[CODE"} {
		if strings.Contains(text, mark) {
			return markup.ReplaceAllString(text, "")
		}
	}
	return text
}

// uncolour takes a terminal's colours out of a line.
func uncolour(line string) string {
	if strings.Contains(line, "\x1b") {
		return colour.ReplaceAllString(line, "")
	}
	return line
}

// only reports whether text has no letters but the given ones.
func only(text, letters string) bool { return strings.Trim(text, letters) == "" }

// Printable makes a user's text safe to put on one line of a file or terminal.
func Printable(text string) string {
	return strings.Map(func(c rune) rune {
		if !unicode.IsGraphic(c) {
			return ' '
		}
		return c
	}, text)
}

// clip shortens text that a message quotes, always with %q.
func clip(text string) string {
	const most = 60
	if len(text) > most {
		return strings.ToValidUTF8(text[:most], "") + "..."
	}
	return text
}
