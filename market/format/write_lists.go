package format

import (
	"strconv"

	"example.com/popcheck/market"
)

// A listStyle is the punctuation of a preference list.
type listStyle struct {
	separator, opener, closer string
	bracketAll                bool // even a tier of one
}

func (st listStyle) write(out printer, in *market.Instance, s market.Side, tiers [][]int, partners []string) {
	out.join(len(tiers), st.separator, func(t int) {
		tier, bracketed := tiers[t], st.bracketAll || len(tiers[t]) > 1
		if bracketed {
			out.print(st.opener)
		}
		out.join(len(tier), st.separator, func(k int) { out.print(partners[in.Edges[tier[k]].End(s.Other()).Index]) })
		if bracketed {
			out.print(st.closer)
		}
	})
}

func writeGraphMatching(out printer, in *market.Instance) {
	names := [2][]string{Names(in, market.U, GraphMatching), Names(in, market.W, GraphMatching)}
	for _, s := range market.Sides() {
		out.print("@", sectionNames[s], "\n")
		out.join(len(names[s]), ", ", func(v int) {
			out.print(names[s][v])
			if c := capacityText(in, s, v); c != "1" {
				out.print("(", c, ")")
			}
		})
		out.print(" ;\n@End\n")
	}
	for _, s := range market.Sides() {
		out.print("@", sectionNames[2+s], "\n")
		for v, tiers := range in.Tiers(s) {
			if len(tiers) > 0 {
				out.print(names[s][v], ": ")
				listStyle{", ", "(", ")", false}.write(out, in, s, tiers, names[s.Other()])
				out.print(" ;\n")
			}
		}
		out.print("@End\n")
	}
}

func writeGlasgow(out printer, in *market.Instance, f Format) {
	nU, nW := strconv.Itoa(len(in.U)), strconv.Itoa(len(in.W))
	style := listStyle{" ", "(", ")", f == SMTI}
	switch f {
	case Algmatch, MatchingProblems:
		out.print(nU, " ", nW, "\n")
	case LibStableMatching:
		style.opener, style.closer = "[", "]"
		out.print(nU, "\n", nW, "\n")
	default:
		out.print("0\n", nU, "\n", nW, "\n")
	}
	names := [2][]string{Names(in, market.U, f), Names(in, market.W, f)}
	capacityField := f == Glasgow || f != SMTI && !in.OneToOne()
	for _, s := range market.Sides() {
		for v, tiers := range in.Tiers(s) {
			out.print(names[s][v])
			if f == MatchingProblems || f == LibStableMatching {
				out.print(":")
			}
			switch {
			case s == market.U:
			case f == MatchingProblems:
				out.print(" 0: ", capacityText(in, s, v), ":")
			case capacityField:
				out.print(" ", capacityText(in, s, v))
			}
			if len(tiers) > 0 {
				out.print(" ")
			}
			style.write(out, in, s, tiers, names[s.Other()])
			out.print("\n")
		}
	}
}
