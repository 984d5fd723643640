// Package test checks the Kubernetes manifests and the systemd units, and runs
// their command lines on loopback. It is a module of its own so that Eden does
// not depend on Kubernetes. Run it with make deploy-test.
package test

import (
	"context"
	"encoding/json"
	"net"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"
)

// A small job that is rich in Gardens, and its count in internal/oracle/gardens.tsv.
const (
	smallJob     = "--size=6 --symmetry=90 --rule=B1/S1"
	smallGardens = 124
)

// patience bounds each process and each wait.
const patience = time.Minute

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func program(t *testing.T) string {
	path := os.Getenv("EDEN")
	if path == "" {
		t.Fatal("EDEN must name the program: run make deploy-test")
	}
	return path
}

func eden(t *testing.T, args []string, env ...string) *exec.Cmd {
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program(t), args...)
	cmd.Env, cmd.Stderr = append([]string{"GOMAXPROCS=1"}, env...), t.Output()
	return cmd
}

func start(t *testing.T, cmd *exec.Cmd) *exec.Cmd {
	t.Helper()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = cmd.Wait() })
	return cmd
}

// terminate stops a process as systemd and the kubelet do. Its status must be
// one that the unit takes for a clean stop.
func terminate(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	if err := cmd.Process.Signal(syscall.SIGTERM); err != nil {
		t.Fatal(err)
	}
	_ = cmd.Wait()
	if !cmd.ProcessState.Success() && cmd.ProcessState.ExitCode() != 130 {
		t.Errorf("%s: %s after SIGTERM, want status 0 or 130", cmd, cmd.ProcessState)
	}
}

// await runs eden until it succeeds.
func await(t *testing.T, args []string) {
	t.Helper()
	for begun := time.Now(); eden(t, args).Run() != nil; time.Sleep(200 * time.Millisecond) {
		if time.Since(begun) > patience {
			t.Fatalf("eden %q never succeeded", args)
		}
	}
}

func freeAddress(t *testing.T) string {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))(t)
	defer func() { _ = listener.Close() }()
	return listener.Addr().String()
}

// checkFinished takes the arguments of an eden status that reaches the coordinator.
func checkFinished(t *testing.T, status []string) {
	t.Helper()
	var summary struct {
		Complete bool
		Gardens  int
	}
	if err := json.Unmarshal(must(eden(t, append(status, "--json")).Output())(t), &summary); err != nil {
		t.Fatal(err)
	}
	if !summary.Complete || summary.Gardens != smallGardens {
		t.Errorf("got %+v, want a complete job with %d Gardens", summary, smallGardens)
	}
}
