package hunt_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"eden/hunt"
	"eden/life"
)

func ExampleRun() {
	folder, _ := os.MkdirTemp("", "eden")
	defer func() { _ = os.RemoveAll(folder) }()

	rule, _ := life.ParseRule("B2/S0")
	job := &hunt.Job{Rule: rule, Height: 4, Objective: hunt.Width}
	options := hunt.Options{Goal: 5, Checkpoint: filepath.Join(folder, "hunt.eden")}
	status, err := hunt.Run(context.Background(), job, options)
	if err != nil {
		log.Panic(err)
	}
	fmt.Printf("%s: %dx%d, minimal: %v\n", status.Verdict, status.Width, status.Height, status.Minimal)
	// Output: found: 5x4, minimal: true
}
