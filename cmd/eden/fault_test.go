//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"eden/coordinator"
	"eden/internal/cluster/join"
)

// slowJob takes some seconds, and a quarter of its states are Gardens. The counts are the oracle's.
var slowJob = []string{
	"--size", "6x5", "--symmetry", "h", "--rule", "B1/S1", "--engine", "sat", "--shrink", "0", "--json",
}

func wantSlowJobCounts(t *testing.T, p *process) {
	t.Helper()
	var s coordinator.Summary
	if status := p.wait(); status != 0 || json.Unmarshal(p.stdout.Bytes(), &s) != nil {
		t.Fatalf("exit status %d\n%s\n%s", status, &p.stdout, &p.stderr)
	}
	if !s.Complete || s.States != "262144" || s.Gardens != 68895 || s.GardenClasses != 34496 {
		t.Errorf("got %+v", s)
	}
}

// A process is a real one, which ends with the test at the latest.
type process struct {
	*exec.Cmd
	stdout, stderr bytes.Buffer
	wait           func() (status int)
}

func start(t *testing.T, folder string, command ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), command[0], command[1:]...)}
	p.Dir, p.Stdout, p.Stderr = folder, &p.stdout, &p.stderr
	if err := p.Start(); err != nil {
		t.Fatal(err)
	}
	p.wait = sync.OnceValue(func() int { _ = p.Wait(); return p.ProcessState.ExitCode() })
	t.Cleanup(func() { p.wait() })
	return p
}

func (p *process) signal(s syscall.Signal) { _ = p.Process.Signal(s) }

func (p *process) kill() {
	p.signal(syscall.SIGKILL)
	p.wait()
}

// awaitProgress waits until a checkpoint has passed some progress, and returns where it is.
func awaitProgress(t *testing.T, checkpoint string, past float64) float64 {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); time.Now().Before(deadline); time.Sleep(20 * time.Millisecond) {
		if s, err := coordinator.ReadStatus(checkpoint); err == nil && (s.Progress > past || s.Complete) {
			return s.Progress
		}
	}
	t.Fatalf("the search is stuck before %v", past)
	return 0
}

// proxy forwards to whichever coordinator a join file names. cut breaks the
// connections that are open.
func proxy(t *testing.T, joinFile string) (address string, cut func()) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	var mu sync.Mutex
	var open []net.Conn
	go func() {
		for {
			near, err := listener.Accept()
			if err != nil {
				return
			}
			line, _ := join.ReadFile(joinFile)
			far, err := net.Dial("tcp", line.Address)
			if err != nil {
				_ = near.Close()
				continue
			}
			mu.Lock()
			open = append(open, near)
			mu.Unlock()
			go func() { _, _ = io.Copy(far, near); _ = far.Close() }()
			go func() { _, _ = io.Copy(near, far); _ = near.Close() }()
		}
	}()
	t.Cleanup(func() { _ = listener.Close() })
	return listener.Addr().String(), func() {
		mu.Lock()
		defer mu.Unlock()
		for _, c := range open {
			_ = c.Close()
		}
	}
}

// TestFaults runs one seeded schedule of faults, or as many as EDEN_FAULTS says.
func TestFaults(t *testing.T) {
	schedules, _ := strconv.Atoi(os.Getenv("EDEN_FAULTS"))
	for seed := range max(schedules, 1) {
		t.Run(fmt.Sprint("seed", seed), func(t *testing.T) { runWithFaults(t, rand.New(rand.NewPCG(uint64(seed), 0))) })
	}
}

func runWithFaults(t *testing.T, random *rand.Rand) {
	folder := t.TempDir()
	checkpoint := filepath.Join(folder, "job.eden")
	proxied, cut := proxy(t, filepath.Join(folder, "job.join"))
	startCoordinator := func() *process { // on a new port each time
		args := strings.Fields("eden coordinator --checkpoint job.eden --join-file job.join --listen 127.0.0.1:0 --lease 2")
		return start(t, folder, slices.Concat(args, slowJob)...)
	}
	startWorker := func(flags ...string) *process {
		return start(t, folder, append([]string{"eden", "worker", "--join-file", "job.join", "--workers", "1"}, flags...)...)
	}
	survivor, frozen, victim := startWorker("--coordinator", proxied), startWorker(), startWorker()
	leader := startCoordinator()
	killWorker := func() { victim.kill(); victim = startWorker() }
	killCoordinator := func() { leader.kill(); leader = startCoordinator() }
	faults := []func(){
		killWorker, killWorker, killCoordinator, killCoordinator, cut, func() { frozen.signal(syscall.SIGSTOP) },
	}
	random.Shuffle(len(faults), func(i, j int) { faults[i], faults[j] = faults[j], faults[i] })
	progress := 0.0
	for i, fault := range faults {
		if progress = awaitProgress(t, checkpoint, progress); progress == 1 {
			t.Logf("the job ended after only %d faults", i)
			break
		}
		time.Sleep(time.Duration(random.IntN(100)) * time.Millisecond)
		fault()
	}
	wantSlowJobCounts(t, leader)
	frozen.signal(syscall.SIGCONT)
	for _, w := range []*process{survivor, frozen, victim} {
		if status := w.wait(); status != 0 {
			t.Errorf("a worker's exit status is %d\n%s", status, &w.stderr)
		}
	}
	if check := start(t, folder, "eden", "verify", "--checkpoint", "job.eden", "--gardens", "1000"); check.wait() != 0 {
		t.Errorf("%s%s", &check.stdout, &check.stderr)
	}
}

// TestStopsAndResumes takes one search through Ctrl-C, a second process, a full
// disk, a worker's SIGTERM, and the end.
func TestStopsAndResumes(t *testing.T) {
	folder, name := t.TempDir(), "it's a job.eden"
	checkpoint := filepath.Join(folder, name)
	args := []string{"eden", "search", "--checkpoint", name, "--workers", "1"}
	search := start(t, folder, slices.Concat(args, slowJob)...)
	progress := awaitProgress(t, checkpoint, 0)
	search.signal(syscall.SIGSTOP)
	second := start(t, folder, "eden", "search", "--checkpoint", name)
	if second.wait() != exitUsage || !strings.Contains(second.stderr.String(), "is in use") {
		t.Errorf("a second search said: %s", &second.stderr)
	}
	search.signal(syscall.SIGINT)
	search.signal(syscall.SIGCONT)
	status := search.wait()
	if status != exitInterrupted || !strings.Contains(search.stdout.String(), `"complete":false`) {
		t.Fatalf("exit status %d\n%s%s", status, &search.stdout, &search.stderr)
	}
	lines := strings.Split(strings.TrimSpace(search.stderr.String()), "\n")
	resume := lines[len(lines)-1]

	info, err := os.Stat(checkpoint)
	if err != nil {
		t.Fatal(err)
	}
	full := start(t, folder, "sh", "-c", fmt.Sprintf("ulimit -f %d; %s", info.Size()/512+200, resume))
	if status := full.wait(); status != exitFailed || !strings.Contains(full.stderr.String(), "the disk is full") {
		t.Fatalf("on a full disk: exit status %d\n%s", status, &full.stderr)
	}

	progress = awaitProgress(t, checkpoint, progress-1e-9)
	leader := start(t, folder, "eden", "coordinator", "--checkpoint", name, "--join-file", "j", "--listen", "127.0.0.1:0")
	leaving := start(t, folder, "eden", "worker", "--join-file", "j", "--workers", "1")
	awaitProgress(t, checkpoint, progress)
	leaving.signal(syscall.SIGTERM)
	workerStatus := leaving.wait()
	leader.signal(syscall.SIGTERM)
	if leader.wait() != exitInterrupted || workerStatus != exitInterrupted ||
		!strings.Contains(leader.stderr.String(), "worker left") {
		t.Errorf("after SIGTERM:\n%s%s", &leaving.stderr, &leader.stderr)
	}

	wantSlowJobCounts(t, start(t, folder, "sh", "-c", resume))
}
