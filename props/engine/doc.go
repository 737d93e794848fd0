// Package engine runs claims.
//
// [Run] searches for a counterexample in stages: saved cases, every tiny
// instance, structured random ones, hill climbing, and large instances. [Sweep]
// checks a whole family, in shards and with checkpoints. [Minimize] looks for the
// least value of a quantity, and [Replay] reruns a saved case.
//
// Whichever engine meets a violation hands it to [Investigate], which shrinks it
// and returns a [Finding]: a record to save, and an explanation to print.
package engine
