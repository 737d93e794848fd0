package counterexamples_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
	"golang.org/x/sync/errgroup"

	"example.com/popcheck/counterexamples"
	"example.com/popcheck/market"
	"example.com/popcheck/props/gen"
)

// The embedded files are as version 1 wrote them, so this also holds the format
// and the ids still.
func TestEmbeddedFilesAreWhatSaveWrites(t *testing.T) {
	dir := t.TempDir()
	for _, rec := range counterexamples.Embedded() {
		path, err := counterexamples.Save(dir, rec)
		require.NoError(t, err)
		got, err := os.ReadFile(path)
		require.NoError(t, err)
		want, err := os.ReadFile(filepath.Join("cases", filepath.Base(path)))
		require.NoError(t, err)
		require.Equal(t, string(want), string(got))
	}
}

func scrambled(rng *rand.Rand, c market.Case) market.Case {
	in := &market.Instance{Edges: make([]market.Edge, len(c.Instance.Edges))}
	toU, toW, toEdge := rng.Perm(len(c.Instance.U)), rng.Perm(len(c.Instance.W)), rng.Perm(len(in.Edges))
	for v := range toU {
		in.U = append(in.U, fmt.Sprint("left", v))
	}
	for v := range toW {
		in.W = append(in.W, fmt.Sprint("right", v))
	}
	out := market.Case{Instance: in, Rule: c.Rule}
	for i, e := range c.Instance.Edges {
		e.U, e.W = toU[e.U], toW[e.W]
		in.Edges[toEdge[i]] = e
	}
	for _, i := range c.Matching {
		out.Matching = append(out.Matching, toEdge[i])
	}
	return out
}

func TestIDsIgnoreNamesAndOrderOnly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 1500 {
		c := gen.Small(rng, gen.Class{}, market.Gamma)
		c.Matching = gen.Matching(rng, c)
		id := counterexamples.ID("a/b", c)
		require.Equal(t, id, counterexamples.ID("a/b", scrambled(rng, c)), c.Instance)
		if len(c.Instance.Edges) > 0 {
			c.Instance.Edges[0].GW = c.Instance.Edges[0].GW.Add(market.Int(1))
			require.NotEqual(t, id, counterexamples.ID("a/b", c))
		}
	}
}

// Colour refinement alone cannot tell one 8-cycle from two 4-cycles.
func TestIDsTellRegularGraphsApart(t *testing.T) {
	cycles := func(next ...int) string {
		in := &market.Instance{U: make([]string, 4), W: make([]string, 4)}
		for u, w := range next {
			in.Edges = append(in.Edges, market.Edge{U: u, W: u}, market.Edge{U: u, W: w})
		}
		return counterexamples.ID("", market.Case{Instance: in})
	}
	require.NotEqual(t, cycles(1, 2, 3, 0), cycles(1, 0, 3, 2))
	require.Equal(t, cycles(1, 2, 3, 0), cycles(2, 3, 1, 0))
}

func TestParallelSaversLeaveOneWholeFile(t *testing.T) {
	dir := t.TempDir()
	var savers errgroup.Group
	for k := range uint64(16) {
		c := scrambled(rand.New(rand.NewPCG(k, k)), gen.TightExamples()[2])
		savers.Go(func() error {
			_, err := counterexamples.Save(dir, counterexamples.Record{Claim: "../up/and <out>", Case: c, Expect: counterexamples.Holds})
			return err
		})
	}
	require.NoError(t, savers.Wait())
	files, err := os.ReadDir(dir)
	require.NoError(t, err)
	require.Len(t, files, 1)
	require.True(t, strings.HasPrefix(files[0].Name(), "up-and-out-"))
	_, err = counterexamples.Load(dir)
	require.NoError(t, err)
}

func TestBadFilesAreRefused(t *testing.T) {
	good, err := json.Marshal(counterexamples.Record{Claim: "c", Case: gen.TightExamples()[0], Expect: counterexamples.Holds})
	require.NoError(t, err)
	for want, change := range map[string][2]string{
		"the format is": {"counterexample/1", "counterexample/2"}, "expectation": {`"holds"`, `"maybe"`},
		"unknown rule": {`"weak"`, `"feeble"`}, "no edge 9": {"[2,3,4]", "[9]"}, "bad.json:1: ": {`"id":`, `"id"`},
	} {
		path := filepath.Join(t.TempDir(), "bad.json")
		require.NoError(t, os.WriteFile(path, []byte(strings.Replace(string(good), change[0], change[1], 1)), 0o600))
		_, err := counterexamples.Load(path)
		require.ErrorContains(t, err, want)
	}
}

func ExampleEmbedded() {
	for _, rec := range counterexamples.Embedded() {
		if rec.Claim == "stronger/four-fifths" {
			fmt.Println(len(rec.Case.Instance.Edges), "edges:", rec.Shows)
		}
	}
	// Output: 9 edges: the size is 4, less than 81/100 of the 5 edges of a stable matching
}
