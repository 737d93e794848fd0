package reductions

import (
	"cmp"
	"slices"

	"example.com/popcheck/market"
)

// BreakTiesFor returns the strict instance in which each edge of m comes first
// within its ties. There, every agent votes on m as it does in the original
// under the weak rule. Edges keep their indices, so matchings map to themselves.
func BreakTiesFor(in *market.Instance, m market.Matching) (*market.Instance, error) {
	return breakTies(in, m, -1)
}

// BreakTiesAgainst is [BreakTiesFor] with the edges of m last within their ties,
// which reproduces the votes of the super rule.
func BreakTiesAgainst(in *market.Instance, m market.Matching) (*market.Instance, error) {
	return breakTies(in, m, +1)
}

func breakTies(in *market.Instance, m market.Matching, shift int) (*market.Instance, error) {
	if err := validate(in); err != nil {
		return nil, err
	}
	if err := in.ValidateMatching(m); err != nil {
		return nil, err
	}
	place := make([]int, len(in.Edges))
	for _, e := range m {
		place[e] = shift
	}
	strict := in.Clone()
	for _, s := range market.Sides() {
		for _, tiers := range in.Tiers(s) {
			for _, tier := range tiers {
				slices.SortStableFunc(tier, func(e, f int) int { return cmp.Compare(place[e], place[f]) })
			}
			rank(strict, s, singletons(slices.Concat(tiers...)))
		}
	}
	return strict, nil
}
