package props

import (
	"context"
	"iter"
	"slices"

	"example.com/popcheck/exact"
	"example.com/popcheck/market"
	"example.com/popcheck/props/gen"
	"example.com/popcheck/ref"
)

// exactClaims hold the exact solvers to exhaustive search. They tag the cases
// that reached the back end, since most are settled before.
func exactClaims(o exact.Options) []Claim {
	solves := func(problems ...exact.Problem) func(market.Case) Outcome {
		return func(c market.Case) Outcome {
			return forAll(slices.Values(problems), func(p exact.Problem) Outcome { return checkExact(c, p, o) })
		}
	}
	counts := func(doubled bool) (problems []exact.Problem) {
		for _, b := range []exact.Blocking{exact.BlockingEdges, exact.BlockingAgents, exact.BlockingAgentsU, exact.BlockingAgentsW} {
			problems = append(problems, exact.Problem{Fewest: b, Doubled: doubled})
		}
		return problems
	}
	return []Claim{{
		ID: "exact/printed-program", Statement: "Lemma 10: a matching satisfies the rows of the printed integer program exactly when it is γ-min stable",
		Rules: weakAndGamma, Matching: true, Needs: bothAnswers, Cost: 2, Check: checkPrintedProgram,
	}, {
		ID: "exact/stable", Statement: "The exact solver finds a largest stable matching under every rule, or that there is none",
		Rules: market.Rules(), Needs: bothAnswers, Cost: 2, Check: solves(exact.Problem{Stable: true}, exact.Problem{Stable: true, AnySize: true}),
	}, {
		ID: "exact/popular", Statement: "The exact solver finds a largest popular matching under every rule, or that there is none",
		Rules: market.Rules(), Needs: []string{"yes", "no", "solver"}, Cost: 2, Check: solves(exact.Problem{}, exact.Problem{AnySize: true}),
	}, {
		ID: "exact/fewest", Statement: "The witness model finds the fewest blocking edges or agents among all largest popular matchings",
		Rules: market.Rules(), Needs: []string{"solver"}, Cost: 4, Check: solves(counts(false)...),
	}, {
		ID: "exact/min-bp", Statement: "As MWP-MinBP, the exact solver finds the fewest among the largest projections from the doubled instance",
		Rules: weakAndGamma, Class: doubledClass, Needs: []string{"solver"}, Cost: 8, Check: solves(counts(true)...),
	}, {
		ID: "exact/seats", Statement: "With capacities, the exact solver finds what exhaustive search finds on seats",
		Rules: weakAndGamma, Class: gen.Class{Capacities: true, MaxEdges: 8}, Cost: 8,
		Check: solves(append(counts(false)[:2], exact.Problem{}, exact.Problem{Stable: true})...),
	}}
}

func checkPrintedProgram(c market.Case) Outcome {
	satisfied := true
	for i, e := range c.Instance.Edges {
		row := 0
		for _, j := range c.Matching {
			for _, s := range market.Sides() { // x_e itself is among these terms, since e does not improve on e
				if v := e.End(s); c.Instance.Edges[j].End(s) == v && must(ref.Vote(c.Instance, c.Rule, v, market.Matching{j}, market.Matching{i})) >= 0 {
					row++
				}
			}
		}
		satisfied = satisfied && row >= 1
	}
	if satisfied != isStable(c, c.Matching) {
		return violated("disagree", "that the rows are satisfied is %v, but that the matching is stable is not", satisfied).showing("matching", c.Matching)
	}
	return tagged(yesOrNo(satisfied))
}

// blockingCount counts by the definition. An edge or agent with several seats
// counts once.
func blockingCount(c market.Case, seats *market.Seats, b exact.Blocking) func(market.Matching) int {
	return func(seated market.Matching) int {
		edges, agents := map[int]bool{}, [2]map[int]bool{{}, {}}
		for _, i := range must(ref.BlockingEdges(seats.Instance, c.Rule, seated)) {
			e := c.Instance.Edges[seats.Origin[i]]
			edges[seats.Origin[i]], agents[market.U][e.U], agents[market.W][e.W] = true, true, true
		}
		return map[exact.Blocking]int{
			exact.BlockingEdges: len(edges), exact.BlockingAgents: len(agents[0]) + len(agents[1]),
			exact.BlockingAgentsU: len(agents[market.U]), exact.BlockingAgentsW: len(agents[market.W]),
		}[b]
	}
}

func checkExact(c market.Case, p exact.Problem, o exact.Options) Outcome {
	p.Rule = c.Rule
	seats := must(c.Instance.Seats())
	onSeats := on(seats.Instance, c.Rule)
	var feasible iter.Seq[market.Matching]
	switch {
	case p.Stable:
		feasible = spaceOf(onSeats).Stable()
	case p.Doubled:
		feasible = projections(onSeats, doubled(onSeats))
	default:
		feasible = spaceOf(onSeats).Popular()
	}
	all, count := slices.Collect(feasible), blockingCount(c, seats, p.Fewest)
	want, exists := fewest(slices.Values(all), count)
	got := must(exact.Solve(context.Background(), c.Instance, p, o))
	out := tagged(yesOrNo(exists))
	if got.SolverCalls > 0 {
		out.Tags = append(out.Tags, "solver")
	}
	if !exists && got.Status == exact.None && got.Matching == nil {
		return out
	}
	if !exists || got.Status != exact.Solved {
		return violated("existence", "for %+v the solver's status is %v, but there are %d such matchings", p, got.Status, len(all))
	}
	seated := must(seats.Unfold(got.Matching))
	if !slices.ContainsFunc(all, seated.Equal) {
		return violated("infeasible", "for %+v the solver's matching is not of the kind asked for", p).showing("matching", got.Matching)
	}
	if got.Bound < len(want) || !p.AnySize && (len(seated) != len(want) || got.Bound != len(want) || count(seated) != count(want) || got.Blocking != count(want)) {
		return violated("not-optimal", "for %+v the solver has size %d, bound %d and count %d, where size %d and count %d are best",
			p, len(seated), got.Bound, got.Blocking, len(want), count(want)).showing("matching", got.Matching).showing("optimum", must(seats.Fold(want)))
	}
	return out
}
