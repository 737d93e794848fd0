package fuzz_test

import (
	"math/rand/v2"
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/popcheck/counterexamples"
	"example.com/popcheck/fuzz"
	"example.com/popcheck/props"
	"example.com/popcheck/props/engine"
)

func target(f *testing.F, ids ...string) {
	claims, err := props.Select(ids...)
	require.NoError(f, err)
	fuzz.Claims(f, claims...)
}

func FuzzTheorem3(f *testing.F) {
	target(f, "approx/popular", "approx/two-thirds", "approx/three-quarters", "approx/four-fifths", "approx/theorem")
}

func FuzzSixCopies(f *testing.F) { target(f, "approx/every-tie-break", "approx/lemma", "fast/literal") }

func FuzzVerifiers(f *testing.F) { target(f, "verify", "fast/blocking", "fast/maximum") }

func FuzzExact(f *testing.F) { target(f, "exact") }

func FuzzReductionStableToPopular(f *testing.F) { target(f, "reduction/stable-to-popular") }

func FuzzReductionGap(f *testing.F) { target(f, "reduction/gap") }

func FuzzReductionAssignment(f *testing.F) { target(f, "reduction/assignment") }

func FuzzReductionDoubled(f *testing.F) {
	target(f, "reduction/doubled-popular", "reduction/doubled-largest", "reduction/doubled-lemma")
}

func FuzzReductionForcedToSuper(f *testing.F) { target(f, "reduction/forced-to-super") }

func FuzzReductionTieBreaking(f *testing.F) { target(f, "reduction/tie-breaking", "tiebreak") }

func FuzzReductionSeats(f *testing.F) { target(f, "reduction/seats") }

// pick fuzzes one of some claims, chosen by the fuzzer, on each input.
func pick(f *testing.F, wanted func(props.Claim) bool, check func(*testing.T, props.Claim, []byte)) {
	var claims []props.Claim
	saved := counterexamples.Embedded()
	for _, c := range props.All() {
		if !wanted(c) {
			continue
		}
		for _, rec := range saved {
			if rec.Claim == c.ID {
				f.Add(uint8(len(claims)), fuzz.Encode(rec.Case))
			}
		}
		f.Add(uint8(len(claims)), fuzz.Encode(engine.Draw(rand.New(rand.NewPCG(1, 1)), c)))
		claims = append(claims, c)
	}
	f.Fuzz(func(t *testing.T, which uint8, data []byte) { check(t, claims[int(which)%len(claims)], data) })
}

// FuzzAnyClaim gives every claim the fuzzer, including those without a target above.
func FuzzAnyClaim(f *testing.F) {
	pick(f, func(c props.Claim) bool { return !c.False }, func(t *testing.T, c props.Claim, data []byte) {
		fuzz.Check(t, c, fuzz.Decode(data, c))
	})
}

func FuzzShrinker(f *testing.F) {
	pick(f, func(c props.Claim) bool { return c.False && c.Examples == nil }, func(t *testing.T, claim props.Claim, data []byte) {
		c := fuzz.Decode(data, claim)
		before, untouched := claim.Run(c), c.Instance.Clone()
		if before.Status != props.Violated {
			return
		}
		small, finished := engine.Shrink(t.Context(), claim, c)
		require.True(t, finished)
		require.Equal(t, untouched, c.Instance)
		after := claim.Run(small)
		require.Equal(t, props.Violated, after.Status)
		require.Equal(t, before.Kind, after.Kind)
		require.LessOrEqual(t, len(small.Instance.Edges), len(c.Instance.Edges))
		again, _ := engine.Shrink(t.Context(), claim, small)
		require.Equal(t, small, again, "a shrunk case cannot be shrunk further")
	})
}
