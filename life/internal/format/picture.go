package format

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"io"
	"slices"
)

const (
	pngMagic = "\x89PNG\r\n\x1a\n"
	// noteKey opens the text chunk in which a PNG keeps its RLE header.
	noteKey = "tEXtPattern\x00"
	// maxColourPixels is lower than MaxCells, since such a pixel takes up to 8 bytes.
	maxColourPixels = 1 << 24
)

// WithNote puts an RLE header into a PNG, after the chunk that must come first.
func WithNote(picture []byte, header string) []byte {
	const firstChunkEnd = len(pngMagic) + 25
	body := []byte(noteKey + header)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(body)-len("tEXt"))), body...)
	return slices.Insert(picture, firstChunkEnd, binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))...)
}

// pngNote returns the header that WithNote put there, or "".
func pngNote(data []byte) string {
	const frame = 12 // A chunk's length, type and checksum.
	for data = data[len(pngMagic):]; len(data) >= frame; {
		length := int64(binary.BigEndian.Uint32(data))
		if length > int64(len(data)-frame) {
			break
		}
		if note, ok := bytes.CutPrefix(data[4:8+length], []byte(noteKey)); ok {
			return string(note)
		}
		data = data[frame+length:]
	}
	return ""
}

func readBytes(in io.Reader) ([]byte, error) {
	data, err := io.ReadAll(io.LimitReader(in, MaxBytes+1))
	if err == nil && len(data) > MaxBytes {
		err = fmt.Errorf("the file is too large: the limit is %d MiB", MaxBytes>>20)
	}
	return data, err
}

func checkPixels(width, height, limit int) error {
	if width > limit || height > limit || int64(width)*int64(height) > int64(limit) {
		return fmt.Errorf("a picture of %dx%d is too large: the limit is %d pixels", width, height, limit)
	} else if width == 0 || height == 0 {
		return errors.New("the picture has no pixels")
	}
	return nil
}

// decode measures a picture before it unpacks it.
func decode(
	in io.Reader, measure func(io.Reader) (image.Config, error), unpack func(io.Reader) (image.Image, error),
) (image.RGBA64Image, []byte, error) {
	data, err := readBytes(in)
	if err != nil {
		return nil, nil, err
	}
	config, err := measure(bytes.NewReader(data))
	if err != nil {
		return nil, nil, fmt.Errorf("the picture is damaged: %w", err)
	}
	limit := maxColourPixels
	if _, indexed := config.ColorModel.(color.Palette); indexed {
		limit = MaxCells
	}
	if err := checkPixels(config.Width, config.Height, limit); err != nil {
		return nil, nil, err
	}
	picture, err := unpack(bytes.NewReader(data))
	if err != nil {
		return nil, nil, fmt.Errorf("the picture is damaged: %w", err)
	}
	return picture.(image.RGBA64Image), data, nil
}

func (r *reader) png(in *bufio.Reader) (*Box, error) {
	picture, data, err := decode(in, png.DecodeConfig, png.Decode)
	if err != nil {
		return nil, err
	}
	var size image.Point
	if note := pngNote(data); note != "" && isHeader(note) {
		if _, err := r.header(1, note, &size); err != nil {
			return nil, fmt.Errorf("in the picture's note: %w", err)
		}
	}
	return r.pictureCells(picture, size)
}

func (r *reader) gif(in *bufio.Reader) (*Box, error) {
	picture, data, err := decode(in, gif.DecodeConfig, gif.Decode)
	if err != nil {
		return nil, err
	}
	whole, _ := gif.DecodeConfig(bytes.NewReader(data)) // as decode has done
	r.warn("only the first frame of a GIF is read")
	return r.pictureCells(gifFrame{picture, image.Rect(0, 0, whole.Width, whole.Height)}, image.Point{})
}

// A gifFrame is a whole GIF as it first shows. Its frame may cover only a part, and the rest is transparent.
type gifFrame struct {
	image.RGBA64Image
	whole image.Rectangle
}

func (f gifFrame) Bounds() image.Rectangle { return f.whole }

func (f gifFrame) RGBA64At(x, y int) color.RGBA64 {
	if !image.Pt(x, y).In(f.RGBA64Image.Bounds()) {
		return color.RGBA64{}
	}
	return f.RGBA64Image.RGBA64At(x, y)
}

// pictureCells reads one of Eden's drawings exactly, and any other picture by its shades.
func (r *reader) pictureCells(picture image.RGBA64Image, noted image.Point) (*Box, error) {
	if r.options.CellSize == 0 {
		if box := ownDrawing(picture, noted); box != nil && r.options.Invert {
			return nil, fmt.Errorf("this is one of Eden's own drawings, which %s does not apply to", r.option("Invert"))
		} else if box != nil {
			return box, nil
		} else if noted.X > 0 {
			return nil, fmt.Errorf("this drawing of %dx%d cells has been changed since Eden made it: "+
				"say how many pixels make a cell with %s", noted.X, noted.Y, r.option("CellSize"))
		}
	}
	return r.threshold(picture)
}
