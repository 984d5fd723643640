package life

import (
	"bufio"
	"io"

	"eden/life/internal/format"
)

// terminalColors go with shapes that differ too, so that a copy reads back.
var terminalColors = [...]string{Dead: "\x1b[0;2m", Alive: "\x1b[0;32m", Free: "\x1b[0;33m"}

// Draw writes the pattern for a terminal, a row to a line. Without colour it
// writes O, . and ?. Read reads both back.
func (p *Pattern) Draw(w io.Writer, color bool) error {
	out := bufio.NewWriter(w)
	var line []byte
	for y := range p.Height() {
		line = line[:0]
		row := p.cells[y*p.width:][:p.width]
		for x, c := range row {
			if !color {
				line = append(line, cellLetters[c])
				continue
			}
			if x == 0 || c != row[x-1] {
				line = append(line, terminalColors[c]...)
			}
			line = append(line, format.TerminalShapes[c]...)
		}
		if color {
			line = append(line, "\x1b[0m"...)
		}
		line = append(line, '\n')
		if _, err := out.Write(line); err != nil {
			return err
		}
	}
	return out.Flush()
}
