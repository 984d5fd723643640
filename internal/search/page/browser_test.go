package page

import (
	"bytes"
	"fmt"
	"net"
	"sync/atomic"
	"testing"

	"github.com/chromedp/chromedp"

	"eden/internal/browsertest"
	"eden/internal/checkpoint"
	"eden/internal/cluster/dashboard"
	"eden/jobs"
	"eden/life"
	"eden/search"
)

var text, count = browsertest.Text, browsertest.Count

func TestInChromium(t *testing.T) {
	tab := browsertest.Start(t)
	do, expect := tab.Do, tab.Expect

	s, status := searched(t, richRule)
	status.State, status.Complete, status.Progress = jobs.Running, false, 0.4567
	status.Workers = []jobs.WorkerStatus{{Name: scriptName, Kernel: scriptName, Connected: true}}
	for i := 1; i < 2000; i++ {
		status.Workers = append(status.Workers, jobs.WorkerStatus{
			Name: fmt.Sprint("node", i), Connected: true, Rate: float64(i),
		})
	}
	status.Caught = []search.CaughtWorker{{Name: scriptName, Cause: "a witness is false", Tiles: 1234}}
	server := serve(t, s, status, nil)
	do(chromedp.EmulateViewport(360, 740), chromedp.Navigate(server.URL))
	expect(text("#percent"), "45.6%")
	expect(text("#caught-alert"),
		"The worker "+scriptName+" was caught and turned away, and its 1,234 tiles are done again: a witness is false.")
	expect(count("#map div"), len(status.Map))
	expect(`/\d/.test(`+text("#map-note")+")", false) // no second measure of progress
	expect(count("#histogram rect"), len(must(s.Histogram())))

	// A name stays text, and 2,000 workers are paged, sorted and filtered.
	expect(text("#rows td"), scriptName)
	expect(count("#rows script, #rows img"), 0)
	expect(text("#shown"), "20 of 2,000 shown.")
	expect("document.documentElement.scrollWidth <= innerWidth", true)
	do(chromedp.Click(chromedp.CSS("#columns th:nth-child(6) button")))
	expect(text("#rows td"), "node1999")
	do(chromedp.SendKeys(chromedp.CSS("#filter"), "node77"))
	expect(count("#rows tr"), 11)

	// The gallery draws the best orphan, and its link downloads the same one.
	best := must(s.Smallest(1))[0].Orphan(s.Plan)
	expect(count("#gallery figure"), gallerySize)
	expect(text("#gallery .badge"), "core")
	for kind, want := range map[string]int{
		"live": best.Live(), "dead": best.Defined() - best.Live(), "free": 7*7 - best.Defined(),
	} {
		expect(browsertest.Cells("#gallery path."+kind), want)
	}
	name := fmt.Sprintf("orphan-7x7-%d-defined-%d-live-%s.rle",
		best.Defined(), best.Live(), checkpoint.Digest(best.String()))
	saved := tab.Download("#gallery figure:first-child a:first-child", name)
	if got := must(life.Read(bytes.NewReader(saved), life.ReadOptions{})).Pattern; !got.Equal(best) {
		t.Errorf("downloaded\n%s\nwant\n%s", got, best)
	}

	server.Close()
	expect(text("#state"), "Out of date")
	expect(`document.body.innerText.includes("The coordinator is not answering")`, true)
}

func TestThePageFollowsTheState(t *testing.T) {
	tab := browsertest.Start(t)
	s, status := searched(t, richRule)
	var latest atomic.Pointer[search.Status]
	show := func(change func()) {
		change()
		latest.Store(new(status))
	}
	show(func() { status.State, status.Complete = jobs.Waiting, false })
	server := dashboard.NewServer(must(net.Listen("tcp", "127.0.0.1:0")), nil)
	server.Start(newPage(s), func() (jobs.Status, error) { return *latest.Load(), nil })
	address, _ := server.Addr()
	tab.Do(chromedp.Navigate("http://" + address))
	tab.Expect(text("#state"), "Waiting for a worker")
	tab.Expect(count("#count-rows tr"), len(must(s.Histogram())))

	// A redraw keeps a selection, but another job loads the page again.
	const selectGardens = `getSelection().selectAllChildren(document.querySelector("#figures .value"))`
	tab.Expect(selectGardens+" ?? getSelection()", 852)
	show(func() { status.State, status.Seconds = jobs.Stalled, 1000 })
	tab.Expect(text("#state"), "Stalled")
	tab.Expect("getSelection()", 852)
	show(func() { status.State, status.JobID = jobs.Running, "another" })
	tab.Expect(`performance.getEntriesByType("navigation")[0].type`, "reload")
	tab.Expect(text("#state"), "Running")

	// A server that closes as its job ends lets the page see that.
	show(func() { status.State = jobs.Complete })
	server.Close()
	tab.Expect(text("#status-alert")+`.includes("The run has ended")`, true)
	tab.Expect(text("#state"), "Complete")
}
