package life

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
)

var (
	birthFirst    = regexp.MustCompile(`^b` + conditions + `[/_]?s` + conditions + `$`)
	survivalFirst = regexp.MustCompile(`^(?:s` + conditions + `[/_]?b|` + conditions + `/b?)` + conditions + `$`)
)

// ParseRule reads a rule written as B3/S23, b3s23, S23/B3 or 23/3, in Hensel's
// notation as B3/S2-i34q, or by a common name such as Life or HighLife. It refuses
// other families of rule, and bounded grids, by what they are.
func ParseRule(text string) (Rule, error) {
	rule, err := parseRule(strings.ToLower(strings.TrimSpace(text)))
	if err != nil {
		return Rule{}, fmt.Errorf("rule %.100q %w", text, err)
	}
	return rule, nil
}

func parseRule(s string) (r Rule, err error) {
	if named, ok := namedRules[nameSpelling.Replace(s)]; ok {
		s = strings.ToLower(named)
	}
	for _, family := range otherFamilies {
		if family.form.MatchString(s) {
			return r, fmt.Errorf("is not supported: it %s", family.what)
		}
	}
	var birth, survival string
	if m := birthFirst.FindStringSubmatch(s); m != nil {
		birth, survival = m[1], m[2]
	} else if m := survivalFirst.FindStringSubmatch(s); m != nil {
		birth, survival = m[3], m[1]+m[2]
	} else {
		return r, fmt.Errorf("is not supported: want a rule such as %v or B3/S2-i34q, or a name such as HighLife", Conway)
	}
	var birthErr, survivalErr error
	r.Birth, r.some[0], birthErr = parseConditions(birth)
	r.Survival, r.some[1], survivalErr = parseConditions(survival)
	return r, cmp.Or(birthErr, survivalErr)
}

// nameSpelling takes "day & night" and "day-and-night" to one key of namedRules.
var nameSpelling = strings.NewReplacer(" ", "", "-", "", "_", "", "'", "", "’", "", "&", "and")

var namedRules = map[string]string{
	"life": "B3/S23", "conway": "B3/S23", "conwayslife": "B3/S23", "gameoflife": "B3/S23", "conwaysgameoflife": "B3/S23",

	"2x2":              "B36/S125",
	"34life":           "B34/S34",
	"anneal":           "B4678/S35678",
	"coral":            "B3/S45678",
	"dayandnight":      "B3678/S34678",
	"daynight":         "B3678/S34678",
	"diamoeba":         "B35678/S5678",
	"dotlife":          "B3/S023",
	"drylife":          "B37/S23",
	"eightlife":        "B3/S238",
	"flock":            "B3/S12",
	"fredkin":          "B1357/S02468",
	"gnarl":            "B1/S1",
	"highlife":         "B36/S23",
	"honeylife":        "B38/S238",
	"justfriends":      "B2-a/S12",
	"leaplife":         "B2n3/S23-q",
	"lifewithoutdeath": "B3/S012345678",
	"livefreeordie":    "B2/S0",
	"longlife":         "B345/S5",
	"maze":             "B3/S12345",
	"mazectric":        "B3/S1234",
	"morley":           "B368/S245",
	"move":             "B368/S245",
	"pedestrianlife":   "B38/S23",
	"replicator":       "B1357/S1357",
	"seeds":            "B2/S",
	"serviettes":       "B234/S",
	"tlife":            "B3/S2-i34q",
}

// otherFamilies are the rules that Golly and Catagolue write and Eden cannot take.
// The first form that matches names the family.
var otherFamilies = []struct {
	form *regexp.Regexp
	what string
}{
	{regexp.MustCompile(`:t`), "is on a bounded grid, a torus, and not on the infinite plane"},
	{regexp.MustCompile(`:[pkcs]`), "is on a bounded grid, and not on the infinite plane"},
	{regexp.MustCompile(`^map[a-z0-9+/]{6,}=*(/\d+)?$`),
		"is a MAP rule, which need not treat all directions alike; if it does, give it in Hensel's notation"},
	{regexp.MustCompile(`^r\d+,|^\d+(,\d+){4}$|^(g\d+)?r\d+b`),
		"is a Larger than Life or other higher-range rule, whose cells see more than their 8 neighbours"},
	{regexp.MustCompile(`^ms?,?d?\d+([,;]\d+){15}$`), "is a Margolus rule, which steps 2x2 blocks"},
	{regexp.MustCompile(`^w\d+$`), "is one of Wolfram's one-dimensional rules"},
	{
		regexp.MustCompile(`^[bs]?` + conditions + `/[bs]?` + conditions + `/[cg]?\d+[hv]?$|` +
			`^g\d+/?b|^b` + conditions + `s` + conditions + `/[cg]?\d+$|^(brian'?s ?brain|star ?wars)$`),
		"is a Generations rule, whose cells have more than two states",
	},
	{regexp.MustCompile(`^[bs0-9/][-a-z0-9]*[/_s][-a-z0-9]*ht?$`), "is a hexagonal rule, whose cells have 6 neighbours"},
	{regexp.MustCompile(`^[bs0-9/_]+v$`), "is a von Neumann rule, whose cells have 4 neighbours"},
	{regexp.MustCompile(`^[bs0-9/_][bs0-9/_xyz]*l[evio]?$`), "is a triangular rule, which is not on the square grid"},
	{regexp.MustCompile(`.(history|super)$`),
		"has extra states that mark cells; give the two-state rule that it is built on"},
	{regexp.MustCompile(`^(wireworld|langtons?-?(loops|ant)|jvn29|nobili32|hutton32)$`), "has more than two states"},
}
