package neon

import (
	"slices"
	"testing"
)

func TestARegisterThatEntersALoopLivesToItsEnd(t *testing.T) {
	f := new(File).Func("sum", "(s []uint64, step uint64)")
	step := f.Param("step")
	f.Loop(f.Param("s_len"), func() { f.New("NEG %v", f.New("MVN %v", f.New("NEG %v", step))) })
	f.New("MOVD $1")
	want := []string{
		"MOVD step+24(FP), R0", "MOVD s_len+8(FP), R1", "CBZ R1, done3",
		"loop3:", "NEG R0, R2", "MVN R2, R3", "NEG R3, R2", "SUB $1, R1", "CBNZ R1, loop3",
		"done3:", "MOVD $1, R0",
	}
	if got, err := allocate(f.lines); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestThereAreThirtyTwoVectors(t *testing.T) {
	for n, fits := range map[int]bool{32: true, 33: false} {
		f := new(File).Func("copy", "(p *byte)")
		p := f.Param("p")
		f.Store(p, 0, f.Load(p, 0, n)...)
		if _, err := allocate(f.lines); (err == nil) != fits {
			t.Errorf("%d vectors at once: %v", n, err)
		}
	}
}
