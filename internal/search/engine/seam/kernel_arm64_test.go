package seam

import "testing"

func TestNEONIsTheDefaultKernel(t *testing.T) {
	for _, name := range []string{"", "neon"} {
		t.Setenv("EDEN_KERNEL", name)
		if k, err := ChooseKernel(); err != nil || k.Name != "neon" {
			t.Errorf("EDEN_KERNEL=%s: got %v, %v", name, k, err)
		}
	}
}
