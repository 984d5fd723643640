package main

import (
	"bytes"
	"os"
	"testing"
)

func TestThePictureIsCurrentAndItsResultsAgree(t *testing.T) {
	data, _ := os.ReadFile("../../results/boxes.tsv")
	picture, _ := os.ReadFile("../../docs/images/boxes.svg")
	results, err := read(bytes.NewReader(data))
	if err != nil || len(results) == 0 || draw(results) != string(picture) {
		t.Errorf("draw docs/images/boxes.svg again: %v", err)
	}
	for _, empty := range results {
		for _, orphan := range results {
			if empty.empty && !orphan.empty && empty.settles(orphan.width, orphan.height) {
				t.Errorf("%s is empty, but %s holds an orphan", empty.size(), orphan.size())
			}
		}
	}
}
