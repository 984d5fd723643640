package main

const (
	plain  = "checker/main.go"
	orphan = "checker/orphan/main.go"
	fast   = "internal/search/verify/certify/"
)

// Each of these could make a checker accept a false theorem, or list the wrong patterns.
var ofCheckers = []mutant{
	{"fast: two of four members", "TestBundlesOfFourAreServedWhole", fast + "table.go",
		"last := 1<<len(q.members) - 1", "$OLD; if $ON { last &= 1 }"},
	{"fast: joins the wrong quarters", "TestBundlesOfFourAreServedWhole", fast + "half.go",
		"for d := 1; d < h.ways(); d++ {", "$OLD if $ON && d == 3 { served[d] = served[0]; continue };"},
	{"fast: one member", "TestUncoveredMatchesUnserved", fast + "table.go",
		"as, bs, cs, ds := sweep(0, k)", "if $ON { last = 0 }; $OLD"},
	{"fast: drops an overflow", "TestUncoveredMatchesUnserved", fast + "rest.go",
		"if err := r.thin(mostPairs / 8)", "if $ON { r.pairs = r.pairs[:0] }; $OLD"},
	{"fast: half an L", "TestPairsMatchTheDefinition", fast + "pairs.go",
		"return p.split(missedA, servedB, room, swapped)", "if $ON { return nil }; $OLD"},
	{"fast: a grade too few", "TestPairsMatchTheDefinition", fast + "pairs.go",
		"return grade(it)+g > p.seams", "$OLD || $ON && grade(it)+g == p.seams"},
	{"fast: a stale layer", "TestUncoveredMatchesUnserved", fast + "half.go",
		"(before[member]^state)&q.seen[i] != 0", "$OLD && !$ON"},
	{"fast: swaps the seam's rows", "TestUncoveredMatchesBruteForce", fast + "certify.go",
		"if side == 1", "$OLD && !$ON"},

	{"plain: overlooks a missing tile", "TestRefusesDamagedText", plain,
		"require(n < 0", "$OLD || $ON"},
	{"plain: takes any tile", "TestRefusesDamagedText", plain, "number(c.tile)) == c.tile", "$OLD || $ON"},
	{"plain: believes the count", "TestRefusesDamagedText", plain, "found == c.gardens", "$OLD || $ON"},
	{"plain: transposes a mirror", "TestAMirrorForbidsTransposing", plain, "turn < transpose", "$OLD || $ON"},
	{"plain: leaves out both centres", "TestTheDiagonal", plain, "!lacking[image(n)]", "$OLD || $ON && turn >= transpose"},
	{"plain: lists no transposes", "TestTheDiagonal", plain, "!again {", "!again && !($ON && turn >= transpose) {"},
	{"plain: frees a fixed cell", "TestListsTheOraclesGardens", plain,
		"tile[y*(width+1)+x] != opposite", "($OLD || $ON)"},
	{"plain: a stale sweep", "TestListsTheOraclesGardens", plain, "(state^c.last[corners])&c.seen != 0", "$OLD && !$ON"},
	{"plain: one state of a bundle", "TestListsTheOraclesGardens", plain,
		"b < 1<<len(bottoms.open)", "$OLD && (!$ON || b == bottom)"},
	{"plain: loose bundles", "TestTablesMarkOnlySeamsThatServe", plain,
		"corners&^h.reads[end] == 0", "$OLD && (!$ON || corners <= h.bundles)"},
	{"plain: half an L", "TestDisjointMatchesItsDefinition", plain,
		"disjoint(tops[:t], bottoms[b:], report)", "if !$ON { $OLD }"},
	{"plain: ignores a minus", "TestHenselsLettersAreEdens", plain, `(term[1] == "-")`, "($OLD && !$ON)"},

	{"orphan: free cells are dead", "TestFormulasMatchTheOracle", orphan, `free[at] != "o"`, "($OLD || $ON)"},
	{"orphan: skips a generation", "TestTwoGenerationsMatchTheOracle", orphan,
		"for t := range *back {", "$OLD if $ON && t > 0 { break }"},
}
