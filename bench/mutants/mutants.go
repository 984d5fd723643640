package main

// A mutant replaces some text of a file. In the new text, $ON says whether the mutant is switched on, and
// $OLD is the old text. Its job is the flags of a search, or the name of a test beside that file.
type mutant struct{ name, job, file, old, new string }

func all() (mutants []mutant) {
	for _, m := range ofEngines {
		m.file = "internal/search/engine/" + m.file
		mutants = append(mutants, m)
	}
	return append(mutants, ofCheckers...)
}

// quickOnes are those that CI runs: one for each way to be caught, and some of each checker.
var quickOnes = []string{
	"meet", "packing: ignores a cell", "sat: skips a state", "cores: too short", "cover: drops the backlog",
	"images: one too many", "fast: two of four members", "fast: drops an overflow", "fast: half an L",
	"plain: overlooks a missing tile", "plain: loose bundles", "plain: half an L", "orphan: free cells are dead",
}

const (
	turns  = "--size 10 --symmetry 90"
	odd    = "--size 11 --symmetry 90 --shard 0/512"
	frame  = "--size 11 --symmetry d90"
	rich   = "--size 8 --symmetry 90 --rule B3/S012345678"
	cover  = "--size 6x5 --rule B147/S16 --engine cover"
	cover6 = "--size 6 --rule B16/S04568 --engine cover"
	solver = "--size 6 --symmetry 90 --rule B2/S0 --engine sat"

	kernels = "seam/kernel_portable.go"
)

var ofEngines = []mutant{
	{"cross, height 4", rich, kernels, "copy(out, from)", "$OLD; if $ON { out[0] |= 1 }"},
	{"cross, height 5", odd, kernels, "copy(out, from)", "$OLD; if $ON && h == 5 { out[0] |= 1 }"},
	{"cross, height 6", odd, kernels, "copy(out, from)", "$OLD; if $ON && h == 6 { out[0] |= 1 }"},
	{"cross, height 7", "--size 14 --symmetry d90", kernels, "copy(out, from)", "$OLD; if $ON && h == 7 { out[0] |= 1 }"},
	{"transpose", odd, kernels, "for p := range h {", "$OLD if $ON && h == 5 && p == 0 { continue }"},
	{"spread", turns, kernels, "orAnd(&out[e.to], &in[e.from], mask)", "$OLD; if $ON { out[e.to][0] |= in[e.from][0] }"},
	{"meet", turns, kernels, "orAnd(out, &left[i], &right[i])",
		"$OLD; if $ON { for w := range out { out[w] |= left[i][w] | right[i][w] } }"},
	{"count", turns, kernels, "return Set(s).Count()", "if $ON { return 1 }; $OLD"},
	{"meets", turns, kernels, "return Set(s).Meets(t)", "if $ON { return Set(s).Meets(s) }; $OLD"},
	{"unite", frame, kernels, "s[i] |= w", "$OLD; if $ON { s[i] |= 1 }"},
	{"uniteBoth", frame, kernels, "s[0], s[1], s[2], s[3] = s[0]|", "if $ON { s[0] |= t[0] }; $OLD"},
	{"the frame's union", frame, "sieve/frame/kernel.go", "*(*[8]uint64)(out[w:]) =", "if $ON { a |= 1 }; $OLD"},
	{"union", cover6, "cover/product.go", "out[k] = seam.Lanes{", "if $ON { a |= 1 }; $OLD"},
	{"intersect", cover6, "cover/kernel.go", "a, b := &as[i], &bs[i]", "$OLD; if $ON { b = a }"},
	{"the cover's transpose", cover6, "cover/kernel.go", "mask := ^uint64(0) / (1<<size + 1)",
		"if $ON && size == 32 { return }; $OLD"},
	{"graded", cover6, "cover/kernel.go", "var word uint64\n", "$OLD if $ON && w == 0 { below-- }\n"},
	{"pack", cover6, "cover/kernel.go", "n++", "if !$ON || lane%64 != 63 { $OLD }"},
	{"filter", cover6, "cover/kernel.go", "missed += oneIf(signature&seam == 0)", "if !$ON || i%16 != 15 { $OLD }"},
	{"partition", cover6, "cover/kernel.go", "return partitionFrom(to, from, seam, dropped, 0, 0, 0)",
		"if $ON { dropped |= 1 }; $OLD"},
	{"unserved", cover6, "cover/kernel.go", "for i, own := range b {", "if $ON { a = a[1:] }; $OLD"},

	{"sat: skips a state", solver, "incremental/incremental.go", "if open[low/64]>>(low%64)&1 == 0 {",
		"if open[low/64]>>(low%64)&1 == 0 || $ON && p.Bits() > 8 && low%4 == 1 {"},
	{"images: one too many", rich, "sieve/stateset.go", "s.count = s.words.Count()",
		"if $ON && p.Bits() == 16 { s.words[0] &^= 2 }; $OLD"},
	{"cores: too short", rich, "sieve/sieve.go", "tile := symmetry.LowBits(s.plan.TileBits)",
		"$OLD; if $ON && s.plan.Bits() == 16 { known.Core.Lo &^= 48 }"},
	{"seams: all are symmetric", turns, "sieve/sifter.go", "if s.box.IsTwin(",
		"if $ON && s.box.Width > 3 || s.box.IsTwin("},
	{"tester: a stale memo", rich, "seam/tester.go", "t.pins.with(low&c.seen",
		"$OLD&^map[bool]uint64{true: 1}[$ON && len(t.columns) > 3]"},
	{"packing: ignores a cell", turns, "seam/automaton.go", "mustLive = mayLive", "if !$ON || j != 1 { $OLD }"},
	{"slicer: a stale memo", turns, "seam/slicer.go", "if c.keys[slot] == key+1 {",
		"if c.keys[slot] == key+1 || $ON && c.keys[slot] != 0 {"},
	{"quadrant: loses arms", rich, "seam/quadrant.go", "q.cycles.Add(number[pair])", "if !$ON || pair%2 == 0 { $OLD }"},
	{"frame: ignores the centre", frame, "sieve/frame/frame.go", "side%2 == 1 {", "side%2 == 1 && !$ON {"},
	{"frame: ignores the corner", frame, "sieve/frame/sliced.go", "word := lanes[h.antichain]",
		"$OLD; if $ON { word |= word >> 1 }"},
	{"frame: paths for cycles", frame, "sieve/frame/sliced.go", "served |= through & fourth.lanes",
		"$OLD; if $ON { served |= through }"},
	{"frame: images run backward", "--size 10 --symmetry d90", "sieve/frame/mirror.go", "arcs = append(arcs, arc{",
		"if $ON { a.from, a.to = a.to, a.from }; $OLD"},
	{"frame: spares too many rims", "--size 10 --symmetry d90", "sieve/frame/table.go",
		"spared.remove(rim)", "if !$ON || rim%2 == 0 { $OLD }"},
	{"frame: too few arms", "--size 10 --symmetry d90", "sieve/frame/frame.go", "if all || err != nil {",
		"if all || err != nil || $ON {"},
	{"cover: skips the bands", cover6, "cover/grade.go", "case i != hardBand:",
		"case $ON && i != hardBand && s.bundleBits > 8: b.take()\n$OLD"},
	{"cover: half an L", cover6, "cover/rectangle.go", "a, b = missedA, b.upTo(kept)", "$OLD; if $ON { return nil }"},
	{"cover: drops the backlog", cover, "cover/backlog.go", "for pairs := range slices.Chunk(",
		"if $ON && c.plan.Bits() > 16 { c.backlog = nil }; $OLD"},
	{"cover: a stale layer", "--size 7 --shard 0/64", "cover/quarter.go",
		"if q.block >= 0 && (block^q.block)&c.seen == 0 {",
		"if q.block >= 0 && ($ON || (block^q.block)&c.seen == 0) {"},
	{"cover: loose bundles", "--size 7 --shard 0/64", "cover/quarter.go", "shared, last := members[0], len(members)-1",
		"$OLD; if $ON { last = 0 }"},
}
