// Package reductions builds the constructions of Csáji and Glitzner literally,
// each with its maps between solutions.
//
//	Propositions 1, 2   [BreakTiesFor], [BreakTiesAgainst]
//	Theorem 2           [NewStableToPopular]
//	Theorem 3           [NewCopies], [NewTiedCopies]
//	Theorem 7           [NewGap]
//	Theorem 9           [NewAssignment]
//	Theorem 11          [NewDoubled]
//	Theorem 12          [NewForcedToSuper]
//
// Seats for capacities are [market.Instance.Seats]. Every construction takes a
// one-to-one instance, leaves it unchanged, and returns an error where its
// preconditions fail. That the maps preserve what the paper says is not assumed
// here: package props checks it.
package reductions
