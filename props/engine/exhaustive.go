package engine

import (
	"slices"

	"example.com/popcheck/market"
	"example.com/popcheck/props"
	"example.com/popcheck/props/exhaust"
)

func (r *runner) usesThresholds() bool {
	return r.claim.Class.Thresholds || slices.Contains(r.claim.RuleList(), market.Gamma)
}

// exhaustive tries all instances with 0, 1, 2, … edges while the budget lasts.
func (r *runner) exhaustive(try trial) {
	left := r.budget
	if r.usesThresholds() {
		grid := left / 2
		left -= grid
		for edges := 1; r.tryFamily(try, exhaust.Family{Edges: edges, Values: 3, Thresholds: 2}, &grid); {
			edges++
		}
		left += grid
	}
	for r.report.Finding == nil && r.tryFamily(try, exhaust.Family{Edges: r.report.Covered + 1}, &left) {
		r.report.Covered++
	}
}

// tryFamily reports whether it judged every case with so many edges and found
// nothing, within what is left of a budget.
func (r *runner) tryFamily(try trial, f exhaust.Family, left *int) bool {
	f.Shape, f.Class = exhaust.Edges, r.claim.Class
	count, _, err := f.Count()
	if err != nil || !count.IsInt64() || count.Int64() > int64(*left) {
		return false
	}
	blocks, err := f.Blocks()
	if err != nil {
		return false
	}
	judged := true
	visit := func(c market.Case) bool {
		if *left--; *left < 0 {
			return false
		}
		out, more := try(c)
		judged = judged && out.Status != props.Undecided
		return more
	}
	for block := range blocks {
		for in := range block {
			for _, rule := range r.claim.RuleList() {
				if f.Values > 0 && rule != market.Gamma && !r.claim.Class.Thresholds {
					continue
				}
				if more, _ := casesOf(r.claim, in, rule, r.claim.BreaksTies, visit); !more {
					return false
				}
			}
		}
	}
	return judged && !r.passedOver
}

// lookForSmaller goes on from a finding among the instances with fewer edges, and
// records whether it has shown that there is no smaller one.
func (r *runner) lookForSmaller() {
	edges := func() int { return len(r.report.Finding.Record.Case.Instance.Edges) }
	try := func(c market.Case) (props.Outcome, bool) {
		out := r.claim.Run(c)
		return out, r.ctx.Err() == nil && (out.Status != props.Violated || !r.accuse(c, out, "search for a smaller case"))
	}
	if r.Smallest && !r.report.Finding.Unrepeatable {
		for left := 25 * r.budget; r.report.Covered < edges()-1; r.report.Covered++ {
			if !r.tryFamily(try, exhaust.Family{Edges: r.report.Covered + 1}, &left) {
				break
			}
		}
		smaller := r.claim
		for k := 0; k < 5*r.budget && edges() > 1 && !r.coveredBelow(edges()) && r.ctx.Err() == nil; k++ {
			smaller.Class.MaxEdges = edges() - 1
			try(Draw(r.rng, smaller))
		}
	}
	r.report.Finding.Smallest = r.coveredBelow(edges()) && !hasIsolatedAgent(r.report.Finding.Record.Case.Instance)
}

func (r *runner) coveredBelow(edges int) bool {
	return r.claim.Ordinal && r.report.Covered >= edges-1 && (edges <= 1 || !r.usesThresholds() && !r.claim.Class.Capacities)
}

func hasIsolatedAgent(in *market.Instance) bool {
	empty := func(list []int) bool { return len(list) == 0 }
	return slices.ContainsFunc(in.Lists(market.U), empty) || slices.ContainsFunc(in.Lists(market.W), empty)
}
