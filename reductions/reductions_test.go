package reductions_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/popcheck/market"
	"example.com/popcheck/props/gen"
	"example.com/popcheck/reductions"
	"example.com/popcheck/ref"
)

// That the reductions preserve what they should is checked in package props.

func lists(t *testing.T, u, w []string) *market.Instance {
	in, err := market.FromLists(u, w)
	require.NoError(t, err)
	return in
}

func errorOf[T any](_ T, err error) error { return err }

func TestPreconditions(t *testing.T) {
	tied := lists(t, []string{"a: x = y"}, []string{"x: a", "y: a"})
	path := lists(t, []string{"x: y", "z: y > t"}, []string{"y: z > x", "t: z"})
	parallel, seated := path.Clone(), path.Clone()
	parallel.Edges, seated.CapW = append(parallel.Edges, parallel.Edges[0]), []int{2, 1}
	x, z, y, forced := market.Agent{}, market.Agent{Index: 1}, market.Agent{Side: market.W}, market.Agent{Side: market.W, Index: 1}
	stable, err := reductions.NewStableToPopular(path)
	require.NoError(t, err)
	gap, err := reductions.NewGap(path)
	require.NoError(t, err)
	super, err := reductions.NewForcedToSuper(path, x, forced)
	require.NoError(t, err)
	for want, err := range map[string]error{
		"strict lists on side U":  errorOf(reductions.NewStableToPopular(tied)),
		"not stable":              errorOf(stable.Forward(nil)),
		"one even size":           errorOf(reductions.NewGap(tied)),
		"without parallel":        errorOf(reductions.NewGap(parallel)),
		"not maximal":             errorOf(gap.Forward(market.Matching{0})),
		"fewer than n/2":          errorOf(gap.Forward(nil)),
		"one-to-one":              errorOf(reductions.NewDoubled(seated, market.Int(9))),
		"weak and gamma":          errorOf(reductions.NewCopies(path, market.Super, reductions.SixCopies)),
		"distinct letters":        errorOf(reductions.NewCopies(path, market.Weak, "aab")),
		"some of":                 errorOf(reductions.NewCopies(path, market.Weak, "")),
		"there is no edge 7":      errorOf(reductions.NewAssignment(path, market.Weak, market.Matching{7})),
		"needs strict lists":      errorOf(reductions.NewForcedToSuper(tied, x, y)),
		"exactly one edge":        errorOf(reductions.NewForcedToSuper(path, z, forced)),
		"each other's first":      errorOf(reductions.NewForcedToSuper(lists(t, []string{"x: y", "z: t > y"}, []string{"y: z > x", "t: z"}), x, forced)),
		"an end of the forbidden": errorOf(reductions.NewForcedToSuper(path, x, y)),
		"avoid the forbidden":     errorOf(super.Forward(market.Matching{0, 2})),
	} {
		require.ErrorContains(t, err, want)
	}
}

func TestStableOverFindsWhatRefFinds(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for k := range 200 {
		c, build := gen.Small(rng, gen.Class{MaxEdges: 5}, market.Rule(k%2)), reductions.NewCopies
		if k%4 < 2 {
			build = reductions.NewTiedCopies
		}
		copies, err := build(c.Instance, c.Rule, reductions.SixCopies)
		require.NoError(t, err)
		original, err := ref.Enumerate(c.Instance, c.Rule)
		require.NoError(t, err)
		var got []market.Matching
		for m := range original.All() {
			got = slices.AppendSeq(got, copies.StableOver(m))
		}
		literal, err := ref.Enumerate(copies.Instance, market.Weak)
		require.NoError(t, err)
		want := slices.Collect(literal.Stable())
		slices.SortFunc(got, slices.Compare)
		slices.SortFunc(want, slices.Compare)
		require.Equal(t, want, got)
	}
}

func ExampleNewStableToPopular() {
	in, _ := market.FromLists([]string{"u: w"}, []string{"w: u"})
	r, err := reductions.NewStableToPopular(in)
	if err != nil {
		panic(err)
	}
	image, _ := r.Forward(market.Matching{0})
	fmt.Print(r.Instance)
	fmt.Println(r.Instance.Describe(image))
	// Output:
	// u: z_u > w
	// z'_u: z_u
	// w: u
	// z_u: u > z'_u
	// {u–w, z'_u–z_u}
}
