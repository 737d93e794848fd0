package conform

import (
	"context"
	"fmt"
	"time"

	"example.com/popcheck/exact"
	"example.com/popcheck/fast"
	"example.com/popcheck/market"
)

// patience is how long the reference gives the exact solver for one instance.
const patience = time.Second

// Reference returns popcheck's own answers to all tasks under all rules. It skips
// an instance that the exact solver does not settle within a second.
func Reference() Implementation {
	quick := func(find func(*fast.Market) (market.Matching, error)) Finder {
		return func(in *market.Instance, r market.Rule) (market.Matching, error) {
			mk, err := fast.Prepare(in, r)
			if err != nil {
				return nil, err
			}
			return find(mk)
		}
	}
	return Implementation{
		Approx: quick((*fast.Market).Approx), ApproxStable: quick((*fast.Market).ApproxStable),
		Popular: solve(exact.Problem{AnySize: true}), Stable: solve(exact.Problem{AnySize: true, Stable: true}),
		MaxPopular: solve(exact.Problem{}), MaxStable: solve(exact.Problem{Stable: true}),
		Maximum: quick(func(mk *fast.Market) (market.Matching, error) {
			m, _ := mk.Maximum()
			return m, nil
		}),
		Verify: func(in *market.Instance, r market.Rule, m market.Matching) (bool, error) {
			mk, err := fast.Prepare(in, r)
			if err != nil {
				return false, err
			}
			v, err := mk.Verify(m)
			return v.Popular, err
		},
		Rules: market.Rules(),
	}
}

func solve(p exact.Problem) Finder {
	return func(in *market.Instance, r market.Rule) (market.Matching, error) {
		ctx, cancel := context.WithTimeout(context.Background(), patience)
		defer cancel()
		p := p
		p.Rule = r
		switch result, err := exact.Solve(ctx, in, p, exact.Options{}); {
		case err != nil:
			return nil, err
		case result.Status == exact.None:
			return nil, ErrNone
		case result.Status == exact.Undecided:
			return nil, fmt.Errorf("%w: not solved in %v", ErrSkip, patience)
		default:
			return result.Matching, nil
		}
	}
}
