package format_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"example.com/popcheck/market"
	"example.com/popcheck/market/format"
	"example.com/popcheck/props/gen"
)

// drawCase gives generated cases, often with awkward names.
func drawCase(t *rapid.T, class gen.Class) market.Case {
	rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
	c := gen.Small(rng, class, market.Rule(rng.IntN(2)))
	c.Matching = gen.Matching(rng, c)
	name := rapid.OneOf(rapid.StringMatching(`[-a-c01.,;'"=@#( é\t\n\\]{1,4}`), rapid.SampledFrom([]string{"u", "w", "edge", "NA", "null", "1.0", "a long name"}), rapid.StringMatching(`[^\x00]{1,3}`))
	for _, s := range market.Sides() {
		if n := len(c.Instance.Names(s)); rng.IntN(2) == 0 {
			copy(c.Instance.Names(s), rapid.SliceOfNDistinct(name, n, n, rapid.ID).Draw(t, "names"))
		}
	}
	return c
}

func write(t require.TestingT, in *market.Instance, f format.Format) string {
	var text bytes.Buffer
	require.NoError(t, format.Write(&text, in, f))
	return text.String()
}

// preferences describes each agent's tiers by the names that a format gives.
func preferences(in *market.Instance, names [2][]string) (lines []string) {
	for _, s := range market.Sides() {
		for v, tiers := range in.Tiers(s) {
			for t, tier := range tiers {
				for _, i := range tier {
					lines = append(lines, fmt.Sprintf("%v %q %d %q", s, names[s][v], t, names[s.Other()][in.Edges[i].End(s.Other()).Index]))
				}
			}
		}
	}
	slices.Sort(lines)
	return lines
}

func TestRoundTrips(t *testing.T) {
	for _, f := range format.Formats() {
		t.Run(string(f), rapid.MakeCheck(func(t *rapid.T) {
			in := drawCase(t, gen.Class{Capacities: rapid.Bool().Draw(t, "capacities"), Simple: f != format.JSON && f != format.EdgeList}).Instance
			back, err := format.Read(file(write(t, in, f)), format.Options{})
			require.NoError(t, err)
			require.Equal(t, preferences(in, [2][]string{format.Names(in, market.U, f), format.Names(in, market.W, f)}), preferences(back, [2][]string{back.U, back.W}))

			losses, err := format.Losses(in, f)
			require.NoError(t, err)
			require.Equal(t, len(losses) == 0, write(t, in, format.JSON) == write(t, back, format.JSON), "losses: %v", losses)

			again, err := format.Read(file(write(t, back, f)), format.Options{})
			require.NoError(t, err)
			require.Equal(t, write(t, back, format.JSON), write(t, again, format.JSON), "what was read from a format survives it")
		}))
	}
}

func TestScoresRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		in := drawCase(t, gen.Class{Simple: true, Capacities: true}).Instance
		var u, w, capacities bytes.Buffer
		losses, err := format.WriteScores(&u, &w, &capacities, in)
		require.NoError(t, err)
		back, err := format.ReadScores(file(u.String()), file(w.String()), format.Options{ZeroIsEdgeU: format.Yes})
		require.NoError(t, err)
		back, err = format.ReadCapacities(file(capacities.String()), back, format.Options{})
		require.NoError(t, err)
		names := [2][]string{format.Names(in, market.U, format.EdgeList), format.Names(in, market.W, format.EdgeList)}
		require.Equal(t, preferences(in, names), preferences(back, [2][]string{back.U, back.W}))
		if len(losses) == 0 {
			require.Equal(t, write(t, in, format.JSON), write(t, back, format.JSON))
		}
	})
}

func TestMatchingsRoundTrip(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		c := drawCase(t, gen.Class{Capacities: true})
		var text bytes.Buffer
		require.NoError(t, format.WriteMatching(&text, c.Instance, c.Matching))
		back, err := format.ReadMatching(file(text.String()), c.Instance, format.Options{})
		require.NoError(t, err, text.String())
		require.True(t, back.Equal(c.Matching), text.String())
	})
}

func TestWritersRefuseParallelEdgesTheyCannotHold(t *testing.T) {
	in := &market.Instance{U: []string{"a"}, W: []string{"x"}, Edges: []market.Edge{{}, {}}}
	require.ErrorContains(t, format.Write(new(bytes.Buffer), in, format.Glasgow), "parallel edges")
}

func TestSpreadsheetsSeeNamesAsText(t *testing.T) {
	in := &market.Instance{U: []string{"=cmd()"}, W: []string{"-2+3"}, Edges: []market.Edge{{}}}
	require.Equal(t, "u,w,pu,pw\n'=cmd(),'-2+3,0,0\n", write(t, in, format.EdgeList))
}
