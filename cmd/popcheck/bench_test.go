//go:build linux

package main

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/require"
	"golang.org/x/exp/stats"
)

var peer = flag.String("peer", "", "command of a peer that reads the GraphMatching file {in} and writes a largest popular matching to {out}")

// A bench runs whole processes on generated files.
type bench struct {
	*testing.B
	dir string
}

func newBench(b *testing.B) bench {
	bn := bench{b, b.TempDir()}
	require.NoError(b, exec.Command("go", "build", "-o", bn.path("popcheck"), ".").Run())
	return bn
}

func (b bench) path(name string) string { return filepath.Join(b.dir, name) }

// A cost is the times and peak memories of several runs.
type cost struct{ seconds, mebibytes []float64 }

func (b bench) run(c *cost, command ...string) {
	cmd, began := exec.Command(command[0], command[1:]...), time.Now()
	output, err := cmd.CombinedOutput()
	require.NoError(b, err, string(output))
	c.seconds = append(c.seconds, time.Since(began).Seconds())
	c.mebibytes = append(c.mebibytes, float64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)/1024)
}

func (b bench) generate(agents, list int, ties float64, format string) string {
	path := b.path(fmt.Sprint(agents, "-", list, "-", ties, ".", format))
	b.run(&cost{}, b.path("popcheck"), "gen", "--to", format, "-o", path, fmt.Sprint("--agents=", agents), fmt.Sprint("--list=", list), fmt.Sprint("--ties=", ties))
	return path
}

// BenchmarkPeer runs solve and the peer in turn, and reports the ratio of their
// median times and of their peak memory.
func BenchmarkPeer(b *testing.B) {
	if *peer == "" {
		b.Skip("name a peer with -peer")
	}
	for name, size := range map[string][2]int{"sparse": {100_000, 10}, "complete": {1000, 1000}} {
		b.Run(name, func(b *testing.B) {
			bn := newBench(b)
			in, ourFile, theirFile := bn.generate(size[0], size[1], 0, "graphmatching"), bn.path("ours.csv"), bn.path("theirs.csv")
			var ours, theirs cost
			for b.Loop() {
				bn.run(&theirs, strings.Fields(strings.NewReplacer("{in}", in, "{out}", theirFile).Replace(*peer))...)
				bn.run(&ours, bn.path("popcheck"), "solve", in, "-o", ourFile)
			}
			lines := func(path string) int {
				text, err := os.ReadFile(path)
				require.NoError(b, err)
				return bytes.Count(bytes.TrimSpace(text), []byte("\n")) + 1
			}
			require.Equal(b, lines(theirFile), lines(ourFile)-1, "the matchings differ in size")
			b.ReportMetric(stats.Median(theirs.seconds)/stats.Median(ours.seconds), "×faster")
			b.ReportMetric(slices.Max(ours.mebibytes)/slices.Max(theirs.mebibytes), "×memory")
			b.ReportMetric(stats.Median(ours.seconds), "s")
			b.ReportMetric(slices.Max(ours.mebibytes), "MiB")
		})
	}
}

// BenchmarkScaling reports how many times as long ten million edges take as one
// million, to solve and to verify, and the peak memory at ten million.
func BenchmarkScaling(b *testing.B) {
	for _, kind := range []struct {
		format string
		ties   float64
	}{{"graphmatching", 0}, {"graphmatching", 0.3}, {"json", 0}} {
		b.Run(fmt.Sprint(kind.format, ",ties=", kind.ties), func(b *testing.B) {
			bn := newBench(b)
			files := []string{bn.generate(100_000, 10, kind.ties, kind.format), bn.generate(1_000_000, 10, kind.ties, kind.format)}
			var solve, verify [2]cost
			for b.Loop() {
				for k, in := range files {
					bn.run(&solve[k], bn.path("popcheck"), "solve", in, "-o", bn.path("matching.csv"))
					bn.run(&verify[k], bn.path("popcheck"), "verify", in, bn.path("matching.csv"))
				}
			}
			for name, c := range map[string][2]cost{"solve": solve, "verify": verify} {
				b.ReportMetric(stats.Median(c[1].seconds)/stats.Median(c[0].seconds), "×"+name)
				b.ReportMetric(stats.Median(c[1].seconds), "s-"+name)
			}
			b.ReportMetric(slices.Max(append(solve[1].mebibytes, verify[1].mebibytes...)), "MiB")
		})
	}
}
