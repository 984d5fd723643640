package qbf

// The tables.
const (
	// maxScope is the most variables of a clause or its table. Ten hold a cell of
	// Life, its neighbours and its next state.
	maxScope = 10
	// maxJoin is the most variables of a table made by simplify, which works a
	// bit at a time.
	maxJoin = 12
	// maxCandidates is how many of a variable's newest tables a clause may join.
	// It keeps compiling linear.
	maxCandidates = 32
)

// The plan. Costs are in operations on a word, about a nanosecond each.
const (
	// maxTile is the most low universals. Such a tile takes 4 MB a worker. Larger
	// tiles need fewer solver calls, but their sifts soon cost more than the calls.
	maxTile = 24
	// tilesPerWorker keeps each extra worker busy when the tiles are few.
	tilesPerWorker = 4
	// A solver call costs about this much, and this much for each literal.
	solverOverhead, solverPerLiteral = 2000, 4
	// inputOverhead is the cost of an input to a bucket, beside its words.
	inputOverhead = 30
	// A run of the filter may cost so many solver calls, and never more than
	// maxFilterCost, which bounds its memory too.
	maxFilterShare, maxFilterCost = 8, 1 << 22
	// These are the bits that a low universal and a loose existential add to the
	// number of states that a model serves, as fitted on Life and random
	// formulas. If looseGain passes lowGain, the tiles shrink and the time
	// grows tenfold.
	lowGain, looseGain = 0.6, 0.4
	// Four times the steps found no better plan.
	annealSteps, startHeat = 10_000, 0.2
)

// The search.
const (
	// A sift is wasted if it serves fewer states than this beside the one asked
	// about. Each waste in a row doubles the states for which a worker rests the
	// filter, so a formula that defeats it runs at the mender's speed.
	worthwhile, maxFilterRest = 2, 1024
	// solverLife is the calls after which a solver is made anew, since its
	// learned clauses grow without bound.
	solverLife = 50_000
	// turnTicks is the work of the mender's solver between looks at the context, some 20 ms.
	turnTicks = 1 << 20
)

// The refiner.
const (
	// It gets one part in so many of one worker's time, which is all that it can waste.
	timePerRefining = 12
	// It rests for good once the refinements of one part hold so many literals, some 64 MB.
	maxRefinedLiterals = 1 << 24
)

// The walker.
const (
	// Each clause that a flip would make false divides its odds by this.
	breakBase = 3.5
	// It gives up after so many flips, which cost about as much as a hard call of the solver.
	flipsPerVariable, maxFlips = 4, 20_000
	// maxRest is the most states that it passes over after failures.
	maxRest = 64
)
