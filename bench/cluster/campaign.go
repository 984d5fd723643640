//go:build linux

package main

import (
	"context"
	"fmt"
	"log"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"syscall"
	"time"

	"eden/campaign"
	"eden/internal/cluster/join"
	"eden/internal/search/engine"
	"eden/internal/search/store"
	"eden/internal/search/tiles"
)

// workersPerPerson is within what a volunteer's join line serves.
const workersPerPerson = 250

// newCampaign makes one with the simulated job, and returns the job's checkpoint.
func newCampaign(dir string) string {
	empty := dir + ".eden"
	must(0, must(store.Create(empty, stillPlan(), tiles.Whole)).Close())
	run("campaign", "add", dir, "--checkpoint", empty)
	must(0, os.Remove(empty))
	return must(campaign.Read(dir)).Jobs[0].Checkpoint
}

func measureCampaign(folder string) {
	dir := filepath.Join(folder, "campaign")
	serveCrowd(dir, newCampaign(dir))
}

// serveCrowd starts a campaign's coordinator, connects the volunteers over one period, lets
// the first round of checks begin, and then measures.
func serveCrowd(dir, checkpoint string) {
	s := must(store.Open(checkpoint))
	c := &crowd{plan: s.Plan, answer: must(engine.ChallengeFor(s.Plan)).Answer}
	must(0, s.Close())
	address := freeAddress()
	var lines []join.Line
	for i := 0; i*workersPerPerson < *workers; i++ {
		line := must(campaign.Invite(dir, fmt.Sprint("volunteer", i), campaign.InviteOptions{Address: address}))
		lines = append(lines, must(join.Parse(line)))
	}
	forget(checkpoint)
	start := time.Now()
	pid, stop := startCampaign(dir, address)
	defer stop()
	resumed := make(chan struct{})
	leased := sync.OnceFunc(func() {
		fmt.Printf("the first lease came after %.2f s (%.2f s of processor time)\n",
			time.Since(start).Seconds(), cpuTime(pid).Seconds())
		close(resumed)
	})
	ctx, cancel := context.WithCancel(context.Background())
	var running sync.WaitGroup
	defer running.Wait()
	defer cancel()
	for i := range *workers {
		running.Go(func() {
			if i > 0 {
				<-resumed
				time.Sleep(*every * time.Duration(i) / time.Duration(*workers))
			}
			if err := c.volunteer(ctx, lines[i%len(lines)], fmt.Sprint(i), leased); ctx.Err() == nil {
				log.Panic(err)
			}
		})
	}
	<-resumed
	c.measure("while they start", pid, time.Minute)
	c.measure("after that", pid, *window)
}

func (c *crowd) measure(when string, pid int, span time.Duration) {
	cpu := cpuTime(pid)
	time.Sleep(span)
	cpu = cpuTime(pid) - cpu
	rate := func(count int64) float64 { return float64(count) / span.Seconds() }
	fmt.Printf("%d volunteers, %s: %.3f of a core, %d MB; in a second, %.0f reports, "+
		"%.0f tiles searched, %.0f checked, %.1f decoys\n",
		*workers, when, cpu.Seconds()/span.Seconds(), peakMB(pid),
		rate(c.reports.Swap(0)), rate(c.searched.Swap(0)), rate(c.checked.Swap(0)), rate(c.decoys.Swap(0)))
}

func freeAddress() string {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	defer func() { _ = listener.Close() }()
	return listener.Addr().String()
}

// startCampaign returns once the coordinator listens.
func startCampaign(dir, address string) (pid int, stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	cmd := exec.CommandContext(ctx, *binary, "campaign", "serve", dir, "--listen", address, "--log-level", "error")
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	cmd.Stderr = os.Stderr
	must(0, cmd.Start())
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if probe, err := net.Dial("tcp", address); err == nil {
			_ = probe.Close()
			return cmd.Process.Pid, func() {
				cancel()
				_ = cmd.Wait()
			}
		}
	}
	cancel()
	panic("the coordinator did not start")
}

// measureSurvey adds and serves 200 jobs, which are so small that all their time is overhead.
func measureSurvey(folder string) {
	dir, list := filepath.Join(folder, "survey"), filepath.Join(folder, "survey.txt")
	var lines []string
	for _, births := range []string{"2", "3", "34", "36", "4"} {
		for _, survivals := range []string{"", "0", "1", "2", "3", "4", "23", "34", "125", "238"} {
			for _, shape := range []string{"3x3", "4x3", "4x4 --symmetry h", "5x5 --symmetry 90"} {
				lines = append(lines, fmt.Sprintf("--rule B%s/S%s --size %s", births, survivals, shape))
			}
		}
	}
	must(0, os.WriteFile(list, []byte(strings.Join(lines, "\n")), 0o644))
	for _, args := range [][]string{
		{"campaign", "add", dir, "--list", list},
		{"campaign", "serve", dir, "--workers", "1", "--listen", "127.0.0.1:0"},
		{"campaign", "status", dir},
	} {
		wall, cpu := run(args...)
		fmt.Printf("%d small jobs: %s takes %.3f s for each (%.3f s of processor time)\n",
			len(lines), args[1], wall.Seconds()/float64(len(lines)), cpu.Seconds()/float64(len(lines)))
	}
	for _, job := range must(campaign.Read(dir)).Jobs {
		if !job.Checked {
			log.Panicf("%s is %s", job.Name, job.State)
		}
	}
}
