package main

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"eden/life"
	"eden/symmetry"
)

// shapeFlags are --size or --template, and --symmetry.
type shapeFlags struct {
	size     *value[symmetry.Template]
	file     *string
	reading  *readFlags
	open     *value[int]
	symmetry *value[symmetry.Group]
	named    symmetry.Name // The symmetry, with the parity that its name asks for.
}

// The choices of --open.
const (
	openMarked = iota
	openFree
	openDead
	openLive
)

func addShapeFlags(cmd *cobra.Command) *shapeFlags {
	f := &shapeFlags{
		size:    &value[symmetry.Template]{kind: "WxH", parse: parseSize},
		file:    cmd.Flags().String("template", "", "a `FILE` that gives the shape: + open, O live, . dead, ? outside"),
		reading: addReadFlags(cmd),
		open:    choiceFlag(cmd, "open", "the cells to open", "marked", "free", "dead", "live"),
	}
	parse := func(text string) (_ symmetry.Group, err error) {
		f.named, err = symmetry.ParseName(text)
		return f.named.Group, err
	}
	f.symmetry = &value[symmetry.Group]{text: symmetry.None.String(), kind: "NAME", parse: parse}
	cmd.Flags().Var(f.size, "size", "the box, width by height; 10 means 10x10")
	cmd.Flags().Var(f.symmetry, "symmetry", "none, h, v, d, 180, 90, h180, d180 or d90, or Catagolue's name, such as C4_4")
	cmd.Flag("open").Usage = "the template's cells that may vary: marked (+), free, dead, or live, " +
		"which puts the rest outside the shape"
	cmd.Flag("format").Usage = "the `NAME` of the template's format; eden show --help lists the other reading flags"
	exclusive(cmd, "size", "template")
	exclusive(cmd, "size", "open")
	for _, flag := range rareReadFlags {
		cmd.Flag(flag).Hidden = true
	}
	var names []string
	for _, g := range symmetry.Groups() {
		names = append(names, cobra.CompletionWithDesc(g.String(), g.Describe()))
	}
	completeWith(cmd, "symmetry", names...)
	return f
}

// given reports whether the user named a shape.
func (f *shapeFlags) given() bool { return f.size.given || *f.file != "" }

// template returns the shape, which has the symmetry asked for. Unless --rule
// was given, it sets rule to the one that a template's file names.
func (f *shapeFlags) template(rule *value[life.Rule]) (t symmetry.Template, err error) {
	if t = f.size.value; !f.given() {
		return t, usagef("give the box with --size WxH, or a shape with --template FILE")
	}
	if *f.file != "" {
		t, err = f.readTemplate(rule)
	} else {
		err = refuseFlags(f.reading.cmd, "it goes with --template", append([]string{"format"}, rareReadFlags...)...)
	}
	if err != nil {
		return t, err
	}
	if err = f.named.Fits(t.Width(), t.Height()); err == nil {
		err = t.Has(f.symmetry.value)
	}
	if err != nil {
		return t, usageError{err}
	}
	return t, nil
}

func (f *shapeFlags) readTemplate(rule *value[life.Rule]) (t symmetry.Template, err error) {
	file, err := f.reading.read(*f.file, rule, life.ReadOptions{Template: true})
	if err != nil {
		return t, err
	}
	openCells(file, f.open.value)
	if t, err = symmetry.TemplateOf(file.Pattern, file.Open); err != nil {
		return t, usagef("%s: %w", inputName(*f.file), err)
	}
	count := func(mark symmetry.Mark) int { return strings.Count(t.String(), string(mark)) }
	if count(symmetry.Open) == 0 {
		file.Warnings = append(file.Warnings, "no cell is open: mark them with +, or choose them with --open")
	}
	f.reading.tell(*f.file, file, fmt.Sprintf("%dx%d, %d live, %d open, %d outside",
		t.Width(), t.Height(), count(symmetry.FixedLive), count(symmetry.Open), count(symmetry.Outside)))
	rule.value = file.Rule
	return t, nil
}

// openCells opens more cells, for the formats that have no way to write +.
func openCells(file *life.File, choice int) {
	if choice == openMarked {
		return
	}
	opened := [...]life.Cell{openFree: life.Free, openDead: life.Dead, openLive: life.Alive}[choice]
	for y := range file.Pattern.Height() {
		for x := range file.Pattern.Width() {
			if file.Pattern.At(x, y) == opened {
				file.Open.Set(x, y, life.Alive)
			} else if choice == openLive {
				file.Pattern.Set(x, y, life.Free)
			}
		}
	}
}

var sizePattern = regexp.MustCompile(`^(\d{1,9})(?:\s*[xX×]\s*(\d{1,9}))?$`)

func parseSize(text string) (symmetry.Template, error) {
	m := sizePattern.FindStringSubmatch(strings.TrimSpace(text))
	if m == nil {
		return symmetry.Template{}, fmt.Errorf("want a size such as 10 or 12x8, each side from 1 to %d", symmetry.MaxSide)
	}
	if m[2] == "" {
		m[2] = m[1]
	}
	width, _ := strconv.Atoi(m[1])
	height, _ := strconv.Atoi(m[2])
	return symmetry.Box(width, height)
}
