// Orphan prints DIMACS that is unsatisfiable just if the pattern in an RLE file has no ancestor, whatever surrounds
// it. A variable is a cell in one generation, and each generation back is a cell larger on every side. A clause gives
// a cell of the pattern, or says what one 3x3 block makes of its middle. In LifeHistory, A is alive, B is dead and
// the rest is free. In other rules, comments that start "#C eden:free" hold a second RLE, whose live cells are free.
package main

import (
	"flag"
	"fmt"
	"math/bits"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// hensel has Hensel's letter for each way to place 1 to 4 neighbours, which it lists clockwise from a corner.
const hensel = `10000000c 01000000e 11000000a 10100000c 01000001e 00010001i 10010000k 00100010n 11000001a
	10100010c 01010001e 11100000i 01100001j 01010010k 10100001n 01100010q 10010001r 10010010y 11100001a 10101010c
	01010101e 10110001i 01010011j 11010010k 11100010n 01110010q 11010001r 10010011t 01100011w 10110010y 00110011z`
const side = `(0?(?:1-?[ce]*)?(?:2-?[aceikn]*)?(?:3-?[aceijknqry]*)?(?:4-?[aceijknqrtwyz]*)?` +
	`(?:5-?[aceijknqry]*)?(?:6-?[aceikn]*)?(?:7-?[ce]*)?8?)`
const rle = `(?m)^x = (\d{1,3}), y = (\d{1,3}), rule = B` + side + `/S` + side + `\r?\n((?:\d{0,3}\s*[bo.AB$]|\s)*)!`

// lives reports whether one side of a rule, such as "23" or "2-i34q", lists a ring of neighbours.
func lives(side string, ring uint8) bool {
	term := regexp.MustCompile(fmt.Sprint(bits.OnesCount8(ring), `(-?)([a-z]*)`)).FindStringSubmatch(side)
	if bits.OnesCount8(ring) > 4 {
		ring = ^ring // It has the letter of its negative.
	}
	for turn := 0; turn < 8 && term != nil && term[2] != ""; turn += 2 {
		for _, image := range []uint8{bits.RotateLeft8(ring, turn+1), bits.RotateLeft8(bits.Reverse8(ring), turn)} {
			if _, letter, found := strings.Cut(hensel, fmt.Sprintf("%08b", image)); found {
				return strings.Contains(term[2], letter[:1]) == (term[1] != "-")
			}
		}
	}
	return term != nil
}

// spell returns the letter that the runs of an RLE give each cell.
func spell(runs string) map[[2]int]string {
	letters, x, y := map[[2]int]string{}, 0, 0
	for _, run := range regexp.MustCompile(`(\d*)\s*([^\d\s])`).FindAllStringSubmatch(runs, -1) {
		length, _ := strconv.Atoi(run[1])
		for range max(length, 1) {
			if run[2] == "$" {
				x, y = 0, y+1
			} else {
				letters[[2]int{x, y}] = run[2]
				x++
			}
		}
	}
	return letters
}

func main() {
	back := flag.Int("generations", 1, "how far to go back")
	flag.Parse()
	text, _ := os.ReadFile(flag.Arg(0))
	file := regexp.MustCompile(rle).FindStringSubmatch(strings.ReplaceAll(string(text), "LifeHistory", "B3/S23"))
	if file == nil || flag.NArg() != 1 || *back < 1 || *back > 99 {
		fmt.Fprintln(os.Stderr, "want [-generations 1..99] and a readable RLE file, with a header as Golly writes it")
		os.Exit(2)
	}
	history := regexp.MustCompile(`(?m)^x = .* LifeHistory`).Match(text)
	width, _ := strconv.Atoi(file[1])
	height, _ := strconv.Atoi(file[2])
	letters := spell(file[5])
	for at := range letters {
		width, height = max(width, at[0]+1), max(height, at[1]+1)
	}
	free := spell(regexp.MustCompile(`(?m)^(?:#C eden:free(.*)|.*)`).ReplaceAllString(string(text), "$1"))
	sign := map[bool]int{true: 1, false: -1}
	cell := func(x, y, t int) int { return 1 + (t*(height+2**back)+y+*back)*(width+2**back) + x + *back }
	var clauses []string
	for i := range width * height {
		at := [2]int{i % width, i / width}
		alive := letters[at] == "o" || letters[at] == "A"
		if free[at] != "o" && (alive || letters[at] == "B" || !history) {
			clauses = append(clauses, fmt.Sprintln(sign[alive]*cell(at[0], at[1], 0), 0))
		}
	}
	for block := range 512 { // The lowest 8 bits are the ring, clockwise from a corner, and bit 8 is the middle.
		next := lives(file[3+block>>8], uint8(block)) // by the rule's B side, or its S side
		for t := range *back {
			for i := range (width + 2*t) * (height + 2*t) {
				x, y := i%(width+2*t)-t, i/(width+2*t)-t
				clause := ""
				for bit, d := range [][2]int{{-1, -1}, {0, -1}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1}, {-1, 0}, {0, 0}} {
					clause += strconv.Itoa(sign[block>>bit&1 == 0]*cell(x+d[0], y+d[1], t+1)) + " "
				}
				clauses = append(clauses, clause+fmt.Sprintln(sign[next]*cell(x, y, t), 0))
			}
		}
	}
	fmt.Printf("p cnf %d %d\n%s", cell(-*back, -*back, *back+1)-1, len(clauses), strings.Join(clauses, ""))
}
