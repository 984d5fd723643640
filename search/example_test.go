package search_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"time"

	"eden/life"
	"eden/search"
	"eden/symmetry"
)

// smallJob is 5x4 in a rule that has Gardens there.
func smallJob() *search.Job {
	box, _ := symmetry.Box(5, 4)
	rule, _ := life.ParseRule("B2/S0")
	return &search.Job{Template: box, Rule: rule}
}

// scratch returns the names of files in a new folder, and a way to remove it.
func scratch() (file func(name string) string, remove func()) {
	folder, err := os.MkdirTemp("", "eden")
	check(err)
	return func(name string) string { return filepath.Join(folder, name) }, func() { _ = os.RemoveAll(folder) }
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func ExampleRun() {
	file, remove := scratch()
	defer remove()
	box, _ := symmetry.Box(5, 4)
	rule, _ := life.ParseRule("B2/S0")

	job := &search.Job{Template: box, Rule: rule}
	result, err := search.Run(context.Background(), job, search.Options{Checkpoint: file("5x4.eden")})
	check(err)
	fmt.Println(result.Complete, result.States, result.Gardens, result.GardenClasses)
	// Output: true 1048576 12 3
}

func ExampleOpen() {
	file, remove := scratch()
	defer remove()
	_, err := search.Run(context.Background(), smallJob(), search.Options{Checkpoint: file("5x4.eden")})
	check(err)

	c, err := search.Open(file("5x4.eden"))
	check(err)
	defer func() { _ = c.Close() }()
	fmt.Println(c.Size, c.Rule, c.Complete)
	for garden, err := range c.List(context.Background(), search.Query{Minimize: true}) {
		check(err)
		fmt.Println(garden.Images, "images; minimal:", garden.Minimal)
	}
	// Output:
	// 5x4 B2/S0 true
	// 4 images; minimal: true
	// 4 images; minimal: true
	// 4 images; minimal: true
}

func ExampleVerify() {
	file, remove := scratch()
	defer remove()
	_, err := search.Run(context.Background(), smallJob(), search.Options{Checkpoint: file("5x4.eden")})
	check(err)

	report, err := search.Verify(context.Background(), file("5x4.eden"), search.VerifyOptions{Sample: new(100)})
	check(err)
	fmt.Println(report.OK, report.Sampled)
	// Output: true true
}

func ExampleMerge() {
	file, remove := scratch()
	defer remove()
	for shard, name := range []string{"first", "second"} {
		_, err := search.Run(context.Background(), smallJob(), search.Options{
			Checkpoint: file(name), Shard: shard, Shards: 2,
		})
		check(err)
		merged, err := search.Merge(context.Background(), file("whole"), file(name))
		check(err)
		fmt.Println(merged.Complete, merged.MissingShards)
	}
	// Output:
	// false [1/2]
	// true []
}

func ExampleEstimate() {
	cost, err := search.Estimate(context.Background(), smallJob(), search.EstimateOptions{Time: 100 * time.Millisecond})
	check(err)
	fmt.Println(cost.TotalStates, cost.Engine, cost.CoreSeconds > 0)
	// Output: 1048576 sieve true
}
