package main

import (
	"errors"
	"net"
	"path/filepath"

	"eden/coordinator"
	"eden/internal/cluster/dashboard"
	"eden/internal/cluster/join"
)

// ports are how a coordinator is reached, whatever kind of job it runs.
type ports struct {
	listener net.Listener
	access   *coordinator.Access // nil without --join-file
	page     *dashboard.Server
	publish  func(complete bool) error // writes the join file, if there is one
	job      service
}

// openPorts opens the ports and then the job. Closing them closes it too.
func (r *coordinatorRun) openPorts(openJob func() (service, error)) (*ports, error) {
	identity, err := r.loadIdentity()
	if err != nil {
		return nil, err
	}
	p := &ports{publish: func(bool) error { return nil }}
	var listenErr, pageErr error
	p.listener, listenErr = listen("listen", *r.listen, identity != nil)
	p.page, pageErr = listenForDashboard(*r.http, identity)
	// A checkpoint that is in use is a better thing to hear than that its port is.
	if err = errors.Join(listenErr, pageErr); !errors.As(err, &usageError{}) {
		if job, jobErr := openJob(); jobErr != nil {
			err = jobErr
		} else {
			p.job = job
		}
	}
	if err != nil {
		p.close()
		return nil, err
	}
	if identity != nil {
		p.access = &coordinator.Access{Certificate: identity.Certificate, Secret: identity.Secret}
		line := identity.Line(advertised(*r.identity.advertise, p.listener.Addr().String()))
		p.publish = func(complete bool) error {
			line.Complete = complete
			return line.WriteFile(*r.joining)
		}
	}
	return p, nil
}

func (p *ports) close() {
	if p.listener != nil {
		_ = p.listener.Close()
	}
	p.page.Close()
	if p.job != nil {
		_ = p.job.Close()
	}
}

// loadIdentity returns nil without --join-file.
func (r *coordinatorRun) loadIdentity() (*join.Identity, error) {
	if *r.joining == "" {
		for _, flag := range []string{"identity", "advertise", "tls-cert"} {
			if r.cmd.Flags().Changed(flag) {
				return nil, usagef("--%s needs --join-file", flag)
			}
		}
		return nil, nil
	}
	if sameName(*r.joining, *r.checkpoint) || sameName(*r.joining, *r.identity.file) {
		return nil, usagef("--join-file needs a file of its own")
	}
	if err := join.CheckReplaceable(*r.joining); err != nil {
		return nil, usageError{err}
	}
	return r.identity.load(*r.checkpoint + ".key")
}

func sameName(a, b string) bool {
	a, errA := filepath.Abs(a)
	b, errB := filepath.Abs(b)
	return errA == nil && errB == nil && a == b
}
