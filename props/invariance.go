package props

import (
	"slices"

	"example.com/popcheck/market"
	"example.com/popcheck/props/gen"
)

// invarianceClaims change an instance in ways that must not matter.
func invarianceClaims() []Claim {
	return []Claim{{
		ID: "invariance/rename", Statement: "Renaming and reordering agents changes no verdict and no algorithm's result",
		Rules: market.Rules(), Matching: true, Cost: 2,
		Check: func(c market.Case) Outcome {
			in := c.Instance.Clone()
			slices.Reverse(in.U)
			for i, e := range in.Edges {
				in.Edges[i].U, in.Edges[i].W = len(in.U)-1-e.U, (e.W+1)%len(in.W)
			}
			return sameVerdicts(c, in, "after renaming").and(sameResults(c, in, "after renaming"))
		},
	}, {
		ID: "invariance/swap", Statement: "Swapping the sides changes no verdict",
		Rules: market.Rules(), Matching: true, Cost: 2,
		Check: func(c market.Case) Outcome { return sameVerdicts(c, c.Instance.Swapped(), "with the sides swapped") },
	}, {
		ID: "invariance/scale", Statement: "Scaling an agent's valuations and thresholds, and shifting its valuations, changes no verdict and no result",
		Rules: market.Rules(), Matching: true, Cost: 4,
		Check: func(c market.Case) Outcome {
			in := rescaled(c.Instance)
			return sameVerdicts(c, in, "after scaling").and(sameResults(c, in, "after scaling"))
		},
	}, {
		ID: "invariance/union", Statement: "In a disjoint union, optima add up and the algorithms treat each part as they would alone",
		Rules: market.Rules(), Class: gen.Class{MaxEdges: 6}, Cost: 4, Check: checkUnion,
	}}
}

func sameVerdicts(c market.Case, changed *market.Instance, change string) Outcome {
	before, after := prepared(c), prepared(on(changed, c.Rule))
	if must(before.Verify(c.Matching)).Popular != must(after.Verify(c.Matching)).Popular ||
		!slices.Equal(must(before.BlockingEdges(c.Matching)), must(after.BlockingEdges(c.Matching))) {
		return violated("verdict", "the fast verdicts differ %s", change).showing("matching", c.Matching)
	}
	return sameSets(spaceOf(c), spaceOf(on(changed, c.Rule)), change)
}

func approximations(r market.Rule) []algorithm {
	if slices.Contains(weakAndGamma, r) {
		return []algorithm{sixCopy, threeCopy}
	}
	return nil
}

func sameResults(c market.Case, changed *market.Instance, change string) Outcome {
	for _, run := range approximations(c.Rule) {
		if before, after := run(c), run(on(changed, c.Rule)); !before.Equal(after) {
			return violated("result", "an approximation differs %s", change).showing("before", before).showing("after", after)
		}
	}
	return holds
}

// rescaled uses factors at which float64 would round, and at which a Number
// outgrows its word.
func rescaled(in *market.Instance) *market.Instance {
	factors := []string{"0.1", "3", "0.000000000000000000007", "1e30", "0.3333333333333333"}
	out := in.Clone()
	for i, e := range in.Edges {
		for _, s := range market.Sides() {
			k := e.End(s).Index + 2*int(s) + len(in.Edges)
			factor, shift := must(market.ParseNumber(factors[k%len(factors)])), market.Int(k%3)
			out.Edges[i].Set(s, e.Valuation(s).Mul(factor).Add(shift), e.Threshold(s).Mul(factor))
		}
	}
	return out
}

// checkUnion joins the instance with its mirror image.
func checkUnion(c market.Case) Outcome {
	left, right := c.Instance, c.Instance.Swapped()
	both := &market.Instance{U: slices.Concat(left.U, right.U), W: slices.Concat(left.W, right.W), Edges: slices.Clone(left.Edges)}
	for _, e := range right.Edges {
		e.U, e.W = e.U+len(left.U), e.W+len(left.W)
		both.Edges = append(both.Edges, e)
	}
	part, whole := spaceOf(c), spaceOf(on(both, c.Rule))
	twice := func(size int) int { return max(2*size, -1) }
	if sizeOf(whole.MaxPopular()) != twice(sizeOf(part.MaxPopular())) || sizeOf(whole.MaxStable()) != twice(sizeOf(part.MaxStable())) {
		return violated("optimum", "an optimum of the union with the mirror image is not twice the instance's")
	}
	for _, run := range approximations(c.Rule) {
		want := run(c)
		for _, i := range run(on(right, c.Rule)) {
			want = append(want, len(left.Edges)+i)
		}
		if !run(on(both, c.Rule)).Equal(want) {
			return violated("result", "an approximation of the union with the mirror image is not the union of the two")
		}
	}
	return holds
}
