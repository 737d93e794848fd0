package exact

import (
	"context"
	"slices"

	"example.com/popcheck/market"
)

// maximiseSize sets the status, the matching and the bound.
func (s *search) maximiseSize(ctx context.Context) error {
	maximum, _ := s.market.Maximum()
	s.Bound = len(maximum)
	settled := func(m market.Matching) bool {
		if s.Matching == nil || len(m) > len(s.Matching) {
			s.Matching = m
		}
		if len(m) < s.Bound && len(s.candidates) == 1 && s.market.Strict() {
			s.Bound = len(m)
		}
		if s.AnySize || len(m) == s.Bound {
			s.Status = Solved
		}
		return s.Status == Solved
	}
	if err := s.tryApproximations(ctx, s.Stable, settled); err != nil || s.Status == Solved || ctx.Err() != nil {
		return err
	}
	d, err := newDomains(s.in, s.Rule, s.levels(false))
	if err != nil {
		return err
	}
	if !s.bare && !d.trim(ctx) {
		return s.noneExists()
	}
	cover, bound, err := d.cover()
	if s.Bound = bound; err != nil || s.Matching != nil && settled(s.Matching) || ctx.Err() != nil {
		return err
	}
	enc := encode(d)
	if !s.AnySize {
		enc.objective = enc.shortfall(cover)
	}
	best, err := s.solveParts(ctx, enc, nil)
	switch {
	case err != nil:
		return err
	case best.infeasible:
		return s.noneExists()
	case best.proved:
		s.Status = Solved
	}
	s.Bound -= best.lower
	if best.values != nil {
		s.Matching, err = enc.matching(best.values)
	}
	return err
}

func (s *search) noneExists() error {
	if s.Matching != nil {
		return errWronglyInfeasible
	}
	s.Status, s.Bound = None, 0
	return nil
}

// minimiseBlocking improves a largest matching. Size and blocking are optimised
// one after the other, never as a weighted sum in which a gap could hide.
func (s *search) minimiseBlocking(ctx context.Context) error {
	size := len(s.Matching)
	perfect := func(m market.Matching) bool {
		if len(m) == size && s.countBlocking(m) < s.countBlocking(s.Matching) {
			s.Matching = m
		}
		return s.countBlocking(s.Matching) == 0
	}
	for _, stable := range []bool{false, true} {
		if perfect(s.Matching) {
			return nil
		}
		if err := s.tryApproximations(ctx, stable && !s.Doubled, perfect); err != nil {
			return err
		}
	}
	if perfect(s.Matching) {
		return nil
	}
	s.candidates = append(slices.DeleteFunc(s.candidates, func(m market.Matching) bool { return len(m) < size }), s.Matching)
	s.Status = Undecided
	d, err := newDomains(s.in, s.Rule, s.levels(true))
	if err != nil {
		return err
	}
	if !d.trim(ctx) {
		return errWronglyInfeasible
	}
	cover, bound, err := d.cover()
	if err != nil {
		return err
	}
	if bound == size && !d.requireTight(ctx, cover) {
		return errWronglyInfeasible
	}
	if ctx.Err() != nil {
		return nil
	}
	enc := encode(d)
	enc.objective = enc.penalise(s.in, s.Fewest)
	best, err := s.solveParts(ctx, enc, enc.shortfall(cover))
	if err != nil {
		return err
	}
	if best.proved {
		s.Status = Solved
	}
	s.Matching, err = enc.matching(best.values)
	return err
}

// solveParts minimises the objective in each independent part of the model,
// starting from whichever candidate is best there. No part may have more of the
// variables in keep true than the candidates do.
func (s *search) solveParts(ctx context.Context, enc *encoding, keep []int) (answer, error) {
	starts := make([][]bool, len(s.candidates))
	for k, m := range s.candidates {
		var err error
		if starts[k], err = enc.sketch(m, s.market); err != nil {
			return answer{}, err
		}
	}
	whole := answer{values: make([]bool, enc.vars), proved: true}
	var open []*part
	for _, p := range enc.split(keep) {
		if p.adopt(starts); p.values == nil || p.cost() > 0 {
			open = append(open, p)
		} else {
			p.store(whole.values)
		}
	}
	complete := true
	for _, p := range batched(open, s.solver.batch) {
		var a answer
		if ctx.Err() == nil {
			var err error
			s.SolverCalls++
			if a, err = p.improve(ctx, s.solver); err != nil || a.infeasible {
				return a, err
			}
		}
		whole.lower, whole.proved, complete = whole.lower+a.lower, whole.proved && a.proved, complete && p.values != nil
		p.store(whole.values)
	}
	if !complete {
		whole.values = nil
	}
	return whole, nil
}
