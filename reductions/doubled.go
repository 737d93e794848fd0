package reductions

import (
	"fmt"
	"slices"

	"example.com/popcheck/market"
	"example.com/popcheck/ref"
)

// Doubled is the instance of Theorem 11: a copy "a" of each edge that side U
// values higher by an offset, and a copy "x" that side W does.
type Doubled struct {
	Copies
	source *market.Instance
}

// PrintedOffset returns the paper's offset R, the largest valuation. With it
// Theorem 11 is false.
func PrintedOffset(in *market.Instance) market.Number {
	return largest(in, market.Edge.Valuation)
}

// SufficientOffset returns the largest valuation plus the largest threshold, or
// plus 1 if there are no thresholds. Any preferred copy then clears its
// threshold against any other copy, as the proof of Theorem 11 needs.
func SufficientOffset(in *market.Instance) market.Number {
	if g := largest(in, market.Edge.Threshold); !g.IsZero() {
		return PrintedOffset(in).Add(g)
	}
	return PrintedOffset(in).Add(market.Int(1))
}

func largest(in *market.Instance, of func(market.Edge, market.Side) market.Number) (most market.Number) {
	for _, e := range in.Edges {
		for _, s := range market.Sides() {
			if of(e, s).Cmp(most) > 0 {
				most = of(e, s)
			}
		}
	}
	return most
}

// NewDoubled builds the doubled instance. Its stable matchings go back to the
// original by [Copies.Project].
func NewDoubled(in *market.Instance, offset market.Number) (*Doubled, error) {
	if err := validate(in); err != nil {
		return nil, err
	}
	d := &Doubled{*replicate(in, "ax"), in}
	for i, e := range in.Edges {
		d.Instance.Edges[d.Copy(i, 'a')].PU = e.PU.Add(offset)
		d.Instance.Edges[d.Copy(i, 'x')].PW = e.PW.Add(offset)
	}
	return d, d.Instance.Validate()
}

// Lift maps a matching m that is popular under the weak or gamma rule to a
// stable matching of the doubled instance that is at least as large. As in the
// proof, it makes the lists strict so that they vote on m as before, and takes
// a dominant matching there.
func (d *Doubled) Lift(r market.Rule, m market.Matching) (market.Matching, error) {
	strict, err := StrictAround(d.source, r, m)
	if err != nil {
		return nil, err
	}
	levels, err := NewDoubled(strict, SufficientOffset(strict))
	if err != nil {
		return nil, err
	}
	return galeShapley(levels.Instance)
}

// StrictAround returns the strict instance from the proof of Theorem 11. Each
// agent lists the edges that it would leave m for, then its edge in m, then the
// rest. The proof allows any order within the two groups, but needs them in the
// order of their valuations, as here.
func StrictAround(in *market.Instance, r market.Rule, m market.Matching) (*market.Instance, error) {
	if r != market.Weak && r != market.Gamma {
		return nil, fmt.Errorf("the doubled instance is for the weak and gamma rules, not %v", r)
	}
	votes, err := votesOnEdges(in, r, m)
	if err != nil {
		return nil, err
	}
	strict := in.Clone()
	for _, s := range market.Sides() {
		for _, list := range in.Lists(s) {
			slices.SortStableFunc(list, func(e, f int) int { return votes[e][s] - votes[f][s] })
			rank(strict, s, singletons(list))
		}
	}
	return strict, nil
}

// votesOnEdges returns how the two ends of each edge vote between m and that edge.
func votesOnEdges(in *market.Instance, r market.Rule, m market.Matching) ([][2]int, error) {
	if _, err := ref.Margin(in, r, m, m); err != nil {
		return nil, err
	}
	votes := make([][2]int, len(in.Edges))
	for i, e := range in.Edges {
		for _, s := range market.Sides() {
			votes[i][s], _ = ref.Vote(in, r, e.End(s), m, market.Matching{i}) // validated above
		}
	}
	return votes, nil
}
