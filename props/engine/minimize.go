package engine

import (
	"context"
	"math/big"

	"example.com/popcheck/market"
	"example.com/popcheck/props"
)

// An Extreme is the least value that [Minimize] found.
type Extreme struct {
	// Value is nil if the quantity was never defined.
	Value *big.Rat
	// Case has that value, and is shrunk.
	Case market.Case
	// Report counts the cases. Its verdict is Holds if the whole budget was spent,
	// which says only that no case of the run had a lower value.
	Report Report
}

// Minimize searches the rules and class of a claim, whose Check it does not use,
// for the least value of a quantity. The quantity returns nil where it is not
// defined, and an error where it cannot be computed.
func Minimize(ctx context.Context, over props.Claim, quantity func(market.Case) (*big.Rat, error), o Options) Extreme {
	var best Extreme
	over.False, o.Known = false, nil
	over.Check = func(c market.Case) props.Outcome {
		value, err := quantity(c)
		if err != nil {
			return props.Outcome{Status: props.Undecided, Reason: err.Error()}
		} else if value == nil {
			return props.Outcome{Status: props.NotApplicable}
		}
		if best.Value == nil || value.Cmp(best.Value) < 0 || value.Cmp(best.Value) == 0 && measureOf(c).less(measureOf(best.Case)) {
			best.Value, best.Case = value, c
		}
		slack, _ := value.Float64()
		return props.Outcome{Status: props.Holds, Slack: slack}
	}
	report := Run(ctx, over, o)
	if best.Value != nil {
		record := over.Check // the shrinker may take a step whenever that makes a new best
		over.Check = func(c market.Case) props.Outcome {
			if record(c); best.Case.Instance == c.Instance {
				return props.Outcome{Status: props.Violated}
			}
			return props.Outcome{Status: props.Holds}
		}
		shrink(context.WithoutCancel(ctx), over, best.Case, props.Outcome{})
	}
	best.Report = report
	return best
}
