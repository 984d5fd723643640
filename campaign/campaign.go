// Package campaign lets a community search box after box. A campaign is a folder with a list
// of jobs, the people who may work on them, and one standing coordinator. Every job keeps
// its ordinary checkpoint, which packages search and hunt read.
//
//	AddSearch, AddHunt, Adopt ─▶ folder ◀─ Invite, Revoke
//	                               │
//	               Read ◀──────────┴──▶ Open, Serve ◀── package worker
//
// Volunteers are not trusted, and need not be. The coordinator proves each Garden that they
// claim, and a second person checks the certificate of each tile that they clear. Two people
// who collude can still pass a bad tile; search.Verify would find it.
//
// The calls that change a folder may be made while it is being served, from any process.
package campaign

import (
	"cmp"
	"crypto/tls"
	"io/fs"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"
	"time"

	"eden/internal/base/blame"
	"eden/internal/campaign/folder"
	"eden/internal/checkpoint"
	"eden/internal/cluster/join"
	"eden/internal/kinds"
	"eden/jobs"
)

// ErrBadJob matches the error of a job, a name or a folder that will not do. Nothing on disk has changed.
var ErrBadJob = jobs.ErrBadJob

// Options say how to serve a campaign. All may be left out.
type Options struct {
	// Threads is how many the coordinator works with itself, as the trusted person Organiser.
	Threads int
	// Stay has Serve wait for more jobs when all are done.
	Stay bool
	// Lease is how long a range may go without progress before it is taken away. The
	// default is 30 seconds.
	Lease time.Duration
	// Log may be nil.
	Log *slog.Logger
}

// A Campaign is a folder that is open to be served, from Open to Close.
type Campaign struct {
	folder      folder.Folder
	options     Options
	certificate tls.Certificate
	unlock      func()
	door        *door
	lobby       *lobby
	stopped     atomic.Bool // whether Serve has returned

	mu       sync.Mutex // held while the list is read
	listFile fs.FileInfo
	list     atomic.Pointer[folder.List]
	posts    atomic.Pointer[[]*post] // one for each job of the list
}

// Open locks a campaign, and reads how far its jobs are.
func Open(dir string, o Options) (*Campaign, error) {
	f := folder.Folder(dir)
	if _, err := f.Read(); err != nil {
		return nil, err
	}
	certificate, err := join.LoadCertificate(f.KeyFile())
	if err != nil {
		return nil, blame.Job(err)
	}
	unlock, err := checkpoint.Lock(f.ListFile())
	if err != nil {
		return nil, err
	}
	o.Log = cmp.Or(o.Log, slog.New(slog.DiscardHandler))
	c := &Campaign{folder: f, options: o, certificate: certificate, unlock: unlock}
	c.door = &door{campaign: c, guests: map[string]*guest{}}
	c.lobby = newLobby(c)
	c.posts.Store(new([]*post))
	if err := c.reload(); err != nil {
		unlock()
		return nil, err
	}
	for _, p := range *c.posts.Load() {
		p.tend()
	}
	return c, nil
}

// Certificate returns the one that the join lines name.
func (c *Campaign) Certificate() tls.Certificate { return c.certificate }

// Close releases the folder. Serve must have returned.
func (c *Campaign) Close() error {
	c.unlock()
	return nil
}

// reload reads the list again, if it has changed.
func (c *Campaign) reload() error {
	c.mu.Lock()
	defer c.mu.Unlock()
	info, err := os.Stat(c.folder.ListFile())
	if err != nil {
		return err
	}
	if old := c.listFile; old != nil && os.SameFile(old, info) && old.ModTime().Equal(info.ModTime()) &&
		old.Size() == info.Size() {
		return nil
	}
	list, err := c.folder.Read()
	if err != nil {
		return err
	}
	known := map[string]*post{}
	for _, p := range *c.posts.Load() {
		known[p.name] = p
	}
	var posts []*post
	for _, job := range list.Jobs {
		p := known[job.Name]
		if p == nil {
			p = &post{campaign: c, name: job.Name, kind: kinds.Named(job.Kind)}
		}
		p.job.Store(&job)
		posts = append(posts, p)
		delete(known, job.Name)
	}
	for _, p := range known { // Someone has taken it out of the file.
		p.job.Store(nil)
		posts = append(posts, p)
	}
	c.listFile = info
	c.list.Store(list)
	c.posts.Store(&posts)
	c.door.update(list)
	return nil
}

// catch records that a volunteer has given a wrong result.
func (c *Campaign) catch(name, cause string) error {
	err := c.folder.Update(func(list *folder.List) error {
		if person := list.Person(name); person != nil && person.Caught == "" {
			person.Caught = cause
			c.options.Log.Error("person caught", "person", name, "cause", cause)
		}
		return nil
	})
	return cmp.Or(err, c.reload())
}
