package fuzz_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/popcheck/fuzz"
	"example.com/popcheck/market"
	"example.com/popcheck/props"
	"example.com/popcheck/props/gen"
)

func randomBytes(rng *rand.Rand, n int) []byte {
	data := make([]byte, n)
	for k := range data {
		data[k] = byte(rng.Uint32())
	}
	return data
}

func TestEveryInputIsACaseOfTheClaim(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for _, claim := range props.All() {
		for n := range 150 {
			c := fuzz.Decode(randomBytes(rng, n), claim)
			require.NoError(t, c.Validate())
			require.True(t, claim.Class.Contains(c.Instance) && slices.Contains(claim.RuleList(), c.Rule), claim.ID)
		}
	}
}

var anything = props.Claim{Rules: market.Rules(), Matching: true, Class: gen.Class{Capacities: true, Thresholds: true}}

func TestOneByteChangesOneEdgeAtMost(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		data := randomBytes(rng, 1+rng.IntN(120))
		before := fuzz.Decode(data, anything)
		back := fuzz.Decode(fuzz.Encode(before), anything)
		require.Equal(t, fmt.Sprint(before, before.Instance.Edges), fmt.Sprint(back, back.Instance.Edges))
		data[rng.IntN(len(data))] = byte(rng.Uint32())
		changed := 0
		for i, e := range fuzz.Decode(data, anything).Instance.Edges {
			if e != before.Instance.Edges[i] {
				changed++
			}
		}
		require.LessOrEqual(t, changed, 1)
	}
}

func ExampleDecode() {
	header, first, second := []byte{0, 0}, []byte{0, 0, 2, 1, 0, 0, 0, 0}, []byte{0, 1, 1, 1, 0, 0, 0, 0}
	fmt.Print(fuzz.Decode(slices.Concat(header, first, second), props.Claim{}).Instance)
	// Output:
	// u1: w1 > w2
	// w1: u1
	// w2: u1
}
