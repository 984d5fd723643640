package life

import (
	"strings"
	"testing"
)

func TestParseRule(t *testing.T) {
	for text, want := range map[string]string{
		"Life": "B3/S23", "b3s23": "B3/S23", "23/3": "B3/S23", "S23/B3": "B3/S23", " B63/S32 ": "B36/S23",
		"B2/S": "B2/S", "/2": "B2/S", "B0/S8": "B0/S8",
		"": "", "B9/S": "", "B3/S23V": "", "23/3/3": "", "B3": "",
		"B2a/S": "B2a/S", "b3s2-i34q": "B3/S2-i34q", "B3/S4q32nkaec": "B3/S2-i34q",
		"2-i34q/3": "B3/S2-i34q", "B3_S2-I34Q": "B3/S2-i34q",
		"B3aceijknqry/S2aceikn3": "B3/S23", "B2-aceikn/S1-c": "B/S1e", "B4aceijkn/S4aceijknq": "B4aceijkn/S4-rtwyz",
		"HighLife": "B36/S23", "Day & Night": "B3678/S34678", "DayAndNight": "B3678/S34678",
		"seeds": "B2/S", "Conway's Life": "B3/S23",
	} {
		rule, err := ParseRule(text)
		if (err != nil) != (want == "") || err == nil && rule.String() != want {
			t.Errorf("%q: got %v, %v, want %q", text, rule, err, want)
		}
	}
}

func TestOtherRulesAreRefusedByKind(t *testing.T) {
	for kind, rules := range map[string][]string{
		"Generations":      {"345/2/4", "B2/S/C3", "/2/3", "g4b2s345", "B2-a/S12/3", "Brian's Brain"},
		"hexagonal":        {"B2/S34H", "B2o/S2m34H", "b2s34h"},
		"von Neumann":      {"B1/S013V"},
		"triangular":       {"B456/S34L"},
		"Larger than Life": {"R5,C0,M1,S34..58,B34..45,NM", "5,34,45,34,58"},
		"MAP":              {"MAPARYXfhZofugWaH7oaIDogBZofuhogOiAaIDogIAAgAAWaH7oaIDogGiA6ICAAIAAaIDogIAAgACAAIAAAAAAAA"},
		"one-dimensional":  {"W110"},
		"Margolus":         {"M0,8,4,3,2,5,9,7,1,6,10,11,12,13,14,15"},
		"two states":       {"WireWorld"},
		"torus":            {"B3/S23:T8,8"},
		"letters of 2":     {"B2q/S", "B3/S2z"},
		"no letter":        {"B0c/S", "B3/S8e"},
		"twice":            {"B2a2c/S"},
		"minus sign":       {"B3/S2-3"},
		"only 8":           {"B39/S"},
	} {
		for _, rule := range rules {
			if _, err := ParseRule(rule); err == nil || !strings.Contains(err.Error(), kind) {
				t.Errorf("%s: got %v, want an error with %q", rule, err, kind)
			}
		}
	}
}

func TestEveryNameIsARule(t *testing.T) {
	for name, want := range namedRules {
		if rule, err := ParseRule(name); err != nil || rule.String() != want {
			t.Errorf("%s: got %v, %v, want %s", name, rule, err, want)
		}
	}
}

func FuzzParseRule(f *testing.F) {
	for _, seed := range []string{"B3/S23", "23/3", "b2-a3jks12-ck4w", "S1e/B2n", "HighLife"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		rule, err := ParseRule(text)
		if err != nil {
			return
		}
		if again, err := ParseRule(rule.String()); err != nil || again != rule {
			t.Errorf("%q is %v, which reads as %v, %v", text, rule, again, err)
		}
	})
}

func TestPrecedesHeedsOnlyDefinedCells(t *testing.T) {
	blinker, _ := FromRows(".....", ".OOO.", ".....")
	for row, want := range map[string]bool{".O.": true, "?O?": true, "OO?": false, "?.?": false, ".O": false} {
		if target, _ := FromRows(row); Conway.Precedes(blinker, target) != want {
			t.Errorf("%s: want %v", row, want)
		}
	}
}
