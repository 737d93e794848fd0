package fuzz_test

import (
	"bytes"
	"testing"

	gofuzz "github.com/google/gofuzz"
	"github.com/stretchr/testify/require"

	"example.com/popcheck/counterexamples"
	"example.com/popcheck/exact"
	"example.com/popcheck/fast"
	"example.com/popcheck/market"
	"example.com/popcheck/market/format"
	"example.com/popcheck/reductions"
	"example.com/popcheck/ref"
)

// nearlyValid fills structures so that about one index, number or name in thirty is wrong.
func nearlyValid(seed int64) *gofuzz.Fuzzer {
	return gofuzz.NewWithSeed(seed).NilChance(0.3).NumElements(0, 3).Funcs(
		func(n *int, c gofuzz.Continue) {
			if *n = c.Intn(2); c.Intn(30) == 0 {
				*n = []int{-1, 2, 3, 1 << 30, -1 << 30}[c.Intn(5)]
			}
		},
		func(n *market.Number, c gofuzz.Continue) { *n = market.Int(c.Intn(30)%4 - c.Intn(30)/29*9) },
		func(r *market.Rule, c gofuzz.Continue) { *r = market.Rule(c.Intn(4) + c.Intn(30)/29*4) },
		func(name *string, c gofuzz.Continue) {
			if *name = "n" + c.RandString(); c.Intn(30) == 0 {
				*name = []string{"", "\xff", "n"}[c.Intn(3)]
			}
		},
	)
}

func errorOf[T any](_ T, err error) error { return err }

// Whatever Validate refuses, every entry point refuses too, and none panics.
func TestMalformedStructures(t *testing.T) {
	valid := 0
	const rounds = 20_000
	for seed := range int64(rounds) {
		var c market.Case
		var witness fast.Witness
		f := nearlyValid(seed)
		f.Fuzz(&c)
		f.Fuzz(&witness)
		in, r, m := c.Instance, c.Rule, c.Matching
		var text bytes.Buffer
		takingTheInstance := []error{
			errorOf(fast.Prepare(in, r)), errorOf(ref.Enumerate(in, r)), errorOf(in.Seats()), errorOf(reductions.NewGap(in)),
			errorOf(reductions.NewCopies(in, r, reductions.SixCopies)), errorOf(reductions.NewStableToPopular(in)),
			errorOf(exact.Solve(t.Context(), in, exact.Problem{Rule: r}, exact.Options{})),
			format.Write(new(bytes.Buffer), in, format.Formats()[seed%9]), format.Write(&text, in, format.JSON),
		}
		takingTheCase := []error{
			errorOf(ref.Margin(in, r, m, m)), fast.CheckWitness(in, r, m, witness), errorOf(reductions.NewAssignment(in, r, m)),
			errorOf(counterexamples.Record{Claim: "c", Expect: counterexamples.Holds, Case: c}.MarshalJSON()),
		}
		if c.Validate() != nil {
			require.NotContains(t, takingTheCase, nil, "seed %d", seed)
		}
		if in.Validate() != nil {
			require.NotContains(t, takingTheInstance, nil, "seed %d", seed)
		} else if in.ValidateNames() == nil {
			valid++
			back, err := format.Read(file(text.Bytes()), format.Options{})
			if err != nil {
				require.ErrorContains(t, err, "the capacity", "only a capacity above the readers' limit may fail")
			} else {
				require.Equal(t, in.String(), back.String())
			}
		}
	}
	require.InDelta(t, rounds/2, valid, rounds*0.45, "both valid and invalid structures must be common")
}
