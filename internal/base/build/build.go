// Package build gives the version and the build of the program that is running.
package build

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// version is set by the Makefile.
var version string

// Version is the release, as far as the build knows it.
func Version() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		return info.Main.Version
	}
	return "unknown"
}

// Name tells builds apart, even two of one release: it ends with the start of the
// executable's SHA-256.
var Name = sync.OnceValue(func() string {
	return fmt.Sprintf("%.60s %s/%s %s", Version(), runtime.GOOS, runtime.GOARCH, digest())
})

func digest() string {
	file, err := os.Open("/proc/self/exe") // which outlasts an upgrade
	if err != nil {
		path, _ := os.Executable()
		if file, err = os.Open(path); err != nil {
			return "unknown"
		}
	}
	defer func() { _ = file.Close() }()
	sum := sha256.New()
	if _, err := io.Copy(sum, file); err != nil {
		return "unknown"
	}
	return fmt.Sprintf("%.6x", sum.Sum(nil))
}
