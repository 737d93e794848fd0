package market_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/popcheck/market"
)

func clinic(t *testing.T) *market.Instance {
	in, err := market.FromLists([]string{"ann: lab > ward", "bo: ward", "cy: lab = ward"}, []string{"lab: ann = cy", "ward: bo > cy > ann"})
	require.NoError(t, err)
	return in
}

func TestFromListsRefuses(t *testing.T) {
	for want, lists := range map[string][2][]string{
		"no colon":      {{"ann lab"}, nil},
		"lists it back": {{"ann: lab"}, {"lab:"}},
		"twice":         {{"ann: lab > lab"}, {"lab: ann"}},
		"two agents":    {{"ann:", "ann:"}, nil},
		"unusable name": {{": lab"}, nil},
	} {
		_, err := market.FromLists(lists[0], lists[1])
		require.ErrorContains(t, err, want)
	}
}

func TestValidate(t *testing.T) {
	for want, spoil := range map[string]func(*market.Instance){
		"edge 1 joins":       func(in *market.Instance) { in.Edges[1].W = 2 },
		"edge 0 joins":       func(in *market.Instance) { in.Edges[0].U = -1 },
		"negative valuation": func(in *market.Instance) { in.Edges[0].GW = market.Int(-3) },
		"1 capacities":       func(in *market.Instance) { in.CapW = []int{2} },
		"negative capacity":  func(in *market.Instance) { in.CapW = []int{1, -1} },
		"on both sides":      func(in *market.Instance) { in.CapU, in.CapW = []int{2, 1, 1}, []int{1, 2} },
	} {
		in := clinic(t)
		require.NoError(t, in.Validate())
		spoil(in)
		require.ErrorContains(t, in.Validate(), want)
	}
}

func TestValidateMatching(t *testing.T) {
	in := clinic(t)
	require.NoError(t, in.ValidateMatching(market.Matching{2, 0}))
	require.ErrorContains(t, in.ValidateMatching(market.Matching{5}), "no edge 5")
	require.ErrorContains(t, in.ValidateMatching(market.Matching{0, 0}), "twice")
	require.ErrorContains(t, in.ValidateMatching(market.Matching{1, 2}), `"ward" more edges than its capacity of 1`)
	in.CapW = []int{0, 2}
	require.NoError(t, in.ValidateMatching(market.Matching{1, 2}))
	require.ErrorContains(t, in.ValidateMatching(market.Matching{0}), "capacity of 0")
}

func TestHasTiesWithSmallAndLargeValuations(t *testing.T) {
	for _, scale := range []int{1, 1000} {
		in := clinic(t)
		for i := range in.Edges {
			in.Edges[i].PW = in.Edges[i].PW.Mul(market.Int(scale))
		}
		require.True(t, in.HasTies(market.W))
		in.Edges[0].PW = market.Int(9 * scale)
		require.False(t, in.HasTies(market.W))
	}
}

func TestSeatsNeverExceedEdges(t *testing.T) {
	in := clinic(t)
	in.CapW = []int{0, 1_000_000_000}
	seats, err := in.Seats()
	require.NoError(t, err)
	require.Equal(t, []string{"ward/1", "ward/2", "ward/3"}, seats.Instance.W)
	require.Equal(t, []int{1, 1, 1, 2, 2, 2, 4, 4, 4}, seats.Origin)
	require.NoError(t, in.ValidateSeats(market.Gamma))
	require.ErrorContains(t, in.ValidateSeats(market.Super), "swap seats")
	require.ErrorContains(t, in.ValidateSeats(market.Classic), "rotate")
}

func TestNamesCannotDisturbOutput(t *testing.T) {
	in := &market.Instance{U: []string{"a\x1b[2J"}, W: []string{"x > y"}, Edges: []market.Edge{{}, {}}}
	require.Equal(t, `{"a\x1b[2J"–"x > y"#1}`, in.Describe(market.Matching{1}))
}
