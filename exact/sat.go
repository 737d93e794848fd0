package exact

import (
	"context"
	"errors"
	"fmt"

	gophersat "github.com/crillab/gophersat/solver"
)

func embedded() solver { return solver{minimise: minimiseBySAT} }

// maxCounter bounds the clauses of a totalizer, which grow as its inputs times its limit.
const maxCounter = 20_000_000

// minimiseBySAT closes in on the optimum with one satisfiability question after
// another, leaning towards low ceilings, under which most follows by propagation.
func minimiseBySAT(ctx context.Context, m model, ceiling int) (answer, error) {
	var a answer
	for a.lower <= ceiling {
		try := a.lower + min(a.lower, (ceiling-a.lower)/2)
		if ceiling >= len(m.objective) {
			try = ceiling // nothing is known yet, so first see whether there is any solution
		} else if try*len(m.objective) > maxCounter {
			return a, nil
		}
		limited := m.withCeiling(try)
		values, status, err := satisfy(ctx, limited.cnf())
		switch {
		case err != nil || status == gophersat.Indet:
			return a, err
		case status == gophersat.Unsat:
			a.lower = try + 1
		case !limited.satisfiedBy(values):
			return a, errors.New("the embedded solver returned values that break the model")
		default:
			a.values, ceiling = values[:m.vars], countTrue(values, m.objective)-1
		}
	}
	a.proved, a.infeasible = a.values != nil, a.values == nil
	return a, nil
}

// satTurn lets one gophersat run at a time: it learns clauses in a buffer that
// all its solvers share.
var satTurn = make(chan struct{}, 1)

// satisfy runs gophersat until it is done or ctx ends.
//
// gophersat has no way to be cancelled, but it can be told to send each clause
// that it learns to a channel. To stop it, that channel is swapped for a closed
// one, and the panic of its next send is recovered.
func satisfy(ctx context.Context, c *cnf) (values []bool, status gophersat.Status, err error) {
	select {
	case satTurn <- struct{}{}:
		defer func() { <-satTurn }()
	case <-ctx.Done():
		return nil, gophersat.Indet, nil
	}
	s := gophersat.New(gophersat.ParseSliceNb(c.clauses, c.vars))
	learnt, done := make(chan string, 256), make(chan struct{})
	s.Certified, s.CertChan = true, learnt
	closed := make(chan string)
	close(closed) // before the solver starts, since redirect orders nothing
	go func() {
		defer close(done)
		defer func() {
			if cause := recover(); cause != nil && ctx.Err() == nil {
				err = fmt.Errorf("the embedded solver failed: %v", cause)
			}
		}()
		if status = s.Solve(); status == gophersat.Sat {
			values = s.Model()
		}
	}()
	for stop := ctx.Done(); ; {
		select {
		case <-learnt:
		case <-stop:
			redirect(s, closed)
			stop = nil
		case <-done:
			return values, status, err
		}
	}
}

// redirect writes one word that the solver's goroutine only reads. Go's memory
// model lets such a read see the old channel or the new, and either is fine, so
// the race detector is told to look away.
//
//go:norace
//go:noinline
func redirect(s *gophersat.Solver, to chan string) { s.CertChan = to }
