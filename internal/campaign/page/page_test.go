package page_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"net"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"golang.org/x/sync/errgroup"

	"eden/campaign"
	"eden/hunt"
	"eden/internal/browsertest"
	"eden/internal/campaign/folder"
	"eden/internal/campaign/page"
	"eden/internal/cluster/dashboard"
	"eden/internal/cluster/join"
	"eden/life"
	"eden/search"
	"eden/symmetry"
	"eden/worker"
)

const markup = `<img src=x onerror="document.title='x'">`

var text, count = browsertest.Text, browsertest.Count

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// A site is a real campaign on loopback, with all that could give something away: a search
// and a hunt that find orphans, a job whose file is damaged, and a person who was caught.
type site struct {
	*campaign.Campaign
	lines   []string
	secrets []string // what the public must not see
	running errgroup.Group
}

func newSite(t *testing.T) *site {
	t.Setenv("EDEN_MACHINE", "private-machine")
	dir := filepath.Join(t.TempDir(), "private-folder", "boxes")
	rule := must(life.ParseRule("B2/S0"))
	for _, width := range []int{5, 4} {
		job := &search.Job{Template: must(symmetry.Box(width, 4)), Rule: rule, Engine: "cover"}
		added := must(campaign.AddSearch(t.Context(), dir, job, campaign.AddOptions{}))
		if width == 4 {
			must(0, os.WriteFile(added.Checkpoint, []byte("damage"), 0o600))
		}
	}
	job := &hunt.Job{Rule: rule, Height: 4, Objective: hunt.Width}
	must(campaign.AddHunt(t.Context(), dir, job, campaign.AddOptions{Goal: 5}))

	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	s := &site{secrets: []string{"private-", filepath.Dir(dir), "127.0.0.1", "eden://", "PRIVATE KEY"}}
	if host := must(os.Hostname()); len(host) >= 8 { // A shorter one may be a word of the page.
		s.secrets = append(s.secrets, host)
	}
	for _, name := range []string{markup, "bob", "mallory"} {
		line := must(campaign.Invite(dir, name, campaign.InviteOptions{Address: listener.Addr().String()}))
		secret := must(worker.ParseJoinLine(line)).Secret
		s.lines, s.secrets = append(s.lines, line), append(s.secrets, secret, folder.Hash(secret))
	}
	must(0, folder.Folder(dir).Update(func(list *folder.List) error {
		list.Person("mallory").Caught = "private-words of a worker"
		return nil
	}))
	s.Campaign = must(campaign.Open(dir, campaign.Options{Stay: true}))
	s.running.Go(func() error { return s.Serve(t.Context(), listener) })
	t.Cleanup(func() {
		if err := s.running.Wait(); !errors.Is(err, context.Canceled) || s.Close() != nil {
			t.Errorf("it stopped with %v", err)
		}
	})
	return s
}

// work has the two honest people join.
func (s *site) work(ctx context.Context) {
	for _, line := range s.lines[:2] {
		locate := func() (worker.Endpoint, error) { return worker.ParseJoinLine(line) }
		s.running.Go(func() error {
			_ = worker.Run(ctx, worker.Options{Threads: 1, Name: "private-worker", Locate: locate})
			return nil // It ends with the test.
		})
	}
}

// show serves the page by HTTP and by HTTPS, and returns both addresses.
func (s *site) show(t *testing.T) (urls []string) {
	plain, secure := must(net.Listen("tcp", "127.0.0.1:0")), must(net.Listen("tcp", "127.0.0.1:0"))
	for _, server := range []*dashboard.Server{
		dashboard.NewServer(plain, nil), dashboard.NewSecureServer(secure, &join.Identity{Certificate: s.Certificate()}),
	} {
		server.Start(page.New(s.Campaign))
		t.Cleanup(server.Close)
	}
	return []string{"http://" + plain.Addr().String(), "https://" + secure.Addr().String()}
}

func TestARealCampaignInChromium(t *testing.T) {
	s := newSite(t)
	urls := s.show(t)
	tab := browsertest.Start(t, chromedp.IgnoreCertErrors)
	tab.Do(chromedp.EmulateViewport(360, 740), chromedp.Navigate(urls[0]))
	tab.Expect(text("#state"), "Waiting for a worker")
	tab.Expect(text("#best"), "0 of 3 jobs done")
	s.work(t.Context())
	for _, url := range urls {
		tab.Do(chromedp.Navigate(url))
		tab.Expect(text("#best"), "2 of 3 jobs done")
		tab.Expect(text("#jobs .badge"), "12 Gardens")
		tab.Expect(text("#jobs li:nth-child(2) p.detail"), "Set aside for now")
		tab.Expect(text("#people-rows .gone td"), "mallory gave a wrong result")
		tab.Expect(text("#people-rows")+".includes(`"+markup+"`)", true)
		tab.Expect(count("main img"), 0)
		tab.Expect(count("#people-rows .at-work"), 2)
		tab.Expect("document.documentElement.scrollWidth <= innerWidth", true)

		best := s.Status().Jobs[2].Best // The latest is first.
		tab.Expect(count("#gallery figure"), 2)
		tab.Expect(browsertest.Cells("#gallery path.live"), best.Live)
		saved := tab.Download("#gallery a", "orphan-*.rle")
		got := must(life.Read(bytes.NewReader(saved), life.ReadOptions{})).Pattern
		if !got.Trim(life.Free).Equal(best.Pattern) {
			t.Errorf("downloaded\n%s\nwant\n%s", got, best.Pattern)
		}
	}
	tab.Do(chromedp.Navigate("about:blank"))
}

func TestNoRouteGivesAnythingAway(t *testing.T) {
	s := newSite(t)
	s.work(t.Context())
	ready := func(status campaign.Status) bool {
		return len(status.Jobs) == 3 && len(status.Workers) == 2 && status.Jobs[1].Error != "" &&
			status.Jobs[0].State == campaign.Done && status.Jobs[2].State == campaign.Done
	}
	for begun := time.Now(); !ready(s.Status()); time.Sleep(10 * time.Millisecond) {
		if time.Since(begun) > 3*time.Minute {
			t.Fatalf("it got only to %+v", s.Status())
		}
	}
	jobs := s.Status().Jobs
	routes := map[string]int{"/": 200, "/api/status": 200, "/metrics": 200, "/campaign.js": 200}
	routes["/orphans/"+jobs[0].Name+".rle"], routes["/orphans/"+jobs[2].Name+".rle"] = 200, 200
	for _, absent := range []string{
		"/orphans/" + jobs[1].Name + ".rle", "/orphans/..%2Fcampaign.key", "/campaign.key", "/campaign.json",
		"/jobs/" + jobs[0].Name + ".eden",
	} {
		routes[absent] = 404
	}
	pinned := must(worker.ParseJoinLine(s.lines[0])).Fingerprint
	trust := join.ClientTLS(pinned, func(error) {})
	client := &http.Client{Transport: &http.Transport{TLSClientConfig: trust, DisableKeepAlives: true}}
	for _, url := range s.show(t) {
		for route, want := range routes {
			request := must(http.NewRequestWithContext(t.Context(), http.MethodGet, url+route, nil))
			request.Host = "any.example"
			reply, err := client.Do(request)
			must(0, err)
			body := string(must(io.ReadAll(reply.Body)))
			must(0, reply.Body.Close())
			if reply.StatusCode != want {
				t.Errorf("%s: got %s, want %d", route, reply.Status, want)
			}
			for _, secret := range s.secrets {
				if strings.Contains(body+reply.Header.Get("Content-Disposition"), secret) {
					t.Errorf("%s shows %q:\n%s", route, secret, body)
				}
			}
		}
	}
}
