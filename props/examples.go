package props

import (
	"fmt"
	"slices"
	"strings"

	"example.com/popcheck/market"
	"example.com/popcheck/props/gen"
	"example.com/popcheck/reductions"
	"example.com/popcheck/ref"
)

// exampleClaims are each about one instance from the paper.
func exampleClaims() []Claim {
	tight := gen.TightExamples()
	tiedPath := must(market.FromLists([]string{"u1: w1 = w2", "u2: w2"}, []string{"w1: u1", "w2: u1 = u2"}))
	return []Claim{{
		ID: "remark/super-without-stable", Statement: "After Proposition 2: a tied path of three edges has a super popular matching but no super stable one",
		Rules: superOnly, Examples: []market.Case{on(tiedPath, market.Super)},
		Check: func(c market.Case) Outcome {
			s := spaceOf(c)
			if m, ok := s.MaxStable(); ok {
				return violated("stable", "there is a super stable matching").showing("matching", m)
			}
			return mustBePopular(s, s.Maximum(), "perfect matching")
		},
	}, {
		ID: "example/worked-list", Statement: "Section 3.2: the construction gives the 18 copies of the worked list in the printed order",
		Rules: []market.Rule{market.Gamma}, Examples: []market.Case{workedList()}, Check: checkWorkedList,
	}, {
		ID: "example/two-thirds", Statement: "Example 4: F is the only popular matching, and 2/3 the size of E",
		Examples: tight[:1], BreaksTies: true,
		Check: func(c market.Case) Outcome {
			if popular := slices.Collect(spaceOf(c).Popular()); len(popular) != 1 {
				return violated("not-unique", "there are %d popular matchings", len(popular))
			}
			return reaches(c, guarantee(theorem3[0]))
		},
	}, {
		ID: "example/three-quarters", Statement: "Example 5: E is weakly popular, the copies b, c, y of F are stable, and F is 3/4 the size of E",
		Examples: tight[1:2], BreaksTies: true,
		Check: func(c market.Case) Outcome {
			return reaches(c, guarantee(theorem3[1])).and(mustBePopular(spaceOf(c), c.Matching, "matching E")).and(copiesAreStable(c, "bcy"))
		},
	}, {
		ID: "example/four-fifths", Statement: "Example 6: E is stable, the algorithm returns F, and F is 4/5 the size of E",
		Examples: tight[2:], BreaksTies: true,
		Check: func(c market.Case) Outcome {
			return reaches(c, guarantee(theorem3[2])).and(mustBeStable(c, c.Matching, "matching E"))
		},
	}}
}

// reaches checks that the algorithm meets a guarantee with equality.
func reaches(c market.Case, g guarantee) Outcome {
	out := g.byDefinition(spaceOf(c), sixCopy(c))
	if out.Status == Holds {
		return violated("not-tight", "the algorithm does better than %d/%d", g.Num, g.Den).showing("matching", sixCopy(c))
	}
	return out
}

// copiesAreStable checks the matching with one copy of each of the first edges.
func copiesAreStable(c market.Case, kinds string) Outcome {
	copies := must(reductions.NewCopies(c.Instance, c.Rule, reductions.SixCopies))
	var m, projection market.Matching
	for e := range len(kinds) {
		m, projection = append(m, copies.Copy(e, kinds[e])), append(projection, e)
	}
	for _, i := range must(ref.BlockingEdges(copies.Instance, market.Weak, m)) {
		e, kind := copies.Origin(i)
		return violated("not-stable", "the copies %s of F are blocked by the %c copy of %s",
			strings.Join(strings.Split(kinds, ""), ", "), kind, c.Instance.Describe(market.Matching{e})).showing("F", projection)
	}
	return holds
}

func workedList() market.Case {
	in := &market.Instance{U: []string{"u"}, W: []string{"e", "f", "g"}}
	for w, numbers := range [][2]int{{2, 2}, {2, 1}, {1, 1}} {
		in.Edges = append(in.Edges, market.Edge{W: w, PU: market.Int(numbers[0]), GU: market.Int(numbers[1])})
	}
	return on(in, market.Gamma)
}

func checkWorkedList(c market.Case) Outcome {
	const want = "ae af bf ag be bg ce cf cg xe xf yf xg ye yg ze zf zg"
	copies := must(reductions.NewCopies(c.Instance, c.Rule, reductions.SixCopies))
	var list []string
	for _, i := range copies.Instance.Lists(market.U)[0] {
		e, kind := copies.Origin(i)
		list = append(list, fmt.Sprintf("%c%s", kind, c.Instance.W[e]))
	}
	if got := strings.Join(list, " "); got != want {
		return violated("differs", "the list is %s, not %s", got, want)
	}
	return holds
}
