package fast

import (
	"fmt"

	"example.com/popcheck/market"
)

// A Witness proves a matching popular. It gives a number α to every agent, or
// to every seat: Witness[k] to the W end of the matching's k-th edge, the
// opposite to its U end, and 0 to the unmatched.
//
// If each α is −1, 0 or 1, and every other edge has α_u + α_w + vote_u + vote_w
// ≥ 0, then summing over the edges of any rival shows that it cannot win.
type Witness []int

// CheckWitness returns nil if the witness proves m popular, and otherwise says
// where it fails. It works on the instance's own numbers and shares nothing with
// [Market.Verify]. It takes O(m) times the largest capacity.
func CheckWitness(in *market.Instance, r market.Rule, m market.Matching, witness Witness) error {
	if err := (market.Case{Instance: in, Rule: r, Matching: m}).Validate(); err != nil {
		return err
	}
	if err := in.ValidateSeats(r); err != nil {
		return err
	}
	if len(witness) != len(m) {
		return fmt.Errorf("the witness has %d values for %d edges", len(witness), len(m))
	}
	// The places in m of an agent's edges form a list, linked by 1 + the place.
	head := [2][]int32{make([]int32, len(in.U)), make([]int32, len(in.W))}
	next := [2][]int32{make([]int32, len(m)), make([]int32, len(m))}
	matched := make([]bool, len(in.Edges))
	for k, i := range m {
		if witness[k] < -1 || witness[k] > 1 {
			return fmt.Errorf("the witness gives edge %d the value %d", i, witness[k])
		}
		matched[i] = true
		for _, s := range market.Sides() {
			h := &head[s][in.Edges[i].End(s).Index]
			next[s][k], *h = *h, int32(k+1)
		}
	}
	// support is the least α + vote among the seats at one end of an edge.
	support := func(e *market.Edge, s market.Side, sign int) int {
		least, free := 2, in.Capacity(e.End(s))
		for k := head[s][e.End(s).Index]; k != 0; k, free = next[s][k-1], free-1 {
			least = min(least, sign*witness[k-1]+exactVote(r, s, &in.Edges[m[k-1]], e))
		}
		if free > 0 {
			return min(least, -1)
		}
		return least
	}
	for i := range in.Edges {
		if e := &in.Edges[i]; !matched[i] && support(e, market.U, -1)+support(e, market.W, +1) < 0 {
			return fmt.Errorf("the witness fails on edge %d, between %q and %q", i, in.U[e.U], in.W[e.W])
		}
	}
	return nil
}

// exactVote is the vote of an agent on side s for one edge against another.
func exactVote(r market.Rule, s market.Side, held, offer *market.Edge) int {
	needed, tie := held.Valuation(s), +1
	switch {
	case r == market.Gamma && !offer.Threshold(s).IsZero():
		needed, tie = needed.Add(offer.Threshold(s)), -1
	case r == market.Super:
		tie = -1
	case r == market.Classic:
		tie = 0
	}
	if order := needed.Cmp(offer.Valuation(s)); order != 0 {
		return order
	}
	return tie
}
