package format

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A caption is a line of words with no comment mark, above or below a pattern:
// a spreadsheet's title, or the sentences around the drawing in Eden's answers.
//
//	found: an ancestor of 3 live cells, 1 generation back in B36/S23, ...    caption
//	.O.                                                                      cells
//	about 0,1,1                                                              neither: an error

// captions is what a file's words have said. They never set the rule: only a line such as "Rule: B36/S23" does.
type captions struct {
	count     int
	terse     row // The first that is too short for a sentence, and so may be a damaged row.
	mentioned row // The first rule but Life in a caption or a comment.
}

var ruleInWords = regexp.MustCompile(`\b[Bb](?:[0-8][-0-8a-z]*)?/[Ss](?:[0-8][-0-8a-z]*)?[HV]?(?:/[CG]?\d+)?` +
	`(?::[A-Z]\d[-+*\d]*(?:,\d[-+*\d]*)?)?\b`)

// isCaption reports whether a line is words, and could not be a damaged row.
func isCaption(line string) bool {
	if line == "$" { // A shell's prompt.
		return true
	}
	if !strings.ContainsFunc(line, isWordLetter) {
		return false
	}
	var words, cells int
	first := true
	for token := range strings.FieldsFuncSeq(strings.Trim(line, "[]"), isSeparator) {
		if _, ok := fieldLetter(token); ok {
			cells++
		} else if isWord(token) {
			words++
		} else if isRowPart(token, first) {
			return false
		}
		first = false
	}
	return words > cells
}

func isSeparator(c rune) bool { return strings.ContainsRune(separators, c) }

// isRowPart reports whether a token is several cells. Digits are a number,
// unless they open the line.
func isRowPart(token string, first bool) bool {
	if strings.ContainsAny(token, "01") {
		return first && len(token) > 3 && only(token, "01")
	}
	return token != "..." && token != "--" && only(token, cellLetters)
}

// isWord reports whether a token has two different letters that are not cells.
func isWord(token string) bool {
	if strings.Contains(token, "$") && !strings.Contains(token, ":") {
		return false
	}
	var seen rune
	for _, c := range token {
		if !isWordLetter(c) {
			continue
		}
		if seen != 0 && seen != c {
			return true
		}
		seen = c
	}
	return false
}

func isWordLetter(c rune) bool { return unicode.IsLetter(c) && !strings.ContainsRune("OoXxb", c) }

// isSentence reports whether a line has three different words, and no tab to make it a table's.
func isSentence(line string) bool {
	words := slices.DeleteFunc(strings.Fields(line), func(token string) bool { return !isWord(token) })
	slices.Sort(words)
	return len(slices.Compact(words)) >= 3 && !strings.Contains(line, "\t")
}

// caption takes a line of words as a comment.
func (r *reader) caption(n int, line string) error {
	line = strings.Trim(line, separators)
	if ruleComment.MatchString(line) {
		return r.keyedComment(n, line)
	}
	if err := r.refuseFailedFormula(n, line); err != nil {
		return err
	}
	c := &r.captions
	c.count++
	if c.terse.line == 0 && c.count <= maxComments && !isSentence(line) {
		c.terse = row{line: n, text: line}
	}
	r.keep(n, line)
	return nil
}

// keep adds words to the file's comments.
func (r *reader) keep(n int, text string) {
	if len(r.file.Comments) >= maxComments {
		return
	}
	r.file.Comments = append(r.file.Comments, Printable(text))
	if r.captions.mentioned.line == 0 && strings.Contains(text, "/") {
		if rule := ruleInWords.FindString(text); rule != "" && !strings.EqualFold(rule, "B3/S23") {
			r.captions.mentioned = row{line: n, text: rule}
		}
	}
}

// closeCaptions warns of words that may have been meant as more than a comment.
func (r *reader) closeCaptions() {
	if terse := r.captions.terse; terse.line > 0 {
		r.warn("line %d holds words, and is taken for a comment: %q", terse.line, clip(terse.text))
	}
	if rule := r.captions.mentioned; rule.line > 0 && !r.namesRule && !r.options.RuleGiven {
		r.warn("line %d speaks of %q, but the pattern is read as Life: "+
			"only a line such as !Rule: B36/S23, or %s, sets the rule",
			rule.line, clip(rule.text), r.option("Rule"))
	}
}

// failedFormula finds a field such as #REF!, #NAME? or #N/A, in any spreadsheet's language.
var failedFormula = regexp.MustCompile(
	`(?:^|[\t,;])"?(#[¡¿]?\p{Lu}[\p{Lu}\d/_]*[!?]|#N/[A-Z]|#NV)"?(?:$|[\t,;]| [01#])`)

// refuseFailedFormula keeps a row with a spreadsheet's error in it from passing for words.
func (r *reader) refuseFailedFormula(n int, line string) error {
	if r.file.Format == "rle" || !strings.ContainsAny(line, "!?/V") {
		return nil
	}
	if m := failedFormula.FindStringSubmatch(line); m != nil {
		return errorAt(n, "%q is a spreadsheet's error, not a cell: mend it there, and save the sheet again", clip(m[1]))
	}
	return nil
}
