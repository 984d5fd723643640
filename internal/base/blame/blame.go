// Package blame marks the errors that are the caller's fault. Trying again after such an error is
// of no use.
package blame

import "eden/jobs"

// Job makes an error match jobs.ErrBadJob, and keeps its text. It leaves nil as it is.
func Job(err error) error {
	if err == nil {
		return nil
	}
	return badJob{err}
}

type badJob struct{ error }

func (e badJob) Is(target error) bool { return target == jobs.ErrBadJob }
func (e badJob) Unwrap() error        { return e.error }
