package frame

import (
	"math/bits"
	"slices"
	"unsafe"
)

// blockWords is the number of words in a block's Lanes.
const blockWords = len(Lanes{})

// sparesWords hold a set for each of those.
const sparesWords = blockWords * len(set{})

// A table is what the corner allows with one junction. It has a row for each rim along the
// border that sees the junction so, and a column for each rim along the other.
//
// Of two tables that are mirror images, only that of the higher junction keeps its rows.
//
// The lanes of a word agree on the cells beside the rims, so within a word many more rims
// are equal, or dominate each other, than in the whole block.
type table struct {
	words [blockWords]tableWord
	sizes [blockWords][values]int32 // the lanes in each row, added up
	// spares has, for each rim and word, the rims that it makes needless there: those
	// that allow less, and those of a higher number that allow the same.
	spares [values * sparesWords]uint64
}

// A tableWord is one word of each entry of a table. Its rows are read at random, so each
// is made to take few lines of the cache: equal columns and equal words are kept once.
// A row is a byte for each column, and then the words that those bytes number.
type tableWord struct {
	tableIndex
	head int      // the words that a row's bytes take
	rows []uint64 // and room for split to look beyond the last
}

type tableIndex struct {
	lanes [values]uint64    // that each rim allows with some other
	kind  [values]uint8     // the row of each rim; the mirrored table has the columns
	start [values + 1]int32 // of each row
}

func (w *tableWord) row(rim uint8) []uint64 {
	kind := int(w.kind[rim])
	return w.rows[w.start[kind]:w.start[kind+1]]
}

// split returns the bytes and the words of a row, and some beyond them.
func (w *tableWord) split(row []uint64) (*[values]uint8, *[values]uint64) {
	return (*[values]uint8)(unsafe.Pointer(&row[0])), (*[values]uint64)(row[w.head : w.head+values])
}

// pack keeps some rows and columns of a matrix.
func (w *tableWord) pack(m *matrix, rows, columns []int, room []uint64) {
	w.head = len(columns)/8 + 1
	for r, u := range rows {
		numbers, words := w.split(room[w.start[r]:])
		count := 0
		for c, v := range columns {
			number := slices.Index(words[:count], m.row(u)[v])
			if number < 0 {
				number, words[count] = count, m.row(u)[v]
				count++
			}
			numbers[c] = uint8(number)
		}
		w.start[r+1] = w.start[r] + int32(w.head+count)
	}
	w.rows = slices.Clone(room[:w.start[len(rows)]+values])
}

// A matrix has a word for each two rims.
type matrix [values * values]uint64

func (m *matrix) row(rim int) *[values]uint64 { return (*[values]uint64)(m[rim*values:]) }

func (m *matrix) transpose(from *matrix) {
	for u := 0; u < values; u += bandRows {
		transposeBand(m[u:], values, (*[bandRows * values]uint64)(from[u*values:]), values)
	}
}

// A tableBuilder is the room in which tables are made.
type tableBuilder struct {
	words  [blockWords]matrix
	turned matrix
	room   [2 * values * values]uint64
}

// tables takes the number of classes along each border, and the lanes of any two.
// It returns the table, and that of the junction's mirror image, which is higher or the same.
func (b *tableBuilder) tables(classes [2]int, same bool, at func(along0, along1 int) *Lanes) (own, mirrored *table) {
	own = new(table)
	mirrored = own
	if !same {
		mirrored = new(table)
	}
	words, turned, room := &b.words, &b.turned, b.room[:]
	var row [values]Lanes
	for u := range classes[0] {
		for v := range classes[1] {
			row[v] = *at(u, v)
		}
		for i := range words {
			for v := range classes[1] {
				words[i].row(u)[v] = row[v][i]
			}
		}
	}
	for i := range words {
		m := &words[i]
		rows := own.sort(i, m, classes[0])
		columns := rows
		if !same {
			turned.transpose(m)
			columns = mirrored.sort(i, turned, classes[1])
			mirrored.words[i].pack(turned, columns, rows, room)
		} else {
			own.words[i].pack(m, rows, columns, room)
		}
	}
	return own, mirrored
}

// sort compares the rims in one word, given their rows. It returns the first rim of each kind.
func (t *table) sort(word int, m *matrix, rims int) (first []int) {
	w := &t.words[word]
	var members []set
	for rim := range rims {
		for _, lanes := range m.row(rim) {
			w.lanes[rim] |= lanes
			t.sizes[word][rim] += int32(bits.OnesCount64(lanes))
		}
		kind := slices.IndexFunc(first, func(other int) bool {
			return w.lanes[other] == w.lanes[rim] && *m.row(other) == *m.row(rim)
		})
		if kind < 0 {
			kind, first, members = len(first), append(first, rim), append(members, set{})
		}
		w.kind[rim] = uint8(kind)
		members[kind].add(rim)
	}
	for kind, high := range first {
		spared := members[kind]
		for other, low := range first {
			if w.lanes[low]&^w.lanes[high] == 0 && within(m.row(low)[:], m.row(high)[:]) {
				spared.unite(&members[other])
			}
		}
		for rim := range members[kind].all() {
			spared.remove(rim)
			copy(t.spares[rim*sparesWords+word*len(set{}):], spared[:])
		}
	}
	return first
}

// within reports whether some words have no bit that the others lack.
func within(words, others []uint64) bool {
	for i, w := range words {
		if w&^others[i] != 0 {
			return false
		}
	}
	return true
}
