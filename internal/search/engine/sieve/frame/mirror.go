package frame

// If the side is even, a quadrant is its own image in its diagonal. That swaps the two
// borders, and the two rows of each arm:
//
//	a ──▶ b  with one junction     just if     flip(b) ──▶ flip(a)  with its mirror image
//
// So the arcs of six junctions are the images of those of six others, provided that a graph has
// the image of each of its arms. The fronts and the choice of arms see to that, and all pruning
// treats the borders alike.

// flip swaps the two rows of a tip, a neck, a root or a whole arm.
func flip(cells int) int {
	const evens = 0x55555
	return cells&evens<<1 | cells>>1&evens
}

// isImage reports whether the arcs of a junction are left to those of its mirror image.
func (g *goal) isImage(junction int) bool { return !g.odd && mirrored(junction) < junction }

// mirror makes the fronts their own image. Of tips that offer the same, any may stand in a
// front, so a front's image is as good as the one that it replaces.
func (f *paretoFronts) mirror() {
	const walls = 1 << wallBits
	for i := range necks * walls * walls {
		neck, wall0, wall1 := i/walls/walls, i/walls%walls, i%walls
		image := (flip(neck)*walls+wall1)*walls + wall0
		if image < i {
			continue
		}
		front, other := f.at[neck][wall0][wall1], &f.at[flip(neck)][wall1][wall0]
		if image != i {
			*other = set{}
		}
		for tip := range front.all() {
			other.add(flip(tip))
			f.tips[flip(neck)].add(flip(tip))
		}
	}
}

// findImages panics if an arm lacks its image, since a false arc could hide a Garden.
func (g *graph) findImages() {
	for i := range g.arms {
		image := flip(int(g.arms[i].cells))
		g.arms[i].image = g.number[image]
		if g.arms[g.arms[i].image].cells != arm(image) {
			panic("frame: a graph is not its own image")
		}
	}
}

// appendImages adds the image of each arc from some point on.
func (g *graph) appendImages(arcs []arc, from int) []arc {
	for _, a := range arcs[from:] {
		arcs = append(arcs, arc{a.lanes, g.arms[a.to].image, g.arms[a.from].image})
	}
	return arcs
}
