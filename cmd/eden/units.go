package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/dustin/go-humanize"
)

// This file writes numbers, times and outside text for people to read.

// span writes a time in the largest unit that suits it.
func span(seconds float64) string {
	const minute, hour, day, year = 60, 3600, 86400, 365.25 * 86400
	switch {
	case seconds < 10:
		return fmt.Sprintf("%.1f s", seconds)
	case seconds < 2*minute:
		return fmt.Sprintf("%.0f s", seconds)
	case seconds < 2*hour:
		return fmt.Sprintf("%.0f minutes", seconds/minute)
	case seconds < 2*day:
		return fmt.Sprintf("%.1f hours", seconds/hour)
	case seconds < 2*year:
		return fmt.Sprintf("%.0f days", seconds/day)
	case seconds < 1e6*year:
		return humanize.Comma(int64(seconds/year)) + " years"
	}
	return fmt.Sprintf("%.2g years", seconds/year)
}

// grouped puts commas in a count.
func grouped(count any) string {
	digits := fmt.Sprint(count)
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	return digits
}

// counted writes "1 class" or "2 classes".
func counted[N int | uint64](n N, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return grouped(n) + " " + many
}

// percent rounds down, so that 100% means all. Early on it shows more digits, so that
// a search of months is seen to move.
func percent(fraction float64) string {
	digits := 1
	if fraction > 0 && fraction < 0.01 {
		digits = min(-int(math.Floor(math.Log10(fraction))), 8)
	}
	return fmt.Sprintf("%.*f%%", digits, math.Floor(fraction*math.Pow10(digits+2))/math.Pow10(digits))
}

func stateRate(perSecond float64) string { return humanize.SIWithDigits(perSecond, 1, "states/s") }

// printable quotes text from outside if it could act on a terminal.
func printable(text string) string {
	if strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}
