// Package conform checks an implementation against the specification of each
// task, in the manner of testing/fstest.
//
// Put the functions that you have in an [Implementation] and call [Test]. An
// answer is judged by the specification and never by equality with popcheck's
// own, so any way of breaking ties passes. [Claims] gives the same checks to the
// other engines, such as package fuzz.
//
// Your functions get one-to-one instances whose valuations and thresholds are
// whole numbers of at most 10⁹, with a threshold at both ends of every edge under
// the gamma rule and none otherwise. Each call has its own copy.
package conform

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"example.com/popcheck/counterexamples"
	"example.com/popcheck/market"
	"example.com/popcheck/props"
	"example.com/popcheck/props/engine"
	"example.com/popcheck/props/gen"
)

// A Finder returns a matching. It returns ErrNone if there is none to find: a nil
// matching is the empty one.
type Finder func(in *market.Instance, r market.Rule) (market.Matching, error)

// A Verifier reports whether a matching is popular.
type Verifier func(in *market.Instance, r market.Rule, m market.Matching) (bool, error)

var (
	// ErrNone is the answer that no matching of the kind exists.
	ErrNone = errors.New("no such matching exists")
	// ErrSkip declines a case, as does an error that wraps it. Skips are counted, and
	// a task on which all cases were skipped is undecided.
	ErrSkip = errors.New("skipped")
)

// A Fault is an error that names its kind, such as "crash". Any other error from
// an implementation is a violation of the kind "error".
type Fault struct{ Kind, Reason string }

// Error returns the reason.
func (f *Fault) Error() string { return f.Reason }

// An Implementation is a function for each [Task] that is to be checked. The
// others are left nil.
type Implementation struct {
	// Approx meets all four guarantees of Theorem 3.
	Approx Finder
	// ApproxStable is stable and at least 2/3 the size of any stable matching.
	ApproxStable Finder
	// Popular and Stable find any such matching.
	Popular, Stable Finder
	// MaxPopular, MaxStable and Maximum find a largest one.
	MaxPopular, MaxStable, Maximum Finder
	Verify                         Verifier

	// Rules are those that the functions support. The default is weak alone.
	Rules []market.Rule
	// Class is the instances that they support. The default is all, up to
	// thousands of agents: set MaxAgents for an exponential algorithm.
	Class gen.Class
}

// DefaultCases is the budget of [Test] for each task and rule; see engine.Options.
const DefaultCases = 10_000

// Test checks every function of an implementation under each of its rules. It
// returns nil if each passed, and otherwise an error that explains the smallest
// failing case of each. A task that could not be decided is an error too.
func Test(impl Implementation) error {
	claims := Claims(impl)
	if len(claims) == 0 {
		return errors.New("the implementation has no function that its rules apply to")
	}
	var failures []error
	options := engine.Options{Seed: 1, Cases: DefaultCases, Saved: counterexamples.Embedded()}
	for _, claim := range claims {
		report := engine.Run(context.Background(), claim, options)
		if report.Verdict != engine.Holds {
			failures = append(failures, fmt.Errorf("%s, %v rule: %v", claim.ID, claim.Rules[0], report))
		}
	}
	return errors.Join(failures...)
}

// Claims returns, for each function and each rule that its task is defined
// under, the claim that the function answers correctly. Its id is "conform/" and
// the task.
func Claims(impl Implementation) (claims []props.Claim) {
	impl.Class.Capacities, impl.Class.Thresholds = false, false
	for _, task := range Tasks() {
		if task == Verify && impl.Verify == nil || task != Verify && *impl.Finder(task) == nil {
			continue
		}
		for _, rule := range (props.Claim{Rules: impl.Rules}).RuleList() {
			if slices.Contains(task.Rules(), rule) {
				claims = append(claims, props.Claim{
					ID: "conform/" + string(task), Statement: task.Specification(), Rules: []market.Rule{rule}, Class: impl.Class,
					Matching: task == Verify, BreaksTies: task != Verify, Large: true,
					Check: func(c market.Case) props.Outcome { return impl.check(task, c) },
				})
			}
		}
	}
	return claims
}

// Finder returns the field for a task, to read or to set. For Verify, whose
// function has another type, and for an unknown task it returns nil.
func (impl *Implementation) Finder(t Task) *Finder {
	return map[Task]*Finder{
		Approx: &impl.Approx, ApproxStable: &impl.ApproxStable, Popular: &impl.Popular, Stable: &impl.Stable,
		MaxPopular: &impl.MaxPopular, MaxStable: &impl.MaxStable, Maximum: &impl.Maximum,
	}[t]
}
