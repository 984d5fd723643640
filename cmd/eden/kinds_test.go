package main

import (
	"reflect"
	"testing"

	"eden/internal/kinds"
)

func TestEveryKindHasAWholeFace(t *testing.T) {
	for _, kind := range kinds.All {
		face := reflect.ValueOf(faces[kind])
		for i := range face.NumField() {
			if face.Field(i).IsNil() {
				t.Errorf("the %s has no %s", kind.Name, face.Type().Field(i).Name)
			}
		}
	}
}
