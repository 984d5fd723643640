// Package party is a worker's side of a hunt: the threads that hunt, and their conversation
// with the coordinator.
package party

import (
	"context"
	"sync"

	"eden/hunt/spec"
	"eden/internal/hunt/portfolio"
	"eden/internal/hunt/team"
	"eden/proto"
)

// A party is the threads of a hunt. It goes on while the connection is down.
type party struct {
	hunt    *portfolio.Hunt
	threads int
	stop    context.CancelFunc
	stopped chan struct{}
	err     error         // why it stopped, if it failed
	stepped chan struct{} // A beam has ended.

	mu      sync.Mutex
	seconds float64 // not yet offered
	beams   uint32
}

func newParty(job spec.Job, welcome *proto.News, threads int) (*party, error) {
	hunt, err := portfolio.Unmarshal(job, welcome.State)
	if err != nil {
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	p := &party{hunt: hunt, threads: threads, stop: stop, stopped: make(chan struct{}), stepped: make(chan struct{}, 1)}
	go func() {
		defer close(p.stopped)
		p.err = team.Run(ctx, hunt, threads, welcome.Seed, func(_ portfolio.Status, seconds float64) error {
			p.mu.Lock()
			defer p.mu.Unlock()
			p.seconds += seconds
			p.beams++
			select {
			case p.stepped <- struct{}{}:
			default:
			}
			return nil
		})
	}()
	return p, nil
}

// disband stops the threads. The party may be nil.
func (p *party) disband() {
	if p != nil {
		p.stop()
		<-p.stopped
	}
}
