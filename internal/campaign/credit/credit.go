// Package credit records how much of a campaign's work each person has done.
package credit

import "slices"

// Work is what one person has done for one job, or for several.
type Work struct {
	// Searched counts the tiles that stand to the person's name, and Confirmed those of
	// them that have been checked. Checked counts the tiles that the person has checked.
	Searched, Confirmed, Checked uint64
	// These are the processor times that the person's workers have claimed.
	SearchSeconds, CheckSeconds, HuntSeconds float64
}

// Plus returns the sum of two amounts.
func (w Work) Plus(other Work) Work {
	w.Searched += other.Searched
	w.Confirmed += other.Confirmed
	w.Checked += other.Checked
	w.SearchSeconds += other.SearchSeconds
	w.CheckSeconds += other.CheckSeconds
	w.HuntSeconds += other.HuntSeconds
	return w
}

// Seconds is all the processor time that was claimed.
func (w Work) Seconds() float64 { return w.SearchSeconds + w.CheckSeconds + w.HuntSeconds }

// Award returns what each person's work for one job is worth, in core-seconds. Only tiles
// that are checked count, and each is worth the same whoever did it. That price is the lower
// median of what a tile cost each person, so nobody can raise it alone.
func Award(people map[string]Work) map[string]float64 {
	var costs []float64
	for _, w := range people {
		if tiles := w.Searched + w.Checked; tiles > 0 {
			costs = append(costs, (w.SearchSeconds+w.CheckSeconds)/float64(tiles))
		}
	}
	if len(costs) == 0 {
		return nil
	}
	slices.Sort(costs)
	price := costs[(len(costs)-1)/2]
	awards := map[string]float64{}
	for person, w := range people {
		awards[person] = price * float64(w.Confirmed+w.Checked)
	}
	return awards
}
