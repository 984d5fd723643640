package ask

import (
	"fmt"

	"github.com/dustin/go-humanize"

	"eden/life"
)

// saying gives an answer its words.
func (a Answer) saying(headline string, notes ...string) Answer {
	a.Headline = headline
	a.Notes = notes
	return a
}

// while marks an answer as the best so far, with work still going on.
func (a Answer) while(doing string, done, all uint64) Answer {
	a.Doing = doing
	if all > 0 {
		a.Fraction = float64(done) / float64(all)
	}
	return a
}

func commas(n int) string { return humanize.Comma(int64(n)) }

func plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return commas(n) + " " + noun + "s"
}

// inSteps goes after "evolves into it". One generation goes without saying.
func inSteps(generations int) string {
	if generations == 1 {
		return ""
	}
	return " in " + plural(generations, "generation")
}

// census describes a pattern as "5x4, 7 live, 3 free".
func census(p *life.Pattern) string {
	text := fmt.Sprintf("%dx%d, %s live", p.Width(), p.Height(), commas(p.Live()))
	if free := p.Width()*p.Height() - p.Defined(); free > 0 {
		text += fmt.Sprintf(", %s free", commas(free))
	}
	return text
}
