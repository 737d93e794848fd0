package props

import (
	"iter"
	"slices"

	"example.com/popcheck/market"
	"example.com/popcheck/props/gen"
	"example.com/popcheck/reductions"
)

var doubledClass = gen.Class{MaxEdges: 8}

// doubledClaims are Theorem 11, with an offset that is large enough.
func doubledClaims(alter tamper) []Claim {
	build := func(c market.Case) *reductions.Doubled {
		d := doubled(c)
		alter(c.Instance, d.Instance)
		return d
	}
	return []Claim{{
		ID: "reduction/doubled-popular", Statement: "Theorem 11: every γ-min stable matching of the doubled instance projects to a γ-popular one",
		Rules: weakAndGamma, Class: doubledClass, Cost: 4,
		Check: func(c market.Case) Outcome { return projectionsArePopular(c, build(c)) },
	}, {
		ID: "reduction/doubled-largest", Statement: "Theorem 11: some largest γ-popular matching is such a projection, and the proof's map finds one",
		Rules: weakAndGamma, Class: doubledClass, Needs: bothAnswers, Cost: 4,
		Check: func(c market.Case) Outcome {
			d, s := build(c), spaceOf(c)
			return forAll(s.Popular(), func(m market.Matching) Outcome {
				lifted := must(d.Lift(c.Rule, m))
				if len(lifted) < len(m) {
					return violated("size", "a popular matching of %d edges lifts to %d", len(m), len(lifted)).showing("matching", m)
				}
				return mustBeStable(on(d.Instance, c.Rule), lifted, "lifted matching").within("doubled instance", d.Instance)
			}).and(tagged(yesOrNo(len(existing(s.MaxPopular())) == len(s.Maximum()))))
		},
	}, {
		ID: "reduction/doubled-lemma", Statement: "Theorem 11, claim in the proof: the six cases for the votes on an edge",
		Rules: weakAndGamma, Class: doubledClass, Needs: lemmaCases, Cost: 4,
		Check: func(c market.Case) Outcome {
			d := build(c)
			return forAll(spaceOf(on(d.Instance, c.Rule)).Stable(), func(stable market.Matching) Outcome {
				return lemma{low: "a", onlyU: "a", onlyW: "x"}.check(c, &d.Copies, stable)
			})
		},
	}}
}

func doubled(c market.Case) *reductions.Doubled {
	return must(reductions.NewDoubled(c.Instance, reductions.SufficientOffset(c.Instance)))
}

// projections yields those of the doubled instance's stable matchings, largest first.
func projections(c market.Case, d *reductions.Doubled) iter.Seq[market.Matching] {
	return func(yield func(market.Matching) bool) {
		for m := range spaceOf(on(d.Instance, c.Rule)).Stable() {
			if !yield(must(d.Project(m))) {
				return
			}
		}
	}
}

func projectionsArePopular(c market.Case, d *reductions.Doubled) Outcome {
	s := spaceOf(c)
	return forAll(projections(c, d), func(m market.Matching) Outcome {
		return mustBePopular(s, m, "projection of a stable matching")
	})
}

// fewest returns, of the first and so largest matchings, one with the least count.
func fewest(matchings iter.Seq[market.Matching], count func(market.Matching) int) (best market.Matching, ok bool) {
	all := slices.Collect(matchings)
	if len(all) == 0 {
		return nil, false
	}
	size := len(all[0])
	all = slices.DeleteFunc(all, func(m market.Matching) bool { return len(m) < size })
	return slices.MinFunc(all, func(a, b market.Matching) int { return count(a) - count(b) }), true
}
