package campaign_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"eden/campaign"
)

// Every release must finish what any earlier one began. Never remake a fixture: add another.
func TestAStoredCampaignIsFinished(t *testing.T) {
	s := newSite(t)
	s.jobs = []rich{coverJob(), satJob()}
	must(0, os.CopyFS(s.dir, os.DirFS("testdata/v1")))
	before := must(campaign.Read(s.dir))
	for i, want := range []campaign.JobState{campaign.Done, campaign.Checking, campaign.Waiting} {
		if job := before.Jobs[i]; job.State != want || job.Error != "" {
			t.Errorf("%s is %s, want %s: %s", job.Name, job.State, want, job.Error)
		}
	}
	alice := person(before, "alice")
	if alice.TilesSearched != 33 || alice.TilesChecked != 257 || alice.Credit == 0 ||
		!person(before, "carol").Revoked || !person(before, "cluster").Trusted {
		t.Errorf("it has the people %+v", before.People)
	}

	// The fixture has no key, so the fingerprint is new. Bob's secret is the one that he was given.
	dave := s.endpoint("dave")
	s.lines["bob"] = strings.Replace(s.lines["dave"], dave.Secret, "7PU26SMTZZBPYGNWGUMMYC3USG", 1)
	s.serve()
	s.work("bob")
	s.await("his checks", func(status campaign.Status) bool {
		return person(status, "bob").TilesChecked > person(before, "bob").TilesChecked
	})
	s.work("dave")
	after := s.finish()
	if hunt := after.Jobs[2]; hunt.Best == nil || hunt.Best.Pattern.Width() != 5 {
		t.Errorf("the hunt ended as %+v", hunt)
	}
	if got := person(after, "alice"); got.TilesSearched != 33 || got.TilesChecked != 257 || got.Credit == 0 {
		t.Errorf("her work should stand: %+v", got)
	}
}

func TestCheckpointsOfEveryFormatAreAdopted(t *testing.T) {
	for fixture, job := range map[string]rich{
		"v1-cover.eden": coverJob(), "v2-certified.eden": sieveJob(), "v3-checked.eden": coverJob(),
	} {
		t.Run(fixture, func(t *testing.T) {
			s := newSite(t)
			s.jobs = []rich{job}
			added := adoptFixture(s, fixture)
			if added.SearchedShare == 0 || added.SearchedShare == 1 || added.CheckedShare > 0 || added.TrustedOnly {
				t.Errorf("it should be partly searched, and none of that checked: %+v", added)
			}
			s.serve()
			s.work("erin")
			s.work("frank")
			s.finish()
		})
	}
}

func TestAnOldCheckpointWithoutCertificatesIsFinishedButNotChecked(t *testing.T) {
	s := newSite(t)
	adoptFixture(s, "v1-sieve.eden")
	s.lines["cluster"] = must(campaign.Invite(s.dir, "cluster", campaign.InviteOptions{Trusted: true}))
	s.serve()
	s.work("cluster")
	job := s.awaitState(0, campaign.Done).Jobs[0]
	if job.Checked || !job.TrustedOnly || string(job.Summary["gardens"]) != "852" {
		t.Errorf("got %+v", job)
	}
}

// adoptFixture adds one of the store's fixtures, and sees that the original is left as it was.
func adoptFixture(s *site, fixture string) campaign.JobStatus {
	original := must(os.ReadFile(filepath.Join("../internal/search/store/testdata", fixture)))
	path := filepath.Join(s.TempDir(), fixture)
	must(0, os.WriteFile(path, original, 0o600))
	added := must(campaign.Adopt(s.Context(), s.dir, path, campaign.AddOptions{}))
	if !bytes.Equal(original, must(os.ReadFile(path))) {
		s.Error("the original has changed")
	}
	return added
}

func TestAListOfALaterFormatIsRefused(t *testing.T) {
	dir := t.TempDir()
	must(0, os.WriteFile(filepath.Join(dir, "campaign.json"), []byte(`{"format": 2, "jobs": {}}`), 0o600))
	_, err := campaign.Invite(dir, "alice", campaign.InviteOptions{})
	if !errors.Is(err, campaign.ErrBadJob) || !strings.Contains(err.Error(), "upgrade Eden") {
		t.Errorf("got %v", err)
	}
}
