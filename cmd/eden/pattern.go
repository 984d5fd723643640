package main

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"eden/internal/base/atomicfile"
	"eden/life"
)

// This file holds what every command that draws or saves a pattern shares.

// drawPattern prints a pattern: in colour on a terminal, else as O, . and ?. A rule other
// than Life goes above it, so that the output reads back.
func drawPattern(w io.Writer, rule string, p *life.Pattern) {
	drawRule(w, rule)
	_ = p.Draw(unescaped(w), wantsColor(w))
}

func drawRule(w io.Writer, rule string) {
	if rule != life.Conway.String() {
		fmt.Fprintln(w, "!Rule:", rule)
	}
}

// outputFlag adds --output and --scale, for a pattern described as what ("the orphan").
// A command that has frames to show passes ".gif" as an extra extension, and gets --frame-time.
func outputFlag(cmd *cobra.Command, what string, extra ...string) *value[string] {
	intFlag(cmd, "scale", 0, 1, life.MaxScale,
		"in a saved picture, the pixels along a cell's side (default 24, or less for a large pattern)")
	if slices.Contains(extra, ".gif") {
		durationFlag(cmd, "frame-time", 0, "in a saved GIF, how long each generation shows (default 0.6s)")
	}
	extensions := append([]string{".rle", ".cells", ".svg", ".png"}, extra...)
	return saveFlag(cmd, "output", "save "+what+", by extension: "+orList(extensions), extensions...)
}

// savePattern writes a file in the format of path's extension, or does nothing if path is
// empty. A .gif shows the frames, if any are given. It warns if Golly would misread the file.
func savePattern(cmd *cobra.Command, path string, file *life.File, frames ...*life.Pattern) error {
	if path == "" {
		return nil
	}
	if len(frames) == 0 {
		frames = []*life.Pattern{file.Pattern}
	}
	drawing := life.Drawing{Scale: flagValue[int](cmd, "scale"), FrameTime: flagValue[time.Duration](cmd, "frame-time")}
	return atomicfile.Write(path, func(w io.Writer) error {
		switch extension(path) {
		case ".rle":
			return writeRLE(cmd, w, path, file)
		case ".cells":
			warn(cmd, path, file.CellsWarnings())
			return file.WriteCells(w)
		case ".svg":
			return drawing.WriteSVG(w, file)
		case ".png":
			return drawing.WritePNG(w, file)
		}
		return drawing.WriteGIF(w, frames)
	})
}

// writeRLE writes the RLE of a file that goes by a name, and heeds --two-state.
func writeRLE(cmd *cobra.Command, w io.Writer, name string, file *life.File) error {
	warn(cmd, name, file.RLEWarnings())
	if boolFlag(cmd, "two-state") {
		return file.WriteTwoStateRLE(w)
	}
	return file.WriteRLE(w)
}

// saveNothing says that path, if there is one, was not written. An older file
// there could otherwise pass for the answer.
func saveNothing(cmd *cobra.Command, path string) (err error) {
	if path != "" {
		_, err = fmt.Fprintf(cmd.ErrOrStderr(), "There is nothing to save in %s.\n", path)
	}
	return err
}

// extension returns a path's extension, in lower case and with its dot.
func extension(path string) string { return strings.ToLower(filepath.Ext(path)) }
