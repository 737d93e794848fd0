// Package props states the paper's results as claims: data that every engine can
// run.
//
// A [Claim] is a name, a statement, the cases that it is about, and a function
// from a case to an [Outcome]. [All] returns the built-in ones: the theorems, the
// reductions, the agreement of fast and exact with ref, and claims that are
// expected to fall, which are the paper's errata and the natural strengthenings.
// Write a Claim of your own to try a conjecture in Go.
//
// The subpackages run claims:
//
//   - engine searches, shrinks, explains, replays and sweeps;
//   - rapidcheck runs a claim under rapid in a test;
//   - conform turns your implementation into claims;
//   - gen and exhaust supply the cases.
//
// Package fuzz runs them under Go's fuzzer, and go test ./props checks them all.
package props
