package strips

import (
	"context"
	"math"
	"slices"
	"sync"
)

// Prices are tuned on a smooth stand-in for the bound: a path of value v has
// mass exp(sharpness*v), and a strip is worth the logarithm of its total mass.
// The best prices for one link are those at which both strips give each value
// of its window the same share of their mass. The tuner passes down and up the
// strips, balancing each link in turn, and raises the sharpness as it goes, so
// that the stand-in closes in on the maximum.

// tune sets the prices of the links, and settles on the best that it met.
func (r *relaxation) tune(ctx context.Context, workers int) {
	r.settle()
	if len(r.links) == 0 {
		return
	}
	layers := r.layers()
	for _, l := range layers {
		l.mass = make([]float64, len(l.nodes))
	}
	best, prices := r.bound, r.prices()
	for round := 0; round < tuningRounds && ctx.Err() == nil; round++ {
		r.tuneRound(firstSharpness*math.Pow(lastSharpness/firstSharpness, float64(round)/(tuningRounds-1)), workers)
		// When the masses pass the range of a float64 the prices go astray.
		r.settle()
		if r.bound < best {
			best, prices = r.bound, r.prices()
		}
	}
	if r.bound > best {
		for i, k := range r.links {
			k.price = prices[i]
		}
		r.settle()
	}
	for _, l := range layers {
		l.mass = nil
	}
}

// prices returns a copy of each link's prices.
func (r *relaxation) prices() (prices [][]float64) {
	for _, k := range r.links {
		prices = append(prices, slices.Clone(k.price))
	}
	return prices
}

// tuneRound runs the strips side by side. They meet at each link, and each
// holds one of the turns except while it waits there.
func (r *relaxation) tuneRound(sharpness float64, workers int) {
	turns := make(chan struct{}, workers)
	var strips sync.WaitGroup
	for _, d := range r.diagrams {
		strips.Go(func() {
			turns <- struct{}{}
			t := tuner{sharpness: sharpness / r.heaviest, maxPrice: maxPrice * r.heaviest, turns: turns}
			t.round(d)
			<-turns
		})
	}
	strips.Wait()
}

// A tuner works on one strip at one sharpness.
type tuner struct {
	sharpness float64
	maxPrice  float64
	turns     chan struct{}
	factors   [][1 << maxLinkScope]float64 // by link end and window, for the layer in hand
}

// round goes up the strip to weigh it at this sharpness, then down and up to
// balance its links. Above the layer in hand, a node's mass is that of the
// paths into it; below, that of the paths out of it.
func (t *tuner) round(d *diagram) {
	if len(d.layers) == 0 {
		return
	}
	below := func(i int) []float64 {
		if i+1 == len(d.layers) {
			return []float64{goal: 1}
		}
		return d.layers[i+1].mass
	}
	for i, l := range slices.Backward(d.layers) {
		t.pull(l, below(i))
	}
	for range passesPerRound {
		d.layers[0].mass[d.root] = 1
		for i, l := range d.layers {
			t.balance(l, below(i))
			t.push(l, below(i))
		}
		for i, l := range slices.Backward(d.layers) {
			t.balance(l, below(i))
			t.pull(l, below(i))
		}
	}
}

// weigh works out the factors of the layer's prices, and returns that of its gain.
func (t *tuner) weigh(l *layer) float64 {
	t.factors = slices.Grow(t.factors[:0], len(l.ends))[:len(l.ends)]
	for e, end := range l.ends {
		for window, price := range end.price {
			t.factors[e][window] = math.Exp(t.sharpness * end.sign() * price)
		}
	}
	return math.Exp(t.sharpness * float64(l.gain))
}

// priced multiplies the masses on a node's arcs by the factors of their prices.
func (t *tuner) priced(l *layer, n int, zero, one float64) (float64, float64) {
	for e := range l.ends {
		window := l.ends[e].window[n]
		zero *= t.factors[e][window]
		one *= t.factors[e][window|1]
	}
	return zero, one
}

// pull sets the layer's masses from those below it.
func (t *tuner) pull(l *layer, below []float64) {
	gain, total := t.weigh(l), 0.0
	mass := l.mass[:len(l.nodes)]
	for n := range l.nodes {
		node := &l.nodes[n]
		zero, one := t.priced(l, n, below[node[0].to], below[node[1].to]*gain)
		mass[n] = zero + one
		total += zero + one
	}
	rescale(mass, total)
}

// push sets the masses below the layer from its own.
func (t *tuner) push(l *layer, below []float64) {
	gain, total := t.weigh(l), 0.0
	clear(below)
	for n, mass := range l.mass {
		node := &l.nodes[n]
		zero, one := t.priced(l, n, mass, mass*gain)
		below[node[0].to] += zero
		below[node[1].to] += one
	}
	below[deadEnd] = 0
	for _, mass := range below {
		total += mass
	}
	rescale(below, total)
}

// rescale keeps masses in range. Only their ratios matter.
func rescale(masses []float64, total float64) {
	if total > 0 && (total < 1e-20 || total > 1e20) {
		for n := range masses {
			masses[n] /= total
		}
	}
}

// balance adjusts the prices of the links that end in a layer, in step with
// the strips on their other sides.
func (t *tuner) balance(l *layer, below []float64) {
	for _, end := range l.ends {
		gain := t.weigh(l)
		shares := make([]float64, len(end.price))
		for n, mass := range l.mass {
			node := &l.nodes[n]
			zero, one := t.priced(l, n, mass*below[node[0].to], mass*below[node[1].to]*gain)
			shares[end.window[n]] += zero
			shares[end.window[n]|1] += one
		}
		<-t.turns
		if end.side == 0 {
			t.reprice(end.link, shares, <-end.mail[0])
			end.mail[1] <- nil
		} else {
			end.mail[0] <- shares
			<-end.mail[1]
		}
		t.turns <- struct{}{}
	}
}

// reprice moves the prices so that the two strips' shares meet. Whatever the
// shares, even if they have overflowed, it leaves every price within maxPrice.
func (t *tuner) reprice(k *link, earner, payer []float64) {
	var earned, paid float64
	for window := range k.price {
		earned += earner[window]
		paid += payer[window]
	}
	for window, price := range k.price {
		gap := math.Log(payer[window]/paid) - math.Log(earner[window]/earned)
		if !math.IsNaN(gap) {
			k.price[window] = max(-t.maxPrice, min(t.maxPrice, price+overshoot*gap/(2*t.sharpness)))
		}
	}
}
