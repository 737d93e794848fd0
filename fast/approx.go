package fast

import (
	"fmt"

	"example.com/popcheck/market"
)

// Approx runs the six-copy algorithm of Theorem 3. The result is popular, and
// its size is at least 2/3 of any matching's, 3/4 of any popular matching's and
// 4/5 of any stable matching's. With strict lists under the weak rule it is a
// largest popular matching.
//
// It takes O(m) under the weak rule; thresholds add a sort of each list, and
// capacities a logarithmic factor. Under the super and classic rules, where no
// popular matching need exist, it returns an error.
func (mk *Market) Approx() (market.Matching, error) {
	if mk.rule != market.Weak && mk.rule != market.Gamma {
		return nil, fmt.Errorf("the six-copy algorithm is for the weak and gamma rules, not %v", mk.rule)
	}
	return mk.propose(passAB, passZ), nil
}

// ApproxStable runs the same construction with the copies a, b and c alone. The
// result is stable, and at least 2/3 the size of any stable matching. It takes
// the time of [Market.Approx], and returns an error under the super rule.
func (mk *Market) ApproxStable() (market.Matching, error) {
	return mk.stableBy(passAB, passC)
}

// GaleShapley breaks ties by edge order and returns the stable matching that is
// then best for side U. It takes O(m), and returns an error under the super
// rule.
func (mk *Market) GaleShapley() (market.Matching, error) {
	return mk.stableBy(passC, passC)
}

func (mk *Market) stableBy(first, last pass) (market.Matching, error) {
	if mk.rule == market.Super {
		return nil, fmt.Errorf("breaking ties does not give a stable matching under the %v rule", mk.rule)
	}
	return mk.propose(first, last), nil
}
