// Package textfile reads text as people save it: gzipped or not, in any Unicode
// encoding or a legacy code page, with any line ends.
package textfile

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"iter"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf16 "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// tidy gives every line the same end, and drops or replaces the invisible
// characters that editors and web pages leave behind.
var tidy = strings.NewReplacer(
	"\r\r\n", "\n", "\r\n", "\n", "\r", "\n", "\u2028", "\n",
	"\u00a0", " ", "\ufeff", "", "\u200b", "", "\x1a", "",
)

// Read unpacks and decodes a file into UTF-8 with plain line ends. It refuses
// more than limit bytes of text as soon as it has read that many.
func Read(in io.Reader, limit int) (string, error) {
	opened, err := Open(in, limit)
	if err != nil {
		return "", err
	}
	return ReadAll(opened, limit)
}

// Open unpacks a file of up to limit packed bytes, and decodes UTF-16 and UTF-32.
// The caller may peek at the first 64 KiB, and go on with ReadAll or Lines.
func Open(in io.Reader, limit int) (*bufio.Reader, error) {
	const peekSize = 64 << 10
	buffered := bufio.NewReaderSize(in, peekSize)
	if magic, _ := buffered.Peek(2); string(magic) == "\x1f\x8b" {
		packed, err := gzip.NewReader(io.LimitReader(buffered, int64(limit)))
		if err != nil {
			return nil, fmt.Errorf("unpacking: %w", err)
		}
		buffered = bufio.NewReaderSize(packed, peekSize)
	}
	if start, _ := buffered.Peek(4); len(start) == 4 {
		if wide := wideEncoding(start); wide != nil {
			return bufio.NewReaderSize(wide.NewDecoder().Reader(buffered), peekSize), nil
		}
	}
	return buffered, nil
}

// Lines yields the lines of an opened file that may be too long to hold. It ends
// with an error at a line of more than lineLimit bytes, or after limit in all.
func Lines(in io.Reader, lineLimit, limit int) iter.Seq2[string, error] {
	return func(yield func(string, error) bool) {
		scanner := bufio.NewScanner(in)
		scanner.Buffer(nil, lineLimit)
		scanner.Split(splitLines)
		for left := limit; scanner.Scan(); {
			// A short line costs as much time as a longer one.
			const leastCost = 64
			left -= max(len(scanner.Bytes()), leastCost)
			if left < 0 {
				yield("", errTooLarge(limit))
				return
			}
			if !yield(tidy.Replace(string(mendUTF8(scanner.Bytes(), lineLimit))), nil) {
				return
			}
		}
		if err := scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
			yield("", fmt.Errorf("a line is too long: the limit is %d MiB", lineLimit>>20))
		} else if err != nil {
			yield("", err)
		}
	}
}

// splitLines is bufio.ScanLines, but a lone CR ends a line too.
func splitLines(data []byte, atEOF bool) (advance int, line []byte, err error) {
	advance, line, err = bufio.ScanLines(data, atEOF)
	if advance == 0 {
		line = bytes.TrimSuffix(data, []byte("\r"))
	}
	if i := bytes.IndexByte(line, '\r'); i >= 0 {
		return i + 1, line[:i], nil
	} else if advance == 0 {
		return 0, nil, nil
	}
	return advance, line, err
}

func errTooLarge(limit int) error {
	return fmt.Errorf("the file is too large: the limit is %d MiB of text", limit>>20)
}

// ReadAll is Read for an opened file.
func ReadAll(in io.Reader, limit int) (string, error) {
	data, err := io.ReadAll(io.LimitReader(in, int64(limit)+1))
	if errors.Is(err, io.ErrUnexpectedEOF) {
		return "", errors.New("the gzip data is cut short")
	} else if err != nil {
		return "", err
	}
	data = mendUTF8(data, limit)
	if len(data) > limit {
		return "", errTooLarge(limit)
	}
	return tidy.Replace(string(bytes.TrimRight(data, "\x00"))), nil
}

// mendUTF8 reads the bytes that are not UTF-8 as Windows-1252. Cells are ASCII
// in every code page, so a wrong guess spoils only comments. It stops once the
// text is too long.
func mendUTF8(data []byte, limit int) []byte {
	if len(data) > limit || utf8.Valid(data) {
		return data
	}
	mended := make([]byte, 0, min(3*len(data), limit+utf8.UTFMax))
	for len(data) > 0 && len(mended) <= limit {
		c, size := utf8.DecodeRune(data)
		if size == 1 {
			c = charmap.Windows1252.DecodeByte(data[0])
		}
		mended, data = utf8.AppendRune(mended, c), data[size:]
	}
	return mended
}

// wideEncoding recognises UTF-16 and UTF-32 from four bytes: by a byte-order
// mark, or by the zeros around ASCII.
func wideEncoding(start []byte) encoding.Encoding {
	switch s := string(start); {
	case s[2:] == "\x00\x00" && s[0] != 0:
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case s[:2] == "\x00\x00" && s[3] != 0:
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case s[:2] == "\xff\xfe", s[1] == 0 && s[3] == 0:
		return utf16.UTF16(utf16.LittleEndian, utf16.IgnoreBOM)
	case s[:2] == "\xfe\xff", s[0] == 0 && s[2] == 0:
		return utf16.UTF16(utf16.BigEndian, utf16.IgnoreBOM)
	}
	return nil
}
