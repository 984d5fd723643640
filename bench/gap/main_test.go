package main

import (
	"os"
	"testing"

	"eden/internal/hunt/book"
)

func TestThePictureIsCurrent(t *testing.T) {
	picture, err := os.ReadFile("../../docs/images/boxes.svg")
	if err != nil || draw(book.Boxes()) != string(picture) {
		t.Errorf("draw docs/images/boxes.svg again: %v", err)
	}
}
