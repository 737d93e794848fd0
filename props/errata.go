package props

import (
	"fmt"
	"slices"
	"strings"

	"example.com/popcheck/exact"
	"example.com/popcheck/market"
	"example.com/popcheck/props/gen"
	"example.com/popcheck/reductions"
	"example.com/popcheck/ref"
)

// An erratum is a statement of the paper that fails as printed, with its repair.
type erratum struct {
	Claim             // what the two have in common
	printed, repaired string
	check             func(c market.Case, repaired bool) Outcome
}

func errataClaims() (claims []Claim) {
	for _, e := range errata() {
		printed, repaired := e.Claim, e.Claim
		printed.ID, printed.Statement, printed.False = "errata/"+e.ID+"/as-printed", e.printed, true
		repaired.ID, repaired.Statement = "errata/"+e.ID+"/repaired", e.repaired
		printed.Check = func(c market.Case) Outcome { return e.check(c, false) }
		repaired.Check = func(c market.Case) Outcome { return e.check(c, true) }
		claims = append(claims, printed, repaired)
	}
	return claims
}

func errata() []erratum {
	gammaOnly := []market.Rule{market.Gamma}
	return []erratum{{
		Claim{ID: "offset", Rules: gammaOnly, Class: doubledClass, Cost: 2},
		"Theorem 11, with R the largest valuation: every projection is γ-popular",
		"Theorem 11, with R the largest valuation plus the largest threshold",
		func(c market.Case, repaired bool) Outcome {
			if slices.ContainsFunc(c.Instance.Edges, func(e market.Edge) bool { return e.GU.IsZero() || e.GW.IsZero() }) {
				return notApplicable // the paper has a threshold everywhere
			} else if repaired {
				return projectionsArePopular(c, doubled(c))
			}
			return projectionsArePopular(c, must(reductions.NewDoubled(c.Instance, reductions.PrintedOffset(c.Instance))))
		},
	}, {
		Claim{ID: "min-bp", Class: gen.Class{Ties: gen.TiesNone, Simple: true, MaxEdges: 8}, Cost: 2},
		"Section 6.3: MWP-MinBP has the fewest blocking edges of all largest weakly popular matchings",
		"The witness model has the fewest blocking edges of all largest weakly popular matchings",
		checkMinBP,
	}, {
		Claim{ID: "example-copies", Examples: gen.TightExamples()[2:], BreaksTies: true},
		"Example 6: the copies b, c, x, y of F are stable",
		"Example 6: the copies b, c, y, y of F are stable",
		func(c market.Case, repaired bool) Outcome {
			if repaired {
				return copiesAreStable(c, "bcyy")
			}
			return copiesAreStable(c, "bcxy")
		},
	}, {
		Claim{ID: "exact-size", Class: gen.Class{Ties: gen.TiesW, MaxAgents: 3}, Cost: 4},
		"Theorem 2, proof: a stable matching of size n − l exists exactly when a weakly popular one of size 2n − l does",
		"Theorem 2, proof: the same with \"at least\" for both sizes",
		checkSizes,
	}, {
		Claim{ID: "partners-last", Matching: true, Cost: 2},
		"Section 6: a matching is weakly popular exactly when it is popular with partners last in their ties",
		"Section 6: the same with partners first in their ties",
		checkPartnersLast,
	}, {
		Claim{ID: "pair-weight", Class: gen.Class{MaxAgents: 6}, Matching: true, Cost: 2},
		"Theorem 9, proof: a pair of agents weighs what an edge between them does, whichever that is",
		"Theorem 9, proof: a pair weighs the least of its parallel edges",
		checkPairWeight,
	}, {
		Claim{ID: "blocking-agents", Class: gen.Class{Simple: true, MaxEdges: 8}, Cost: 2},
		"Section 6.3: with b_u + b_w in place of b_e, the program's optima have the fewest blocking agents of its largest solutions",
		"Section 6.3: with one row for b_u and one for b_w, they do",
		checkAgentRows,
	}, {
		Claim{ID: "arbitrary-order", Rules: weakAndGamma, Class: doubledClass, BreaksTies: true, Cost: 2},
		"Theorem 11, proof: any strict lists that vote on M as before have a dominant matching that is γ-popular",
		"Theorem 11, proof: if the lists also follow the valuations, every dominant matching is",
		checkArbitraryOrder,
	}, {
		Claim{ID: "gadget-votes", Class: gen.Class{Ties: gen.TiesNone, MaxAgents: 3, MaxEdges: 4}, Cost: 20},
		"Theorem 12, proof: the votes of the four added agents sum to 0 against every rival",
		"Theorem 12, proof: they sum to at least 0",
		func(c market.Case, repaired bool) Outcome {
			return forEachForcing(c, func(f forcing) Outcome {
				return f.gadgetVotes(func(sum int) bool { return sum == 0 || repaired && sum > 0 })
			})
		},
	}}
}

func checkMinBP(c market.Case, repaired bool) Outcome {
	if repaired {
		return checkExact(c, exact.Problem{Fewest: exact.BlockingEdges}, exact.Options{})
	}
	count := func(m market.Matching) int { return len(must(ref.BlockingEdges(c.Instance, c.Rule, m))) }
	program, best := existing(fewest(projections(c, doubled(c)), count)), existing(fewest(spaceOf(c).Popular(), count))
	if count(program) > count(best) {
		return violated("blocking", "blocking edges number %d in the program's optimum, and %d in another largest popular matching", count(program), count(best)).
			showing("program's optimum", program).showing("popular matching", best)
	}
	return holds
}

func checkSizes(c market.Case, atLeast bool) Outcome {
	n := len(c.Instance.U)
	if len(c.Instance.W) != n {
		return notApplicable
	}
	r := must(reductions.NewStableToPopular(c.Instance))
	stable, popular := slices.Collect(spaceOf(c).Stable()), slices.Collect(spaceOf(on(r.Instance, market.Weak)).Popular())
	find := func(matchings []market.Matching, size int) int {
		return slices.IndexFunc(matchings, func(m market.Matching) bool { return len(m) == size || atLeast && len(m) > size })
	}
	for l := range n + 1 {
		switch s, p := find(stable, n-l), find(popular, 2*n-l); {
		case s < 0 && p >= 0:
			return violated("size", "there is a popular matching of size 2n − l = %d, but the source has no stable one of size %d", 2*n-l, n-l).
				showing("popular matching", popular[p]).within("reduction", r.Instance)
		case s >= 0 && p < 0:
			return violated("size", "the reduction has no popular matching of size %d", 2*n-l).showing("stable matching", stable[s])
		}
	}
	return holds
}

func checkPartnersLast(c market.Case, first bool) Outcome {
	build := reductions.BreakTiesAgainst
	if first {
		build = reductions.BreakTiesFor
	}
	popular, passes := isPopular(spaceOf(c), c.Matching), isPopular(spaceOf(on(must(build(c.Instance, c.Matching)), market.Classic)), c.Matching)
	switch {
	case popular && !passes:
		return violated("rejects", "the matching is weakly popular, but not popular once the ties are broken").showing("matching", c.Matching)
	case !popular && passes:
		return violated("accepts", "the matching is popular once the ties are broken, but not weakly popular").showing("matching", c.Matching)
	}
	return holds
}

func checkPairWeight(c market.Case, least bool) Outcome {
	a := must(reductions.NewAssignment(c.Instance, c.Rule, c.Matching))
	for i, e := range c.Instance.Edges {
		if !least { // the unluckiest choice
			a.Weight[e.U][e.W] = max(a.Weight[e.U][e.W], a.EdgeWeight[i])
		}
	}
	_, total := cheapest(a.Weight)
	out := mustBePopular(spaceOf(c), c.Matching, "matching")
	if (total < 0) == (out.Status == Violated) {
		return holds
	}
	out.Status, out.Kind = Violated, "verdict"
	out.Reason = fmt.Sprintf("the cheapest assignment weighs %d, which gives the wrong verdict", total)
	return out
}

// checkAgentRows takes the program's worst optimum, since a solver may return any.
func checkAgentRows(c market.Case, rowForEach bool) Outcome {
	if rowForEach {
		return checkExact(c, exact.Problem{Fewest: exact.BlockingAgents, Doubled: true}, exact.Options{})
	}
	objective := func(m market.Matching) int { // a least vertex cover of the blocking edges, by Kőnig's theorem
		blocking := &market.Instance{U: c.Instance.U, W: c.Instance.W}
		for _, i := range must(ref.BlockingEdges(c.Instance, c.Rule, m)) {
			blocking.Edges = append(blocking.Edges, c.Instance.Edges[i])
		}
		return len(spaceOf(on(blocking, c.Rule)).Maximum())
	}
	agents, weight := blockingCount(c, must(c.Instance.Seats()), exact.BlockingAgents), len(c.Instance.U)+len(c.Instance.W)+1
	solutions := slices.Values(slices.Collect(projections(c, doubled(c))))
	worst := existing(fewest(solutions, func(m market.Matching) int { return weight*objective(m) - agents(m) }))
	if best := existing(fewest(solutions, agents)); agents(worst) > agents(best) {
		return violated("count", "an optimum of the program has %d blocking agents, and another solution of that size has %d", agents(worst), agents(best)).
			showing("program's optimum", worst).showing("other solution", best)
	}
	return holds
}

// checkArbitraryOrder takes, as one arbitrary choice, the reverse order on either
// side of an agent's own edge.
func checkArbitraryOrder(c market.Case, byValuation bool) Outcome {
	s := spaceOf(c)
	largest := len(existing(s.MaxPopular()))
	return forAll(s.Popular(), func(m market.Matching) Outcome {
		if len(m) < largest {
			return notApplicable
		}
		return checkOrderAround(c, s, m, byValuation)
	})
}

func checkOrderAround(c market.Case, s *ref.Space, m market.Matching, byValuation bool) Outcome {
	strict := must(reductions.StrictAround(c.Instance, c.Rule, m))
	for _, side := range market.Sides() {
		for _, list := range strict.Lists(side) {
			if own := slices.IndexFunc(list, func(i int) bool { return slices.Contains(m, i) }); !byValuation {
				slices.Reverse(list[:max(own, 0)])
				slices.Reverse(list[own+1:])
			}
			for place, i := range list {
				strict.Edges[i].Set(side, market.Int(len(list)-place), market.Number{})
			}
		}
	}
	out := holds
	for dominant := range spaceOf(on(strict, market.Classic)).Dominant() {
		// The proof needs one that is popular. The repair makes them all so.
		if out = mustBePopular(s, dominant, "dominant matching of the strict instance"); (out.Status == Violated) == byValuation {
			break
		}
	}
	if out.Status == Violated {
		out.Details = []string{"The strict instance, built around M = " + c.Instance.Describe(m) + ":\n" + strings.TrimSpace(strict.String())}
	}
	return out
}
