package exact

import (
	"context"
	"math/rand/v2"
	"slices"

	"example.com/popcheck/fast"
	"example.com/popcheck/market"
)

// restarts is how many tie-breaks the approximation gets before a model is
// built. Each costs far less than starting a solver.
const restarts = 12

// tryApproximations runs an approximation under several tie-breaks, from both
// sides, and keeps the results that qualify, until enough says to stop.
func (s *search) tryApproximations(ctx context.Context, stable bool, enough func(market.Matching) bool) error {
	rng := rand.New(rand.NewPCG(1, 2))
	rule := s.Rule
	if !alwaysExists(rule) {
		rule = market.Weak
	}
	order := make([]int, len(s.in.Edges))
	for i := range order {
		order[i] = i
	}
	for try, in := 0, s.in; try < restarts && !s.bare && (try == 0 || ctx.Err() == nil); try++ {
		if try > 0 {
			in = in.Swapped()
			rng.Shuffle(len(order), func(i, j int) {
				order[i], order[j], in.Edges[i], in.Edges[j] = order[j], order[i], in.Edges[j], in.Edges[i]
			})
		}
		m, err := approximate(in, rule, stable)
		if err != nil {
			return err
		}
		for k, i := range m {
			m[k] = order[i]
		}
		if slices.Sort(m); alwaysExists(s.Rule) || s.qualifies(m) {
			if s.candidates = append(s.candidates, m); enough(m) {
				break
			}
		}
	}
	return nil
}

func approximate(in *market.Instance, r market.Rule, stable bool) (market.Matching, error) {
	mk, err := fast.Prepare(in, r)
	switch {
	case err != nil:
		return nil, err
	case stable:
		return mk.ApproxStable()
	}
	return mk.Approx()
}
