package engine

import (
	"context"

	"eden/internal/search/engine/seam"
	"eden/internal/search/plan"
)

// A Challenge is the known-answer test that a worker must pass before it gets work.
type Challenge struct {
	Plan   *plan.Plan
	Tile   uint64
	Answer plan.Answer
}

// ChallengeFor returns the self-test that a job's engine asks for.
func ChallengeFor(job *plan.Plan) (*Challenge, error) {
	e, err := For(job)
	if err != nil {
		return nil, err
	}
	test := e.SelfTest(job)
	p, err := test.Plan(e.Name())
	return &Challenge{p, test.Tile, test.Answer}, err
}

// Answer scans the tile of a challenge.
func Answer(ctx context.Context, p *plan.Plan, tile uint64, kernel *seam.Kernel) (plan.Answer, error) {
	scanner, err := NewScanner(p, kernel)
	if err != nil {
		return plan.Answer{}, err
	}
	result := plan.NewResult(tile)
	if err := scanner.Extend(ctx, result); err != nil {
		return plan.Answer{}, err
	}
	answer := plan.Answer{Weight: result.Weight.Uint64(), Gardens: uint64(len(result.Gardens))}
	for _, g := range result.Gardens {
		answer.Sum += g.State.Lo
	}
	return answer, nil
}
