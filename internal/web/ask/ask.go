// Package ask answers the questions of the web page, which docs/reference/page.md describes.
// Requests and answers are JSON, and the function Ask is all that a transport needs. Each answer is
// true by itself, so the page can stop at any time and keep the last. The package must build for
// WebAssembly.
package ask

import (
	"context"
	"encoding/json"
	"fmt"

	"eden/life"
)

// The limits of the page, which draws every cell. The commands take far more.
const (
	maxCells       = 256 * 256
	maxSide        = 1000
	maxGenerations = 50
	maxPad         = 50
)

// A Request is one thing that the page wants done. page/static/api.js mirrors it.
type Request struct {
	// Task is a key of tasks.
	Task string `json:"task"`
	// Rule may have a bounded grid. It is Life if empty.
	Rule string `json:"rule"`
	// Frames is the pattern to ask about or to save, or for a GIF all its generations.
	Frames []*life.Pattern `json:"frames"`
	// Generations is how far to go back or forward, at least 1.
	Generations int `json:"generations"`
	// Pad is the rings of dead cells to put around the pattern's box.
	Pad int `json:"pad"`

	// Text is the word to write.
	Text string `json:"text"`
	// Data is the file to read, and Reading says how.
	Data    []byte  `json:"data"`
	Reading Reading `json:"reading"`
}

// An Answer is all that is known so far. Each one is true by itself, since the page may
// stop the work at any time and keep the last. page/static/api.js mirrors it.
type Answer struct {
	// Done marks the last answer to a request.
	Done bool `json:"done,omitempty"`
	// Error says why the request failed. The answer before it still holds.
	Error string `json:"error,omitempty"`
	// Doing says what is going on, and Fraction how much of that is done, if it is known.
	Doing    string  `json:"doing,omitempty"`
	Fraction float64 `json:"fraction,omitempty"`

	// Headline is the result in a sentence, and Notes explain it.
	Headline string   `json:"headline,omitempty"`
	Notes    []string `json:"notes,omitempty"`
	Warnings []string `json:"warnings,omitempty"`

	// Frames is the pattern that was found, and then the generations that it evolves through.
	// All are of one size. Name says what the first is, and RLE spells it.
	Frames []*life.Pattern `json:"frames,omitempty"`
	Name   string          `json:"name,omitempty"`
	RLE    string          `json:"rle,omitempty"`
	Rule   string          `json:"rule,omitempty"`
	// Finite says that the first frame evolves so with nothing around it.
	Finite bool `json:"finite,omitempty"`
	// Changed lists the x and y of each cell in which the last frame differs from what was asked for.
	Changed [][2]int `json:"changed,omitempty"`

	// Data is a saved picture.
	Data     []byte    `json:"data,omitempty"`
	Examples []Example `json:"examples,omitempty"`
}

// A job is a request that is being answered.
type job struct {
	Request
	workers int
	// tell reports an answer that is not the last. It does not wait for the page.
	tell func(Answer)
}

var tasks = map[string]func(job, context.Context) (Answer, error){
	"examples": job.examples,
	"read":     job.read,
	"word":     job.word,
	"garden":   job.garden,
	"orphan":   job.orphan,
	"parents":  job.parents,
	"ancestor": job.ancestor,
	"nearest":  job.nearest,
	"play":     job.play,
	"png":      job.png,
	"gif":      job.gif,
}

// Ask does a Request, given as JSON, on so many threads. It sends Answers as JSON, one call
// at a time and none after it returns. The last is Done, whatever has gone wrong.
func Ask(ctx context.Context, request []byte, workers int, send func(answer []byte)) {
	out := &pacer{send: send}
	answer, err := do(ctx, request, job{workers: workers, tell: out.offer})
	if ctx.Err() != nil {
		err = ctx.Err() // What was cut short must not pass for a result.
	}
	if err != nil {
		answer = Answer{Error: err.Error()}
	}
	out.finish(answer)
}

func do(ctx context.Context, request []byte, j job) (Answer, error) {
	if err := json.Unmarshal(request, &j.Request); err != nil {
		return Answer{}, fmt.Errorf("the request is damaged: %w", err)
	}
	task, ok := tasks[j.Task]
	if !ok {
		return Answer{}, fmt.Errorf("there is no task %q", j.Task)
	}
	return task(j, ctx)
}
