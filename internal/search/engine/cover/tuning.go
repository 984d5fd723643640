package cover

import "math"

// The tuning constants. None of them can change a result.
const (
	// The members of a bundle differ in a cell or two at each outer corner. The corners
	// cost a seam 3% of the halves that it serves. In a half of height 4 the next two
	// cost 10% more, which makes far more pairs to split than it saves. The cost of
	// splitting rises steeply as grades fall, so every other way to get fewer bundles for
	// lower grades has lost too: clustering like quarters, or keeping only their best columns.
	maxMemberBits = 4
	// A table takes 4 MiB at most.
	maxBundleBits = 25
	// A cell sways a seam more the nearer it is to the middle, and to the seam.
	depthSway, rowSway = 2, 3
	// In a shorter quarter the members have too few pairs of columns in common.
	leastBundledColumns = 3
	// A program pays for itself if it is run for so many right quarters.
	wideBits = 13

	// To compare layouts: a tile costs as much as so many halves, and a row above the fourth
	// makes a half so much dearer.
	tileCost, rowCost = 1 << 20, 1.5

	// An end of a seam scores half its due if it leaves this share of the pairs of columns.
	roomShare = 0.1
	// An end that scores less than this share of the best is dropped.
	weakShare = 0.2
	// At the middle, so many times more ends are kept.
	lastWidth = 3
	// Seeding gives a pair so many more seams than it needs, since it stands for others.
	pickAhead = 4
	// One look in so many is at a random block. The others change so many adjacent bits of
	// a watched bundle: about a column.
	freshLooks, lookBits = 2, 4
	// A watched bundle counts so many grades higher if another has its signature.
	repeatGrades = 4

	// Once it has so many seams, a tile is gauged on all pairs of so many bundles of each half.
	gaugeSeams, gaugeBundles = 8, 512
	// If those seams leave this share of the pairs, the beam keeps the effort's width. If not, it changes within bounds.
	usualShare, leastWidth, mostWidening = 0.0003, 3, 5

	// A band has so many grades. Fewer would split the hard bundles too often.
	bandGrades = 3
	// A band waits until it has so many bundles for each hard one, within some bounds.
	bandShare, leastBand, mostBand = 32, 1 << 14, 1 << 19
	// Trying every pair beats choosing a seam, if a list is as short as fewItems
	// or there are only fewPairs.
	fewItems, fewPairs = 24, 12000
	// A seam is chosen on leastSample items, and one in sampleShare more.
	sampleShare, leastSample = 128, 32

	// For single states, the beam is given up once a search of it settles less than one in so many.
	leastGain = 4
	// A seam is worth its tables if it serves one in so many of the backlog's sample, or of the
	// effort's few pairs. It must also pay for looking up all pairs, so many of which cost as much as taking one apart.
	leastLaterShare, lookupsPerPair = 32, 512
	// A full backlog is thinned to one part in so many.
	thinnedShare = 8
	// If seams for a sample fail, so many states get one each, from a beam of this width.
	proposedStates, stateWidth = 4, 64
	// So few states are cheaper for the judge than for the beam.
	fewStates = 40

	// With the tables, these keep a thread under 1 GB.
	maxHard      = 5 << 19
	maxBacklog   = 4 << 20
	maxUnbundled = 1024 // pairs of bundles at a time
	maxMemoBytes = 8 << 20

	// Work is counted in steps of about a nanosecond.
	workPerStep = 1 << 20
	memberWork  = 100 // to try a seam on one bundle
)

// memberBitsFor says how to bundle a half that is no mirror.
func memberBitsFor(cells, height int) int {
	switch {
	case cells <= 12: // It fits a few blocks as it is.
		return 0
	case height >= 5 && cells >= 24: // Its outer row is far from the seam.
		return maxMemberBits
	}
	return max(2, cells-maxBundleBits)
}

// An effort says how hard to look for seams. A better seam saves more where tables cost more.
type effort struct {
	sample   int  // pairs for the beam while seeding; none means no seeding
	width    int  // of the beam, for each two newest columns
	height   int  // the most rows of a half that the beam looks at
	picks    int  // seams from each search
	looks    int  // at blocks of each half, for harder bundles, between searches
	enough   int  // seeding ends once each watched pair has so many seams
	seams    int  // or once the page has so many
	gauged   bool // whether the width follows how hard a tile is
	fewPairs int  // A backlog of so few is cheaper to take apart than to tabulate a seam for.
}

func effortFor(top, bottom *half, isBox bool) effort {
	tables := 0 // their cost, in bundles of height 4
	for _, h := range []*half{top, bottom} {
		tables += 1 << (h.bundleBits + 2*max(h.automaton.Height()-4, 0) + 5*oneIf(h.mirrored))
	}
	e := effort{
		sample: sampleSize, width: 2, height: 5, picks: 12, looks: 200, enough: 2, seams: 48,
		fewPairs: max(tables>>16, 30),
	}
	switch pairBits := top.bundleBits + bottom.bundleBits; {
	case tables < 1<<21:
		e.sample, e.width, e.height, e.looks, e.enough = 64*oneIf(pairBits > 12), 1, 4, 32, 1
	case top.mirrored && tables >= 1<<23 || pairBits >= 48:
		e.width, e.picks, e.enough, e.seams = 5, 8, 3, pageSeams
		e.gauged = !top.mirrored
	case pairBits < 44 && tables < 1<<25:
		e.height, e.enough = 4, 1
	}
	if !isBox { // Its fixed cells may leave few seams, even if they are far out.
		e.width, e.height = max(e.width, 2), 5
	}
	return e
}

// widthFor returns the beam's width for a tile whose first seams leave some share of its pairs. In a hard
// tile, three times the width leaves less than half the backlog, which is most of its cost.
// In an ordinary tile a wider beam saves next to nothing.
func (e effort) widthFor(left float64) int {
	width := int(float64(e.width) * math.Sqrt(left/usualShare))
	return min(max(width, leastWidth), mostWidening*e.width)
}
