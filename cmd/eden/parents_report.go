package main

import (
	"bytes"
	"fmt"
	"io"
	"math/big"
	"strings"

	"eden/life"
	"eden/preimage"
)

// parentsAnswer is the JSON of parents, but for the list.
type parentsAnswer struct {
	question
	Count       *string       `json:"count"`
	Forced      *life.Pattern `json:"forced"`
	ForcedSoFar *life.Pattern `json:"forced_so_far,omitempty"`
	SelfForcing *bool         `json:"self_forcing,omitempty"`
	Complete    bool          `json:"complete"`
}

// A parentsReport prints each answer as it comes. In JSON the list comes first, so
// that it streams too, and end adds the rest.
type parentsReport struct {
	parentsAnswer
	w      io.Writer
	asJSON bool
	listed int
}

func newParentsReport(w io.Writer, asJSON bool, q question) *parentsReport {
	return &parentsReport{parentsAnswer: parentsAnswer{question: q}, w: w, asJSON: asJSON}
}

// say prints a line of text, and a pattern unless that is nil.
func (r *parentsReport) say(p *life.Pattern, format string, args ...any) {
	if r.asJSON {
		return
	}
	fmt.Fprintf(r.w, format+"\n", args...)
	if p != nil {
		drawPattern(r.w, r.Rule, p)
	}
}

// noun names one of the patterns that are asked about.
func (r *parentsReport) noun() string {
	if name := preimage.Relative(r.Generations); !strings.Contains(name, " ") {
		return name
	}
	return "ancestor"
}

func (r *parentsReport) some() {
	r.Verdict = preimage.HasPredecessor.String()
	r.say(nil, "In %s, %s %s.", r.Rule, r.box(), preimage.Depth{Has: r.Generations})
}

func (r *parentsReport) uncountable(refusal error, log io.Writer, asked bool) {
	if !r.asJSON {
		log = r.w
	}
	fmt.Fprintf(log, "No count: it is %v.\n", refusal)
	if !asked {
		fmt.Fprintln(log, "--limit N still lists them, and --forced finds the cells that they share.")
	}
}

func (r *parentsReport) counted(count *big.Int) {
	r.Count, r.Verdict = new(count.String()), preimage.HasPredecessor.String()
	if count.Sign() == 0 {
		r.Verdict = preimage.Garden.String()
	}
	noun := r.noun()
	if *r.Count != "1" {
		noun += "s"
	}
	if r.noun() == "ancestor" {
		noun += fmt.Sprintf(" %d generations back", r.Generations)
	}
	r.say(nil, "In %s, %s has %s %s.", r.Rule, r.box(), *r.Count, noun)
}

// parent adds to the list, and reports whether anyone is still reading.
func (r *parentsReport) parent(p *life.Pattern) bool {
	r.Verdict = preimage.HasPredecessor.String()
	r.listed++
	if r.asJSON {
		before := ","
		if r.listed == 1 {
			before = `{"parents":[`
		}
		rows, _ := p.MarshalJSON() // Strings always marshal.
		fmt.Fprintf(r.w, "%s%s", before, rows)
	}
	r.say(p, "\n%s %d, %d live:", r.noun(), r.listed, p.Live())
	return lost(r.w) == nil
}

func (r *parentsReport) forced(f preimage.Forced) {
	r.Verdict = preimage.HasPredecessor.String()
	p := f.Pattern
	census := fmt.Sprintf("Every %s has these %d of its %d cells, %d of them live",
		r.noun(), p.Defined(), p.Width()*p.Height(), p.Live())
	if f.Undecided > 0 {
		r.ForcedSoFar = p
		r.say(p, "\nunknown: stopped with %s undecided. %s, and perhaps more:", plural(f.Undecided, "cell"), census)
	} else {
		r.Forced = p
		r.say(p, "\n%s:", census)
	}
	r.SelfForcing = f.SelfForcing
	if f.SelfForcing != nil && *f.SelfForcing {
		r.say(nil, "It is self-forcing: every %s has the pattern's own defined cells.", r.noun())
	} else if f.SelfForcing != nil {
		r.say(nil, "It is not self-forcing: some %s differs from it in a defined cell.", r.noun())
	}
}

func (r *parentsReport) stopped(before string) error {
	r.say(nil, "unknown: stopped before %s.", before)
	return errUndecided
}

func (r *parentsReport) end() {
	if !r.asJSON {
		return
	}
	if r.listed == 0 {
		fmt.Fprint(r.w, `{"parents":[`)
	}
	var rest bytes.Buffer
	_ = printJSON(&rest, r.parentsAnswer) // It holds only what always marshals.
	fmt.Fprintf(r.w, "],%s", rest.Bytes()[len("{"):])
}
