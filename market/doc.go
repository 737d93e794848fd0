// Package market holds the data that every other package works on: two-sided
// markets with ties, exact valuations and thresholds, and their matchings.
//
// An [Instance] is a bipartite multigraph whose edges carry a valuation for
// each end. Build one from preference lists with [FromLists], fill in the
// struct yourself, or read a file with package format. A [Matching] is a set of
// edge indices, and a [Rule] says how agents vote between two matchings.
//
// The package has no matching algorithms; those are in ref, fast and exact.
package market
