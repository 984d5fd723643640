package format

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"regexp"
	"strconv"
)

var (
	// netpbmStart asks for a size too, since P1 could be a title.
	netpbmStart = regexp.MustCompile(`^(?:\x{feff}|\s)*P[1-6](?:\s|#[^\r\n]*[\r\n])+\d+(?:\s|#[^\r\n]*[\r\n])+\d`)
	pbmHeader   = regexp.MustCompile(`^(?:\x{feff}|\s)*P([1-6])` +
		`(?:\s|#[^\r\n]*[\r\n])+(\d+)(?:\s|#[^\r\n]*[\r\n])+(\d+)(?:#[^\r\n]*)?\s`)
)

// pbm reads a Netpbm bitmap, plain (P1) or raw (P4), in which 1 is black.
func (r *reader) pbm(in *bufio.Reader) (*Box, error) {
	data, err := readBytes(in)
	if err != nil {
		return nil, err
	}
	m := pbmHeader.FindSubmatch(data)
	if m == nil {
		return nil, errors.New("want a PBM header: P1 or P4, the width and the height")
	}
	width, errWidth := strconv.Atoi(string(m[2]))
	height, errHeight := strconv.Atoi(string(m[3]))
	if errWidth != nil || errHeight != nil {
		return nil, fmt.Errorf("the picture is too large: the limit is %d pixels", MaxCells)
	} else if err := checkPixels(width, height, MaxCells); err != nil {
		return nil, err
	}
	unpack := plainBits
	switch m[1][0] {
	case '1':
	case '4':
		unpack = rawBits
	default:
		return nil, errors.New("this is a grey or colour Netpbm picture: save it as PBM or PNG")
	}
	pixels, rest, err := unpack(data[len(m[0]):], width, height)
	if err != nil {
		return nil, err
	}
	if netpbmStart.Match(rest) {
		r.warn("the file holds a second pattern, and only the first is read")
	} else if len(bytes.Trim(rest, " \t\r\n\x1a")) > 0 {
		return nil, fmt.Errorf("the PBM goes on after its %dx%d pixels", width, height)
	}
	return r.threshold(&image.Paletted{
		Pix: pixels, Stride: width, Rect: image.Rect(0, 0, width, height), Palette: color.Palette{color.White, color.Black},
	})
}

func errShortPBM(width, height int) error {
	return fmt.Errorf("the PBM is cut short of its %dx%d pixels", width, height)
}

func plainBits(body []byte, width, height int) (pixels, rest []byte, err error) {
	comment := false
	for i, c := range body {
		switch {
		case c == '\n' || c == '\r':
			comment = false
		case comment || c == ' ' || c == '\t':
		case c == '#':
			comment = true
		case len(pixels) == width*height:
			return pixels, body[i:], nil
		case c == '0' || c == '1':
			pixels = append(pixels, c-'0')
		default:
			return nil, nil, fmt.Errorf("unexpected %q in a PBM: want 0 or 1", c)
		}
	}
	if len(pixels) < width*height {
		return nil, nil, errShortPBM(width, height)
	}
	return pixels, nil, nil
}

func rawBits(body []byte, width, height int) (pixels, rest []byte, err error) {
	stride := (width + 7) / 8
	if len(body) < stride*height {
		return nil, nil, errShortPBM(width, height)
	}
	pixels = make([]byte, width*height)
	for y := range height {
		for x := range width {
			pixels[y*width+x] = body[y*stride+x/8] >> (7 - x%8) & 1
		}
	}
	return pixels, body[stride*height:], nil
}
