package checkpoint

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// beatOn writes the beacon of another host, whose lock does not show here.
func beatOn(t *testing.T, path string, at time.Time) {
	if err := os.WriteFile(path+".lock", fmt.Appendf(nil, beaconFormat, at.UnixMilli(), "node 7"), 0o600); err != nil {
		t.Error(err)
	}
}

func errorOf(_ func(), err error) error { return err }

func TestALiveBeaconKeepsOtherHostsOut(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		path := filepath.Join(t.TempDir(), "job.eden")
		for name, try := range map[string]func() error{
			"Lock":       func() error { return errorOf(Lock(path)) },
			"Share":      func() error { return errorOf(Share(path)) },
			"CheckReach": func() error { return CheckReach(path) },
		} {
			beatOn(t, path, time.Now())
			time.AfterFunc(beatEvery+time.Millisecond, func() { beatOn(t, path, time.Now()) })
			if err := try(); err == nil || !strings.Contains(err.Error(), `"node 7"`) {
				t.Errorf("%s gave %v", name, err)
			}
			if host, _ := readBeacon(path + ".lock"); host != "node 7" || Locked(path) {
				t.Errorf("%s took the lock file over", name)
			}
		}
	})
}

func TestADeadBeaconIsTakenOver(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for age, wait := range map[time.Duration]time.Duration{0: 10 * time.Second, time.Hour: 0} {
			path, start := filepath.Join(t.TempDir(), "job.eden"), time.Now()
			beatOn(t, path, start.Add(-age))
			unlock, err := Lock(path)
			if err != nil || time.Since(start) != wait || !Mine(path) {
				t.Fatalf("got %v after %s, want a wait of %s", err, time.Since(start), wait)
			}
			_, first := readBeacon(path + ".lock")
			time.Sleep(beatEvery + time.Millisecond)
			if host, next := readBeacon(path + ".lock"); host != thisHost() || next <= first {
				t.Errorf("the beacon went from %d to %d on %q", first, next, host)
			}
			unlock()
			if Mine(path) || present(path+".lock") {
				t.Error("the lock outlasted its release")
			}
		}
	})
}

func TestABeaconIsNotWrittenThroughALink(t *testing.T) {
	path, notes := filepath.Join(t.TempDir(), "job.eden"), filepath.Join(t.TempDir(), "notes")
	if err := os.WriteFile(notes, []byte("mine"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Symlink(notes, path+".lock"); err != nil {
		t.Skip(err)
	}
	unlock, err := Lock(path)
	if err != nil {
		t.Fatal(err)
	}
	unlock()
	if text, _ := os.ReadFile(notes); string(text) != "mine" {
		t.Errorf("the file now holds %q", text)
	}
}
