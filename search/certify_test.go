package search_test

import (
	"database/sql"
	"path/filepath"
	"testing"

	"eden/internal/oracle"
	"eden/search"
)

func derived(t *testing.T, checkpoint string) bool {
	t.Helper()
	report, err := search.Verify(t.Context(), checkpoint, search.VerifyOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return report.Derived
}

// For each symmetry, a certified search of a job with some Gardens has the oracle's
// count. It is derived again, but not once a certificate has been emptied.
func TestCertifiedSearchesMatchTheOracle(t *testing.T) {
	taken := map[string]bool{}
	for _, row := range oracle.Gardens() {
		engine := "sieve"
		if row.StateClasses < 5000 && taken[row.Group.String()+engine] {
			engine = "sat"
		}
		if row.GardenClasses == 0 || row.GardenClasses > 5500 || row.StateClasses < 1000 ||
			taken[row.Group.String()+engine] && !oracle.All() {
			continue
		}
		taken[row.Group.String()+engine] = true
		t.Run(row.String()+"-"+engine, func(t *testing.T) {
			job := &search.Job{Template: row.Template, Symmetry: row.Group, Rule: row.Rule, Engine: engine}
			o := search.Options{Checkpoint: filepath.Join(t.TempDir(), "job.eden"), Certify: true}
			got, err := search.Run(t.Context(), job, o)
			if err != nil || got.Gardens != row.Gardens || !derived(t, o.Checkpoint) {
				t.Fatalf("%+v, %v, or it was not derived", got, err)
			}
			db, _ := sql.Open("sqlite", o.Checkpoint)
			_, err = db.Exec("UPDATE certificates SET seams = substr(seams, 1, 1) " +
				"WHERE tile = (SELECT tile FROM certificates ORDER BY length(seams) DESC)")
			if _ = db.Close(); err != nil || derived(t, o.Checkpoint) {
				t.Errorf("an empty certificate passed: %v", err)
			}
		})
	}
	if len(taken) < 10 {
		t.Errorf("only %v", taken)
	}
}
