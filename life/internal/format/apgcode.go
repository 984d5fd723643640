package format

import (
	"errors"
	"image"
	"regexp"
	"strconv"
	"strings"
)

// An apgcode is a prefix and the cells in extended Wechsler format. The pattern
// is cut into bands five high, and each column of a band is a digit in base
// 32, with its top cell as the lowest bit:
//
//	.OO.      xs7_2596      w, x    two and three empty columns
//	O..O                    y0-yz   4 to 39 of them
//	.O.O                    z       the next band
//	..O.
const (
	wechslerDigits = "0123456789abcdefghijklmnopqrstuvwxyz"
	bandHeight     = 5
	shortestGap    = 4 // That y stands for.
	longestGap     = shortestGap + len(wechslerDigits) - 1
)

var (
	// A code may be the end of its address on Catagolue, and have its rule after it.
	apgcodeStart = regexp.MustCompile(`^(?:\S*/object/)?(?:x[spq]\d+_|yl\d+_|ov_[spq]\d|zz_[A-Z])`)
	apgcodeLine  = regexp.MustCompile(`^(?:\S*/object/)?x([spq])(\d+)_([0-9a-z_]*)(?:/([^\s/]+)/?)?$`)
)

// apgcode reads the first code of a file.
func (r *reader) apgcode(text string) (box *Box, err error) {
	for n, line := range lines(text) {
		switch {
		case line == "":
		case line[0] == '#' || line[0] == '!':
			err = r.commentLine(n, line)
		case !apgcodeStart.MatchString(line) && isCaption(line):
			err = r.caption(n, line)
		case box != nil:
			r.warnOfSecond(n)
			return box, nil
		default:
			box, err = r.decodeApgcode(n, line)
		}
		if err != nil {
			return nil, err
		}
	}
	if box == nil {
		return nil, errNoPattern
	}
	return box, nil
}

func (r *reader) decodeApgcode(n int, line string) (*Box, error) {
	m := apgcodeLine.FindStringSubmatch(line)
	if m == nil {
		return nil, errorAt(n, "%q is no apgcode that holds cells: want one that starts xs, xp or xq, alone on its line",
			clip(line))
	}
	kind, number, code, rule := m[1], m[2], m[3], m[4]
	if strings.Contains(code, "_") {
		return nil, errorAt(n, "the apgcode has several layers, so its rule has more than two states")
	}
	if rule != "" {
		if err := r.setRule(n, rule); err != nil {
			return nil, err
		}
	}
	live := 0
	box, err := paint(image.Rectangle{}, Dead, func(stroke brush) error {
		live = 0
		return strokeWechsler(code, func(x, y, n int, c Cell) error {
			live++
			return stroke(x, y, n, c)
		})
	})
	if err != nil {
		return nil, errorAt(n, "%w", err)
	}
	if kind == "s" && number != strconv.Itoa(live) {
		return nil, errorAt(n, "the apgcode's prefix promises %q live cells, but it holds %d: is it cut short?",
			clip(number), live)
	}
	r.file.Name = clip("x" + kind + number + "_" + code)
	return box, nil
}

func strokeWechsler(code string, stroke brush) error {
	x, top := 0, 0
	for i := 0; i < len(code); i++ {
		switch code[i] {
		case 'w':
			x += 2
		case 'x':
			x += 3
		case 'y':
			i++
			if i == len(code) {
				return errors.New("the apgcode is cut short after a y")
			}
			x += shortestGap + strings.IndexByte(wechslerDigits, code[i])
		case 'z':
			x, top = 0, top+bandHeight
		default:
			column := strings.IndexByte(wechslerDigits, code[i])
			for y := range bandHeight {
				if column>>y&1 == 0 {
					continue
				}
				if err := stroke(x, top+y, 1, Alive); err != nil {
					return err
				}
			}
			x++
		}
	}
	return nil
}

// Wechsler writes a box of cells as an apgcode does after its prefix.
func Wechsler(width, height int, alive func(x, y int) bool) string {
	var code []byte
	for top := 0; top < height; top += bandHeight {
		if top > 0 {
			code = append(code, 'z')
		}
		gap := 0
		for x := range width {
			column := 0
			for y := top; y < min(top+bandHeight, height); y++ {
				if alive(x, y) {
					column |= 1 << (y - top)
				}
			}
			if column == 0 {
				gap++
				continue
			}
			code = append(appendGap(code, gap), wechslerDigits[column])
			gap = 0
		}
	}
	return string(code)
}

func appendGap(code []byte, gap int) []byte {
	for ; gap >= shortestGap; gap -= min(gap, longestGap) {
		code = append(code, 'y', wechslerDigits[min(gap, longestGap)-shortestGap])
	}
	return append(code, [...]string{"", "0", "w", "x"}[gap]...)
}
