package exact

import (
	"context"
	"testing"
	"time"

	gophersat "github.com/crillab/gophersat/solver"
	"github.com/stretchr/testify/require"
)

// pigeonhole puts n+1 pigeons into n holes, which no solver of this kind refutes in time.
func pigeonhole(n int) *cnf {
	c := &cnf{vars: (n + 1) * n}
	for pigeon := range n + 1 {
		var somewhere []int
		for hole := range n {
			somewhere = append(somewhere, 1+pigeon*n+hole)
			for other := range pigeon {
				c.add(-(1 + pigeon*n + hole), -(1 + other*n + hole))
			}
		}
		c.add(somewhere...)
	}
	return c
}

// A race in stopping shows only now and then, so this stops many times.
func TestStoppingInTheMiddleOfASearch(t *testing.T) {
	for range 100 {
		ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
		_, status, err := satisfy(ctx, pigeonhole(15))
		cancel()
		require.NoError(t, err)
		require.Equal(t, gophersat.Indet, status)
	}
}
