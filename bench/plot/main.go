// Command plot draws the table of bench/search.sh, from stdin, as an SVG.
package main

import (
	"bufio"
	"fmt"
	"html"
	"log"
	"math"
	"os"
	"strconv"
	"strings"
)

const (
	width, left, right = 720, 100, 70
	top, rowHeight     = 44, 30
	// The axis is logarithmic, from 10^least to 10^most seconds.
	least, most = -1.0, 6.5
	miniSat     = "#b45309"
	eden        = "#15803d"
)

func x(seconds float64) float64 {
	return left + (math.Log10(seconds)-least)/(most-least)*(width-left-right)
}

func main() {
	var rows [][]string
	for lines := bufio.NewScanner(os.Stdin); lines.Scan(); {
		rows = append(rows, strings.Split(lines.Text(), "\t"))
	}
	if len(rows) < 2 {
		log.Fatal("want the table of bench/search.sh on stdin")
	}
	bottom := top + rowHeight*(len(rows)-1)
	fmt.Printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" `+
		`font-family="sans-serif" font-size="13" fill="#222">`+"\n", width, bottom+32)
	fmt.Println(`<rect width="100%" height="100%" fill="#fff"/>`)
	fmt.Printf(`<text x="%d" y="24">Time for a whole box on one core: `+
		`<tspan fill="%s">● Eden</tspan> <tspan fill="%s">■ MiniSat, the method of 2013</tspan></text>`+"\n",
		left, eden, miniSat)
	for _, tick := range []struct {
		seconds float64
		name    string
	}{{1, "1 second"}, {60, "1 minute"}, {3600, "1 hour"}, {86400, "1 day"}, {30 * 86400, "30 days"}} {
		fmt.Printf(`<path d="M%.0f %dV%d" stroke="#ddd"/><text x="%.0[1]f" y="%[4]d" text-anchor="middle">%s</text>`+"\n",
			x(tick.seconds), top, bottom, bottom+18, tick.name)
	}
	for i, row := range rows[1:] {
		slow, slowErr := strconv.ParseFloat(row[1], 64)
		fast, fastErr := strconv.ParseFloat(row[2], 64)
		if slowErr != nil || fastErr != nil {
			log.Fatalf("row %d has no times", i+1)
		}
		y := top + rowHeight*i + rowHeight/2
		fmt.Printf(`<text x="%d" y="%d" text-anchor="end">%s</text>`, left-10, y+4, html.EscapeString(row[0]))
		fmt.Printf(`<path d="M%.0f %dH%.0f" stroke="#999" stroke-width="2"/>`, x(fast), y, x(slow))
		fmt.Printf(`<circle cx="%.0f" cy="%d" r="6" fill="%s"/><rect x="%.0f" y="%d" width="10" height="10" fill="%s"/>`,
			x(fast), y, eden, x(slow)-5, y-5, miniSat)
		fmt.Printf(`<text x="%d" y="%d" text-anchor="end">%.0f×</text>`+"\n", width-12, y+4, slow/fast)
	}
	fmt.Println("</svg>")
}
