package engine

import (
	"slices"

	"example.com/popcheck/counterexamples"
	"example.com/popcheck/market"
	"example.com/popcheck/props"
	"example.com/popcheck/props/exhaust"
	"example.com/popcheck/props/gen"
	"example.com/popcheck/ref"
)

// A trial runs the claim on a case, and says whether to go on.
type trial = func(market.Case) (props.Outcome, bool)

func tryAll(try trial, cases []market.Case) {
	for _, c := range cases {
		if _, more := try(c); !more {
			return
		}
	}
}

func (r *runner) examples(try trial) { tryAll(try, r.claim.Examples) }

// borrowable is the most edges of another claim's case that a claim gets to see,
// unless it takes large ones.
const borrowable = 14

func (r *runner) saved(try trial) {
	var own, borrowed []market.Case
	for _, rec := range r.Saved {
		if rec.Claim == r.claim.ID && slices.Contains(r.claim.RuleList(), rec.Case.Rule) && r.claim.Class.Contains(rec.Case.Instance) {
			own = append(own, rec.Case)
		} else if r.claim.Large || len(rec.Case.Instance.Edges) <= borrowable {
			borrowed = append(borrowed, r.borrow(rec)...)
		}
	}
	slices.SortStableFunc(borrowed, func(a, b market.Case) int { return len(a.Instance.Edges) - len(b.Instance.Edges) })
	tryAll(try, append(own, borrowed...))
}

// borrow adapts another claim's case to each of this claim's rules.
func (r *runner) borrow(rec counterexamples.Record) (cases []market.Case) {
	c := rec.Case
	if c.Matching == nil && len(rec.Exhibits) > 0 {
		c.Matching = rec.Exhibits[0].Matching
	}
	for _, c.Rule = range r.claim.RuleList() {
		cases = append(cases, gen.Fit(c, r.claim.Class))
	}
	return cases
}

// Draw returns a random small case of a claim's rules and class, with a matching
// if the claim is about one. It is what the random stage of [Run] tries.
func Draw(src gen.Source, claim props.Claim) market.Case {
	if len(claim.Examples) > 0 {
		return claim.Examples[src.IntN(len(claim.Examples))]
	}
	rules := claim.RuleList()
	c := gen.Small(src, claim.Class, rules[src.IntN(len(rules))])
	if claim.Matching {
		c.Matching = gen.Matching(src, c)
	}
	return c
}

func (r *runner) random(try trial) {
	for range r.budget {
		c := Draw(r.rng, r.claim)
		out, more := try(c)
		if !more {
			return
		}
		r.pool.offer(r.rng.IntN(poolSize), c, out)
	}
}

const poolSize = 48

// A pool holds the cases that came closest to failing. Each competes for one
// place only, so that the pool does not fill with one case's neighbours.
type pool [poolSize]struct {
	market.Case
	slack float64
}

func (p *pool) offer(place int, c market.Case, out props.Outcome) {
	if (out.Status == props.Holds || out.Status == props.Tight) && (p[place].Instance == nil || out.Slack <= p[place].slack) {
		p[place].Case, p[place].slack = c, out.Slack
	}
}

func (r *runner) climb(try trial) {
	for range r.budget / 2 {
		place := r.rng.IntN(poolSize)
		if r.pool[place].Instance == nil {
			continue
		}
		c := gen.Mutate(r.rng, r.pool[place].Case, r.claim.Class)
		if !r.claim.Matching {
			c.Matching = nil
		} else if r.rng.IntN(2) == 0 {
			c.Matching = gen.Matching(r.rng, c)
		}
		out, more := try(c)
		if !more {
			return
		}
		r.pool.offer(place, c, out)
	}
}

// largeShare is how many random cases a run has for each large one.
const largeShare = 10

// large tries mostly medium cases, and ends with thousands of agents.
func (r *runner) large(try trial) {
	rules, n := r.claim.RuleList(), (r.budget+largeShare-1)/largeShare
	for k := range n {
		var agents int
		switch rest := 100 * (n - 1 - k) / n; {
		case rest >= 40:
			agents = 6 + r.rng.IntN(14)
		case rest >= 14:
			agents = 20 + r.rng.IntN(60)
		case rest >= 3:
			agents = 80 + r.rng.IntN(320)
		default:
			agents = 1000 + r.rng.IntN(1500)
		}
		c := gen.Large(r.rng, r.claim.Class, rules[k%len(rules)], agents)
		if r.claim.Matching && (c.Matching == nil || r.rng.IntN(4) == 0) {
			c.Matching = gen.Matching(r.rng, c)
		}
		if _, more := try(c); !more {
			return
		}
	}
}

// casesOf yields the cases that an instance makes for a claim: one for each
// order of its edges if asked, and for each matching if the claim is about one.
// It fails if there are too many matchings.
func casesOf(claim props.Claim, in *market.Instance, rule market.Rule, everyOrder bool, yield func(market.Case) bool) (more bool, err error) {
	if everyOrder {
		for ordered := range exhaust.Orders(in) {
			if more, err := casesOf(claim, ordered, rule, false, yield); !more {
				return false, err
			}
		}
		return true, nil
	}
	if !claim.Matching {
		return yield(market.Case{Instance: in, Rule: rule}), nil
	}
	space, err := ref.Enumerate(in, rule)
	if err != nil {
		return false, err
	}
	for m := range space.All() {
		if !yield(market.Case{Instance: in, Rule: rule, Matching: m}) {
			return false, nil
		}
	}
	return true, nil
}
