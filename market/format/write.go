package format

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/popcheck/market"
)

// Write writes an instance. It returns an error if the format has no way to
// write some edge; for all that it drops short of that, see [Losses].
func Write(w io.Writer, in *market.Instance, f Format) error {
	if err := writable(in, f); err != nil {
		return err
	}
	out := newPrinter(w)
	switch f {
	case JSON:
		writeJSON(out, in)
	case EdgeList:
		writeEdgeList(out, in)
	case Dict:
		writeDict(out, in)
	case GraphMatching:
		writeGraphMatching(out, in)
	default:
		writeGlasgow(out, in, f)
	}
	return out.Flush()
}

func writable(in *market.Instance, f Format) error {
	if err := cmp.Or(f.Validate(), in.Validate()); err != nil {
		return err
	}
	if f != JSON && f != EdgeList && in.HasParallelEdges() {
		return fmt.Errorf("the %s format would lose the parallel edges: use %s or %s", f, JSON, EdgeList)
	}
	return in.ValidateNames()
}

// Names returns what a format calls the agents of a side. Glasgow lists number
// them from 1. The GraphMatching format and tables use a1, a2, … and b1, b2, …
// if they cannot carry the side's own names.
func Names(in *market.Instance, s market.Side, f Format) []string {
	names, prefix := in.Names(s), "ab"[s:s+1]
	var unfit func(name string) bool
	switch f {
	case JSON, Dict:
		return names
	case EdgeList:
		unfit = func(name string) bool { return looseName(name) != name || strings.ContainsAny(name, "\x00\x1a") }
	case GraphMatching:
		unfit = func(name string) bool {
			return looseName(name) != name || strings.ContainsAny(name, graphMatchingMarks+"# \t\n\v\f\x00")
		}
	default:
		unfit, prefix = func(string) bool { return true }, ""
	}
	if !slices.ContainsFunc(names, unfit) {
		return names
	}
	numbered := make([]string, len(names))
	for v := range numbered {
		numbered[v] = prefix + strconv.Itoa(v+1)
	}
	return numbered
}

// Losses lists what [Write] would drop from an instance, such as "thresholds".
// If it lists nothing, reading the file gives the same instance back. Its error
// is the one that Write would return.
func Losses(in *market.Instance, f Format) ([]string, error) {
	if err := writable(in, f); err != nil || f == JSON {
		return nil, err
	}
	var losses []string
	lose := func(lost bool, what string) {
		if lost {
			losses = append(losses, what)
		}
	}
	lose(renames(in, f), "names")
	if f == EdgeList {
		lose(!in.OneToOne(), "capacities")
		lose(!agentsFollowEdges(in), "the order of agents, and those without edges")
		return losses, nil
	}
	notOne := func(c int) bool { return c != 1 }
	if f != Dict && f != GraphMatching {
		lose(slices.ContainsFunc(in.CapU, notOne) || f == SMTI && !in.OneToOne(), "capacities")
	}
	lose(in.HasThresholds(), "thresholds")
	lose(!valuedByTier(in), "valuations, apart from their order")
	lose(!slices.IsSorted(slices.Concat(in.Lists(market.U)...)), lostEdgeOrder)
	return losses, nil
}

const lostEdgeOrder = "the order of edges, which numbers them and breaks ties"

func renames(in *market.Instance, f Format) bool {
	return !slices.Equal(Names(in, market.U, f), in.U) || !slices.Equal(Names(in, market.W, f), in.W)
}

// agentsFollowEdges reports whether the edges name all agents, in their order.
func agentsFollowEdges(in *market.Instance) bool {
	nextU, nextW := 0, 0
	for _, e := range in.Edges {
		if e.U > nextU || e.W > nextW {
			return false
		}
		nextU, nextW = max(nextU, e.U+1), max(nextW, e.W+1)
	}
	return nextU == len(in.U) && nextW == len(in.W)
}

// valuedByTier reports whether the valuations are those that lists are given.
func valuedByTier(in *market.Instance) bool {
	for _, s := range market.Sides() {
		for _, tiers := range in.Tiers(s) {
			for t, tier := range tiers {
				if in.Edges[tier[0]].Valuation(s) != market.Int(len(tiers)-t) {
					return false
				}
			}
		}
	}
	return true
}

// A printer writes text and keeps its first error for Flush.
type printer struct{ *bufio.Writer }

func newPrinter(w io.Writer) printer { return printer{bufio.NewWriterSize(w, 1<<14)} }

func (p printer) print(parts ...string) {
	for _, s := range parts {
		_, _ = p.WriteString(s)
	}
}

// join prints n items with a separator between them.
func (p printer) join(n int, separator string, item func(k int)) {
	for k := range n {
		if k > 0 {
			p.print(separator)
		}
		item(k)
	}
}

func capacityText(in *market.Instance, s market.Side, v int) string {
	return strconv.Itoa(in.Capacity(market.Agent{Side: s, Index: v}))
}
