package props

import (
	"slices"

	"example.com/popcheck/market"
	"example.com/popcheck/props/gen"
	"example.com/popcheck/reductions"
)

var forcedClass = gen.Class{Ties: gen.TiesNone, MaxAgents: 4, MaxEdges: 6}

// A forcing is one instance of the problem that Theorem 12 reduces from.
type forcing struct {
	*reductions.ForcedToSuper
	source    *market.Instance
	forbidden int
	t         market.Agent
}

// forEachForcing hangs the path x–y–z from the first agent z of side U, as the
// theorem's precondition asks, and takes each other agent in turn as t.
func forEachForcing(c market.Case, check func(forcing) Outcome) Outcome {
	if len(c.Instance.U) == 0 {
		return notApplicable
	}
	in := c.Instance.Clone()
	x, y := market.Agent{Side: market.U, Index: len(in.U)}, len(in.W)
	in.U, in.W, in.CapU, in.CapW = append(in.U, "x"), append(in.W, "y"), nil, nil
	in.Edges = append(in.Edges,
		market.Edge{U: 0, W: y, PU: reductions.SufficientOffset(in), PW: market.Int(2)},
		market.Edge{U: x.Index, W: y, PU: market.Int(1), PW: market.Int(1)})
	var others []market.Agent
	for _, s := range market.Sides() {
		for v := range c.Instance.Names(s) {
			others = append(others, market.Agent{Side: s, Index: v})
		}
	}
	return forAll(slices.Values(others), func(t market.Agent) Outcome {
		return check(forcing{must(reductions.NewForcedToSuper(in, x, t)), in, len(in.Edges) - 1, t})
	})
}

// accepts reports whether a matching avoids the forbidden edge and covers t.
func (f forcing) accepts(m market.Matching) bool {
	return !slices.Contains(m, f.forbidden) &&
		slices.ContainsFunc(m, func(i int) bool { return f.source.Edges[i].End(f.t.Side) == f.t })
}

func (f forcing) check() Outcome {
	var ties []int
	for _, s := range market.Sides() {
		for _, tier := range slices.Concat(f.Instance.Tiers(s)...) {
			if len(tier) > 1 {
				ties = append(ties, len(tier))
			}
		}
	}
	if !slices.Equal(ties, []int{2, 2}) {
		return violated("ties", "the ties have the lengths %v", ties).within("reduction", f.Instance)
	}
	source, target := spaceOf(on(f.source, market.Classic)), spaceOf(on(f.Instance, market.Super))
	forward := forAll(source.Popular(), func(m market.Matching) Outcome {
		if !f.accepts(m) {
			return notApplicable
		}
		return mustBePopular(target, must(f.Forward(m)), "image of a popular matching")
	})
	back := forAll(target.Popular(), func(image market.Matching) Outcome {
		if m := must(f.Back(image)); !f.accepts(m) || !isPopular(source, m) {
			return violated("back", "a super popular matching restricts to one that is not popular, uses (x, y) or misses %s", f.source.Name(f.t)).showing("matching", image)
		}
		return holds
	})
	return forward.and(back).within("reduction", f.Instance).and(tagged(yesOrNo(forward.Status != NotApplicable)))
}

// gadgetVotes checks the sum of the votes of the four added agents, between the
// image of a popular matching and each rival.
func (f forcing) gadgetVotes(ok func(sum int) bool) Outcome {
	target := spaceOf(on(f.Instance, market.Super))
	return forAll(spaceOf(on(f.source, market.Classic)).Popular(), func(m market.Matching) Outcome {
		if !f.accepts(m) {
			return notApplicable
		}
		image := must(f.Forward(m))
		return forAll(target.All(), func(n market.Matching) Outcome {
			sum := 0
			for _, b := range must(prepared(on(f.Instance, market.Super)).Ballots(image, n)) {
				if b.Agent.Index >= len(f.source.Names(b.Agent.Side)) {
					sum += b.Vote
				}
			}
			if !ok(sum) {
				return violated("votes", "the four added agents vote %+d in all", sum).showing("M′", image).showing("N′", n)
			}
			return holds
		})
	}).within("reduction", f.Instance)
}
