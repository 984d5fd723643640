package main

import (
	"context"
	"crypto/tls"
	"errors"
	"log/slog"
	"os"
	"runtime/debug"
	"sync"
	"time"

	"github.com/spf13/cobra"

	"eden/campaign"
	"eden/coordinator"
	campaignpage "eden/internal/campaign/page"
	"eden/internal/cluster/dashboard"
	"eden/internal/cluster/join"
	"eden/jobs"
)

// A serveRun is the flags of eden campaign serve.
type serveRun struct {
	cmd                            *cobra.Command
	listen, http, certificate, key *string
	workers                        *value[int]
	lease                          *value[time.Duration]
	stay, json                     *bool
	logs                           *logFlags
}

func serveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "serve DIR",
		Short: "Run a campaign's jobs for its workers",
		Long: `Serve hands out the jobs of a campaign in order, and has each range checked by a
trusted worker or by a second person. It exits when all jobs are done and checked.
Run it again to resume.

The page that --http serves needs no password, and is safe to show in public.
Beyond loopback it uses HTTPS, with the campaign's own certificate unless you give one.`,
		Example: `  eden campaign serve boxes --workers 4 --http localhost:8080
  eden campaign serve boxes --stay --http :443 --tls-cert site.pem --tls-key site.key`,
		Args: arguments("DIR"),
	}
	flags := cmd.Flags()
	r := &serveRun{
		cmd:         cmd,
		listen:      flags.String("listen", ":"+defaultPort, "the `ADDR` to serve workers on"),
		http:        httpFlag(cmd),
		certificate: flags.String("tls-cert", "", "a certificate for the page, as a PEM `FILE`"),
		key:         flags.String("tls-key", "", "the PEM `FILE` of its key"),
		workers:     intFlag(cmd, "workers", 0, 0, maxWorkers, "also work on this machine, with N trusted threads"),
		lease: durationFlag(cmd, "lease", coordinator.DefaultLease,
			"take work back from a worker that makes no progress for so long"),
		stay: flags.Bool("stay", false, "when all jobs are done, wait for more"),
		json: jsonFlag(cmd),
		logs: addLogFlags(cmd),
	}
	cmd.MarkFlagsRequiredTogether("tls-cert", "tls-key")
	cmd.RunE = func(cmd *cobra.Command, args []string) error { return r.run(cmd.Context(), args[0]) }
	return cmd
}

func (r *serveRun) run(ctx context.Context, dir string) error {
	log := r.logs.logger()
	c, err := campaign.Open(dir, campaign.Options{Threads: r.workers.value, Stay: *r.stay, Lease: r.lease.value, Log: log})
	if err != nil {
		return err
	}
	defer func() { _ = c.Close() }()
	page, err := r.listenForPage(c)
	if err != nil {
		return err
	}
	defer page.Close()
	listener, err := listen("listen", *r.listen, true)
	if err != nil {
		return err
	}
	first := c.Status()
	log.Info("serving", "campaign", dir, "jobs", len(first.Jobs), "listen", listener.Addr().String())
	if r.workers.value == 0 && len(first.People) == 0 {
		log.Warn("nobody can work yet: run eden campaign invite, or serve with --workers N")
	}
	if page != nil {
		page.Start(campaignpage.New(c))
		log.Info("dashboard", "url", dashboardURL(page))
	}
	if r.workers.value > 0 {
		collectEagerly()
	} else if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(50) // Most of its memory is for connections, which last.
	}
	logging, stopLogging := context.WithCancel(ctx)
	var logger sync.WaitGroup
	logger.Go(func() { logCampaign(logging, c, log) })
	err = c.Serve(ctx, listener)
	stopLogging()
	logger.Wait()

	status := c.Status()
	if *r.json {
		return errors.Join(err, printJSON(r.cmd.OutOrStdout(), status))
	}
	printStatus(r.cmd.OutOrStdout(), campaignReport{status})
	return err
}

func (r *serveRun) listenForPage(c *campaign.Campaign) (*dashboard.Server, error) {
	if *r.certificate == "" {
		return listenForDashboard(*r.http, &join.Identity{Certificate: c.Certificate()})
	}
	if *r.http == "" {
		return nil, usagef("--tls-cert is for the page, so it needs --http")
	}
	own, err := tls.LoadX509KeyPair(*r.certificate, *r.key)
	if err != nil {
		return nil, usagef("--tls-cert and --tls-key: %w", err)
	}
	listener, err := listen("http", *r.http, true)
	if err != nil {
		return nil, err
	}
	return dashboard.NewSecureServer(listener, &join.Identity{Certificate: own}), nil
}

func logCampaign(ctx context.Context, c *campaign.Campaign, log *slog.Logger) {
	for pause := firstLine; ; pause = min(2*pause, logEvery) {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		s := campaignReport{c.Status()}
		if s.State != jobs.Complete {
			_, line := s.progress()
			_, threads := s.Overview().Connected()
			log.Info("progress", "jobs", line, "threads", threads, "status", s.State)
		}
	}
}
