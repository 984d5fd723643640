package life

import (
	"fmt"
	"math/bits"
	"regexp"
	"strings"
	"unicode"
)

// This file is Alan Hensel's notation. Up to rotation and reflection, the live
// neighbours of a cell lie in one of 51 arrangements, each named by their count and
// a letter. A count stands for all its arrangements, "2ak" for two of them, and
// "2-ak" for the other four.

// letters are those of each count. The one arrangement of 0, and of 8, has none.
var letters = [9]string{"", "ce", "aceikn", "aceijknqry", "aceijknqrtwyz", "aceijknqry", "aceikn", "ce", ""}

// drawings show the arrangements of 1 to 4 neighbours, in the order of their letters.
// Those of 7, 6 and 5 are the negatives of those of 1, 2 and 3.
var drawings = [5][4]string{
	1: {
		"1c  1e ",
		"O.. .O.",
		"... ...",
		"... ...",
	},
	2: {
		"2a  2c  2e  2i  2k  2n ",
		"OO. O.O .O. ... O.. ..O",
		"... ... O.. O.O ..O ...",
		"... ... ... ... ... O..",
	},
	3: {
		"3a  3c  3e  3i  3j  3k  3n  3q  3r  3y ",
		"OO. O.O .O. OOO .OO .O. O.O .OO O.. O..",
		"O.. ... O.O ... O.. ..O O.. ... O.O ..O",
		"... O.. ... ... ... O.. ... O.. ... O..",
	},
	4: {
		"4a  4c  4e  4i  4j  4k  4n  4q  4r  4t  4w  4y  4z ",
		"OOO O.O .O. O.O .O. OO. OOO .OO OO. O.. .OO O.O ..O",
		"O.. ... O.O O.O O.O ..O ... ..O O.O O.O O.. ..O O.O",
		"... O.O .O. ... O.. O.. O.. O.. ... O.. O.. O.. O..",
	},
}

// Arrangements are numbered by count, and then by letter.
var (
	firstArrangement = [10]int{0, 1, 3, 9, 19, 32, 42, 48, 50, 51} // of each count
	arrangementOf    = numberArrangements()                        // by a block with a dead middle
)

func numberArrangements() (numbers [512]uint8) {
	const full = 0o777 &^ middle
	numbers[full] = uint8(firstArrangement[8])
	for count, drawing := range drawings {
		for i := range len(letters[count]) {
			for turn := range 8 {
				ring := drawnRing(drawing[1:], 4*i, turn)
				numbers[ring] = uint8(firstArrangement[count] + i)
				if count < 4 {
					numbers[full^ring] = uint8(firstArrangement[8-count] + i)
				}
			}
		}
	}
	return numbers
}

// drawnRing reads the block at a column of three rows, in one of its 8 orientations.
func drawnRing(rows []string, column, turn int) (ring int) {
	for cell := range 9 {
		x, y := cell%3, cell/3
		if turn&1 != 0 {
			x = 2 - x
		}
		if turn&2 != 0 {
			y = 2 - y
		}
		if turn&4 != 0 {
			x, y = y, x
		}
		if rows[y][column+x] == 'O' {
			ring |= 1 << cell
		}
	}
	return ring
}

// allOf has a bit for each arrangement of a count, the first lowest.
func allOf(count int) uint64 { return 1<<(firstArrangement[count+1]-firstArrangement[count]) - 1 }

// conditions matches either side of a rule's slash. The letters b and s part the sides.
const conditions = `((?:[0-9]-?[ac-rt-z]*)*)`

var condition = regexp.MustCompile(`([0-9])(-?)([a-z]*)`)

// parseConditions reads one side of a rule, in lower case. It returns the counts at
// which every arrangement gives life, and the other arrangements that do.
func parseConditions(text string) (counts uint16, some uint64, err error) {
	seen, lettered := [10]bool{}, strings.ContainsFunc(text, unicode.IsLetter)
	for _, m := range condition.FindAllStringSubmatch(text, -1) {
		count, except := int(m[1][0]-'0'), m[2] != ""
		if count == 9 {
			return 0, 0, fmt.Errorf("counts %d neighbours, but a cell has only 8", count)
		}
		if seen[count] && lettered { // Programs disagree on what 2a2 means.
			return 0, 0, fmt.Errorf("has the count %d twice in %s: give it once, with all its letters", count, text)
		}
		seen[count] = true
		if except && m[3] == "" { // S2-3 may be meant as a range.
			return 0, 0, fmt.Errorf("has a minus sign after %d, and no letters to leave out", count)
		}
		chosen, err := parseLetters(count, m[3])
		if err != nil {
			return 0, 0, err
		}
		if except || chosen == 0 {
			chosen ^= allOf(count)
		}
		if chosen == allOf(count) {
			counts |= 1 << count
		} else {
			some |= chosen << firstArrangement[count]
		}
	}
	return counts, some, nil
}

func parseLetters(count int, text string) (chosen uint64, err error) {
	for _, letter := range text {
		i := strings.IndexRune(letters[count], letter)
		if letters[count] == "" {
			return 0, fmt.Errorf("has %d%c, but in Hensel's notation %[1]d takes no letter", count, letter)
		} else if i < 0 {
			return 0, fmt.Errorf("has %d%c, but in Hensel's notation the letters of %[1]d are %[3]s",
				count, letter, letters[count])
		}
		chosen |= 1 << i
	}
	return chosen, nil
}

// formatConditions writes one side of a rule as Golly does: letters in alphabetical
// order, and a minus sign only where that is shorter.
func formatConditions(counts uint16, some uint64) string {
	var text []byte
	for count := range 9 {
		chosen := some >> firstArrangement[count] & allOf(count)
		if counts>>count&1 != 0 {
			text = append(text, byte('0'+count))
		} else if chosen != 0 {
			text = append(text, byte('0'+count))
			if others := chosen ^ allOf(count); 1+bits.OnesCount64(others) < bits.OnesCount64(chosen) {
				text, chosen = append(text, '-'), others
			}
			for ; chosen != 0; chosen &= chosen - 1 {
				text = append(text, letters[count][bits.TrailingZeros64(chosen)])
			}
		}
	}
	return string(text)
}
