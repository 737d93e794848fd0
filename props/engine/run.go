package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math/rand/v2"

	"example.com/popcheck/counterexamples"
	"example.com/popcheck/market"
	"example.com/popcheck/props"
)

// DefaultCases is the budget of a run that names none.
const DefaultCases = 2000

// Options steer [Run].
type Options struct {
	// Seed decides all random choices.
	Seed uint64
	// Cases is the number of random cases, before the claim's Cost divides it. The
	// exhaustive stage gets as many, climbing half, and large instances a tenth.
	// A claim that should fall and has not gets 25 times as many again.
	Cases int
	// Saved are tried first, such as counterexamples.Embedded(). Those of other
	// claims lend their instances.
	Saved []counterexamples.Record
	// Smallest spends up to thirty times the budget, after a violation, on finding
	// a smaller one or showing that there is none.
	Smallest bool
	// Known, if set, says which violations to pass over. It is asked before
	// shrinking and again after.
	Known func(counterexamples.Record) bool
	// Progress, if set, is called after each case with the share of the run that
	// is done.
	Progress func(stage string, done float64)
}

// Run looks for a counterexample to a claim. With the same options it tries the
// same cases. If ctx ends first, the verdict is undecided.
func Run(ctx context.Context, claim props.Claim, o Options) Report {
	if err := claim.Validate(); err != nil {
		return Report{Verdict: Undecided, Covered: -1, Why: err.Error()}
	}
	id := fnv.New64a()
	_, _ = id.Write([]byte(claim.ID)) // a hash takes all that it is given
	ctx, abort := context.WithCancelCause(ctx)
	defer abort(nil)
	r := &runner{ctx: ctx, abort: abort, claim: claim, Options: o, rng: rand.New(rand.NewPCG(o.Seed, id.Sum64()))}
	r.budget, r.report.Covered = max(1, cmp.Or(o.Cases, DefaultCases)/max(claim.Cost, 1)), -1
	r.runStages()
	if r.report.Finding != nil && claim.Examples == nil {
		r.lookForSmaller()
	}
	for _, s := range r.report.Stages {
		r.report.add(s.Tally)
	}
	r.conclude()
	return r.report
}

type runner struct {
	Options
	ctx    context.Context
	abort  context.CancelCauseFunc
	claim  props.Claim
	rng    *rand.Rand
	budget int
	report Report
	tried  int
	pool   pool
	// passedOver says that some violation was a known one.
	passedOver bool
}

// A source feeds cases to try until that returns false.
type source func(try trial)

func (r *runner) runStages() {
	if r.claim.Examples != nil {
		r.stage("examples", r.examples)
		return
	}
	r.stage("saved", r.saved)
	r.stage("exhaustive", r.exhaustive)
	r.stage("random", r.random)
	r.stage("climb", r.climb)
	if r.claim.Large {
		r.stage("large", r.large)
	}
	if r.claim.False { // there should be a counterexample, so look much harder
		r.budget *= 25
		r.stage("exhaustive", r.exhaustive)
		r.stage("random", r.random)
		r.budget /= 25
	}
}

func (r *runner) stage(name string, cases source) {
	if r.report.Finding != nil || r.ctx.Err() != nil {
		return
	}
	s := Stage{Name: name}
	cases(func(c market.Case) (props.Outcome, bool) {
		out := r.claim.Run(c)
		if r.ctx.Err() != nil { // whatever cut the run short may have caused this outcome
			return props.Outcome{}, false
		}
		if out.Status == props.Violated && !r.accuse(c, out, name) {
			r.report.Known++
			out = props.Outcome{Status: props.NotApplicable}
		}
		if s.Count(out); out.Status == props.Undecided && out.Kind != "" {
			r.abort(errors.New(out.Reason))
			return out, false
		}
		r.advance(name)
		return out, r.report.Finding == nil
	})
	if s.Cases+s.Skipped+s.Undecided > 0 {
		r.report.Stages = append(r.report.Stages, s)
	}
}

// advance reports progress. A large case counts as ten small ones.
func (r *runner) advance(stage string) {
	total := 5 * r.budget / 2
	if r.tried++; r.claim.Large {
		total += r.budget
	}
	if stage == "large" {
		r.tried += largeShare - 1
	}
	if r.Progress != nil {
		r.Progress(stage, min(1, float64(r.tried)/float64(total)))
	}
}

// accuse makes a violation the run's finding, unless it is a known one.
func (r *runner) accuse(c market.Case, out props.Outcome, stage string) bool {
	found := stage + " stage"
	if stage != "examples" && stage != "saved" && stage != "exhaustive" {
		found += fmt.Sprintf(", seed %d", r.Seed)
	}
	if r.Known == nil || !r.Known(newFinding(r.claim, c, out, found).Record) {
		if f := Investigate(r.ctx, r.claim, c, out, found); r.Known == nil || !r.Known(f.Record) {
			r.report.Finding = f
			return true
		}
	}
	r.passedOver = true
	return false
}

func (r *runner) conclude() {
	switch rep := &r.report; {
	case rep.Finding != nil && r.claim.False && rep.Finding.Record.Kind != "panic" && rep.Finding.Record.Kind != "error":
		rep.Verdict = Refuted
	case rep.Finding != nil:
		rep.Verdict = Violated
	case r.ctx.Err() != nil:
		rep.Verdict, rep.Why = Undecided, context.Cause(r.ctx).Error()
	case r.claim.False:
		rep.Verdict = Unrefuted
	case rep.Lacks(r.claim) != "":
		rep.Verdict, rep.Why = Undecided, rep.Lacks(r.claim)
	default:
		rep.Verdict = Holds
	}
}
