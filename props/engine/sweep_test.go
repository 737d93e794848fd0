package engine_test

import (
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/require"

	"example.com/popcheck/market"
	"example.com/popcheck/props"
	"example.com/popcheck/props/engine"
	"example.com/popcheck/props/exhaust"
)

func planOf(u, w int) engine.Plan {
	return engine.Plan{Family: exhaust.Family{Shape: exhaust.Size, U: u, W: w}}
}

func sweep(t *testing.T, claim props.Claim, plan engine.Plan, o engine.SweepOptions) *engine.SweepResult {
	r, err := engine.Sweep(t.Context(), claim, plan, o)
	require.NoError(t, err)
	return r
}

func TestTheorem3OnAllSmallInstancesAndPaths(t *testing.T) {
	r := sweep(t, builtIn(t, "approx/theorem"), planOf(3, 3), engine.SweepOptions{})
	require.Equal(t, engine.Holds, r.Verdict())
	require.Equal(t, []int{221_098, 221_098}, []int{int(r.Instances), r.Cases})
	r = sweep(t, builtIn(t, "approx/theorem"), engine.Plan{Family: exhaust.Family{Shape: exhaust.Paths, Edges: 11}}, engine.SweepOptions{})
	require.Equal(t, engine.Holds, r.Verdict())
	require.Positive(t, r.Tight)
}

// shards runs three shards. The second is stopped on the way, and resumed.
func shards(t *testing.T, claim props.Claim, plan engine.Plan) (results []*engine.SweepResult) {
	plan.Shards = 3
	for plan.Shard = 1; plan.Shard <= 3; plan.Shard++ {
		o := engine.SweepOptions{Checkpoint: filepath.Join(t.TempDir(), "shard.json"), Every: time.Nanosecond, Workers: plan.Shard}
		if plan.Shard == 2 {
			ctx, cancel := context.WithCancel(t.Context())
			stopping := o
			stopping.Progress = func(instances int64) {
				if instances > 20 {
					cancel()
				}
			}
			r, err := engine.Sweep(ctx, claim, plan, stopping)
			cancel()
			require.NoError(t, err)
			require.Equal(t, engine.Undecided, r.Verdict())
			require.Positive(t, r.Instances)
		}
		sweep(t, claim, plan, o)
		r, err := engine.LoadSweep(o.Checkpoint)
		require.NoError(t, err)
		results = append(results, r)
	}
	return results
}

func TestShardsMergeToTheResultOfOneRun(t *testing.T) {
	for id, want := range map[string]engine.Verdict{"remark/twice": engine.Holds, "stronger/classic-exists": engine.Violated} {
		claim, plan := builtIn(t, id), planOf(2, 3)
		plan.Rule = claim.RuleList()[0]
		merged, err := engine.Merge(shards(t, claim, plan))
		require.NoError(t, err)
		whole := sweep(t, claim, plan, engine.SweepOptions{})
		require.Equal(t, want, merged.Verdict())
		require.JSONEq(t, asJSON(t, whole), asJSON(t, merged))
	}
}

func asJSON(t *testing.T, r *engine.SweepResult) string {
	text, err := json.Marshal(r)
	require.NoError(t, err)
	return string(text)
}

func TestMergeRefuses(t *testing.T) {
	s := shards(t, builtIn(t, "remark/twice"), planOf(2, 3))
	changed := func(change func(*engine.SweepResult)) []*engine.SweepResult {
		r := *s[1]
		change(&r)
		return []*engine.SweepResult{s[0], &r, s[2]}
	}
	for want, given := range map[string][]*engine.SweepResult{
		"shard 2/3 is missing":     {s[0], s[2]},
		"shard 3/3 is missing":     {s[1], s[0]},
		"shard 1/3 is given twice": {s[0], s[0], s[1], s[2]},
		"different sweeps":         changed(func(r *engine.SweepResult) { r.Plan.Rule = market.Super }),
		"not finished":             changed(func(r *engine.SweepResult) { r.Done = false }),
		"but the family has 677":   changed(func(r *engine.SweepResult) { r.Instances-- }),
	} {
		_, err := engine.Merge(given)
		require.ErrorContains(t, err, want)
	}
}

func TestSweepRefuses(t *testing.T) {
	claim, o := builtIn(t, "approx/theorem"), engine.SweepOptions{Checkpoint: filepath.Join(t.TempDir(), "c.json")}
	_, err := engine.Sweep(t.Context(), claim, planOf(4, 4), o)
	require.ErrorContains(t, err, "2832108157966 instances")
	sweep(t, claim, planOf(2, 2), o)
	_, err = engine.Sweep(t.Context(), claim, planOf(2, 3), o)
	require.ErrorContains(t, err, "another sweep")
}

func TestASweepWithACaseLeftOpenIsUndecided(t *testing.T) {
	var calls atomic.Int32
	claim := props.Claim{ID: "test", Check: func(market.Case) props.Outcome {
		if calls.Add(1) == 7 {
			return props.Outcome{Status: props.Undecided}
		}
		return props.Outcome{Status: props.Holds}
	}}
	require.Equal(t, engine.Undecided, sweep(t, claim, planOf(2, 2), engine.SweepOptions{}).Verdict())
}

// The file is as version 1 wrote it, a third of the way through.
func TestAVersion1CheckpointResumes(t *testing.T) {
	saved, err := os.ReadFile("testdata/sweep-v1.json")
	require.NoError(t, err)
	o := engine.SweepOptions{Checkpoint: filepath.Join(t.TempDir(), "c.json")}
	require.NoError(t, os.WriteFile(o.Checkpoint, saved, 0o600))
	claim := builtIn(t, "remark/twice")
	require.Equal(t, sweep(t, claim, planOf(2, 3), engine.SweepOptions{}).Tally, sweep(t, claim, planOf(2, 3), o).Tally)
}

func ExampleSweep() {
	claims, _ := props.Select("approx/theorem")
	plan := engine.Plan{Family: exhaust.Family{Shape: exhaust.Size, U: 2, W: 3}}
	result, _ := engine.Sweep(context.Background(), claims[0], plan, engine.SweepOptions{})
	fmt.Println(result.Verdict(), "for all", result.Instances)
	// Output: holds for all 677
}
