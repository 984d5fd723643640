package test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func addSmallJob(t *testing.T, dir string) {
	must(eden(t, append([]string{"campaign", "add", dir}, strings.Fields(smallJob)...)).Output())(t)
}

func trustedLine(t *testing.T, dir, address string) string {
	invite := []string{"campaign", "invite", dir, "cluster", "--trusted", "--advertise", address}
	return string(must(eden(t, invite).Output())(t))
}

// awaitChecked waits for the small job to be done and checked, with credit for one trusted person.
func awaitChecked(t *testing.T, dir, person string) {
	t.Helper()
	var status struct {
		Jobs []struct {
			Checked bool
			Gardens int
		}
		People []struct {
			Name    string
			Trusted bool
			Credit  float64
		}
	}
	for begun := time.Now(); len(status.Jobs) == 0 || !status.Jobs[0].Checked; time.Sleep(200 * time.Millisecond) {
		must(0, json.Unmarshal(must(eden(t, []string{"campaign", "status", dir, "--json"}).Output())(t), &status))(t)
		if time.Since(begun) > patience {
			t.Fatalf("the job was never checked: %+v", status)
		}
	}
	first := status.People[0]
	if len(status.Jobs) != 1 || status.Jobs[0].Gardens != smallGardens ||
		first.Name != person || !first.Trusted || first.Credit == 0 {
		t.Errorf("got %+v, want %d Gardens, and credit for %s", status, smallGardens, person)
	}
}

func TestUnitsRunACampaign(t *testing.T) {
	dir, address := t.TempDir(), freeAddress(t)
	addSmallJob(t, dir)
	coordinator := start(t, eden(t, execStart(t, "eden-campaign.service",
		"%S/eden-campaign", dir, "=:7420", "="+address, "$EDEN_FLAGS", "")))
	work := execStart(t, "eden-worker.service", "$EDEN_FLAGS", "")
	worker := start(t, eden(t, work, "EDEN_JOIN="+trustedLine(t, dir, address)))
	awaitChecked(t, dir, "cluster")
	terminate(t, worker)
	terminate(t, coordinator)
}

func TestPodsRunACampaign(t *testing.T) {
	m := decodeAll(t, append(documentsOf(t, "campaign/*.yaml"), documentsOf(t, "workers.yaml")...))
	pod := m.coordinator.Spec.Template
	container := pod.Spec.Containers[0]
	for i, flag := range []string{"--listen", "--http"} {
		port := container.Ports[i]
		if m.service.Spec.Ports[i].TargetPort.StrVal != port.Name || m.service.Spec.Selector["app"] != pod.Labels["app"] ||
			!slices.Contains(container.Args, fmt.Sprintf("%s=:%d", flag, port.ContainerPort)) {
			t.Errorf("the Service does not lead to %s", flag)
		}
	}
	data, config, address, page := t.TempDir(), t.TempDir(), freeAddress(t), freeAddress(t)
	local := strings.NewReplacer("/data", data, "/etc/eden", config, "=:7420", "="+address, "=:8443", "="+page)
	localise := func(args []string) []string { return strings.Split(local.Replace(strings.Join(args, "\n")), "\n") }
	add := func(list string) {
		must(0, os.WriteFile(filepath.Join(config, "jobs.txt"), []byte(list), 0o600))(t)
		must(eden(t, localise(pod.Spec.InitContainers[0].Args)).Output())(t)
	}
	dir := filepath.Join(data, "campaign")
	if m.jobs.Name != pod.Spec.Volumes[0].ConfigMap.Name {
		t.Errorf("the pod does not mount %s", m.jobs.Name)
	}
	add(m.jobs.Data["jobs.txt"]) // Those are sound, but take days.
	must(0, os.RemoveAll(dir))(t)
	add(smallJob)
	add(smallJob) // as when the pod starts again

	coordinator := start(t, eden(t, localise(container.Args)))
	work := m.workers.Spec.Template.Spec.Containers[0].Args
	worker := start(t, eden(t, work, "EDEN_JOIN="+trustedLine(t, dir, address)))
	awaitChecked(t, dir, "cluster")
	// On loopback the page is plain HTTP.
	probe := container.LivenessProbe.HTTPGet
	reply, err := http.Get("http://" + page + probe.Path)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = reply.Body.Close() }()
	if reply.StatusCode != http.StatusOK || probe.Port.StrVal != container.Ports[1].Name {
		t.Errorf("the probe of port %s got %s", probe.Port.StrVal, reply.Status)
	}
	terminate(t, worker)
	terminate(t, coordinator)
}

// newCampaignMock has the real program, and a campaign in place of a search.
func newCampaignMock(t *testing.T) mock {
	m := newMock(t)
	for _, name := range []string{"eden", "search.eden"} {
		must(0, os.Remove(filepath.Join(m.home, name)))(t)
	}
	must(0, os.Symlink(program(t), filepath.Join(m.home, "eden")))(t)
	addSmallJob(t, m.home)
	return m
}

func TestSlurmRunsACampaign(t *testing.T) {
	m, address := newCampaignMock(t), freeAddress(t)
	for command, want := range map[string]string{
		"submit -S . --size 4": "holds a campaign", "submit -V .": "holds a campaign", "submit . --size 4": "unknown flag",
	} {
		if said, calls, err := m.run("", command); err == nil || !strings.Contains(said, want) || calls != "" {
			t.Errorf("%s: got %v, %q and the calls\n%s", command, err, said, calls)
		}
	}
	if said, _, err := m.run("", "submit . --listen "+address); err != nil || !strings.HasSuffix(said, "workers 42\n") {
		t.Fatalf("got %v and %q", err, said)
	}
	secret, _, _ := strings.Cut(m.read("join"), "@")

	// The coordinator's job leads the line to its own node, so it starts first.
	const env = inJob + "SLURM_CPUS_PER_TASK=1 HOSTNAME=127.0.0.1"
	job := func(args ...string) *exec.Cmd {
		cmd := exec.CommandContext(t.Context(), must(filepath.Abs("../slurm/job.sh"))(t), args...)
		cmd.Dir, cmd.Env = m.home, append(strings.Fields(env), "PATH="+m.home+":"+os.Getenv("PATH"))
		cmd.Stderr = t.Output()
		return start(t, cmd)
	}
	coordinator := job("coordinator", "eden", ".", "--listen", address, "--workers", "0")
	led := secret + "@" + address + "/"
	for begun := time.Now(); !strings.HasPrefix(m.read("join"), led); time.Sleep(20 * time.Millisecond) {
		if time.Since(begun) > patience {
			t.Fatal("the line never named the coordinator's node")
		}
	}
	must(0, job("worker", "eden", ".").Wait())(t)
	must(0, coordinator.Wait())(t)
	awaitChecked(t, m.home, "slurm")
	must(0, job("worker", "eden", ".").Wait())(t) // One that comes too late does not wait.

	if _, _, err := m.run("", "submit ."); err != nil || !strings.HasPrefix(m.read("join"), secret+"@") ||
		strings.Contains(m.read("join"), "#complete") {
		t.Errorf("to submit again gave %v, and changed the secret or left the line complete", err)
	}
	if mode := must(os.Stat(filepath.Join(m.home, "join")))(t).Mode(); mode != 0o600 {
		t.Errorf("the join file, which holds a secret, has mode %s", mode)
	}
}

func TestSlurmLendsWorkersToACoordinatorElsewhere(t *testing.T) {
	const line = "eden://secret@127.0.0.1:1/fingerprint\n"
	m := newMock(t)
	m.write("cluster.join", line, 0o644)
	said, calls, err := m.run("", "submit -J cluster.join lent")
	if err != nil || said != "workers 42\n" || strings.Count(calls, "sbatch") != 1 || m.read("lent/join") != line ||
		strings.Contains(calls, "secret") || strings.Contains(calls, "--dependency") {
		t.Errorf("got %v, %q and the calls\n%s", err, said, calls)
	}
	if mode := must(os.Stat(filepath.Join(m.home, "lent/join")))(t).Mode(); mode != 0o600 {
		t.Errorf("the join file, which holds a secret, has mode %s", mode)
	}
	for command, want := range map[string]string{
		"submit -J missing lent":               "cannot read",
		"submit -J cluster.join lent --size 4": "takes no JOB",
		"submit -J cluster.join .":             "a folder of their own",
	} {
		if said, calls, err := m.run("", command); err == nil || !strings.Contains(said, want) || calls != "" {
			t.Errorf("%s: got %v, %q and the calls\n%s", command, err, said, calls)
		}
	}
}
