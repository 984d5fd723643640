//go:build unix

package main

import (
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"eden/internal/base/quote"
)

// This file tests what every command does about its streams and signals.

// workshop returns a folder with a glider, a formula and a finished search.
func workshop(t *testing.T) (folder string) {
	folder = t.TempDir()
	setup := start(t, folder, "sh", "-ec", `echo 'bo$2bo$3o!' >glider.rle
		eden search --size 2 --export box.qdimacs
		eden search --size 5x4 --rule B2/S0 --checkpoint done.eden --shrink 0`)
	if setup.wait() != 0 {
		t.Fatal(&setup.stderr)
	}
	return folder
}

// await waits for a file to have some text, and returns all that it has.
func await(t *testing.T, path, text string) string {
	t.Helper()
	for deadline := time.Now().Add(3 * time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
		if all, _ := os.ReadFile(path); strings.Contains(string(all), text) {
			return string(all)
		}
	}
	t.Fatalf("%s never held %q", path, text)
	return ""
}

func TestALostAnswerFailsAndFilesAreStillSaved(t *testing.T) {
	folder := workshop(t)
	reader, closedPipe, err := os.Pipe()
	if err != nil {
		t.Fatal(err)
	}
	_ = reader.Close()
	outputs := map[*os.File]string{closedPipe: ""}
	if full, err := os.OpenFile("/dev/full", os.O_WRONLY, 0); err == nil {
		outputs[full] = "the answer was lost"
	}
	for stdout, want := range outputs {
		for _, line := range []string{
			"show glider.rle --output saved.rle", "check glider.rle --output saved.rle", "reverse glider.rle --output saved.rle",
			"find still-life --size 4 --output saved.rle", "results --checkpoint done.eden --output saved.rle",
			"orphan glider.rle", "qbf box.qdimacs", "status --checkpoint done.eden", "search --checkpoint done.eden --shrink 0",
			"verify --checkpoint done.eden --sample 1", "merge --checkpoint merged.eden done.eden",
			"estimate --size 2 --seconds 0.01",
		} {
			for _, line := range []string{line, line + " --json"} {
				var stderr strings.Builder
				cmd := exec.Command("eden", strings.Fields(line)...)
				cmd.Dir, cmd.Stdout, cmd.Stderr = folder, stdout, &stderr
				_ = cmd.Run()
				saved := os.Remove(filepath.Join(folder, "saved.rle")) == nil
				if cmd.ProcessState.ExitCode() != exitFailed || saved != strings.Contains(line, "--output") ||
					!strings.Contains(stderr.String(), want) || strings.Contains(stderr.String(), "pipe") {
					t.Errorf("%s > %s: %v, saved %t\n%s", line, stdout.Name(), cmd.ProcessState, saved, &stderr)
				}
			}
		}
		_ = stdout.Close()
	}
}

func TestAFilesNameStaysText(t *testing.T) {
	const name = "odd\x1b]0:title\a\xe9'"
	folder := workshop(t)
	if err := os.WriteFile(filepath.Join(folder, name), []byte("no pattern"), 0o644); err != nil {
		t.Skip(err) // Some file systems take only UTF-8.
	}
	var said string
	for _, words := range [][]string{
		{"show", name}, {"check", name + ".rle"}, {"qbf", name},
		{"search", "--template", name}, {"status", "--checkpoint", name},
		{"merge", "--checkpoint", "out.eden", name}, {"show", "glider.rle", "--output", name + ".rle"}, {"show", "--" + name},
		{"search", "--size", "3", "--shrink", "0", "--checkpoint", name + ".eden"},
	} {
		p := start(t, folder, append([]string{"eden"}, words...)...)
		p.wait()
		said = p.stdout.String() + p.stderr.String()
		if !strings.Contains(said, `odd\u001b]0:title\u0007\xe9`) || strings.ContainsAny(said, "\x1b\a") {
			t.Errorf("%q said %q", words, said)
		}
	}
	if _, err := exec.LookPath("bash"); err == nil {
		word := string(escape([]byte(quote.Shell(name))))
		if echoed, _ := exec.Command("bash", "-c", "printf %s "+word).Output(); string(echoed) != name {
			t.Errorf("bash reads %s as %q", word, echoed)
		}
	}
}

func TestAnInterruptedCommandPrintsOneObject(t *testing.T) {
	folder := workshop(t)
	for _, c := range []struct{ line, started, want string }{
		{"verify --checkpoint done.eden --sample 2000000000", "states: ", `"ok":false,.*"name":"gardens","ok":true`},
		{"estimate --size 8 --engine sat --seconds 600", "Sampling", `"interrupted":true`},
		{"worker --join-file never.join", "no coordinator", `"finished":false`},
	} {
		t.Run(c.line, func(t *testing.T) {
			t.Parallel()
			log := filepath.Join(t.TempDir(), "log")
			p := start(t, folder, "sh", "-c", "exec eden "+c.line+` --workers 1 --json 2>"$0"`, log)
			await(t, log, c.started)
			p.signal(syscall.SIGINT)
			if p.wait() != exitInterrupted || !json.Valid(p.stdout.Bytes()) ||
				!regexp.MustCompile(c.want).Match(p.stdout.Bytes()) {
				t.Errorf("%v\n%s", p.ProcessState, &p.stdout)
			}
		})
	}
}

// The solver and its child hold a named pipe open, so its end says that both are gone.
func TestNoSolverOutlivesEden(t *testing.T) {
	folder := workshop(t)
	const solver = `sh -c "exec 3>alive; sleep 600 & echo started >&3; wait"`
	for _, c := range []struct {
		launcher []string
		signals  []syscall.Signal
		status   int // -1 for death by a signal
	}{
		{nil, []syscall.Signal{syscall.SIGHUP, syscall.SIGHUP}, exitInterrupted},
		{nil, []syscall.Signal{syscall.SIGKILL}, -1},
		{nil, []syscall.Signal{syscall.SIGSEGV}, -1}, // A crash must not exit 2, which means bad usage.
		{[]string{"nohup"}, []syscall.Signal{syscall.SIGHUP, syscall.SIGKILL}, -1},
	} {
		if c.status == exitInterrupted && signal.Ignored(syscall.SIGHUP) {
			continue // The tests themselves run under nohup.
		}
		alive := filepath.Join(folder, "alive")
		if err := syscall.Mkfifo(alive, 0o600); err != nil {
			t.Fatal(err)
		}
		shell := []string{"sh", "-c", `ulimit -c 0; TMPDIR=. exec "$@"`, "sh"}
		check := []string{"eden", "check", "glider.rle", "--solver", solver}
		p := start(t, folder, slices.Concat(shell, c.launcher, check)...)
		pipe, err := os.Open(alive)
		if err != nil {
			t.Fatal(err)
		}
		_, _ = pipe.Read(make([]byte, 16))
		for _, s := range c.signals {
			p.signal(s)
			time.Sleep(50 * time.Millisecond)
		}
		_ = pipe.SetReadDeadline(time.Now().Add(time.Minute))
		if _, err := io.ReadAll(pipe); p.wait() != c.status || err != nil {
			t.Errorf("%v after %v: %v, and the solver's pipe says %v", c.launcher, c.signals, p.ProcessState, err)
		}
		_, _ = pipe.Close(), os.Remove(alive)
	}
}
