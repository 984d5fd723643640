package test

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// A mock is a folder with stand-ins for Slurm's commands and for eden. Each adds its command line to the file
// "calls". squeue lists a job 41 in the state $STATE if it is asked for the role $ROLE, and eden exits with $STATUS.
type mock struct {
	*testing.T
	home string
}

const mockCommand = `#!/usr/bin/env bash
echo "${0##*/} $*" >>"${0%/*}/calls"
case ${0##*/} in
sbatch) echo 42 ;;
eden) exit "${STATUS:-0}" ;;
squeue)
	[[ ${STATE-} != broken ]] || exit 1
	[[ -n ${STATE-} && $* == *-"$ROLE"* && ${SQUEUE_STATES:-$STATE} == "$STATE" ]] || exit 0
	for argument; do [[ $argument != --format=* ]] || format=${argument#*=}; done
	format=${format//%F/41}
	echo "${format//%T/$STATE}"
	;;
esac
`

func newMock(t *testing.T) mock {
	m := mock{t, t.TempDir()}
	for _, name := range []string{"sbatch", "squeue", "scontrol", "scancel", "eden"} {
		m.write(name, mockCommand, 0o700)
	}
	m.write("search.eden", "", 0o600)
	return m
}

func (m mock) write(name, text string, mode os.FileMode) {
	if err := os.WriteFile(filepath.Join(m.home, name), []byte(text), mode); err != nil {
		m.Fatal(err)
	}
}

func (m mock) read(name string) string {
	return string(must(os.ReadFile(filepath.Join(m.home, name)))(m.T))
}

// run starts a script of deploy/slurm in the mock's folder. It returns what that said, and the calls that it made.
func (m mock) run(env, command string) (said, calls string, err error) {
	m.write("calls", "", 0o600)
	args := strings.Fields(command)
	cmd := exec.CommandContext(m.Context(), must(filepath.Abs("../slurm/"+args[0]))(m.T), args[1:]...)
	cmd.Dir, cmd.Env = m.home, append(strings.Fields(env), "PATH="+m.home+":"+os.Getenv("PATH"))
	output, err := cmd.CombinedOutput()
	return string(output), m.read("calls"), err
}

const inJob = `SLURM_JOB_NAME=eden-1-role SLURM_JOB_ID=7 SLURM_ARRAY_JOB_ID=7 SLURM_ARRAY_TASK_ID=0
	SLURM_ARRAY_TASK_COUNT=2 SLURMD_NODENAME=node SLURM_CPUS_ON_NODE=128 `

func TestSubmitWaitsForJobsThatAreStopping(t *testing.T) {
	m := newMock(t)
	for _, command := range []string{"submit .", "submit . --size 4", "submit -S . --size 4", "submit -V ."} {
		for env, want := range map[string]string{
			"ROLE=coordinator STATE=COMPLETING":                       "job 41 of",
			"ROLE=coordinator STATE=COMPLETING SQUEUE_STATES=PENDING": "still stopping",
			"ROLE=shard STATE=COMPLETING":                             "still stopping",
			"ROLE=merge STATE=COMPLETING":                             "still stopping",
			"STATE=broken":                                            "squeue failed",
		} {
			said, calls, err := m.run(env, command)
			if err == nil || !strings.Contains(said, want) || strings.Contains(calls, "sbatch") {
				t.Errorf("%s %s: got %v, %q and the calls\n%s", env, command, err, said, calls)
			}
		}
	}
}

func TestSubmitAddsWorkersOnlyToACoordinatorThatWillServe(t *testing.T) {
	m := newMock(t)
	for env, want := range map[string]string{
		"":                                 "coordinator 42\nworkers 42\n",
		"ROLE=worker STATE=COMPLETING":     "coordinator 42\nworkers 42\n",
		"ROLE=coordinator STATE=PENDING":   "workers 42\n",
		"ROLE=coordinator STATE=RUNNING":   "workers 42\n",
		"ROLE=coordinator STATE=SUSPENDED": "workers 42\n",
	} {
		if said, _, err := m.run(env, "submit ."); err != nil || said != want {
			t.Errorf("%s: got %v and %q, want %q", env, err, said, want)
		}
	}
}

func TestSubmitTakesBackTheLastRunsComplete(t *testing.T) {
	const line = "eden://secret@127.0.0.1:1/fingerprint"
	m := newMock(t)
	for env, want := range map[string]string{"": line + "\n", "ROLE=coordinator STATE=RUNNING": line + "#complete\n"} {
		m.write("join", line+"#complete\n", 0o600)
		if said, _, err := m.run(env, "submit ."); err != nil || m.read("join") != want {
			t.Errorf("%s: got %v, %q and the line %q, want %q", env, err, said, m.read("join"), want)
		}
	}
	if mode := must(os.Stat(filepath.Join(m.home, "join")))(t).Mode(); mode != 0o600 {
		t.Errorf("the join file, which holds a secret, now has mode %s", mode)
	}
}

func TestJobsUseOnlyTheProcessorsThatTheyAskedFor(t *testing.T) {
	m := newMock(t)
	for _, role := range []string{"coordinator", "worker", "shard", "verify"} {
		said, calls, err := m.run(inJob+"SLURM_CPUS_PER_TASK=8", "job.sh "+role+" eden .")
		if err != nil || !strings.Contains(calls, " --workers 8 ") {
			t.Fatalf("%s: got %v, %q and the calls\n%s", role, err, said, calls)
		}
		// The real program must know all those flags.
		first, _, _ := strings.Cut(calls, "\n")
		if err := eden(t, append(strings.Fields(first)[1:], "--help")).Run(); err != nil {
			t.Errorf("%s: %v", first, err)
		}
	}
}

func TestATiredWorkerRequeuesBehindItsCoordinator(t *testing.T) {
	m := newMock(t)
	for state, want := range map[string]bool{
		"PENDING": true, "COMPLETING": true, "CONFIGURING": true, "SUSPENDED": true, "RUNNING": false, "": false,
	} {
		_, calls, err := m.run(inJob+"STATUS=1 ROLE=coordinator STATE="+state, "job.sh worker eden .")
		if err == nil || strings.Contains(calls, "scontrol requeue 7_0") != want {
			t.Errorf("with a coordinator %q: got %v and the calls\n%s", state, err, calls)
		}
	}
}
