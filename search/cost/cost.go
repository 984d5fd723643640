// Package cost holds the figures that say what a search costs. Package search returns them.
package cost

// An Estimate is a projection of a whole job.
type Estimate struct {
	// CoreSeconds is the processor time of the whole search.
	CoreSeconds float64 `json:"core_seconds"`
	// Spread is the standard error of CoreSeconds, as a share of it. It cannot
	// know of rare slow tiles that the sample missed.
	Spread float64 `json:"spread"`
	// AtLeast says that a tile outlasted the sample, so the job costs more.
	AtLeast bool `json:"at_least"`
	// Sampled is the share of the states that were timed, in so many Tiles.
	Sampled float64 `json:"sampled"`
	Tiles   int     `json:"tiles"`
	// Rough says that those are too few, or too unequal, to tell the cost within a factor of two.
	Rough bool `json:"rough"`
	// VerifyCoreSeconds is the cost of checking all certificates, if the job keeps them.
	VerifyCoreSeconds float64 `json:"verify_core_seconds,omitempty"`
	// CheckpointBytes is the size of the finished checkpoint.
	CheckpointBytes float64 `json:"checkpoint_bytes"`
	// Stats say where the time of the sample went.
	Stats []StageSummary `json:"stats,omitempty"`
}

// A StageSummary says how many states one stage of the engine settled, and at what cost.
type StageSummary struct {
	// Stage is images, cores, seams, frame, quadrant, solver or witnesses.
	Stage string `json:"stage"`
	// States is how many it settled, in decimal, and StateShare their share of all.
	States     string  `json:"states"`
	StateShare float64 `json:"state_share"`
	// Seconds is its processor time, and TimeShare its share of all.
	Seconds   float64 `json:"core_seconds"`
	TimeShare float64 `json:"time_share"`
}
