package exhaust_test

import (
	"crypto/sha256"
	"fmt"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/popcheck/counterexamples"
	"example.com/popcheck/market"
	"example.com/popcheck/props/exhaust"
	"example.com/popcheck/props/gen"
)

func size(u, w int) exhaust.Family { return exhaust.Family{Shape: exhaust.Size, U: u, W: w} }

func count(t *testing.T, f exhaust.Family) int64 {
	n, exact, err := f.Count()
	require.NoError(t, err)
	require.True(t, exact)
	return n.Int64()
}

func list(t *testing.T, f exhaust.Family) (all []*market.Instance) {
	blocks, err := f.Blocks()
	require.NoError(t, err)
	for block := range blocks {
		all = slices.AppendSeq(all, block)
	}
	return all
}

func TestKnownCounts(t *testing.T) {
	for f, want := range map[exhaust.Family]int64{
		size(1, 2): 4, size(2, 2): 40, size(2, 3): 677, size(2, 4): 16_551, size(3, 3): 221_098,
		size(3, 4): 136_877_975, size(4, 3): 136_877_975, size(4, 4): 2_832_108_157_966,
	} {
		require.Equal(t, want, count(t, f), f)
		if want < 1e6 {
			require.Len(t, list(t, f), int(want), f)
		}
	}
	// With one valuation, instances are graphs: OEIS A028657, and A007716 for multigraphs.
	graphs := func(f exhaust.Family) int64 {
		f.Values, f.Thresholds = 1, 1
		return count(t, f)
	}
	require.Equal(t, []int64{7, 36, 87, 317}, []int64{graphs(size(2, 2)), graphs(size(3, 3)), graphs(size(3, 4)), graphs(size(4, 4))})
	for edges, want := range []int64{1, 1, 4, 10, 33, 91, 298} {
		require.Equal(t, want, graphs(exhaust.Family{Shape: exhaust.Edges, Edges: edges}))
	}
}

// The ids come from a canonical form that shares nothing with the enumeration.
func TestEachInstanceComesOnce(t *testing.T) {
	for _, f := range []exhaust.Family{
		size(2, 3), size(0, 3), {Shape: exhaust.Edges, Edges: 4}, {Shape: exhaust.Paths, Edges: 6}, {Shape: exhaust.Cycles, Edges: 6},
		{Shape: exhaust.Size, U: 1, W: 2, Values: 3, Thresholds: 2}, {Shape: exhaust.Cycles, Edges: 2, Values: 3, Thresholds: 2},
	} {
		for _, f.Class = range []gen.Class{{}, {Ties: gen.TiesNone}, {Ties: gen.TiesOne}, {Ties: gen.TiesW, MaxList: 2, Simple: true}} {
			ids, all := map[string]bool{}, list(t, f)
			for _, in := range all {
				require.True(t, f.Class.Contains(in), f)
				ids[counterexamples.ID("", market.Case{Instance: in})] = true
			}
			require.Len(t, ids, len(all), f)
			require.Len(t, all, int(count(t, f)), f)
		}
	}
}

// A checkpoint holds the number of a block, so this must never change.
func TestTheOrderOfBlocksIsFixed(t *testing.T) {
	digest := sha256.New()
	for _, f := range []exhaust.Family{
		size(2, 3), {Shape: exhaust.Edges, Edges: 4}, {Shape: exhaust.Paths, Edges: 5}, {Shape: exhaust.Cycles, Edges: 6},
		{Shape: exhaust.Size, U: 2, W: 1, Values: 2, Thresholds: 2},
	} {
		blocks, err := f.Blocks()
		require.NoError(t, err)
		for block := range blocks {
			for in := range block {
				_, _ = fmt.Fprint(digest, in.Edges)
			}
			_, _ = fmt.Fprintln(digest)
		}
	}
	require.Equal(t, "e332538841583cb4", fmt.Sprintf("%.8x", digest.Sum(nil)))
}

func TestOrdersAreTheDistinctTieBreaks(t *testing.T) {
	for want, lists := range map[int][2][]string{
		1:  {{"a: x > y", "b: x"}, {"x: a > b", "y: a"}},
		6:  {{"a: x = y = z"}, {"x: a", "y: a", "z: a"}},
		14: {{"a: x = y", "b: x = y"}, {"x: a = b", "y: a = b"}}, // the acyclic orientations of a 4-cycle
	} {
		in, err := market.FromLists(lists[0], lists[1])
		require.NoError(t, err)
		distinct, all := map[string]bool{}, slices.Collect(exhaust.Orders(in))
		for _, ordered := range all {
			distinct[ordered.String()] = true
		}
		require.Len(t, all, want)
		require.Len(t, distinct, want)
	}
}

func ExampleFamily_Count() {
	family := exhaust.Family{Shape: exhaust.Size, U: 3, W: 3}
	n, _, _ := family.Count()
	fmt.Println(family, "has", n)
	// Output: 3×3 with weak orders has 221098
}
