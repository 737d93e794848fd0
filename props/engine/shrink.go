package engine

import (
	"context"
	"iter"
	"math/big"
	"slices"
	"time"

	"example.com/popcheck/market"
	"example.com/popcheck/props"
)

// A shrink ends when it has had this many edges judged, or has taken this long.
// The first bound keeps runs repeatable; the second is for slow programs.
const (
	shrinkEffort = 4_000_000
	shrinkTime   = 30 * time.Second
)

// Shrink makes a case that violates a claim smaller, until no single step keeps
// the same kind of violation. It drops edges and agents, shortens paths, lowers
// capacities, valuations and thresholds, and renames; it stays within the
// claim's rules and class. It reports false if the case does not violate the
// claim, or if it gave up on a large case before the end.
func Shrink(ctx context.Context, claim props.Claim, c market.Case) (market.Case, bool) {
	out := claim.Run(c)
	if out.Status != props.Violated {
		return c, false
	}
	c, _, finished := shrink(ctx, claim, c, out)
	return c, finished
}

type shrinker struct {
	ctx      context.Context
	claim    props.Claim
	best     market.Case
	out      props.Outcome
	measure  measure
	effort   int
	deadline time.Time
}

func shrink(ctx context.Context, claim props.Claim, c market.Case, out props.Outcome) (market.Case, props.Outcome, bool) {
	s := &shrinker{ctx: ctx, claim: claim, best: c, out: out, measure: measureOf(c), deadline: time.Now().Add(shrinkTime)}
	for progress := true; progress && !s.spent(); {
		progress = false
		for _, step := range []func() bool{
			s.whole(simplifications), s.dropEdges, s.dropAgents(market.U), s.dropAgents(market.W), s.shortenPaths,
			s.whole(simplifications), s.unmatch, s.mergeAgents, s.lowerNumbers, s.whole(renamings),
		} {
			progress = step() || progress
		}
	}
	return s.best, s.out, !s.spent()
}

func (s *shrinker) spent() bool {
	return s.effort > shrinkEffort || s.ctx.Err() != nil || time.Now().After(s.deadline)
}

// try takes a candidate that is smaller and fails in the same way.
func (s *shrinker) try(c market.Case) bool {
	if s.spent() {
		return false
	}
	s.effort += len(c.Instance.Edges) + 10
	m := measureOf(c)
	if !m.less(s.measure) {
		return false
	}
	out := s.claim.Run(c)
	if out.Status != props.Violated || out.Kind != s.out.Kind || s.ctx.Err() != nil {
		return false
	}
	s.best, s.out, s.measure = c, out, m
	return true
}

// whole makes a step of changes to the whole case, each starting from the best so far.
func (s *shrinker) whole(changes []func(market.Case) market.Case) func() bool {
	return func() (progress bool) {
		for _, change := range changes {
			progress = s.try(change(s.best)) || progress
		}
		return progress
	}
}

// inChunks removes runs of some items, halving the length of the runs down to 1.
func (s *shrinker) inChunks(items func() []int, without func(chunk []int) iter.Seq[market.Case]) (progress bool) {
	all := items()
	for size := len(all); size > 0; size /= 2 {
		for at := 0; at < len(all) && !s.spent(); {
			removed := false
			for c := range without(all[at:min(at+size, len(all))]) {
				if removed = s.try(c); removed {
					break
				}
			}
			if removed {
				all, progress = items(), true
			} else {
				at += size
			}
		}
	}
	return progress
}

func just(cases ...market.Case) iter.Seq[market.Case] { return slices.Values(cases) }

func (s *shrinker) dropEdges() bool {
	return s.inChunks(func() []int { return edgesByWalk(s.best.Instance) }, func(chunk []int) iter.Seq[market.Case] {
		c := withoutEdges(s.best, chunk)
		if len(chunk) > 1 { // the agents that it leaves alone go too, or they would slow every later step
			c = withoutIsolated(c)
		}
		return just(c)
	})
}

func (s *shrinker) dropAgents(side market.Side) func() bool {
	return func() bool {
		return s.inChunks(func() []int { return indices(len(s.best.Instance.Names(side))) }, func(chunk []int) iter.Seq[market.Case] {
			if side == market.W && len(chunk) == 1 && len(s.best.Instance.U) <= smallCase {
				return s.withAnyPartner(chunk[0])
			}
			return just(withoutAgents(s.best, side, chunk))
		})
	}
}

// smallCase is the most agents a side, or edges, at which steps that go through
// all pairs are tried.
const smallCase = 12

// withAnyPartner drops an agent of W alone, or with one of U, which keeps the
// sides even and a perfect matching perfect.
func (s *shrinker) withAnyPartner(w int) iter.Seq[market.Case] {
	cases := []market.Case{withoutAgents(s.best, market.W, []int{w})}
	for u := range s.best.Instance.U {
		cases = append(cases, withoutAgents(cases[0], market.U, []int{u}))
	}
	return just(cases...)
}

func (s *shrinker) shortenPaths() bool {
	return s.inChunks(func() []int { return edgesByWalk(s.best.Instance) }, func(chunk []int) iter.Seq[market.Case] {
		return just(contracted(s.best, chunk))
	})
}

func (s *shrinker) unmatch() bool {
	return s.inChunks(func() []int { return s.best.Matching }, func(chunk []int) iter.Seq[market.Case] {
		c, drop := s.best, setOf(len(s.best.Instance.Edges), chunk)
		c.Matching = slices.DeleteFunc(slices.Clone(c.Matching), func(i int) bool { return drop[i] })
		return just(c)
	})
}

func (s *shrinker) mergeAgents() (progress bool) {
	for _, side := range market.Sides() {
		for v := 1; v < len(s.best.Instance.Names(side)) && len(s.best.Instance.Edges) <= smallCase; v++ {
			for into := range v {
				if s.try(merged(s.best, side, v, into)) {
					progress = true
					break
				}
			}
		}
	}
	return progress
}

// lowerNumbers works on one capacity, one agent's list, or one number at a time.
func (s *shrinker) lowerNumbers() (progress bool) {
	for _, side := range market.Sides() {
		for v, list := range s.best.Instance.Lists(side) {
			if s.spent() {
				return progress
			}
			a := market.Agent{Side: side, Index: v}
			for _, capacity := range []int{1, s.best.Instance.Capacity(a) / 2, s.best.Instance.Capacity(a) - 1} {
				progress = capacity >= 1 && capacity != s.best.Instance.Capacity(a) && s.try(withCapacity(s.best, a, capacity)) || progress
			}
			progress = s.try(ranked(s.best, side, [][]int{list})) || progress
			progress = s.try(shifted(s.best, side, list)) || progress
			for _, i := range slices.Backward(list) {
				progress = s.lowerEnd(side, i) || progress
			}
		}
	}
	return progress
}

func (s *shrinker) lowerEnd(side market.Side, i int) (progress bool) {
	set := func(p, g market.Number) bool {
		c := s.best
		c.Instance = c.Instance.Clone()
		c.Instance.Edges[i].Set(side, p, g)
		return s.try(c)
	}
	for more := true; more; progress = progress || more {
		p, g := s.best.Instance.Edges[i].Valuation(side), s.best.Instance.Edges[i].Threshold(side)
		more = slices.ContainsFunc(below(p), func(lower market.Number) bool { return set(lower, g) }) ||
			slices.ContainsFunc(below(g), func(lower market.Number) bool { return set(p, lower) })
	}
	return progress
}

// below lists whole numbers to try in place of n: 0, 1, and then ever nearer to n.
func below(n market.Number) (lower []market.Number) {
	whole, ok := n.Int()
	if !ok {
		r := n.Rat()
		floor := new(big.Int).Quo(r.Num(), r.Denom())
		if !floor.IsInt64() || floor.BitLen() > 30 {
			floor.SetInt64(1 << 30)
		}
		return []market.Number{market.Int(0), market.Int(1), market.Int(2), market.Int(floor.Int64()), market.Int(floor.Int64() + 1)}
	}
	for _, x := range []int{0, 1, whole / 2, whole - whole/4, whole - whole/16, whole - whole/256, whole - 1} {
		if x < whole && x >= 0 && !slices.Contains(lower, market.Int(x)) {
			lower = append(lower, market.Int(x))
		}
	}
	return lower
}
