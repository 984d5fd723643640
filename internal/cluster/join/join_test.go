package join

import (
	"crypto/tls"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

func identity(t *testing.T, path string) *Identity {
	t.Helper()
	id, err := LoadIdentity(path)
	if err != nil {
		t.Fatal(err)
	}
	return id
}

func write(t *testing.T, text string) (path string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "file")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	return path
}

var sample = Line{Address: "[::1]:7420", Fingerprint: Fingerprint(nil), Secret: "topsecret", Complete: true}

func TestALineSurvivesAnEditor(t *testing.T) {
	for _, text := range []string{sample.String(), "\uFEFF" + sample.String() + "\r\n", "  " + sample.String() + "\n\n"} {
		if got, err := Parse(text); got != sample || err != nil {
			t.Errorf("%q: got %+v, %v", text, got, err)
		}
	}
}

// A line that lost its fingerprint must not pass for one that needs no TLS.
func TestADamagedLineIsRefusedAndItsSecretKept(t *testing.T) {
	whole := strings.TrimSuffix(sample.String(), "#complete")
	damaged := []string{whole + "#comp", whole + "\n" + whole, strings.Replace(whole, ":7420", "", 1)}
	for end := range len(whole) {
		damaged = append(damaged, whole[:end])
	}
	for _, text := range damaged {
		if _, err := ReadFile(write(t, text)); err == nil || strings.Contains(err.Error(), sample.Secret) {
			t.Errorf("%q: got %v", text, err)
		}
	}
}

func TestOnlyAJoinFileIsReplaceable(t *testing.T) {
	for path, want := range map[string]bool{
		filepath.Join(t.TempDir(), "new"): true, write(t, ""): true, write(t, sample.String()): true,
		write(t, "my notes"): false, t.TempDir(): false,
	} {
		if err := CheckReplaceable(path); (err == nil) != want {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestSecretsAreForTheOwnerAlone(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("Windows has no modes")
	}
	line := write(t, "") // which anyone may read
	key := line + ".key"
	if err := identity(t, key).Line("host:1").WriteFile(line); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{line, key} {
		if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 {
			t.Errorf("%s: got %v, %v", path, info, err)
		}
	}
	if left, _ := os.ReadDir(filepath.Dir(line)); len(left) != 2 {
		t.Errorf("the folder holds %v", left)
	}
}

func TestAnIdentityLastsAndAdmitsOnlyItsSecret(t *testing.T) {
	path := filepath.Join(t.TempDir(), "key")
	line, again, other := identity(t, path).Line("host:1"), identity(t, path), identity(t, path+"2")
	if again.Line("host:1") != line || !again.Admits(line.Secret) {
		t.Error("the line did not outlast a restart")
	}
	for _, secret := range []string{"", line.Secret[1:], line.Secret + "0", other.Secret} {
		if again.Admits(secret) {
			t.Errorf("admitted %q", secret)
		}
	}
}

// Without its secret an identity would admit the empty one.
func TestADamagedIdentityIsRefusedUntouched(t *testing.T) {
	whole, err := newIdentity(true)
	if err != nil {
		t.Fatal(err)
	}
	for block, rest := pem.Decode(whole); block != nil; block, rest = pem.Decode(rest) {
		text := strings.Replace(string(whole), string(pem.EncodeToMemory(block)), "", 1)
		path := write(t, text)
		_, err := LoadIdentity(path)
		if after, _ := os.ReadFile(path); err == nil || string(after) != text {
			t.Errorf("without its %s: got %v", block.Type, err)
		}
	}
}

func TestAClientTrustsOnlyThePinnedCertificate(t *testing.T) {
	folder := t.TempDir()
	pinned, other := identity(t, filepath.Join(folder, "a")), identity(t, filepath.Join(folder, "b"))
	for _, shown := range []*Identity{pinned, other} {
		near, far := net.Pipe()
		go func() {
			_ = tls.Server(far, ServerTLS(shown.Certificate)).Handshake()
			_ = far.Close()
		}()
		var mismatch error
		err := tls.Client(near, ClientTLS(pinned.Line("").Fingerprint, func(err error) {
			mismatch = err
			_ = far.Close()
		})).Handshake()
		if want := shown == pinned; (err == nil) != want || (mismatch == nil) != want {
			t.Errorf("pinned %t: got %v and %v", want, err, mismatch)
		}
		_ = near.Close()
	}
}

func TestIsLoopback(t *testing.T) {
	for address, want := range map[string]bool{
		"localhost:1": true, "LOCALHOST": true, "127.0.0.2:1": true, "[::1]:1": true, "[::1]": true,
		"": false, ":1": false, "0.0.0.0:1": false, "[::]:1": false, "localhost.example:1": false, "127.0.0.1.example": false,
	} {
		if IsLoopback(address) != want {
			t.Errorf("%q: want %t", address, want)
		}
	}
}
