package format

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strings"
)

// An answer is what Eden prints under --json, as far as it holds patterns.
type answer struct {
	Rule, Name, Author           string
	Pattern, Predecessor, Orphan json.RawMessage
	Results, Orphans             []struct{ Orphan json.RawMessage }
	Parents                      []json.RawMessage
}

func isJSON(text string) bool {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "{") {
		return strings.Contains(text, `"`)
	}
	return strings.HasPrefix(text, "[") && json.Valid([]byte(text))
}

// json reads Eden's JSON, or a bare array: of rows, or of pairs of coordinates.
func (r *reader) json(text string) (*Box, error) {
	rows := json.RawMessage(text)
	if strings.HasPrefix(strings.TrimSpace(text), "{") {
		var err error
		if rows, err = r.answerRows(text); err != nil {
			return nil, err
		}
	}
	var items []json.RawMessage
	if bytes.Count(rows, []byte(",")) > maxGridLines {
		return nil, fmt.Errorf("the JSON is too long: the limit is %d items", maxGridLines)
	} else if err := json.Unmarshal(rows, &items); err != nil {
		return nil, fmt.Errorf("want a JSON array of rows: %w", err)
	}
	var grid strings.Builder
	for i, item := range items {
		var line string
		if json.Unmarshal(item, &line) != nil {
			line = strings.Join(strings.Fields(string(item)), "")
		}
		if line == "" || strings.Contains(line, "\n") || item[0] != '"' && item[0] != '[' {
			return nil, fmt.Errorf("item %d of the JSON array is not a row: want a string of cells, or an array of 0 and 1", i+1)
		}
		grid.WriteString(line + "\n")
	}
	return r.jsonGrid(grid.String())
}

// jsonGrid reads the array's items, now one to a line.
func (r *reader) jsonGrid(grid string) (box *Box, err error) {
	defer func() { r.file.Format = "json" }()
	r.file.Format, err = r.detect(grid)
	if err == nil {
		r.options.Format = ""
		box, err = r.parse(grid)
	}
	if err != nil {
		return nil, fmt.Errorf("in the JSON array, with an item to a line: %w", err)
	}
	return box, nil
}

// answerRows takes down an answer's rule, and returns its first pattern.
func (r *reader) answerRows(text string) (json.RawMessage, error) {
	var a answer
	in := json.NewDecoder(strings.NewReader(text))
	if err := in.Decode(&a); err != nil {
		return nil, fmt.Errorf("this is not JSON as Eden prints it: %w", err)
	}
	all := append([]json.RawMessage{a.Pattern, a.Predecessor, a.Orphan}, a.Parents...)
	for _, result := range append(a.Results, a.Orphans...) {
		all = append(all, result.Orphan)
	}
	var found []json.RawMessage
	for _, rows := range all {
		if bytes.HasPrefix(rows, []byte("[")) {
			found = append(found, rows)
		}
	}
	if len(found) == 0 {
		return nil, errors.New("the JSON holds no pattern, predecessor or orphan")
	}
	if len(found) > 1 || in.More() {
		r.warn("the JSON holds a second pattern, and only the first is read")
	}
	r.file.Name, r.file.Author = Printable(a.Name), Printable(a.Author)
	if a.Rule == "" {
		return found[0], nil
	}
	return found[0], r.setRule(0, a.Rule)
}
