// Package local joins a coordinator and a worker in memory. They speak the same
// gRPC as on a cluster, so there is one code path, but no port is opened.
package local

import (
	"context"
	"errors"
	"time"

	"google.golang.org/grpc/test/bufconn"

	"eden/internal/cluster/client"
	"eden/internal/cluster/server"
)

// handInTime bounds the wait for the checkpoint once a run is told to stop, since
// another program may be holding that.
const handInTime = 3 * time.Second

// Run works on a job with so many threads, until it is finished or ctx is done. Either
// way it returns nil, with all finished work on disk. If that cannot be written, or the
// threads are caught computing wrongly, that is an error. If memory is short for so many
// threads, warn hears of it, unless it is nil.
func Run(
	ctx context.Context, job server.Job, threads int, warn func(string), role func(*client.Worker) client.Role,
) error {
	listener := bufconn.Listen(1 << 20)
	w, err := client.New(client.Options{
		Threads:  threads,
		Warn:     warn,
		Name:     "this machine",
		Patience: time.Hour,
		Locate: func() (client.Endpoint, error) {
			return client.Endpoint{Address: "memory", Dial: listener.DialContext}, nil
		},
	}, role)
	if err != nil {
		return err
	}
	select {
	case <-job.Done():
		return nil
	default:
	}
	// The coordinator outlives ctx, to take what the worker hands in.
	serving, stopServing := context.WithCancel(context.WithoutCancel(ctx))
	working, stopWorking := context.WithCancel(ctx)
	defer context.AfterFunc(ctx, func() { time.AfterFunc(handInTime, stopServing) })()
	served := make(chan error)
	go func() {
		err := server.ServeJob(serving, listener, nil, job)
		stopWorking()
		served <- err
	}()
	err = w.Run(working)
	if working.Err() != nil && errors.Is(err, working.Err()) {
		err = nil
	}
	stopServing()
	return errors.Join(<-served, err)
}
