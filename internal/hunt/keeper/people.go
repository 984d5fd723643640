package keeper

import (
	"strings"

	"eden/hunt/saved"
)

// In a campaign each person's work is a run of its own, named by the person, a slash and the
// name of the coordinator's run. It has no wall time, since the coordinator's run counts that.

// CreditPerson is Credit for the work of one person of a campaign. The name may be empty.
func (k *Keeper) CreditPerson(person string, coreSeconds float64, beams int64) {
	if person == "" {
		k.Credit(coreSeconds, beams)
		return
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	runs, name := k.journal.Runs, person+"/"+k.run
	runs[name] = saved.Run{CoreSeconds: runs[name].CoreSeconds + coreSeconds, Beams: runs[name].Beams + beams}
	if _, listed := runs[k.run]; !listed {
		runs[k.run] = saved.Run{}
	}
}

// People returns the core-seconds of each person.
func (s Snapshot) People() map[string]float64 {
	people := map[string]float64{}
	for name, r := range s.Journal.Runs {
		if person, _, named := strings.Cut(name, "/"); named {
			people[person] += r.CoreSeconds
		}
	}
	return people
}
