package page

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"eden/internal/cluster/dashboard"
	"eden/internal/cluster/join"
	"eden/internal/search/orphans"
	"eden/internal/search/store"
	"eden/jobs"
	"eden/life"
	"eden/search"
	"eden/symmetry"
)

const scriptName = `<script>document.body.remove()</script><img src=x>`

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// searched returns the checkpoint and status of a finished 7x7 search with a
// quarter turn. By the oracle's table, B3/S012345678 has 852 Gardens there, in
// 483 classes, and Life has none.
func searched(t *testing.T, rule string) (*store.Store, search.Status) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "job.eden")
	job := &search.Job{
		Template: must(symmetry.Box(7, 7)), Symmetry: must(symmetry.ParseGroup("90")), Rule: must(life.ParseRule(rule)),
	}
	must(search.Run(t.Context(), job, search.Options{Checkpoint: path, Threads: 1}))
	s := must(store.Open(path))
	t.Cleanup(func() { _ = s.Close() })
	return s, must(search.Read(path))
}

const richRule, barrenRule = "B3/S012345678", "B3/S23"

func serve(t *testing.T, s *store.Store, status search.Status, identity *join.Identity) *httptest.Server {
	server := httptest.NewServer(dashboard.New(newPage(s), func() (jobs.Status, error) { return status, nil }, identity))
	t.Cleanup(server.Close)
	return server
}

type reply struct {
	code   int
	header http.Header
	body   string
}

// ask sends a request with headers, given as names and values in turn.
func ask(method, url string, headers ...string) reply {
	request := must(http.NewRequestWithContext(context.Background(), method, url, nil))
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		panic(err)
	}
	defer func() { _ = response.Body.Close() }()
	return reply{response.StatusCode, response.Header, string(must(io.ReadAll(response.Body)))}
}

func decode[T any](t *testing.T, r reply) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(r.body), &value); err != nil || r.header.Get("Content-Type") != "application/json" {
		t.Fatalf("not JSON (%v): %+v", err, r)
	}
	return value
}

func TestAccess(t *testing.T) {
	s, status := searched(t, richRule)
	const secret = "0123abcd"
	open, locked := serve(t, s, status, nil).URL, serve(t, s, status, &join.Identity{Secret: secret}).URL
	basic := func(credentials string) string {
		return "Basic " + base64.StdEncoding.EncodeToString([]byte(credentials))
	}
	file := must(bestOrphans(s))[0].File
	for _, path := range []string{
		"/",
		"/search.js",
		"/style.css",
		"/api/status",
		"/api/gardens",
		"/metrics",
		"/orphans/" + file,
		"/gardens/" + file,
	} {
		for _, c := range []struct {
			server, method, header, value string
			want                          int
		}{
			{open, "GET", "Host", "localhost:8080", 200},
			{open, "HEAD", "Host", "[::1]:8080", 200},
			{open, "GET", "Host", "example.com", 403},
			{open, "GET", "Host", "localhost.example.com:8080", 403},
			{open, "POST", "Host", "localhost", 405},
			{locked, "GET", "Host", "localhost", 401},
			{locked, "GET", "Authorization", "Bearer wrong", 401},
			{locked, "GET", "Authorization", secret, 401},
			{locked, "GET", "Authorization", basic(secret + ":"), 401},
			{locked, "GET", "Authorization", basic("anyone:" + secret), 200},
			{locked, "GET", "Authorization", "Bearer " + secret, 200},
			{locked, "DELETE", "Authorization", "Bearer " + secret, 405},
		} {
			r := ask(c.method, c.server+path, c.header, c.value)
			if r.code != c.want || (r.code == 401) != strings.HasPrefix(r.header.Get("WWW-Authenticate"), "Basic ") {
				t.Errorf("%s %s with %s %q: got %d and %v, want %d", c.method, path, c.header, c.value, r.code, r.header, c.want)
			}
			if !strings.HasPrefix(r.header.Get("Content-Security-Policy"), "default-src 'none'") {
				t.Errorf("%s %s has no policy", c.method, path)
			}
		}
	}
	if r := ask("GET", locked, "Host", "head-node:8080", "Authorization", "Bearer "+secret); r.code != 200 {
		t.Errorf("the secret, under the machine's own name: got %d", r.code)
	}
	for _, path := range []string{
		"/missing", "/orphans/", "/orphans/1.rle", "/orphans/" + file + "x", "/gardens/" + fileOf(symmetry.State{Hi: 1}),
	} {
		if r := ask("GET", open+path); r.code != 404 {
			t.Errorf("%s: got %d, want 404", path, r.code)
		}
	}
}

func TestStatusAndMetrics(t *testing.T) {
	s, status := searched(t, richRule)
	status.SecondsLeft = nil
	status.Workers = []jobs.WorkerStatus{
		{ID: "a", Name: "twin", Threads: 4, Connected: true, Leases: 5, Rate: 10},
		{ID: "b", Name: "twin", Threads: 2, Connected: true, Leases: 3, Rate: 20},
		{ID: "c", Name: "\"}\n\\", Threads: 64, Ranges: 7},
	}
	url := serve(t, s, status, nil).URL
	for _, encoding := range []string{"", "identity"} { // Given none, the client asks for gzip and undoes it.
		got := decode[search.Status](t, ask("GET", url+"/api/status", "Accept-Encoding", encoding))
		if !reflect.DeepEqual(got, status) {
			t.Errorf("got %+v, want %+v", got, status)
		}
	}
	metrics := ask("GET", url+"/metrics").body
	for _, line := range []string{
		"eden_complete 1", "eden_progress_ratio 1", "eden_states_total 8192",
		"eden_gardens_total 852", "eden_garden_classes_total 483",
		"eden_workers 2", "eden_threads 6", "eden_leases 8",
		`eden_worker_states_per_second{id="a",name="twin"} 10`,
		`eden_worker_states_per_second{id="b",name="twin"} 20`,
		`eden_worker_ranges_total{id="c",name="\"}\n\\"} 7`,
	} {
		if !strings.Contains(metrics, "\n"+line+"\n") {
			t.Errorf("the metrics lack %s", line)
		}
	}
	if strings.Contains(metrics, "eden_time_left_seconds") {
		t.Error("the metrics give a time left, though the status has none")
	}
}

func TestCountersNeverFall(t *testing.T) {
	s, status := searched(t, richRule)
	statuses := make(chan search.Status, 2)
	statuses <- status
	status.States, status.Gardens, status.GardenClasses = "100", 20, 10
	statuses <- status
	server := httptest.NewServer(dashboard.New(newPage(s), func() (jobs.Status, error) { return <-statuses, nil }, nil))
	defer server.Close()
	ask("GET", server.URL+"/metrics")
	metrics := ask("GET", server.URL+"/metrics").body
	for _, line := range []string{
		"eden_states_total 8192", "eden_gardens_total 852", "eden_garden_classes_total 483",
		"eden_states 100", "eden_gardens 20", "eden_garden_classes 10", `eden_state{state="complete"} 1`,
	} {
		if !strings.Contains(metrics, "\n"+line+"\n") {
			t.Errorf("the metrics lack %s", line)
		}
	}
}

func TestFailuresAreNamed(t *testing.T) {
	s, _ := searched(t, barrenRule)
	_ = s.Close()
	failing := func() (jobs.Status, error) { return nil, errors.New("disk gone") }
	server := httptest.NewServer(dashboard.New(newPage(s), failing, nil))
	defer server.Close()
	for path, cause := range map[string]string{
		"/api/status": "disk gone", "/metrics": "disk gone", "/api/gardens": "job.eden",
	} {
		if r := ask("GET", server.URL+path); r.code != 500 || !strings.Contains(r.body, cause) {
			t.Errorf("%s: got %d %q, want 500 and %q", path, r.code, r.body, cause)
		}
	}
}

func TestNoGardens(t *testing.T) {
	s, status := searched(t, barrenRule)
	const want = `{"histogram":[],"mean_live":0,"deviation_live":0,"orphans":[]}` + "\n"
	if got := ask("GET", serve(t, s, status, nil).URL+"/api/gardens").body; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestOneOrphanDoesNotCrowdOutTheRest(t *testing.T) {
	s, _ := searched(t, richRule)
	for _, g := range must(s.Smallest(batchSize + 10)) {
		if err := s.SetMinimal(g.State, must(life.FromRows("O."))); err != nil {
			t.Fatal(err)
		}
	}
	if best := must(bestOrphans(s)); len(best) != gallerySize || !best[0].Minimal || best[1].Minimal {
		t.Errorf("got %+v, want the shared orphan and then %d others", best, gallerySize-1)
	}
}

func TestFindings(t *testing.T) {
	s, status := searched(t, richRule)
	// Give two classes one orphan, turned. The gallery takes the store's word for it.
	twins := must(s.Smallest(2))
	for i, rows := range [][]string{{"O.?", "???"}, {"??", "?.", "?O"}} {
		if err := s.SetMinimal(twins[i].State, must(life.FromRows(rows...))); err != nil {
			t.Fatal(err)
		}
	}
	url := serve(t, s, status, nil).URL
	got := decode[findings](t, ask("GET", url+"/api/gardens"))

	var n, sum, squares float64
	for g, err := range s.Gardens() {
		if err != nil {
			t.Fatal(err)
		}
		images, live := float64(g.Images), float64(s.Plan.Pattern(g.State).Live())
		n, sum, squares = n+images, sum+images*live, squares+images*live*live
	}
	mean := sum / n
	deviation := math.Sqrt(squares/n - mean*mean)
	if math.Abs(got.MeanLive-mean)+math.Abs(got.DeviationLive-deviation) > 1e-9 {
		t.Errorf("got mean %v and deviation %v, want %v and %v", got.MeanLive, got.DeviationLive, mean, deviation)
	}

	seen := map[string]bool{}
	for i, e := range got.Orphans {
		seen[orphans.Key(e.Orphan)] = true
		if e.Minimal != (i == 0) || i > 0 && e.Orphan.Defined() < got.Orphans[i-1].Orphan.Defined() {
			t.Errorf("orphan %d is out of place: %+v", i, e)
		}
		for route, want := range map[string]*life.Pattern{"/orphans/": e.Orphan, "/gardens/": e.Pattern} {
			file := must(life.Read(strings.NewReader(ask("GET", url+route+e.File).body), life.ReadOptions{}))
			if !file.Pattern.Equal(want) || file.Rule != s.Plan.Rule {
				t.Errorf("%s%s is\n%s\nin %s, want\n%s", route, e.File, file.Pattern, file.Rule, want)
			}
		}
	}
	if len(seen) != gallerySize || len(got.Orphans) != gallerySize {
		t.Errorf("got %d orphans, %d distinct, want %d", len(got.Orphans), len(seen), gallerySize)
	}
}
