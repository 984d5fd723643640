// Package engine is the table of the engines, which are the methods that can decide a tile. The
// rest of Eden reaches an engine only through this package. A new engine is a folder here and a row
// in the table.
package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"eden/internal/base/blame"
	"eden/internal/search/engine/cover"
	"eden/internal/search/engine/incremental"
	"eden/internal/search/engine/meter"
	"eden/internal/search/engine/seam"
	"eden/internal/search/engine/sieve"
	"eden/internal/search/plan"
)

// An Engine is a way to decide the states of a tile.
type Engine interface {
	// Name is what users and checkpoints call it.
	Name() string
	// Layout says how it wants a new job cut into tiles.
	Layout(plan.Job) (*plan.Plan, error)
	// Takes says why it cannot scan a plan, which another release may have laid out.
	Takes(*plan.Plan) error
	// Suits reports whether it is faster on a plan than the engines after it in
	// the table. It depends on nothing but the plan, so that all shards agree.
	Suits(context.Context, *plan.Plan) (bool, error)
	// NewScan readies one thread for the tiles of a plan that it takes.
	NewScan(*plan.Plan, *seam.Kernel, *meter.Meter) plan.Scan
	// SelfTest is a question with a known answer, which runs the code that a plan will.
	SelfTest(*plan.Plan) plan.SelfTest
}

// table lists the engines, in the order in which Auto tries them.
var table = []Engine{cover.Engine{}, sieve.Engine{}, incremental.Engine{}}

// Auto asks for the engine that suits a job.
const Auto = "auto"

// Names lists Auto, and then the engines from the plainest on.
func Names() []string {
	names := []string{Auto}
	for _, e := range slices.Backward(table) {
		names = append(names, e.Name())
	}
	return names
}

// ParseName reads an engine's name, or Auto, which an empty one means too.
func ParseName(text string) (string, error) {
	names := Names()
	if name := strings.ToLower(cmp.Or(text, Auto)); slices.Contains(names, name) {
		return name, nil
	}
	return "", fmt.Errorf("unknown engine %q: want %s or %s",
		text, strings.Join(names[:len(names)-1], ", "), names[len(names)-1])
}

func named(name string) (Engine, error) {
	if i := slices.IndexFunc(table, func(e Engine) bool { return e.Name() == name }); i >= 0 {
		return table[i], nil
	}
	return nil, fmt.Errorf("unknown engine %q", name)
}

// For returns the engine of a plan, unless that cannot scan it.
func For(p *plan.Plan) (Engine, error) {
	e, err := named(p.Engine)
	if err != nil {
		return nil, err
	}
	return e, e.Takes(p)
}

// Layout lays out a new job for the named engine, or for Auto's choice. Its
// error is ctx's, or matches jobs.ErrBadJob.
func Layout(ctx context.Context, job plan.Job, name string) (*plan.Plan, error) {
	name, err := ParseName(name)
	if err = cmp.Or(err, job.Template.Has(job.Group)); err != nil {
		return nil, blame.Job(err)
	}
	for _, e := range table {
		if name != Auto && name != e.Name() {
			continue
		}
		var p *plan.Plan
		if p, err = layout(e, job); err != nil {
			continue
		} else if name != Auto {
			return p, nil
		}
		if suits, err := e.Suits(ctx, p); suits || err != nil {
			return p, err
		}
	}
	return nil, blame.Job(err)
}

func layout(e Engine, job plan.Job) (*plan.Plan, error) {
	p, err := e.Layout(job)
	if err != nil {
		return nil, err
	}
	return p, e.Takes(p)
}

// Fallback explains why a job is left to the last engine of the table, if that
// is the one that it has and the one before refuses it.
func Fallback(job plan.Job, name string) string {
	if name != table[len(table)-1].Name() {
		return ""
	}
	_, err := layout(table[len(table)-2], job)
	if err == nil || errors.Is(err, plan.ErrOutOfReach) {
		return ""
	}
	why := err.Error()
	return strings.ToUpper(why[:1]) + why[1:] + ", so this one falls back to the solver, which is far slower."
}
