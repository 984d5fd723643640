package dashboard

import (
	"net/http"
	"slices"
	"strings"
	"sync"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"eden/jobs"
)

func serveMetrics(status Source, measure func(jobs.Status, Metrics)) http.Handler {
	registry := prometheus.NewRegistry()
	registry.MustRegister(
		&collector{status: status, measure: measure, highest: map[string]float64{}},
		collectors.NewGoCollector(),
		collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}),
	)
	return promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
}

// A collector turns one status into metrics at each scrape, so that they agree
// with each other, and a forgotten worker leaves no series behind.
type collector struct {
	status  Source
	measure func(jobs.Status, Metrics)

	mu      sync.Mutex
	highest map[string]float64 // of each counter
}

// Describe names nothing, since which metrics there are depends on the status.
func (*collector) Describe(chan<- *prometheus.Desc) {}

// Collect fails the scrape if there is no status.
func (c *collector) Collect(out chan<- prometheus.Metric) {
	c.mu.Lock()
	defer c.mu.Unlock()
	s, err := c.status()
	if err != nil {
		out <- prometheus.NewInvalidMetric(prometheus.NewDesc("eden_state", "", nil, nil), err)
		return
	}
	m := Metrics{out, c.highest}
	m.overview(s.Overview())
	c.measure(s, m)
}

// Metrics takes those of one scrape. Each name gets the prefix eden_, and labels are
// given as names and values in turn.
type Metrics struct {
	out     chan<- prometheus.Metric
	highest map[string]float64
}

// Gauge adds a value that may fall.
func (m Metrics) Gauge(name, help string, value float64, labels ...string) {
	m.add(prometheus.GaugeValue, name, help, value, labels...)
}

// Flag adds a gauge that is 1 if a condition holds, and else 0.
func (m Metrics) Flag(name, help string, condition bool, labels ...string) {
	value := 0.0
	if condition {
		value = 1
	}
	m.Gauge(name, help, value, labels...)
}

// Counter adds the most that a value has been. Prometheus would take a fall, as when a
// caught worker's ranges are struck, for a restart, and count the whole value again.
func (m Metrics) Counter(name, help string, value float64) {
	m.highest[name] = max(m.highest[name], value)
	m.add(prometheus.CounterValue, name, help, m.highest[name])
}

func (m Metrics) add(kind prometheus.ValueType, name, help string, value float64, labels ...string) {
	var names, values []string
	for label := range slices.Chunk(labels, 2) {
		names = append(names, label[0])
		values = append(values, strings.ToValidUTF8(label[1], "\uFFFD"))
	}
	m.out <- prometheus.MustNewConstMetric(prometheus.NewDesc("eden_"+name, help, names, nil), kind, value, values...)
}

func (m Metrics) overview(o jobs.Overview) {
	for _, state := range []jobs.State{jobs.Waiting, jobs.Running, jobs.Stalled, jobs.Complete, jobs.Stopped} {
		m.Flag("state", "1 for the state that the job is in.", o.State == state, "state", string(state))
	}
	m.Flag("finished", "1 if the job, or its shard, has nothing left to do.", o.State == jobs.Complete)
	m.Counter("run_seconds_total", "Wall time of all runs.", o.Seconds)
	m.Counter("core_seconds_total", "Processor time of all finished work.", o.CoreSeconds)
	workers, threads := o.Connected()
	m.Gauge("workers", "Connected workers.", float64(workers))
	m.Gauge("threads", "Threads of connected workers.", float64(threads))
	leases := 0
	for _, w := range o.Workers {
		leases += w.Leases
		who := []string{"id", w.ID, "name", w.Name} // Names may repeat.
		m.Flag("worker_connected", "1 if the worker is connected.", w.Connected, who...)
		m.Gauge("worker_states_per_second", "The worker's recent rate.", w.Rate, who...)
		m.Gauge("worker_silence_seconds", "Time since the worker last spoke.", w.LastContact, who...)
		m.add(prometheus.CounterValue, "worker_ranges_total", "Ranges that it has finished.", float64(w.Ranges), who...)
	}
	m.Gauge("leases", "Ranges that workers hold.", float64(leases))
}
