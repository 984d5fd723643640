package page_test

import (
	"fmt"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"eden/campaign"
	"eden/internal/browsertest"
	"eden/internal/cluster/dashboard"
	"eden/jobs"
	"eden/life"
)

// survey is a made-up status of 200 jobs and 60 people. Job 100 has only begun, and takes months.
func survey() campaign.Status {
	s := campaign.Status{Name: markup, CoreSeconds: 4e6}
	s.Kind, s.State = campaign.Kind, jobs.Running
	orphan := must(life.FromRows("OO.OO", ".O.O.", "O.O.O", "O.?OO"))
	for i := range 200 {
		job := campaign.JobStatus{Name: fmt.Sprint(i), Title: fmt.Sprint("job ", i), Kind: "search", State: campaign.Waiting}
		switch {
		case i < 100:
			job.State, job.Checked, job.SearchedShare, job.CheckedShare = campaign.Done, true, 1, 1
			job.Outcome, job.CoreSecondsSpent = "12 Gardens", 40
			job.Best = &campaign.Find{Pattern: orphan, Defined: orphan.Defined(), Live: orphan.Live()}
		case i == 100:
			job.Title, job.State, job.SearchedShare, job.CheckedShare = markup, campaign.Searching, 0.000123, 0.00004567
			job.CoreSecondsSpent, job.CoreSecondsLeft, job.SecondsLeft = 9000, new(7e7), new(3e6)
		}
		s.Jobs = append(s.Jobs, job)
	}
	for i := range 60 {
		name := fmt.Sprint("person ", i)
		if i == 0 {
			name = strings.Repeat("W", 64)
		}
		s.People = append(s.People, campaign.PersonStatus{
			Name: name, Credit: 6e5 / float64(i+1), CoreSeconds: 7e5 / float64(i+1), TilesSearched: 12e6, TilesChecked: 11e6,
			Caught: i == 2,
		})
		s.Workers = append(s.Workers, jobs.WorkerStatus{Name: name, Threads: 8, Connected: true})
	}
	return s
}

func serveStatus(t *testing.T, s campaign.Status) *httptest.Server {
	status := func() (jobs.Status, error) { return s, nil }
	server := httptest.NewServer(dashboard.New(dashboard.Page{Kind: campaign.Kind, Public: true}, status, nil))
	t.Cleanup(server.Close)
	return server
}

func TestALargeCampaignStaysShort(t *testing.T) {
	tab, server := browsertest.Start(t), serveStatus(t, survey())
	tab.Do(chromedp.EmulateViewport(360, 740), chromedp.Navigate(server.URL))
	tab.Expect(text("#best"), "100 of 200 jobs done")
	tab.Expect(text("#now"), "Now searching: "+markup)
	tab.Expect(text("#job"), "Campaign "+markup)
	tab.Expect(count("main img, #job img"), 0)
	tab.Expect(text("#jobs li:nth-child(4) p.detail"), "0.0123% searched, 0.00456% checked. "+
		"So far 2.5 hours on one core, of about 2 years. At this pace it ends in 35 days.")
	tab.Expect("document.documentElement.scrollWidth <= innerWidth", true)

	for _, list := range []struct {
		items, button string
		few, all      int
	}{
		{"#jobs li", "#all-jobs", 10, 200},
		{"#people-rows tr", "#all-people", 10, 60},
		{"#gallery figure", "#all-finds", 12, 100},
	} {
		tab.Expect(count(list.items), list.few)
		tab.Do(chromedp.Click(chromedp.CSS(list.button)))
		tab.Expect(count(list.items), list.all)
		tab.Expect(fmt.Sprintf("document.querySelector(%q).hidden", list.button), true)
	}

	// The public cannot run commands on the coordinator's machine, so it is told of none.
	server.Close()
	tab.Expect(text("#state"), "Out of date")
	tab.Expect(text("#status-alert")+`.endsWith("This page keeps trying.")`, true)
}
