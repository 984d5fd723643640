// Package plan fixes how a job's states are laid out: which cell has which
// bit, how many bits vary within a tile, and how finished tiles are weighed.
// Everything that takes part in a job, on any machine and in any release, works
// from the same Plan, so a checkpoint stores it whole.
package plan

import (
	"errors"
	"fmt"
	"strings"

	"eden/life"
	"eden/symmetry"
)

// The limits of a plan.
const (
	maxIndexBits  = 62 // so that tile numbers fit SQLite's integers
	maxBitmapBits = 22 // any tile but a product is a bitmap, and may be all Gardens
)

// ErrOutOfReach is the error of a job that has too many tiles.
var ErrOutOfReach = errors.New("the job is out of reach")

// These engine names have a meaning in the checkpoint format.
const (
	// ProductEngine's plans are products.
	ProductEngine = "cover"
	// PrefixEngine is how a record names ProductEngine if the plan has Prefixes. A release that
	// would weigh those tiles wrongly does not know the name, and so refuses the job.
	PrefixEngine = "cover-prefixes"
)

// A Plan is a space, cut into tiles for one engine.
type Plan struct {
	*symmetry.Space
	Rule     life.Rule
	Engine   string // the name of the one that laid it out
	Cut      Cut
	TileBits int // the low bits, which vary within a tile
	// Product says that a tile is every top half with every bottom half. Such
	// tiles are weighed whole, and each has a certificate.
	Product bool
	// Prefixes says that a product also uses the breakers that do not take tiles to tiles: see TileImages.
	Prefixes bool
	// Certify says that the tiles of any other job have certificates too.
	Certify bool

	prefixes []prefix // the longest first
}

// New returns a plan, after checking that it can be stored and weighed. Whether
// the engine can scan it is for the engine to say.
func New(space *symmetry.Space, rule life.Rule, engine string, cut Cut, tileBits int) (*Plan, error) {
	p := &Plan{Space: space, Rule: rule, Engine: engine, Cut: cut, TileBits: tileBits, Product: engine == ProductEngine}
	if engine == PrefixEngine {
		p.Engine, p.Product, p.Prefixes = ProductEngine, true, true
	}
	switch {
	case space.Bits()-tileBits > maxIndexBits:
		return nil, outOfReach(space.Bits())
	case tileBits < 0 || tileBits > space.Bits() || !p.Product && tileBits > maxBitmapBits:
		return nil, fmt.Errorf("tiles of 2^%d states do not suit this job", tileBits)
	case p.Product:
		if err := p.checkProduct(); err != nil {
			return nil, err
		}
	}
	p.findPrefixes()
	return p, nil
}

func outOfReach(bits int) error {
	return fmt.Errorf("%w: its 2^%d states make more than 2^%d tiles; take a smaller box or more symmetry",
		ErrOutOfReach, bits, maxIndexBits)
}

// Certified reports whether the job keeps certificates.
func (p *Plan) Certified() bool { return p.Product || p.Certify }

// Size writes the box as WxH.
func (p *Plan) Size() string {
	return fmt.Sprintf("%dx%d", p.Template().Width(), p.Template().Height())
}

// String describes the job in a few words.
func (p *Plan) String() string {
	shape := p.Size()
	if !p.Template().IsBox() {
		shape += " template"
	}
	return fmt.Sprintf("%s, symmetry %s, rule %s", shape, p.Group(), p.Rule)
}

// A Record is a Plan as checkpoints and messages hold it.
type Record struct {
	Template, Symmetry, Rule, Engine string
	Turned                           bool
	Order                            []int
	TileBits                         int
	Certify                          bool
}

// Record returns what Restore needs.
func (p *Plan) Record() Record {
	engine := p.Engine
	if p.Prefixes {
		engine = PrefixEngine
	}
	return Record{
		Template: p.Template().String(), Symmetry: p.Group().String(), Rule: p.Rule.String(), Engine: engine,
		Turned: p.Cut.Turned, Order: p.Order(), TileBits: p.TileBits, Certify: p.Certify,
	}
}

// Restore returns the plan of a record, after checking that it is sound.
func Restore(r Record) (*Plan, error) {
	template, templateErr := symmetry.ReadTemplate(strings.NewReader(r.Template))
	group, groupErr := symmetry.ParseGroup(r.Symmetry)
	rule, ruleErr := life.ParseRule(r.Rule)
	if err := errors.Join(templateErr, groupErr, ruleErr); err != nil {
		return nil, err
	}
	space, err := symmetry.RestoreSpace(template, group, r.Order)
	if err != nil {
		return nil, err
	}
	p, err := New(space, rule, r.Engine, NewCut(template, r.Turned), r.TileBits)
	if err == nil {
		p.Certify = r.Certify
	}
	return p, err
}
