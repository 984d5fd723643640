package main

import (
	"fmt"
	"math/rand/v2"
	"strings"

	"eden/life"
)

// A problem is a pattern to take back so many generations within a margin.
type problem struct {
	name         string
	target       *life.Pattern
	back, margin int
}

// A set is problems whose times are added up.
type set struct {
	name     string
	problems []problem
}

// sets returns those that the docs report, or others like them to tune on.
func sets(tuning bool) []set {
	words, seed := "EDEN CELL PAST SEED HALT FLIP SOUP IDEA FILE TALL UNIT SLIP", uint64(1312)
	if tuning {
		words, seed = "CAT HOT FLY SUN PIT LIT TIP ICY OIL FIT TILT LIPS", 1
	}
	all := []set{
		{"LIFE", []problem{{"LIFE, 3 back", word("LIFE"), 3, 0}, {"LIFE, 4 back", word("LIFE"), 4, 0}}},
		{name: "words"}, {name: "soups"}, {name: "raw"},
	}
	random := rand.New(rand.NewPCG(seed, 0))
	for i, text := range strings.Fields(words) {
		all[1].problems = append(all[1].problems, problem{text, word(text), 3, 0})
		all[2].problems = append(all[2].problems, problem{fmt.Sprint("soup ", i+1), agedSoup(random, 3), 3, 0})
		all[3].problems = append(all[3].problems, problem{fmt.Sprint("raw soup ", i+1), soup(random, 13, 12, 0.35), 3, 4})
	}
	return all
}

var letters = map[rune]string{
	'A': ".O. O.O OOO O.O O.O", 'C': "OOO O.. O.. O.. OOO", 'D': "OO. O.O O.O O.O OO.", 'E': "OOO O.. OO. O.. OOO",
	'F': "OOO O.. OO. O.. O..", 'H': "O.O O.O OOO O.O O.O", 'I': "O O O O O", 'L': "O.. O.. O.. O.. OOO",
	'N': "OO. O.O O.O O.O O.O", 'O': "OOO O.O O.O O.O OOO", 'P': "OOO O.O OOO O.. O..", 'S': "OOO O.. OOO ..O OOO",
	'T': "OOO .O. .O. .O. .O.", 'U': "O.O O.O O.O O.O OOO", 'Y': "O.O O.O .O. .O. .O.",
}

// word writes a text inside a dead ring, in the manner of Knuth's LIFE.
func word(text string) *life.Pattern {
	rows := make([]string, 5)
	for _, letter := range text {
		for y, row := range strings.Fields(letters[letter]) {
			rows[y] += "." + row
		}
	}
	p, err := life.FromRows(rows...)
	if err != nil {
		panic(err)
	}
	return p.Crop(0, -1, p.Width()+1, 7)
}

func soup(random *rand.Rand, width, height int, density float64) *life.Pattern {
	p := life.NewPattern(width, height)
	for i := range width * height {
		if random.Float64() < density {
			p.Set(i%width, i/width, life.Alive)
		}
	}
	return p
}

// agedSoup returns a soup that has run so many generations and not left a box of 13x12.
func agedSoup(random *rand.Rand, age int) *life.Pattern {
	for {
		p, fits := soup(random, 11, 10, 0.4).Pad(1), true
		for range age {
			wide := life.Conway.Step(p.Pad(1))
			p = wide.Crop(1, 1, p.Width(), p.Height())
			fits = fits && p.Live() == wide.Live()
		}
		if fits {
			return p
		}
	}
}
