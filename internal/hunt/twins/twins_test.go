package twins

import (
	"os"
	"slices"
	"testing"

	"eden/life"
)

func TestKnownRules(t *testing.T) {
	for text, want := range map[string]Verdict{
		"B3/S23":       HasOrphans,
		"B3678/S34678": HasOrphans, // It is balanced, but a lone cell dies.
		"B1357/S02468": HasNone,
		"B/S012345678": HasNone,
	} {
		rule, err := life.ParseRule(text)
		if got := Decide(rule); err != nil || got != want {
			t.Errorf("%s: verdict %d, want %d (%v)", text, got, want, err)
		}
	}
}

// The Life-like rules in which every pattern has a predecessor are three linear ones, and their negatives.
func TestTheOracleOfLifeLikeRules(t *testing.T) {
	none := []string{"B/S012345678", "B012345678/S", "B02468/S02468", "B02468/S1357", "B1357/S02468", "B1357/S1357"}
	for bits := range 1 << 18 {
		rule, want := life.Rule{Birth: uint16(bits % 512), Survival: uint16(bits / 512)}, HasOrphans
		if slices.Contains(none, rule.String()) {
			want = HasNone
		} else if bits%23 != 0 && os.Getenv("EDEN_ORACLE") != "all" {
			continue
		}
		if got := Decide(rule); got != want {
			t.Errorf("%v: verdict %d, want %d", rule, got, want)
		}
	}
}
