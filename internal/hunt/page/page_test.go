package page

import (
	"io"
	"net/http"
	"net/http/httptest"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"eden/hunt"
	"eden/internal/browsertest"
	"eden/internal/cluster/dashboard"
	"eden/jobs"
	"eden/life"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func get(url string) string {
	response, err := http.Get(url)
	must(0, err)
	defer func() { _ = response.Body.Close() }()
	return string(must(io.ReadAll(response.Body)))
}

func TestInChromium(t *testing.T) {
	const scriptName = `<script>document.body.remove()</script>`
	tab := browsertest.Start(t)
	job := &hunt.Job{Rule: must(life.ParseRule("B2/S0")), Height: 4, Objective: hunt.Width}
	status := must(hunt.Run(t.Context(), job, hunt.Options{Goal: 5, Checkpoint: filepath.Join(t.TempDir(), "hunt.eden")}))
	status.Workers = []jobs.WorkerStatus{{Name: scriptName, Connected: true}}
	source := func() (jobs.Status, error) { return *status, nil }
	server := httptest.NewServer(dashboard.New(must(Open("", source)), source, nil))
	defer server.Close()
	tab.Do(chromedp.EmulateViewport(360, 740), chromedp.Navigate(server.URL))
	tab.Expect(browsertest.Text("#best"), "width 5")
	tab.Expect(browsertest.Text("#state"), "Complete")
	tab.Expect(browsertest.Count("#gallery figure"), len(status.Finds))
	tab.Expect(browsertest.Count("#history svg"), 1)
	tab.Expect(browsertest.Text("#rows td"), scriptName)
	tab.Expect("document.documentElement.scrollWidth <= innerWidth", true)
	link := must(chromedp.Run(tab, chromedp.Evaluate[string](`document.querySelector("#gallery a").href`)))
	if got := must(life.Read(strings.NewReader(get(link)), life.ReadOptions{})).Pattern; !got.Equal(status.Pattern) {
		t.Errorf("downloaded\n%s\nwant\n%s", got, status.Pattern)
	}
	if metrics := get(server.URL + "/metrics"); !strings.Contains(metrics, "eden_hunt_best 5\n") {
		t.Error(metrics)
	}
}
