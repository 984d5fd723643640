package campaign

import (
	"context"
	"crypto/tls"
	"errors"
	"net"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"
	"google.golang.org/grpc/test/bufconn"

	"eden/internal/cluster/client"
	"eden/internal/cluster/server"
	"eden/internal/kinds"
)

const (
	// tendEvery is how often the list is looked at, and finished jobs are closed.
	tendEvery = 100 * time.Millisecond
	// linger is how long a finished campaign stays for workers that are between
	// attempts to connect, which are at most 2 seconds apart.
	linger = 3 * time.Second
)

// Serve runs the jobs, in order, for the workers that reach a listener. It speaks TLS, and
// admits only those who have been invited. It returns nil once every job is done and
// checked, unless it is to stay. If ctx is done first, it saves all that it has
// acknowledged, and returns ctx's error. Call it once; it closes the listener.
func (c *Campaign) Serve(ctx context.Context, listener net.Listener) error {
	defer c.stopped.Store(true)
	// The server outlives ctx, to take what the coordinator's own threads hand in.
	serving, stopServing := context.WithCancel(context.WithoutCancel(ctx))
	defer stopServing()
	c.lobby.running = server.Start(serving, c.lobby)
	var servers errgroup.Group
	working, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	serve := func(listener net.Listener, certificate *tls.Certificate, host server.Host) {
		servers.Go(func() error {
			err := server.Serve(serving, listener, certificate, host)
			fail(err)
			return err
		})
	}
	serve(listener, &c.certificate, c.door)
	var parts sync.WaitGroup
	if c.options.Threads > 0 {
		inside := bufconn.Listen(1 << 20)
		serve(inside, nil, backDoor{c.door})
		parts.Go(func() {
			if err := c.work(working, inside); err != nil {
				fail(err)
			}
		})
	}
	parts.Go(func() { c.watchList(working) })

	err := c.tendPosts(working)
	if err == nil {
		c.options.Log.Info("finished")
		c.lobby.finish()
		c.stayForWorkers(working)
	}
	fail(nil)
	parts.Wait()
	for _, p := range *c.posts.Load() {
		err = errors.Join(err, p.retire())
	}
	stopServing()
	return errors.Join(err, c.lobby.running.Stop(), servers.Wait())
}

// work runs the coordinator's own threads.
func (c *Campaign) work(ctx context.Context, listener *bufconn.Listener) error {
	w, err := client.New(client.Options{
		Threads:  c.options.Threads,
		Patience: time.Hour,
		Warn:     func(text string) { c.options.Log.Warn(text) },
		Locate: func() (client.Endpoint, error) {
			return client.Endpoint{Address: "memory", Dial: listener.DialContext}, nil
		},
	}, kinds.Roles()...)
	if err != nil {
		return err
	}
	return w.Run(ctx)
}

// watchList keeps up with the list, apart from the jobs, since one may take long to open.
func (c *Campaign) watchList(ctx context.Context) {
	lastCause := ""
	for ticks := time.Tick(tendEvery); ctx.Err() == nil; <-ticks {
		if err := c.reload(); err != nil && err.Error() != lastCause {
			lastCause = err.Error()
			c.options.Log.Error("the list cannot be read, so the last one stands", "cause", err)
		}
	}
}

// tendPosts returns when no job is left that can be worked on, or ctx is done.
func (c *Campaign) tendPosts(ctx context.Context) error {
	for ticks := time.Tick(tendEvery); ctx.Err() == nil; <-ticks {
		list := c.list.Load()
		var failures []error
		busy := c.options.Stay
		for _, p := range *c.posts.Load() {
			look := p.tend()
			failures = append(failures, look.failure)
			busy = busy || look.wanted()
		}
		// A job that was added meanwhile, or a catch, may mean more work.
		if !busy && c.reload() == nil && c.list.Load() == list {
			return errors.Join(failures...)
		}
	}
	return context.Cause(ctx)
}

// stayForWorkers gives everyone who was invited the time to hear that the campaign is done.
func (c *Campaign) stayForWorkers(ctx context.Context) {
	if len(c.list.Load().People) == 0 {
		return
	}
	select {
	case <-ctx.Done():
	case <-time.After(linger):
	}
}
