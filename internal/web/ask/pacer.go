package ask

import (
	"encoding/json"
	"sync"
	"time"
)

// pace is the least time between two reports of progress.
const pace = 100 * time.Millisecond

// A pacer sends answers no faster than a page can draw them, and always comes to the newest.
type pacer struct {
	send func([]byte)

	mu      sync.Mutex
	last    time.Time
	waiting *Answer
}

func (p *pacer) offer(answer Answer) {
	p.mu.Lock()
	defer p.mu.Unlock()
	timerRuns := p.waiting != nil
	p.waiting = &answer
	// In WebAssembly the timer is late if the work does not yield, so the clock is read here too.
	wait := pace - time.Since(p.last)
	if wait <= 0 {
		p.flush()
	} else if !timerRuns {
		time.AfterFunc(wait, func() {
			p.mu.Lock()
			defer p.mu.Unlock()
			p.flush()
		})
	}
}

// finish sends the last answer.
func (p *pacer) finish(answer Answer) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if answer.Error != "" {
		p.flush() // The best so far outlives an error.
	}
	answer.Done = true
	p.waiting = &answer
	p.flush()
}

func (p *pacer) flush() {
	if p.waiting == nil {
		return
	}
	line, _ := json.Marshal(p.waiting) // No field of an Answer can fail.
	p.waiting = nil
	p.last = time.Now()
	p.send(line)
}
