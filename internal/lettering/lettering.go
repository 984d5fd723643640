// Package lettering writes words in live cells.
package lettering

import (
	_ "embed"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"eden/life"
)

const (
	height = 7
	// MaxLetters is far more than can be reversed in reasonable time.
	MaxLetters = 100
)

// font has blocks of a line of characters over the rows of their shapes.
//
//go:embed font.txt
var font string

// shapes gives each character's rows.
func shapes() map[rune][height]string {
	var space [height]string
	for y := range space {
		space[y] = ".."
	}
	all := map[rune][height]string{' ': space}
	for block := range strings.SplitSeq(font, "\n\n") {
		lines := strings.Split(block, "\n")
		for i, name := range strings.Fields(lines[0]) {
			var shape [height]string
			for y := range shape {
				shape[y] = strings.Fields(lines[1+y])[i]
			}
			all[[]rune(name)[0]] = shape
		}
	}
	all['’'] = all['\''] // as phones type it
	return all
}

// Write returns a line of text in capitals seven cells high, with a dead cell between and around them.
func Write(text string) (*life.Pattern, error) {
	text = strings.TrimSpace(text)
	if text == "" {
		return nil, errors.New("the word has no letters")
	}
	if utf8.RuneCountInString(text) > MaxLetters {
		return nil, fmt.Errorf("the word is too long: the limit is %d letters", MaxLetters)
	}
	all := shapes()
	rows := make([]string, height)
	for _, letter := range text {
		shape, ok := all[unicode.ToUpper(letter)]
		if !ok {
			return nil, fmt.Errorf("there is no shape for %q: use A to Z, digits, spaces and . , ! ? ' : - + = / ( ) & ♥",
				letter)
		}
		for y := range rows {
			rows[y] += "." + shape[y]
		}
	}
	word, err := life.FromRows(rows...)
	if err != nil {
		return nil, err
	}
	return word.Crop(0, -1, word.Width()+1, height+2), nil
}
