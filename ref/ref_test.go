package ref_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/popcheck/market"
	"example.com/popcheck/ref"
)

// star is one agent whose edges have the valuations 0.1, 0.1, 0.2, 0.3 and 0, all
// with the threshold 0.2 but the first, whose own threshold must not matter.
func star(t *testing.T) *market.Instance {
	in := &market.Instance{U: []string{"u"}, W: []string{"a", "b", "c", "d", "e"}}
	for w, text := range []string{"0.1", "0.1", "0.2", "0.3", "0"} {
		p, err := market.ParseNumber(text)
		require.NoError(t, err)
		g, err := market.ParseNumber("0.2")
		require.NoError(t, err)
		in.Edges = append(in.Edges, market.Edge{W: w, PU: p, GU: g})
	}
	in.Edges[0].GU = market.Int(9)
	return in
}

func TestVotesAndBlockingFollowSection2(t *testing.T) {
	for _, c := range []struct {
		from, to market.Matching
		votes    [4]int // weak, gamma, super, classic
	}{
		{market.Matching{0}, market.Matching{0}, [4]int{0, 0, 0, 0}},
		{nil, nil, [4]int{0, 0, 0, 0}},
		{market.Matching{0}, market.Matching{1}, [4]int{+1, +1, -1, 0}},
		{market.Matching{0}, market.Matching{2}, [4]int{-1, +1, -1, -1}},
		{market.Matching{0}, market.Matching{3}, [4]int{-1, -1, -1, -1}},
		{market.Matching{0}, market.Matching{4}, [4]int{+1, +1, +1, +1}},
		{market.Matching{4}, nil, [4]int{+1, +1, +1, +1}},
		{nil, market.Matching{4}, [4]int{-1, -1, -1, -1}},
	} {
		for _, r := range market.Rules() {
			vote, err := ref.Vote(star(t), r, market.Agent{}, c.from, c.to)
			require.NoError(t, err)
			require.Equal(t, c.votes[r], vote, "%v to %v, %v", c.from, c.to, r)
		}
	}
	for r, want := range [][]int{{2, 3}, {3}, {1, 2, 3}, {2, 3}} {
		edges, err := ref.BlockingEdges(star(t), market.Rule(r), market.Matching{0})
		require.NoError(t, err)
		require.Equal(t, want, edges)
	}
}

func complete(n int) *market.Instance {
	in := &market.Instance{U: make([]string, n), W: make([]string, n)}
	for cell := range n * n {
		in.Edges = append(in.Edges, market.Edge{U: cell / n, W: cell % n})
	}
	return in
}

func TestEnumerationCounts(t *testing.T) {
	for n, want := range []int{1, 2, 7, 34, 209, 1546, 13327} { // Σ C(n,k)² k!
		space, err := ref.Enumerate(complete(n), market.Weak)
		require.NoError(t, err)
		require.Len(t, slices.Collect(space.All()), want)
	}
	all, err := ref.TieBreakings(complete(3))
	require.NoError(t, err)
	distinct := map[string]bool{}
	for strict := range all {
		require.False(t, strict.HasTies(market.U) || strict.HasTies(market.W))
		distinct[fmt.Sprint(strict.Edges)] = true
	}
	require.Len(t, distinct, 6*6*6*6*6*6)
}

func TestLargeWorkIsRefused(t *testing.T) {
	for _, n := range []int{7, 300} {
		_, err := ref.Enumerate(complete(n), market.Weak)
		require.ErrorIs(t, err, ref.ErrTooLarge)
		_, err = ref.TieBreakings(complete(n))
		require.ErrorIs(t, err, ref.ErrTooLarge)
	}
}

func TestBadInputIsAnError(t *testing.T) {
	in := complete(2)
	_, err := ref.Margin(in, market.Weak, market.Matching{0, 1}, nil)
	require.Error(t, err)
	_, err = ref.Vote(in, market.Weak, market.Agent{Index: 2}, nil, nil)
	require.Error(t, err)
	in.CapW = []int{2, 1}
	_, err = ref.Enumerate(in, market.Weak)
	require.ErrorContains(t, err, "Seats")
}

// Tied seats are refused under these rules because no matching survives them.
func TestTiedSeatsLeaveNothingPopular(t *testing.T) {
	in, err := market.FromLists([]string{"a: w", "b: w", "c: w"}, []string{"w: a > b > c"})
	require.NoError(t, err)
	in.CapW = []int{3}
	seats, err := in.Seats()
	require.NoError(t, err)
	for _, r := range market.Rules() {
		space, err := ref.Enumerate(seats.Instance, r)
		require.NoError(t, err)
		_, exists := space.MaxPopular()
		require.Equal(t, in.ValidateSeats(r) == nil, exists, r)
	}
}
