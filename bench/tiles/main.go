// Command tiles times the cover, and the check of its certificates, on random tiles of a box in Life.
// It takes a number of tiles where eden estimate takes a time, so a busy machine gets the same sample.
//
//	go run ./bench/tiles -width 9 -height 9 -tiles 20
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"eden/internal/base/cputime"
	"eden/internal/search/engine"
	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
	"eden/internal/search/verify"
	"eden/life"
	"eden/symmetry"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	width, height := flag.Int("width", 9, "of the box"), flag.Int("height", 9, "of the box")
	count, seed := flag.Int("tiles", 20, "how many to time"), flag.Uint64("seed", 1, "chooses the tiles")
	flag.Parse()
	ctx, job := context.Background(), plan.Job{Template: must(symmetry.Box(*width, *height)), Rule: life.Conway}
	p := must(engine.Layout(ctx, job, plan.ProductEngine))
	scanner, checker := must(engine.NewScanner(p, must(seam.ChooseKernel()))), verify.NewTileChecker(p)
	var scanned []uint64
	for tile := range p.Tiles().End {
		if p.TileImages(tile) > 0 {
			scanned = append(scanned, tile)
		}
	}
	random := rand.New(rand.NewPCG(*seed, 0))
	var sums, squares [2]float64
	for i := range *count + 1 {
		r := plan.NewResult(scanned[random.IntN(len(scanned))])
		must(0, scanner.Extend(ctx, r))
		check := cputime.Measure(func() {
			must(checker.Uncovered(ctx, r.Range.First, r.Certificates[0].Seams, len(r.Gardens)))
		})
		if i == 0 { // It has paid for touching the memory.
			continue
		}
		fmt.Printf("tile %d\t%.3f\t%.3f\t%d bytes\n", r.Range.First, r.Seconds, check, len(r.Certificates[0].Seams))
		for k, seconds := range [2]float64{r.Seconds, check} {
			sums[k] += seconds
			squares[k] += seconds * seconds
		}
	}
	for k, name := range []string{"search", "check"} {
		n := float64(*count)
		mean := sums[k] / n
		spread := math.Sqrt((squares[k]/n-mean*mean)/(n-1)) / mean
		fmt.Printf("%s: %.3f s for each of %d tiles, %.4g core-hours, standard error %.0f%%\n",
			name, mean, len(scanned), mean*float64(len(scanned))/3600, 100*spread)
	}
}
