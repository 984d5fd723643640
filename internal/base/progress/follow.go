package progress

import "time"

// followEvery spaces the reports of Follow.
const followEvery = 200 * time.Millisecond

// Follow does some work, and tells its status at the start, a few times a second, and at
// the end. tell may be nil.
func Follow[Status any](status func() Status, tell func(Status), work func() error) error {
	if tell == nil {
		return work()
	}
	tell(status())
	ended := make(chan error)
	go func() { ended <- work() }()
	for ticks := time.Tick(followEvery); ; {
		select {
		case <-ticks:
			tell(status())
		case err := <-ended:
			tell(status())
			return err
		}
	}
}
