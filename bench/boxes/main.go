// Command boxes looks for a Life orphan in a smaller box than any known. It
// estimates every symmetry of every such box, and searches the cheapest until a
// budget is spent. Estimates and checkpoints are kept in a folder, so it may be
// stopped, and run again with a larger budget. It prints a Markdown table.
//
//	go run ./bench/boxes -folder boxes -budget 3h
package main

import (
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"time"

	"eden/coordinator"
)

var (
	binary = flag.String("eden", "./eden", "the binary to run")
	folder = flag.String("folder", "boxes", "where to keep estimates and checkpoints")
	budget = flag.Duration("budget", 3*time.Hour, "the core time to spend, apart from boxes that are already finished")
	sample = flag.String("sample", "1", "seconds for each estimate")
	dryRun = flag.Bool("n", false, "list what would be searched")
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func (b box) checkpoint() string { return filepath.Join(*folder, b.String()+"-B3S23.eden") }

// run returns what a command prints about the box, in JSON.
func (b box) run(command string, flags ...string) ([]byte, error) {
	words := []string{command, "--json", "--size", b.size(), "--symmetry", b.group.String()}
	return exec.Command(*binary, append(words, flags...)...).Output()
}

func (b box) estimate() float64 {
	path := filepath.Join(*folder, b.String()+".estimate")
	text, err := os.ReadFile(path)
	if err != nil {
		text, err = b.run("estimate", "--workers", "1", "--seconds", *sample)
		if exit := (*exec.ExitError)(nil); errors.As(err, &exit) && exit.ExitCode() == 2 { // out of reach
			return math.Inf(1)
		}
		must(0, os.WriteFile(path, must(text, err), 0o666))
	}
	var e coordinator.Summary
	must(0, json.Unmarshal(text, &e))
	return e.CoreSeconds
}

func main() {
	flag.Parse()
	must(0, os.MkdirAll(*folder, 0o777))
	var empty, open, tooDear []box
	for _, b := range candidates() {
		if s, err := coordinator.ReadStatus(b.checkpoint()); err == nil && s.Complete && s.Gardens == 0 {
			empty = append(empty, b)
		}
	}
	for _, b := range candidates() {
		if anyContains(empty, b) || slices.ContainsFunc(tooDear, b.contains) {
			continue
		}
		b.seconds = b.estimate()
		if b.seconds > budget.Seconds() {
			tooDear = append(tooDear, b)
		} else {
			open = append(open, b)
		}
		log.Printf("%s: %.3g core-seconds", b, b.seconds)
	}
	fmt.Println("| box | symmetry | states | Gardens | core-seconds | estimated |\n|---|---|--:|--:|--:|--:|")
	for _, b := range choose(open, budget.Seconds()) {
		var s coordinator.Summary
		if !*dryRun {
			must(0, json.Unmarshal(must(b.run("search", "--checkpoint", b.checkpoint())), &s))
		}
		fmt.Printf("| %s | `%s` | %s | %d | %.1f | %.1f |\n",
			b.size(), b.group, s.States, s.Gardens, s.CoreSeconds, b.seconds)
	}
}
