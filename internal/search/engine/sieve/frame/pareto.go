package frame

// paretoFronts lists the tips that matter. In a cycle, an arm meets one wall of each
// border, and a tip that fits both is in their front unless another offers as much
// to both corners.
type paretoFronts struct {
	at         [necks][1 << wallBits][1 << wallBits]set // by neck, and wall of each border
	partners   [necks][1 << wallBits]uint64             // for each wall of border 0, those of 1 with a front
	tips       [necks]set                               // those in some front
	dominators [2][1 << wallBits][values]set            // scratch: the tips that offer as much as each
}

// find works out the fronts of two borders.
func (f *paretoFronts) find(borders [2]*border) {
	for neck := range necks {
		fitting := borders[0].anyWall(neck).and(borders[1].anyWall(neck))
		for i, b := range borders {
			for wall := range f.dominators[i] {
				b.compare(&f.dominators[i][wall], neckAndWall(neck, wall), &fitting)
			}
		}
		f.tips[neck], f.partners[neck] = set{}, [1 << wallBits]uint64{}
		for wall0 := range f.at[neck] {
			for wall1 := range f.at[neck][wall0] {
				front := borders[0].tips[neckAndWall(neck, wall0)].and(borders[1].tips[neckAndWall(neck, wall1)])
				given := front
				for tip := range given.all() {
					front.remove(tip)
					if dominators := f.dominators[0][wall0][tip].and(f.dominators[1][wall1][tip]); !dominators.meets(&front) {
						front.add(tip)
					}
				}
				f.at[neck][wall0][wall1] = front
				f.partners[neck][wall0] |= uint64(oneIfAny(front.common(&front))) << wall1
				f.tips[neck].unite(&front)
			}
		}
	}
}

// compare finds, for each of some tips that fit a neck and wall, those among
// them that offer as much.
func (b *border) compare(dominators *[values]set, at int, among *set) {
	var distinct [values]struct {
		antichain        int32
		tips, dominators set
	}
	antichains, n := b.antichainsAt(at), 0
	for tip := range b.tips[at].both(among) {
		i := 0
		for i < n && distinct[i].antichain != antichains[tip] {
			i++
		}
		distinct[i].antichain, n = antichains[tip], max(n, i+1)
		distinct[i].tips.add(tip)
	}
	for i := range n {
		own := &distinct[i]
		for k := range n {
			if b.antichains[own.antichain].downset.within(&b.antichains[distinct[k].antichain].downset) {
				own.dominators.unite(&distinct[k].tips)
			}
		}
		for tip := range own.tips.all() {
			dominators[tip] = own.dominators
		}
	}
}
