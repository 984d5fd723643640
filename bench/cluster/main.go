//go:build linux

// Command cluster measures what one coordinator can carry: its processor time and
// memory under many simulated workers, how long it takes to resume a large
// checkpoint, and what a small job costs a campaign. It runs a real coordinator process, on loopback.
//
//	go run ./bench/cluster -eden ./eden
package main

import (
	"bytes"
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"

	"eden/internal/cluster/join"
)

var (
	binary  = flag.String("eden", "./eden", "the binary to measure")
	workers = flag.Int("workers", 2000, "simulated workers")
	every   = flag.Duration("every", 10*time.Second, "how often each reports")
	window  = flag.Duration("for", time.Minute, "how long to measure")
	parts   = flag.String("parts", "load,resume,campaign,nine,survey", "what to measure; nine needs 10 GB of disk")
)

var measures = map[string]func(folder string){
	"load":     measureLoad,
	"resume":   measureResume,
	"campaign": measureCampaign,
	"nine":     measureNine,
	"survey":   measureSurvey,
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func main() {
	flag.Parse()
	folder := must(os.MkdirTemp("", "eden-bench"))
	defer func() { _ = os.RemoveAll(folder) }()
	for _, part := range strings.Split(*parts, ",") {
		measure := measures[part]
		if measure == nil {
			log.Panicf("there is no part named %q", part)
		}
		measure(folder)
	}
}

// run runs a command of the binary to its end, and says what that took.
func run(args ...string) (wall, cpu time.Duration) {
	cmd := exec.Command(*binary, args...)
	start := time.Now()
	if output, err := cmd.CombinedOutput(); err != nil {
		log.Panicf("%v: %v\n%s", args, err, output)
	}
	return time.Since(start), cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

// startCoordinator returns once the coordinator has written its join line, which
// it does when it is ready to serve.
func startCoordinator(checkpoint string, job ...string) (line join.Line, pid int, stop func()) {
	ctx, cancel := context.WithCancel(context.Background())
	joinFile := checkpoint + ".join"
	cmd := exec.CommandContext(ctx, *binary, append([]string{
		"coordinator", "--checkpoint", checkpoint, "--join-file", joinFile, "--listen", "127.0.0.1:0", "--log-level", "warn",
	}, job...)...)
	cmd.SysProcAttr = &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL}
	must(0, cmd.Start())
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if line, err := join.ReadFile(joinFile); err == nil {
			return line, cmd.Process.Pid, func() { cancel(); _ = cmd.Wait() }
		}
	}
	cancel()
	panic("the coordinator did not start")
}

// peakMB is the most memory that a running process has held.
func peakMB(pid int) int {
	var kilobytes int
	for line := range bytes.Lines(must(os.ReadFile(filepath.Join("/proc", fmt.Sprint(pid), "status")))) {
		_, _ = fmt.Sscanf(string(line), "VmHWM: %d", &kilobytes)
	}
	return kilobytes >> 10
}

// cpuTime is the processor time that a running process has used.
func cpuTime(pid int) time.Duration {
	const tick = 10 * time.Millisecond
	stat := must(os.ReadFile(filepath.Join("/proc", fmt.Sprint(pid), "stat")))
	var user, system time.Duration
	fields := bytes.Fields(stat[bytes.LastIndexByte(stat, ')'):])
	must(fmt.Sscan(string(bytes.Join(fields[12:14], []byte(" "))), &user, &system))
	return (user + system) * tick
}
