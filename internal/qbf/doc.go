// Package qbf reads, writes and decides forall-exists formulas.
//
// GrayQBF (Hartman, Heule, Kwekkeboom and Noels, 2013) asks an incremental SAT
// solver about every state of the universals, in Gray order. So does this
// package, but it skips each state that an earlier model can be mended to serve,
// and that is nearly all of them.
//
// A plan splits the variables four ways:
//
//	            vary together          held still
//	universal   low: span a tile       high: name the tile
//	existential loose: eliminated      pinned: the seam
//
// With the high universals and the seam set as in a model, what is left of the
// formula is narrow, and bucket elimination (Dechter, 1999) removes the loose
// existentials exactly, on truth tables, 64 rows to an instruction. The result
// is the set of all the tile's states that the seam serves. So, for each tile:
//
//  1. Take the next state that is not yet served, and ask the solver.
//  2. If it has no model, that state is the counterexample.
//  3. Otherwise filter out every state that the model's seam serves, and repeat.
//
// Where seams serve few states the filter is rested, and each model is instead mended
// to suit the next state, by local search.
//
// Before all that, existentials that are cheap to eliminate with nothing pinned are
// eliminated for good, which alone decides a formula that is narrow throughout.
// Beside all that, a refiner takes turns, which suits formulas that few models serve.
// Only the solver ever says that a state has no model.
package qbf
