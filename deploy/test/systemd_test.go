package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

const installed = "/usr/local/bin/eden"

func readUnit(t *testing.T, name string) string {
	return string(must(os.ReadFile("../systemd/" + name))(t))
}

func TestUnitsPassSystemdAnalyze(t *testing.T) {
	if _, err := exec.LookPath("systemd-analyze"); err != nil {
		t.Skip(err)
	}
	for _, name := range []string{"eden-coordinator.service", "eden-campaign.service", "eden-worker.service"} {
		// It checks that the program exists.
		path, unit := filepath.Join(t.TempDir(), name), strings.ReplaceAll(readUnit(t, name), installed, `"`+program(t)+`"`)
		if err := os.WriteFile(path, []byte(unit), 0o644); err != nil {
			t.Fatal(err)
		}
		// An unknown setting is only a warning.
		output, err := exec.Command("systemd-analyze", "verify", path).CombinedOutput()
		if err != nil || strings.Contains(string(output), name) {
			t.Errorf("%s: %v\n%s", name, err, output)
		}
	}
}

// execStart returns the arguments that a unit gives eden, after some replacements.
func execStart(t *testing.T, name string, replacements ...string) []string {
	line := regexp.MustCompile(`(?m)^ExecStart=` + installed + ` (.*)$`).FindStringSubmatch(readUnit(t, name))
	if line == nil {
		t.Fatalf("%s does not start %s", name, installed)
	}
	return strings.Fields(strings.NewReplacer(replacements...).Replace(line[1]))
}

func TestUnitsRunOnLoopback(t *testing.T) {
	state := t.TempDir()
	joinFile := filepath.Join(state, "join")
	status := []string{"status", "--join-file", joinFile}
	coordinator := start(t, eden(t, execStart(t, "eden-coordinator.service",
		"%S/eden", state, "=:7420", "=127.0.0.1:0", "$EDEN_JOB", smallJob)))
	await(t, status)
	line := string(must(os.ReadFile(joinFile))(t))
	if err := eden(t, execStart(t, "eden-worker.service", "$EDEN_FLAGS", ""), "EDEN_JOIN="+line).Run(); err != nil {
		t.Fatal("the worker:", err)
	}
	checkFinished(t, status)
	terminate(t, coordinator)
}
