package ask

import (
	"bytes"
	"context"
	"io/fs"
	"slices"
	"strings"

	"eden/life"
	"eden/results"
)

// An Example is a pattern that the page offers.
type Example struct {
	Group string `json:"group"`
	Name  string `json:"name"`
	RLE   string `json:"rle"`
}

const (
	firstSteps = "To start with"
	ourRecords = "Eden's records: the smallest that we know of"
	ourFinds   = "Eden's other finds"
)

var classics = []Example{
	{firstSteps, "A 10x10 Garden of Eden", "#N This Garden\n#O Hartman, Heule, Kwekkeboom and Noels\n" +
		"x = 10, y = 10, rule = B3/S23\n" +
		"bob3obo$2bobobo2bo$ob3o2b2o$bob5obo$o2bo2b4o$4o2bo2bo$ob5obo$b2o2b3obo$o2bobobo$2bob3obo!"},
	{firstSteps, "Glider", "#N The glider\n#O Richard K. Guy\nx = 5, y = 5, rule = B3/S23\n$2bo$3bo$b3o!"},
	{firstSteps, "Glider on a torus", "x = 3, y = 3, rule = B3/S23:T6,6\nbo$2bo$3o!"},
	{firstSteps, "A face", "x = 9, y = 9, rule = B3/S23\n$2b2ob2o$2b2ob2o3$bo5bo$2bo3bo$3b3o!"},
}

// records says what record a file in results holds.
var records = map[string]string{
	"live-10.rle":   "Fewest live cells",
	"defined-6.rle": "Narrowest at height 6",
}

func (job) examples(context.Context) (Answer, error) {
	names, err := fs.Glob(results.Patterns(), "*.rle")
	if err != nil {
		return Answer{}, err
	}
	var best, others []Example
	for _, name := range names {
		if strings.HasPrefix(name, "parent-of-") {
			continue
		}
		rle, err := fs.ReadFile(results.Patterns(), name)
		if err != nil {
			return Answer{}, err
		}
		file, err := life.Read(bytes.NewReader(rle), life.ReadOptions{})
		if err != nil {
			return Answer{}, err
		}
		if record, ok := records[name]; ok {
			best = append(best, Example{ourRecords, record + ": " + file.Name, string(rle)})
		} else {
			others = append(others, Example{ourFinds, file.Name, string(rle)})
		}
	}
	return Answer{Examples: slices.Concat(classics, best, others)}, nil
}
