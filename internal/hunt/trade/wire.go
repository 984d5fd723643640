package trade

import (
	"eden/hunt/saved"
	"eden/hunt/spec"
	"eden/proto"
)

// Format is the latest format of jobs that this release knows.
const Format = 2

// FromJob returns a job's message.
func FromJob(job spec.Job) *proto.HuntJob {
	j := saved.Describe(job)
	return &proto.HuntJob{
		Rule:        j.Rule,
		Height:      uint32(j.MaxHeight),
		Objective:   j.Objective,
		Symmetry:    j.Symmetry,
		Template:    j.Template,
		Size:        uint32(j.MaxSize),
		Generations: uint32(j.Generations),
	}
}

// ToJob returns the job of a message, after checking that it is sound.
func ToJob(m *proto.HuntJob) (spec.Job, error) {
	return saved.Job{
		Rule:        m.GetRule(),
		MaxHeight:   int(m.GetHeight()),
		Objective:   m.GetObjective(),
		Symmetry:    m.GetSymmetry(),
		Template:    m.GetTemplate(),
		MaxSize:     int(m.GetSize()),
		Generations: int(m.GetGenerations()),
	}.Parse()
}
