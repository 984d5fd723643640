package ask

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"eden/internal/lettering"
	"eden/life"
)

// This file holds the tasks that make a pattern, and those that save one.

// Reading holds the page's reading options. They are those of life.ReadOptions.
type Reading struct {
	Format        string `json:"format"`
	HistoryOrphan bool   `json:"history_orphan"`
	Row           int    `json:"row"`
	Columns       string `json:"columns"`
	Threshold     int    `json:"threshold"`
	CellSize      int    `json:"cell_size"`
	Invert        bool   `json:"invert"`
	// KeepRule puts the request's rule in place of the file's.
	KeepRule bool `json:"keep_rule"`
}

// optionLabels are the labels of the reading options in index.html.
var optionLabels = map[string]string{
	"Format": "Format", "HistoryOrphan": "Published orphan", "Row": "Row", "Columns": "Columns",
	"Threshold": "Grey level", "CellSize": "Pixels to a cell", "Invert": "Light is alive", "Rule": "Keep my rule",
}

// NameOption words the reader's advice by the page's labels.
func (Reading) NameOption(field, value string) string {
	if value != "" {
		value = ": " + value
	}
	return "the reading option “" + optionLabels[field] + value + "”"
}

// read answers with a file's pattern. The answer has no Rule if the file names none.
func (j job) read(context.Context) (Answer, error) {
	r := j.Reading
	options := life.ReadOptions{
		Bounded: true, Namer: r, Format: r.Format, HistoryOrphan: r.HistoryOrphan,
		Row: r.Row, Columns: r.Columns, Threshold: r.Threshold, CellSize: r.CellSize, Invert: r.Invert,
	}
	if r.KeepRule {
		mine, err := j.file()
		if err != nil {
			return Answer{}, err
		}
		options.Rule = &mine.Rule
		options.Grid = mine.Grid
	}
	file, err := life.Read(bytes.NewReader(j.Data), options)
	if err != nil {
		return Answer{}, err
	}
	b, err := place(*file)
	if err != nil {
		return Answer{}, err
	}
	if b.Pattern.Width()*b.Pattern.Height() == 0 {
		return Answer{}, errors.New("the pattern has no cells")
	}
	answer := Answer{Frames: []*life.Pattern{b.Pattern}, Warnings: file.Warnings}
	rule := ". It names no rule, so yours stays"
	if file.NamesRule || r.KeepRule {
		answer.Rule = b.RuleAndGrid()
		rule = ", rule " + answer.Rule
	}
	answer.Headline = fmt.Sprintf("Read as %s: %s%s.", file.Format, census(b.Pattern), rule)
	if file.Author != "" {
		answer.Notes = []string{cmp.Or(file.Name, "It") + " is by " + strings.TrimSuffix(file.Author, ".") + "."}
	}
	return answer, nil
}

func (j job) word(context.Context) (Answer, error) {
	word, err := lettering.Write(j.Text)
	if err != nil {
		return Answer{}, err
	}
	return Answer{Frames: []*life.Pattern{word}, Headline: "Wrote the word: " + census(word) + "."}, nil
}

// play runs a pattern forward on the empty plane, or on its board.
func (j job) play(context.Context) (Answer, error) {
	b, err := j.board()
	if err != nil {
		return Answer{}, err
	}
	start := b.Pattern
	if b.edge == life.NoEdge {
		if b.Rule.Cell(0) {
			return Answer{}, errors.New("a rule with B0 fills the empty plane: give it a bounded grid")
		}
		start = start.Pad(j.Generations) // Nothing grows faster than a cell a generation.
	}
	frames := []*life.Pattern{start}
	for t := range j.Generations {
		frames = append(frames, b.Rule.StepOn(b.edge, frames[t]))
	}
	if b.edge == life.NoEdge {
		frames = tighten(frames, j.Generations)
	}
	headline := "This is how it evolves in " + plural(j.Generations, "generation") + "."
	return b.history("Pattern", frames).saying(headline), nil
}

// tighten takes up to so many rings off all frames, as long as they are empty in all.
func tighten(frames []*life.Pattern, rings int) []*life.Pattern {
	for range rings {
		var smaller []*life.Pattern
		for _, p := range frames {
			inner := p.Crop(1, 1, p.Width()-2, p.Height()-2)
			if inner.Live() < p.Live() {
				return frames
			}
			smaller = append(smaller, inner)
		}
		frames = smaller
	}
	return frames
}

func (j job) png(context.Context) (Answer, error) {
	file, err := j.file()
	if err != nil {
		return Answer{}, err
	}
	var picture bytes.Buffer
	err = file.WritePNG(&picture)
	return Answer{Data: picture.Bytes()}, err
}

func (j job) gif(context.Context) (Answer, error) {
	if len(j.Frames) > maxGenerations+1 {
		return Answer{}, fmt.Errorf("a GIF may have up to %d frames", maxGenerations+1)
	}
	var picture bytes.Buffer
	err := life.WriteGIF(&picture, j.Frames)
	return Answer{Data: picture.Bytes()}, err
}
