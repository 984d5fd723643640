//go:build linux

package main

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"golang.org/x/sys/unix"

	"eden/campaign"
	"eden/gray"
	"eden/internal/search/plan"
	"eden/internal/search/store"
)

var (
	certificates = flag.Int("certificates", 30_000_000, "how many the checkpoint of part nine has")
	kept         = flag.String("keep", "", "a folder in which to keep the campaign of part nine, or to find it")
)

// The rows that 300 workers of one thread leave in 9x9's 20,000 hours, by the rates that
// TestALongCampaignLeavesFewRows in package dispatch logs. Each starts again every few hours.
const rangeRows, checksPerRange, workerRows = 1 << 16, 6, 5000

// measureNine reads and serves a campaign of 9x9's size.
func measureNine(folder string) {
	dir := cmp.Or(*kept, filepath.Join(folder, "nine"))
	if _, err := os.Stat(dir); err != nil {
		makeNine(dir)
	}
	checkpoint := must(campaign.Read(dir)).Jobs[0].Checkpoint
	for _, args := range [][]string{{"status", "--checkpoint", checkpoint}, {"campaign", "status", dir}} {
		forget(checkpoint)
		wall, cpu := run(args...)
		fmt.Printf("%s %s takes %.2f s (%.2f s of processor time)\n", args[0], args[1], wall.Seconds(), cpu.Seconds())
	}
	serveCrowd(dir, checkpoint)
}

// makeNine makes up one that has searched and checked seven eighths of its tiles.
func makeNine(dir string) {
	checkpoint := newCampaign(dir)
	var disk unix.Statfs_t
	must(0, unix.Statfs(dir, &disk))
	if free := int(disk.Bavail) * int(disk.Bsize); free < 400**certificates {
		log.Panicf("%s has only %d MB free: set TMPDIR", dir, free>>20)
	}
	done := addRows(checkpoint)
	addCertificates(checkpoint, done)
	fmt.Printf("%d certificates, %d ranges and %d checks: %.1f GB on disk\n",
		*certificates, len(done), checksPerRange*len(done), float64(must(os.Stat(checkpoint)).Size())/1e9)
}

// addRows returns the ranges that it has stored as searched and checked.
func addRows(checkpoint string) (done []gray.Range) {
	s := must(store.Open(checkpoint))
	rows := 0
	nextWorker := func() *plan.Worker { // Neighbours differ, so no two rows are joined.
		rows++
		id := rows % workerRows
		return &plan.Worker{Token: fmt.Sprintf("person%d/%026d", id%50, id), Witnessed: true}
	}
	var results []*plan.Result
	var checks []store.Check
	length := s.Plan.Tiles().Len() / rangeRows
	for i := range uint64(rangeRows) {
		if i%8 == 7 {
			continue
		}
		r := gray.Range{First: i * length, End: (i + 1) * length}
		done = append(done, r)
		results = append(results, &plan.Result{Range: r, Weight: weight(s.Plan, r), Seconds: 600, By: nextWorker()})
		for j := range uint64(checksPerRange) {
			part := gray.Range{First: r.First + length*j/checksPerRange, End: r.First + length*(j+1)/checksPerRange}
			checks = append(checks, store.Check{Range: part, Seconds: 600 / checksPerRange, By: nextWorker()})
		}
	}
	must(0, s.KeepChecks(context.Background()))
	must(s.Commit(results, 0))
	must(0, s.CommitChecks(checks))
	must(0, s.Close())
	return done
}

// addCertificates spreads them over some ranges. They are blank, since nothing reads one that is
// checked. The sqlite3 program writes them several times as fast as the store would.
func addCertificates(checkpoint string, ranges []gray.Range) {
	var script strings.Builder
	script.WriteString("PRAGMA journal_mode = OFF; BEGIN;\n")
	for i, r := range ranges {
		n := *certificates*(i+1)/len(ranges) - *certificates*i/len(ranges)
		fmt.Fprintf(&script, "INSERT INTO certificates SELECT value, zeroblob(300) FROM generate_series(%d, %d);\n",
			r.End-uint64(n), r.End-1)
	}
	script.WriteString("COMMIT;\n")
	cmd := exec.Command("sqlite3", "-bail", checkpoint)
	cmd.Stdin, cmd.Stderr = strings.NewReader(script.String()), os.Stderr
	must(0, cmd.Run())
}

// forget has the system drop a file from its cache, as after a restart.
func forget(path string) {
	file := must(os.Open(path))
	must(0, file.Sync())
	must(0, unix.Fadvise(int(file.Fd()), 0, 0, unix.FADV_DONTNEED))
	must(0, file.Close())
}
