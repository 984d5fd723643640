package frame

// A factor is A or B of the product: the antichains of one border that a block's graphs have used.
type factor struct {
	border     *border
	union      union
	place      []int32                    // of each antichain in its junction's list, plus one
	antichains [junctions][][]uint8       // the rims of each
	needed     [junctions][blockWords]set // the rims that some antichain cannot spare in each word
	fresh      [junctions][]int32         // the antichains that needed does not reflect yet
	spared     [sparesWords]uint64        // scratch
}

func (f *factor) reset() {
	f.place, f.needed = resized(f.place, len(f.border.antichains)), [junctions][blockWords]set{}
	clear(f.place)
	for junction := range f.antichains {
		f.antichains[junction], f.fresh[junction] = f.antichains[junction][:0], f.fresh[junction][:0]
	}
}

// use returns the place of an antichain in its junction's list.
func (f *factor) use(id int32, junction int) int32 {
	if f.place[id] == 0 {
		f.fresh[junction] = append(f.fresh[junction], id)
		f.place[id] = int32(len(f.antichains[junction]) + len(f.fresh[junction]))
	}
	return f.place[id] - 1
}

// update takes in the fresh antichains.
func (f *factor) update() {
	for junction, fresh := range &f.fresh {
		var all set
		before := len(f.antichains[junction])
		for _, id := range fresh {
			f.antichains[junction] = append(f.antichains[junction], f.border.rimsOf(id))
			for _, rim := range f.border.rimsOf(id) {
				all.add(int(rim))
			}
		}
		spares := f.border.corner.tables[junction].spares[:]
		for rim := range all.all() {
			prefetch(spares[rim*sparesWords:][:sparesWords])
		}
		for _, rims := range f.antichains[junction][before:] {
			f.union(f.spared[:], spares, rims)
			m := setOf(rims)
			m0, m1, m2, m3 := m[0], m[1], m[2], m[3]
			for word := range blockWords {
				needed, spared := &f.needed[junction][word], (*set)(f.spared[word*len(set{}):])
				needed[0] |= m0 &^ spared[0]
				needed[1] |= m1 &^ spared[1]
				needed[2] |= m2 &^ spared[2]
				needed[3] |= m3 &^ spared[3]
			}
		}
		f.fresh[junction] = fresh[:0]
	}
}
