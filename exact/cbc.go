package exact

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

func findCBC(name string) (solver, error) {
	path, err := exec.LookPath(name)
	if err == nil {
		path, err = filepath.Abs(path)
	}
	if err != nil {
		return solver{}, fmt.Errorf("cannot run CBC: %w", err)
	}
	minimise := func(ctx context.Context, m model, ceiling int) (answer, error) {
		return minimiseByCBC(ctx, path, m.withCeiling(ceiling))
	}
	return solver{minimise, 2000}, nil
}

func minimiseByCBC(ctx context.Context, path string, m model) (answer, error) {
	var lp bytes.Buffer
	writeLP(&lp, m.vars, m.linearRows(), terms(m.objective, nil))
	solution, log, err := runCBC(ctx, path, lp.Bytes())
	if ctx.Err() != nil && err != nil {
		return answer{}, nil
	} else if err != nil {
		return answer{}, err
	}
	verdict, table, _ := strings.Cut(solution, "\n")
	values, err := parseValues(table, m.vars)
	valid := err == nil && m.satisfiedBy(values)
	switch {
	case ctx.Err() != nil:
		// An interrupted CBC may say anything, so only a checked solution and the
		// bound of a search that it calls stopped are taken.
		var a answer
		if valid {
			a.values = values
		}
		if bound := lowerBound.FindStringSubmatch(log); bound != nil && strings.HasPrefix(verdict, "Stopped") {
			lower, _ := strconv.ParseFloat(bound[1], 64) // 0, a true bound, if it is malformed
			a.lower = int(math.Ceil(lower - 0.01))
		}
		return a, nil
	case strings.HasPrefix(verdict, "Infeasible"), strings.HasPrefix(verdict, "Integer infeasible"):
		return answer{infeasible: true}, nil
	case !strings.HasPrefix(verdict, "Optimal"):
		return answer{}, fmt.Errorf("CBC ended with %q", verdict)
	case !valid:
		return answer{}, errors.Join(errors.New("CBC returned values that break the model"), err)
	}
	return answer{values: values, proved: true}, nil
}

var lowerBound = regexp.MustCompile(`Lower bound:\s+(\d{1,9}(?:\.\d+)?)\s`)

// runCBC solves an LP file with no optimality gap. When ctx ends, CBC is
// interrupted and has a second to write what it has before it is killed.
func runCBC(ctx context.Context, path string, lp []byte) (solution, log string, err error) {
	dir, err := os.MkdirTemp("", "popcheck-cbc-")
	if err != nil {
		return "", "", err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	if err := os.WriteFile(filepath.Join(dir, "model.lp"), lp, 0o600); err != nil {
		return "", "", err
	}
	cmd := exec.CommandContext(ctx, path, "model.lp", "ratioGap", "0", "allowableGap", "0", "solve", "solution", "solution.txt")
	cmd.Dir, cmd.WaitDelay = dir, time.Second
	cmd.Cancel = func() error { return cmd.Process.Signal(os.Interrupt) }
	output, errRun := cmd.CombinedOutput()
	text, err := os.ReadFile(filepath.Join(dir, "solution.txt"))
	if err != nil || errRun != nil && ctx.Err() == nil {
		return "", "", fmt.Errorf("CBC gave no solution (%w); its output ends:\n%s", cmp.Or(errRun, err), output[max(0, len(output)-500):])
	}
	return string(text), string(output), nil
}

// parseValues reads lines of "index name value cost", which CBC marks with **
// where a bound is broken, and leaves out where the value is 0.
func parseValues(table string, vars int) ([]bool, error) {
	values := make([]bool, vars)
	for line := range strings.Lines(table) {
		var index, x int
		var value float64
		if strings.TrimSpace(line) == "" {
			continue
		}
		if _, err := fmt.Sscanf(strings.TrimLeft(line, "* "), "%d x%d %g", &index, &x, &value); err != nil || x < 1 || x > vars {
			return nil, fmt.Errorf("cannot read the line %q", line)
		}
		values[x-1] = value > 0.5
	}
	return values, nil
}
