// Package folder keeps a campaign's list of jobs and people, in the file campaign.json.
// docs/reference/checkpoints.md gives the format. Any process may change the list at any time, and
// the coordinator notices.
package folder

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"eden/internal/base/atomicfile"
	"eden/internal/base/blame"
	"eden/internal/checkpoint"
	"eden/internal/cluster/join"

	"github.com/gofrs/flock"
)

const format = 1

// A Folder is the path of a campaign.
type Folder string

// ListFile returns the path of the list.
func (f Folder) ListFile() string { return filepath.Join(string(f), "campaign.json") }

// KeyFile returns the path of the coordinator's certificate and its key.
func (f Folder) KeyFile() string { return filepath.Join(string(f), "campaign.key") }

// Checkpoint returns the path of a job's checkpoint.
func (f Folder) Checkpoint(job string) string {
	return filepath.Join(string(f), "jobs", job+checkpoint.Extension)
}

// A List is all that a campaign keeps beside its checkpoints.
type List struct {
	Format int `json:"format"`
	// Address is the one in the last join line.
	Address string   `json:"address,omitempty"`
	Jobs    []Job    `json:"jobs"`
	People  []Person `json:"people"`
}

// A Job is one line of the list.
type Job struct {
	// Name is also that of its checkpoint. Kind and ID are those of its status.
	Name string `json:"name"`
	Kind string `json:"kind"`
	ID   string `json:"id"`
	// TrustedOnly says that its results cannot be checked.
	TrustedOnly bool `json:"trusted_only,omitempty"`
	// Goal and Budget end a job that has no end of its own, unless they are 0.
	Goal   int     `json:"goal,omitempty"`
	Budget float64 `json:"budget_core_seconds,omitempty"`
}

// JobName matches the names that a job may have.
var JobName = regexp.MustCompile(`^[A-Za-z0-9][\w.+=-]{0,199}$`)

// A Person is someone who has been invited.
type Person struct {
	Name string `json:"name"`
	// Hash is the SHA-256 of the secret, in hex. The secret itself is kept nowhere.
	Hash    string `json:"secret_sha256"`
	Trusted bool   `json:"trusted,omitempty"`
	Revoked bool   `json:"revoked,omitempty"`
	// Caught says how the person was caught, if that has happened.
	Caught string `json:"caught,omitempty"`
}

// NewSecret returns a secret, and its hash.
func NewSecret() (secret, hash string) {
	secret = rand.Text()
	return secret, Hash(secret)
}

// Hash returns that of a secret. Secrets are random and long, so it need not be slow.
func Hash(secret string) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(secret))) }

// Person returns the one who has a name, or nil.
func (l *List) Person(name string) *Person {
	if i := slices.IndexFunc(l.People, func(p Person) bool { return p.Name == name }); i >= 0 {
		return &l.People[i]
	}
	return nil
}

// Caught lists the names of those who have been caught.
func (l *List) Caught() (names []string) {
	for _, p := range l.People {
		if p.Caught != "" {
			names = append(names, p.Name)
		}
	}
	return names
}

// Read returns the list. Its errors are refusals.
func (f Folder) Read() (*List, error) {
	text, err := os.ReadFile(f.ListFile())
	if errors.Is(err, fs.ErrNotExist) {
		return nil, checkpoint.Refuse(string(f), "is not a campaign: add a job or a person to start one")
	} else if err != nil {
		return nil, checkpoint.Refuse(f.ListFile(), "cannot be read: %v", errors.Unwrap(err))
	}
	list := new(List)
	err = json.Unmarshal(text, list)
	switch {
	case list.Format > format:
		return nil, checkpoint.Refuse(f.ListFile(), "has format %d, and this release of Eden reads only format %d: "+
			"upgrade Eden", list.Format, format)
	case err != nil:
		return nil, checkpoint.Refuse(f.ListFile(), "is damaged: %v", err)
	case list.Format != format:
		return nil, checkpoint.Refuse(f.ListFile(), "is not the list of a campaign")
	}
	for _, job := range list.Jobs {
		if !JobName.MatchString(job.Name) {
			return nil, checkpoint.Refuse(f.ListFile(), "is damaged: a job is named %q", job.Name)
		}
	}
	return list, nil
}

// Make starts a campaign with no job and no person, unless there is one already.
func (f Folder) Make() error {
	if f == "" {
		return blame.Job(errors.New("a campaign needs a folder"))
	}
	if err := os.MkdirAll(filepath.Dir(f.Checkpoint("")), 0o777); err != nil {
		return blame.Job(err)
	}
	return f.locked(func() error {
		if checkpoint.Exists(f.ListFile()) {
			_, err := f.Read()
			return err
		}
		if _, err := join.LoadCertificate(f.KeyFile()); err != nil {
			return err
		}
		return f.write(&List{Format: format, Jobs: []Job{}, People: []Person{}})
	})
}

// Update changes the list, whole or not at all.
func (f Folder) Update(change func(*List) error) error {
	if _, err := f.Read(); err != nil { // No lock is left in a stranger's folder.
		return err
	}
	return f.locked(func() error {
		list, err := f.Read()
		if err != nil {
			return err
		}
		if err := change(list); err != nil {
			return err
		}
		return f.write(list)
	})
}

func (f Folder) locked(work func() error) error {
	lock := flock.New(filepath.Join(string(f), ".edit.lock"))
	if err := lock.Lock(); err != nil {
		return fmt.Errorf("cannot lock the campaign %s: %w", f, err)
	}
	return errors.Join(work(), lock.Unlock())
}

func (f Folder) write(list *List) error {
	return atomicfile.Write(f.ListFile(), func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(list)
	})
}
