package book

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"

	"eden/results"
)

// A Result is a row of the table. It says that a box is empty, or that it holds an orphan.
type Result struct {
	Empty bool
	// Width is the longer side. Zero stands for any.
	Width, Height int
	By            string
	// Generations is how far back the orphan has no ancestor.
	Generations int
	// Defined and Live count the orphan's cells. They are 0 unless they are a record.
	Defined, Live int
}

// Ours reports whether the result is Eden's own.
func (r Result) Ours() bool { return r.By == "Eden" }

// Settles reports whether the result implies its verdict for a box, either way round.
func (r Result) Settles(width, height int) bool {
	long, short := max(width, height), min(width, height)
	if r.Empty {
		return short <= r.Height && (r.Width == 0 || long <= r.Width)
	}
	return short >= r.Height && long >= r.Width
}

// table is built into the program and read by a test, so a fault in it is a bug.
var table = sync.OnceValue(func() []Result {
	rows, err := parse(results.Boxes())
	if err != nil {
		panic("results/boxes.tsv: " + err.Error())
	}
	return rows
})

func parse(text string) (rows []Result, _ error) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comma = '\t'
	reader.Comment = '#'
	reader.FieldsPerRecord = 7
	lines, err := reader.ReadAll()
	if err != nil {
		return nil, err
	}
	for _, line := range lines[1:] {
		if line[0] != "empty" && line[0] != "orphan" {
			return nil, fmt.Errorf("the verdict of %q is neither empty nor orphan", line)
		}
		r := Result{Empty: line[0] == "empty", By: line[3]}
		for column, number := range map[int]*int{1: &r.Width, 2: &r.Height, 4: &r.Generations, 5: &r.Defined, 6: &r.Live} {
			if line[column] == "-" {
				continue
			}
			if *number, err = strconv.Atoi(line[column]); err != nil {
				return nil, err
			}
		}
		rows = append(rows, r)
	}
	return rows, nil
}

// published returns the orphans of others that have no ancestor so many generations back.
func published(generations int) []Result {
	return slices.DeleteFunc(slices.Clone(table()), func(r Result) bool {
		return r.Empty || r.Ours() || r.Generations != generations
	})
}

// Boxes returns the results about Gardens of Eden, the earliest first. It leaves out an
// orphan if others have published one that fits in a smaller box.
func Boxes() []Result {
	return slices.DeleteFunc(slices.Clone(table()), func(r Result) bool {
		fitsInside := func(other Result) bool { return other != r && other.Settles(r.Width, r.Height) }
		return r.Generations != 1 || !r.Empty && slices.ContainsFunc(published(1), fitsInside)
	})
}
