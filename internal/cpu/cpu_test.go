package cpu

import (
	"io/fs"
	"os"
	"regexp"
	"runtime"
	"strings"
	"testing"
	"testing/fstest"
)

func TestAKernelNeedsAllItsFeatures(t *testing.T) {
	actual := features
	defer func() { features = actual }()
	for _, hidden := range []string{"", "AVX", "AVX2", "BMI", "POPCNT", "AVX512F"} {
		features = map[Kernel]map[string]bool{AVX2: {}, AVX512: {}}
		for kernel, names := range actual {
			for name := range names {
				features[kernel][name] = name != hidden
			}
		}
		wants := map[Kernel]bool{Portable: true, AVX2: hidden == "" || hidden == "AVX512F", AVX512: hidden == ""}
		for kernel, want := range wants {
			t.Setenv("EDEN_KERNEL", kernel.String())
			if got, err := Choose(); (err == nil) != want || want && got != kernel {
				t.Errorf("without %q, asking for %s gives %s, %v", hidden, kernel, got, err)
			}
		}
	}
}

func TestChoosingAKernel(t *testing.T) {
	t.Setenv("EDEN_KERNEL", "")
	if got, err := Choose(); err != nil || got != Kernels()[0] || (got == NEON) != (runtime.GOARCH == "arm64") {
		t.Errorf("the default is %s, %v", got, err)
	}
	for _, name := range []string{"fastest", "AVX2", " portable"} {
		t.Setenv("EDEN_KERNEL", name)
		if _, err := Choose(); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("%q: got %v", name, err)
		}
	}
}

// avo writes above each function the features that it needs.
func TestEveryKernelKeepsToItsLevel(t *testing.T) {
	function := regexp.MustCompile(`// Requires: (.*)\nTEXT ·(\w+)`)
	module, seen := os.DirFS("../.."), 0
	err := fs.WalkDir(module, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || !strings.HasSuffix(name, "_amd64.s") {
			return err
		}
		text, err := fs.ReadFile(module, name)
		for _, m := range function.FindAllStringSubmatch(string(text), -1) {
			seen++
			for need := range strings.SplitSeq(m[1], ", ") {
				_, inAVX2 := features[AVX2][need]
				_, inAVX512 := features[AVX512][need]
				everywhere := need == "SSE" || need == "SSE2" || need == "CMOV" || need == "MMX+"
				inCount := need == "AVX512VPOPCNTDQ"
				if !everywhere && !inAVX2 && (!inAVX512 || !strings.Contains(m[2], "AVX512")) &&
					(!inCount || !strings.HasSuffix(m[2], "AVX512Count")) {
					t.Errorf("%s in %s needs %s, which its level does not test for", m[2], name, need)
				}
			}
		}
		return err
	})
	if err != nil || seen == 0 {
		t.Errorf("saw %d functions: %v", seen, err)
	}
}

func TestLimitOfOneProcessor(t *testing.T) {
	const v1, v2 = "5:cpuset:/\n4:cpu,cpuacct:/docker/a\n0::/\n", "0::/pod/eden\n"
	for _, c := range []struct {
		groups string
		files  map[string]string
		want   bool
	}{
		{"", nil, false},
		{v2, map[string]string{"pod/eden/cpu.max": "max 100000\n"}, false},
		{v2, map[string]string{"pod/eden/cpu.max": "100000 100000\n"}, true},
		{v2, map[string]string{"pod/eden/cpu.max": "150000 100000\n"}, false},
		{v2, map[string]string{"pod/eden/cpu.max": "max 100000\n", "pod/cpu.max": "50000 100000\n"}, true},
		{v2, map[string]string{"other/cpu.max": "50000 100000\n"}, false},
		{"0::/\n", map[string]string{"cpu.max": "100000 100000\n"}, true},
		{v1, map[string]string{"cpu/cpu.cfs_quota_us": "100000\n", "cpu/cpu.cfs_period_us": "100000\n"}, true},
		{v1, map[string]string{"cpu/docker/a/cpu.cfs_quota_us": "-1\n", "cpu/docker/a/cpu.cfs_period_us": "100000\n"}, false},
	} {
		root := fstest.MapFS{"proc/self/cgroup": {Data: []byte(c.groups)}}
		for name, text := range c.files {
			root["sys/fs/cgroup/"+name] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := limitedToOne(root); got != c.want {
			t.Errorf("%q with %q: got %t", c.groups, c.files, got)
		}
	}
}
