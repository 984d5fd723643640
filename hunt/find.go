package hunt

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"eden/hunt/saved"
	"eden/internal/base/atomicfile"
	"eden/internal/base/quote"
	"eden/internal/checkpoint"
	"eden/life"
	"eden/preimage"
)

// A Find is a proved orphan that was the best in its time, and its measures.
type Find struct {
	saved.Find
	Size
	// Beats describes each published record that it beats.
	Beats []string `json:"beats"`
}

// A Size is the measures of a find.
type Size struct {
	// Width and Height are those of the least box that holds it.
	Width  int `json:"width"`
	Height int `json:"height"`
	// Defined counts the cells that are not free, and Live those of them that are alive.
	Defined int `json:"defined"`
	Live    int `json:"live"`
	// Cost is the measure that its hunt makes small.
	Cost int `json:"cost"`
}

func (s Size) String() string {
	return fmt.Sprintf("%dx%d, %d defined, %d live", s.Width, s.Height, s.Defined, s.Live)
}

// Density is the share of the defined cells that are alive.
func (s Size) Density() float64 { return float64(s.Live) / float64(max(s.Defined, 1)) }

// FileName returns a name for a find's RLE.
func (f Find) FileName() string {
	return fmt.Sprintf("orphan-%dx%d-%d-defined-%d-live.rle", f.Width, f.Height, f.Defined, f.Live)
}

// File returns one of the finds, ready to post under the given name.
func (s Status) File(f Find, name string) *life.File {
	rule, _ := life.ParseRule(s.Rule) // It was printed from a rule.
	title := preimage.OrphanName(max(s.Generations, 1))
	file := &life.File{Pattern: f.Pattern, Rule: rule, Name: title + ", " + f.String()}
	origin := fmt.Sprintf("Found by Eden in a hunt at %s, with seed %d, after %.0f core-seconds.",
		s.Name(), f.Seed, f.CoreSeconds)
	if f.Given {
		origin = "Eden did not find this: a hunt was given it to start from."
	}
	file.Comments = []string{origin}
	for _, record := range f.Beats {
		file.Comments = append(file.Comments, "It beats "+record+".")
	}
	file.Comments = append(file.Comments, "Check it with: "+s.CheckCommand(name))
	return file
}

// CheckCommand returns the command that confirms a find, given its file's name as a shell reads it.
func (s Status) CheckCommand(name string) string {
	if s.Generations > 1 {
		return fmt.Sprintf("eden check %s --generations %d", name, s.Generations)
	}
	return "eden check " + name
}

// saveRecord saves the best find if it beats a record, and returns where.
func (s Status) saveRecord(checkpointPath string) (string, error) {
	if len(s.Beats) == 0 || s.Finds[0].Given {
		return "", nil
	}
	// It is named after the checkpoint too, so that no hunt replaces another's.
	path := strings.TrimSuffix(checkpointPath, checkpoint.Extension) + "-" + s.Finds[0].FileName()
	file := s.File(s.Finds[0], quote.Shell(filepath.Base(path)))
	if err := atomicfile.Write(path, file.WriteRLE); err != nil {
		return "", err
	}
	return path, nil
}

// An Order ranks finds.
type Order string

// The orders.
const (
	BestFirst     Order = "" // by the hunt's own objective
	FewestDefined Order = "defined"
	FewestLive    Order = "live"
	LowestDensity Order = "density"
)

func (o Order) key(f Find) float64 {
	switch o {
	case FewestDefined:
		return float64(f.Defined)
	case FewestLive:
		return float64(f.Live)
	case LowestDensity:
		return f.Density()
	}
	return float64(f.Cost)
}

// A Query picks finds. The zero Query takes them all.
type Query struct {
	// Order is BestFirst by default.
	Order Order
	// A bound that is nil is no bound.
	MaxDefined, MaxLive, Limit *int
	MaxDensity                 *float64
}

// Pick returns the finds that a query picks, in its order.
func (s Status) Pick(q Query) []Find {
	finds := slices.DeleteFunc(slices.Clone(s.Finds), func(f Find) bool {
		return exceeds(f.Defined, q.MaxDefined) || exceeds(f.Live, q.MaxLive) || exceeds(f.Density(), q.MaxDensity)
	})
	slices.SortStableFunc(finds, func(a, b Find) int { return cmp.Compare(q.Order.key(a), q.Order.key(b)) })
	if exceeds(len(finds), q.Limit) {
		return finds[:max(*q.Limit, 0)]
	}
	return finds
}

func exceeds[T int | float64](value T, bound *T) bool { return bound != nil && value > *bound }
