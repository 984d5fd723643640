// Package quote escapes users' text, so that a shell does not take it for a command.
package quote

import (
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"
)

var plainWord = regexp.MustCompile(`^[\w./:=@%+,-]+$`)

// Shell returns text as one word of a shell's command line, which is safe to print.
func Shell(text string) string {
	if plainWord.MatchString(text) {
		return text
	}
	if utf8.ValidString(text) && !strings.ContainsFunc(text, actsOnTerminal) {
		return "'" + strings.ReplaceAll(text, "'", `'\''`) + "'"
	}
	word := []byte("$'") // Only this form can spell the text without printing it.
	for _, b := range []byte(text) {
		word = fmt.Appendf(word, `\x%02x`, b)
	}
	return string(word) + "'"
}

func actsOnTerminal(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) }
