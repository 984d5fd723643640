package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestAStreamEscapesTheSameHoweverItsTextIsCut(t *testing.T) {
	const text = "a\tb\n█é😀\x1b[2J\r\x7f\u009b\u202e caf\xe9\n"
	const want = "a\tb\n█é😀" + `\u001b[2J\u000d\u007f\u009b\u202e caf\xe9` + "\n"
	for size := 1; size <= len(text); size++ {
		file, err := os.Create(filepath.Join(t.TempDir(), "out"))
		if err != nil {
			t.Fatal(err)
		}
		s := &stream{file: file}
		for piece := range slices.Chunk([]byte(text), size) {
			_, _ = s.Write(piece)
		}
		_ = file.Close()
		if got, _ := os.ReadFile(file.Name()); string(got) != want {
			t.Errorf("in pieces of %d: got %q", size, got)
		}
	}
}

func TestEscapedJSONKeepsItsValue(t *testing.T) {
	const want = "\x1b\x7f\u009b\u202e\\\u0085é"
	var got string
	encoded, _ := json.Marshal(want)
	if err := json.Unmarshal(escape(encoded), &got); err != nil || got != want {
		t.Errorf("got %q, %v", got, err)
	}
}
