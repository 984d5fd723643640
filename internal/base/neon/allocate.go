package neon

import (
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// virtual matches what stands for a register's number until allocate has chosen it.
var virtual = regexp.MustCompile(`\{[rv]\d+\}`)

// usable lists the general registers and the vector ones. Of the former, the linker may
// use 16 and 17, macOS and Windows keep 18, and Go keeps those from 26 on.
var usable = map[byte][]int{
	'r': {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19, 20, 21, 22, 23, 24, 25},
	'v': {
		0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15,
		16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31,
	},
}

// An interval is the lines over which a register holds its value.
type interval struct {
	name        string
	first, last int
	number      int
}

// intervals lists the registers as they appear. One that enters a loop lives to its end.
func intervals(lines []string) (all []*interval) {
	byName, labels := map[string]*interval{}, map[string]int{}
	for i, line := range lines {
		for _, name := range virtual.FindAllString(line, -1) {
			if byName[name] == nil {
				byName[name] = &interval{name: name, first: i}
				all = append(all, byName[name])
			}
			byName[name].last = i
		}
		if label, ok := strings.CutSuffix(line, ":"); ok {
			labels[label] = i
		} else if top, back := labels[line[strings.LastIndex(line, " ")+1:]]; back {
			for _, r := range all {
				if r.first < top && top < r.last {
					r.last = i
				}
			}
		}
	}
	return all
}

// allocate numbers the registers by linear scan. It never spills.
func allocate(lines []string) ([]string, error) {
	var live []*interval
	numbers := map[string]string{}
	for _, r := range intervals(lines) {
		live = slices.DeleteFunc(live, func(other *interval) bool { return other.last < r.first })
		kind := r.name[1]
		free := slices.IndexFunc(usable[kind], func(number int) bool {
			return !slices.ContainsFunc(live, func(other *interval) bool {
				return other.name[1] == kind && other.number == number
			})
		})
		if free < 0 {
			return nil, errors.New("no register is left for " + lines[r.first])
		}
		r.number = usable[kind][free]
		live, numbers[r.name] = append(live, r), strconv.Itoa(r.number)
	}
	out := make([]string, len(lines))
	for i, line := range lines {
		out[i] = virtual.ReplaceAllStringFunc(line, func(name string) string { return numbers[name] })
	}
	return out, nil
}
