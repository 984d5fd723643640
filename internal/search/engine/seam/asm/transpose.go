package main

// A transposition is what transpose needs of an instruction set whose vectors are V.
type transposition[V any] struct {
	indexBits int // a vector has 2^indexBits bits
	passBits  int // 2^passBits vectors fit in the registers
	load      func(i int) V
	store     func(i int, x V)
	within    func(x V, p, q int) V      // swaps bits p and q of the index
	between   func(u, v V, p int) (V, V) // swaps bit p of the index with the choice between u and v
}

// emit swaps bits p and h+p of the index, for each p. A pass over memory does as
// many of those as fit in the registers.
func (t transposition[V]) emit(h int) {
	inner := t.indexBits - h // for p below inner, both bits are within a vector
	for first, last := 0, min(inner+t.passBits, h); first < h; first, last = last, min(last+t.passBits, h) {
		pass := 1<<(last-inner) - 1<<max(first-inner, 0) // the bits of a vector's number that it swaps
		for group := range 1 << (h - inner) {
			if group&pass != 0 {
				continue
			}
			var members []int
			held := map[int]V{}
			for i := range 1 << (h - inner) {
				if i&^pass == group {
					members, held[i] = append(members, i), t.load(i)
				}
			}
			for p := first; p < last; p++ {
				for _, i := range members {
					if p < inner {
						held[i] = t.within(held[i], p, h+p)
					} else if k := i | 1<<(p-inner); k != i {
						held[i], held[k] = t.between(held[i], held[k], p)
					}
				}
			}
			for _, i := range members {
				t.store(i, held[i])
			}
		}
	}
}
