package cascade

// These were measured on Life, by the time to a pattern of 15x15 with no grandparent,
// and by the growth of one with no great-grandparent.

// Work, in the solver's ticks. A second has some 40 million.
const (
	turn       = 1 << 20 // between looks at the context
	stepWork   = 1 << 22
	workPerTry = 500 // for making a figure
	// A question may take leastPatience, and one part in questionShare of the hunt's work so far.
	leastPatience, questionShare = 1 << 28, 4
	// So it is with the whole shrinking of a find.
	leastShrinking, shrinkingShare = 1 << 29, 8
	questionsPerSolver             = 1500
)

// A climb.
const (
	poolSize = 20 // for each stage
	// A parent is so many times likelier for each stage that it has passed.
	greed = 2.5
	// The shares of figures that have no parent, of changes that another follows,
	// and of changes that move the figure's edge.
	freshShare, furtherChange, reshapeShare = 0.05, 0.5, 0.2
	// An orbit that is freed or defined is on average so many from the edge.
	edgeDepth   = 3
	mostRepairs = 6
	// A fresh figure has so much more than half of the rule's rarer state, give or take the spread.
	rareBias, densitySpread = 0.08, 0.05
	// A climb is over after so many tries with no gain, for each orbit and each stage passed.
	// Where tries are slow it is over sooner: after leastPatience, and the work that it took to get there.
	patience = 8
)

// The choice of climbs.
const (
	// The first box has about the side of Life's smallest finds: 11, 15, 19 and 23.
	baseSide, sidePerGeneration = 7, 4
	// Until there is a find, the side rises after so many climbs.
	climbsPerSide = 4
	// A climb that has passed so many stages may grow.
	promising = 5
	// The shares of climbs that start from a find, and of those that get a ring more than it has.
	improveShare, widerShare = 0.5, 0.2
	// A fresh climb may cost up to mostSlack more than the best find.
	mostSlack = 0.15
	// Single cells are freed from a find that costs at most nearBest times the best.
	nearBest = 1.06
	// A find must beat its rivals to be chosen. Each failure adds failurePrice to its cost.
	rivals, failurePrice    = 2, 0.02
	archiveSize, mostOffers = 16, 16
)
