package props

import (
	"fmt"
	"math"
	"math/bits"
	"slices"

	"example.com/popcheck/market"
	"example.com/popcheck/props/gen"
	"example.com/popcheck/reductions"
	"example.com/popcheck/ref"
)

// A tamper alters what a reduction built from a source, so that a test can watch
// the reduction's claim fail.
type tamper func(source, built *market.Instance)

func unchanged(_, _ *market.Instance) {}

func reductionClaims(alter tamper) []Claim {
	return []Claim{{
		ID: "reduction/stable-to-popular", Statement: "Theorem 2: the largest weakly popular matching has |U| more edges than the source's largest stable one, and both maps work",
		Class: gen.Class{Ties: gen.TiesW, MaxAgents: 4, MaxEdges: 7}, Needs: bothAnswers, Cost: 4,
		Check: func(c market.Case) Outcome { return checkStableToPopular(c, alter) },
	}, {
		ID: "reduction/gap", Statement: "Theorem 7: a maximal matching of k ≥ n/2 edges maps to a weakly popular one of 5n/2 − k, and any such back to a maximal one of at most k",
		Class: gen.Class{Simple: true, MaxAgents: 4, MaxEdges: 7}, Needs: bothAnswers, Cost: 50,
		Check: func(c market.Case) Outcome { return checkGap(c, alter) },
	}, {
		ID: "reduction/assignment", Statement: "Theorem 9: the cheapest assignment weighs the least margin, and both maps work",
		Rules: market.Rules(), Class: gen.Class{MaxAgents: 6}, Matching: true, Needs: bothAnswers, Cost: 2,
		Check: func(c market.Case) Outcome {
			built := c.Instance.Clone()
			alter(c.Instance, built)
			return checkAssignment(c, must(reductions.NewAssignment(built, c.Rule, c.Matching)))
		},
	}, {
		ID: "reduction/forced-to-super", Statement: "Theorem 12: a super popular matching exists exactly when a popular one avoids (x, y) and covers t, with two ties only",
		Class: forcedClass, Needs: bothAnswers, Cost: 10,
		Check: func(c market.Case) Outcome {
			return forEachForcing(c, func(f forcing) Outcome {
				alter(f.source, f.Instance)
				return f.check()
			})
		},
	}, {
		ID: "reduction/tie-breaking", Statement: "Proposition 2, proof: with a matching's edges first in their ties the classic votes are the weak ones, and with them last the super ones",
		Rules: []market.Rule{market.Weak, market.Super}, Matching: true, Needs: bothAnswers, Cost: 2,
		Check: func(c market.Case) Outcome { return checkTieBreaking(c, alter) },
	}}
}

// checkStableToPopular tags whether a stable matching is as large as any matching.
func checkStableToPopular(c market.Case, alter tamper) Outcome {
	r := must(reductions.NewStableToPopular(c.Instance))
	if alter(c.Instance, r.Instance); r.Instance.HasTies(market.U) {
		return violated("ties", "the reduction put ties on side U")
	}
	source, target, n := spaceOf(c), spaceOf(on(r.Instance, market.Weak)), len(c.Instance.U)
	forward := forAll(source.Stable(), func(m market.Matching) Outcome {
		image := must(r.Forward(m))
		if len(image) != n+len(m) {
			return violated("size", "a stable matching of %d edges maps to %d", len(m), len(image)).showing("matching", m)
		}
		return mustBePopular(target, image, "image of a stable matching").within("reduction", r.Instance)
	})
	back := forAll(target.Popular(), func(image market.Matching) Outcome {
		m := must(r.Back(image))
		if len(m) < len(image)-n {
			return violated("size", "a popular matching of %d edges maps back to %d", len(image), len(m)).showing("matching", m)
		}
		return mustBeStable(c, m, "preimage of a popular matching")
	})
	return forward.and(back).and(tagged(yesOrNo(len(existing(source.MaxStable())) == len(source.Maximum()))))
}

func isMaximal(in *market.Instance, m market.Matching) bool {
	return !slices.ContainsFunc(in.Edges, func(e market.Edge) bool {
		return !slices.ContainsFunc(m, func(i int) bool { return in.Edges[i].U == e.U || in.Edges[i].W == e.W })
	})
}

// checkGap pads the graph to sides of one even size. It tags whether there is a
// maximal matching of at most n/2 edges.
func checkGap(c market.Case, alter tamper) Outcome {
	in := c.Instance.Clone()
	n := (max(len(in.U), len(in.W)) + 1) / 2 * 2
	for k := 0; len(in.U) < n || len(in.W) < n; k++ {
		in.U, in.W = append(in.U, fmt.Sprint("+u", k))[:min(len(in.U)+1, n)], append(in.W, fmt.Sprint("+w", k))[:min(len(in.W)+1, n)]
	}
	r := must(reductions.NewGap(in))
	alter(in, r.Instance)
	target, smallest := spaceOf(on(r.Instance, market.Weak)), n
	forward := forAll(spaceOf(c).All(), func(m market.Matching) Outcome {
		if !isMaximal(in, m) {
			return notApplicable
		}
		if smallest = min(smallest, len(m)); 2*len(m) < n {
			return notApplicable
		}
		image := must(r.Forward(m))
		if len(image) != 5*n/2-len(m) {
			return violated("size", "a maximal matching of %d edges maps to %d", len(m), len(image)).showing("matching", m)
		}
		return mustBePopular(target, image, "image of a maximal matching").within("gap instance", r.Instance)
	})
	back := forAll(target.Popular(), func(image market.Matching) Outcome {
		if m := must(r.Back(image)); !isMaximal(in, m) || len(m) > 5*n/2-len(image) {
			return violated("back", "a popular matching of %d edges restricts to one that is too large or not maximal", len(image)).showing("restriction", m)
		}
		return holds
	})
	return forward.and(back).and(tagged(yesOrNo(2*smallest <= n)))
}

// cheapest solves an assignment problem by trying every set of columns for the
// first rows, which is independent of the Hungarian method.
func cheapest(weight [][]int) (columns []int, total int) {
	n := len(weight)
	best, last := make([]int, 1<<n), make([]int, 1<<n)
	for set := 1; set < len(best); set++ {
		best[set] = math.MaxInt
		for w := range n {
			if set>>w&1 == 0 {
				continue
			}
			if cost := best[set^1<<w] + weight[bits.OnesCount(uint(set))-1][w]; cost < best[set] {
				best[set], last[set] = cost, w
			}
		}
	}
	for set := len(best) - 1; set != 0; set ^= 1 << last[set] {
		columns = slices.Insert(columns, 0, last[set])
	}
	return columns, best[len(best)-1]
}

func checkAssignment(c market.Case, a *reductions.Assignment) Outcome {
	s := spaceOf(c)
	margin := func(n market.Matching) int { return must(ref.Margin(c.Instance, c.Rule, c.Matching, n)) }
	columns, total := cheapest(a.Weight)
	rival, least, err := s.Rival(c.Matching)
	if must(rival, err); total != least {
		return violated("weight", "the cheapest assignment weighs %d, but the least margin is %d", total, least).showing("matching", c.Matching).showingRival(rival)
	}
	if n := must(a.Back(columns)); margin(n) != total {
		return violated("back", "an assignment of weight %d maps to a rival with the margin %d", total, margin(n)).showing("matching", c.Matching).showingRival(n)
	}
	return forAll(s.All(), func(n market.Matching) Outcome {
		weight := 0
		for u, w := range must(a.Forward(n)) {
			weight += a.Weight[u][w]
		}
		if weight > margin(n) {
			return violated("forward", "a rival with the margin %d maps to an assignment of weight %d", margin(n), weight).showing("matching", c.Matching).showingRival(n)
		}
		return notApplicable
	}).and(tagged(yesOrNo(least == 0)))
}

func checkTieBreaking(c market.Case, alter tamper) Outcome {
	build := reductions.BreakTiesFor
	if c.Rule == market.Super {
		build = reductions.BreakTiesAgainst
	}
	strict := must(build(c.Instance, c.Matching))
	alter(c.Instance, strict)
	s := spaceOf(c)
	return forAll(s.All(), func(n market.Matching) Outcome {
		before, after := must(ref.Margin(c.Instance, c.Rule, c.Matching, n)), must(ref.Margin(strict, market.Classic, c.Matching, n))
		if before != after {
			return violated("margin", "the margin is %d, but %d once ties are broken", before, after).showing("matching", c.Matching).showingRival(n)
		}
		return notApplicable
	}).and(tagged(yesOrNo(isPopular(s, c.Matching))))
}
