package props

import (
	"slices"

	"example.com/popcheck/market"
)

// Theorem3For returns the claims of Theorem 3 about another algorithm.
func Theorem3For(run func(market.Case) market.Matching) []Claim { return theorem3Claims(run) }

// TamperedReductions returns the reductions' claims, with what they build altered.
func TamperedReductions(alter func(source, built *market.Instance)) []Claim {
	return slices.Concat(reductionClaims(alter), doubledClaims(alter))
}

// SeatsAgree is the check of the claim reduction/seats, for given seats.
var SeatsAgree = checkSeats

// ExactClaims returns the claims about the exact solvers for a back end.
var ExactClaims = exactClaims
