package format

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"example.com/popcheck/market"
)

// cell writes a name so that a spreadsheet shows it as text, and no delimiter
// that a reader might try splits it.
func cell(name string) string {
	plain := name != ""
	for i := 0; i < len(name) && plain; i++ {
		c := name[i]
		plain = c|0x20-'a' < 26 || c-'0' < 10
	}
	if plain {
		return name
	}
	if looksLikeFormula(name) {
		name = "'" + name
	}
	if strings.ContainsAny(name, "\",;|\t\r\n#{[@") {
		return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
	}
	return name
}

func tableNames(in *market.Instance) [2][]string {
	return [2][]string{Names(in, market.U, EdgeList), Names(in, market.W, EdgeList)}
}

func writeEdgeList(out printer, in *market.Instance) {
	names, fields := tableNames(in), edgeFields[:4]
	if in.HasThresholds() {
		fields = edgeFields
	}
	out.print(strings.Join(fields, ","), "\n")
	for _, e := range in.Edges {
		out.print(cell(names[market.U][e.U]), ",", cell(names[market.W][e.W]), ",", e.PU.String(), ",", e.PW.String())
		for s := range len(fields) - 4 {
			if out.print(","); !e.Threshold(market.Side(s)).IsZero() {
				out.print(e.Threshold(market.Side(s)).String())
			}
		}
		out.print("\n")
	}
}

// WriteMatching writes a matching as CSV with the columns u, w and edge.
func WriteMatching(w io.Writer, in *market.Instance, m market.Matching) error {
	if err := (market.Case{Instance: in, Matching: m}).Validate(); err != nil {
		return err
	}
	out := newPrinter(w)
	out.print("u,w,edge\n")
	var digits []byte
	var names [256][2]string
	for batch := range slices.Chunk(m, len(names)) {
		for k, i := range batch { // in a loop of their own, the cache misses overlap
			names[k] = [2]string{in.U[in.Edges[i].U], in.W[in.Edges[i].W]}
		}
		for k := range batch {
			names[k] = [2]string{cell(names[k][0]), cell(names[k][1])}
		}
		for k, i := range batch {
			out.print(names[k][0], ",", names[k][1], ",")
			digits = append(strconv.AppendInt(digits[:0], int64(i), 10), '\n')
			_, _ = out.Write(digits) // Flush reports any error
		}
	}
	return out.Flush()
}

// maxMatrixCells keeps WriteScores from turning a large sparse market into a
// file that no reader would take.
const maxMatrixCells = 500_000_000

// WriteScores writes the two score matrices, with blank cells for missing edges,
// and the capacity list of side W. It returns what they lose, as [Losses] does.
func WriteScores(u, w, capacities io.Writer, in *market.Instance) (losses []string, err error) {
	switch err := writable(in, EdgeList); {
	case err != nil:
		return nil, err
	case in.HasParallelEdges():
		return nil, errors.New("score matrices would lose the parallel edges")
	case int64(len(in.U))*int64(len(in.W)) > maxMatrixCells:
		return nil, errors.New("score matrices would have more than 500 million cells")
	}
	names := tableNames(in)
	outs := [3]printer{newPrinter(u), newPrinter(w), newPrinter(capacities)}
	for _, s := range market.Sides() {
		writeMatrix(outs[s], in, s, names)
	}
	outs[2].print("name,capacity\n")
	for v, name := range names[market.W] {
		outs[2].print(cell(name), ",", capacityText(in, market.W, v), "\n")
	}
	return scoreLosses(in), cmp.Or(outs[0].Flush(), outs[1].Flush(), outs[2].Flush())
}

func writeMatrix(out printer, in *market.Instance, s market.Side, names [2][]string) {
	out.print("u")
	for _, name := range names[market.W] {
		out.print(",", cell(name))
	}
	scores := make([]string, len(in.W))
	for v, list := range in.Lists(market.U) {
		clear(scores)
		for _, i := range list {
			scores[in.Edges[i].W] = in.Edges[i].Valuation(s).String()
		}
		out.print("\n", cell(names[market.U][v]))
		for _, score := range scores {
			out.print(",", score)
		}
	}
	out.print("\n")
}

func scoreLosses(in *market.Instance) (losses []string) {
	for what, lost := range map[string]bool{
		"names":                renames(in, EdgeList),
		"thresholds":           in.HasThresholds(),
		"capacities of side u": slices.ContainsFunc(in.CapU, func(c int) bool { return c != 1 }),
		lostEdgeOrder:          !slices.IsSortedFunc(in.Edges, func(a, b market.Edge) int { return cmp.Or(a.U-b.U, a.W-b.W) }),
		"edges that u values at 0, unless read with --u-zero-is-edge yes": slices.ContainsFunc(in.Edges, func(e market.Edge) bool { return e.PU.IsZero() }),
	} {
		if lost {
			losses = append(losses, what)
		}
	}
	slices.Sort(losses)
	return losses
}
