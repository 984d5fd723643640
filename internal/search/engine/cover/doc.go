// Package cover settles a tile whose states are all pairs of a top and a bottom.
//
// A seam serves a rectangle of those pairs: the tops that it serves, times the
// bottoms. The cover finds seams until their rectangles hold every pair that
// has a predecessor, so its cost follows the number of halves, not of pairs.
//
//	seed       find a page of up to 64 seams, a few at a time, for the pairs served
//	  │        least so far (seed.go, beam.go), and for each a table of the bundles
//	  │        of halves that it serves (half.go, quarter.go, table.go, product.go)
//	  ▼
//	grade      sign each bundle with a bit for each seam, and pass over the pairs
//	  │        that the pigeonhole principle settles (grade.go)
//	  ▼
//	split      find the pairs whose signatures share no bit (rectangle.go)
//	  │
//	  ▼
//	work off   find more seams for those (backlog.go); take the last bundles
//	           apart, and ask the judge about the last pairs (members.go)
//
// Only a table or an exact sweep settles a pair. Seeding, sampling and the beam
// decide how fast a tile goes, never what it holds. docs/method/cover.md tells more.
package cover
