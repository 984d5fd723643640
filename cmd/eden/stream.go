package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"slices"
	"sync"
	"unicode"
	"unicode/utf8"
)

// A stream is stdout or stderr as cobra gives it to every command.
//
// It escapes whatever could act on a terminal, so a file's name or a worker's is
// safe to print as it is. And a write never fails, so a command goes on to save its
// files: the stream keeps the error, for the exit status.
type stream struct {
	file *os.File
	mu   sync.Mutex
	held []byte // the start of a character that the next write will end
	used bool
	err  error

	// Under --json, the brace that ends a write waits for the next, so that an error can still join the object.
	holdsBrace, braceHeld bool
}

const closingBrace = "}\n"

func (s *stream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	text := append(s.held, p...)
	end := max(len(text)-utf8.UTFMax, 0)
	for end < len(text) && utf8.FullRune(text[end:]) {
		end++
	}
	s.held = slices.Clone(text[end:])
	safe := escape(text[:end])
	if s.braceHeld {
		safe = append([]byte(closingBrace), safe...)
	}
	if s.holdsBrace {
		safe, s.braceHeld = bytes.CutSuffix(safe, []byte(closingBrace))
	}
	s.send(safe)
	return len(p), nil
}

// takeBrace reports whether a brace was held back, and leaves it to the caller to write.
func (s *stream) takeBrace() bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	held := s.braceHeld
	s.holdsBrace, s.braceHeld = false, false
	return held
}

func (s *stream) send(p []byte) {
	if s.err == nil && len(p) > 0 {
		s.used = true
		_, s.err = s.file.Write(p)
	}
}

// escape writes control characters as JSON does, so that JSON keeps its value. It
// leaves newlines and tabs.
func escape(text []byte) []byte {
	safe := make([]byte, 0, len(text))
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		switch {
		case r == utf8.RuneError && size == 1:
			safe = fmt.Appendf(safe, `\x%02x`, text[0])
		case r != '\n' && r != '\t' && unicode.IsControl(r), r > unicode.MaxLatin1 && unicode.Is(unicode.Bidi_Control, r):
			safe = fmt.Appendf(safe, `\u%04x`, r)
		default:
			safe = append(safe, text[:size]...)
		}
		text = text[size:]
	}
	return safe
}

// unescaped returns the way into w for Eden's own colours and cursor moves.
func unescaped(w io.Writer) io.Writer {
	if s, ok := w.(*stream); ok {
		return rawStream{s}
	}
	return w
}

type rawStream struct{ *stream }

func (s rawStream) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.send(p)
	return len(p), nil
}

// lost returns the error of the first write to w that failed. Only a command that
// would go on printing for long needs to ask.
func lost(w io.Writer) error {
	s, ok := w.(*stream)
	if !ok {
		return nil
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.err
}
