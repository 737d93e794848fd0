package format

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"example.com/popcheck/market"
)

// readLines reads a matching that has a line for each pair.
func (r *matchingReader) readLines() (market.Matching, error) {
	r.text = withoutCommentLines(r.text)
	t := newTable(r.source)
	columns, edgeColumn, headings, understood := [2]int{0, 1}, -1, 0, false
	var indexed market.Matching
	extras := extraCells{matchingReader: r, from: 2}
	err := t.each(func(line row) error {
		if t.width == 0 {
			line.cells = strings.Fields(line.cell(0))
		}
		p := namedPair{names: [2]string{line.cell(columns[0]), line.cell(columns[1])}, edge: -1, line: line.line}
		if len(r.pairs) == 0 && headings < 5 && edgeColumn < 0 && r.isHeading(line) {
			headings, edgeColumn, understood = headings+1, line.column("edge"), understood || isPlainHeader(line)
			if edgeColumn >= 0 || isPlainHeader(line) {
				extras.from = line.used()
			}
			if namesColumns(line) {
				columns = [2]int{line.column("u"), line.column("w")}
			}
			return nil
		}
		if edge := line.cell(edgeColumn); edge != "" {
			number, err := parseNumber(plainLabel(edge))
			i, whole := number.Int()
			if err != nil || !whole || i >= len(r.in.Edges) {
				return r.errorIn(line.line, edgeColumn+1, "there is no edge %s", quote(edge))
			}
			if p.edge = i; r.namesEnds(p) { // the index decides, even between names that a table blurs
				indexed, understood = append(indexed, p.edge), true
				return nil
			}
		}
		if understood = true; p.edge >= 0 || line.used() > max(columns[0], columns[1])+1 || !r.saysUnmatched(p) {
			r.pairs = append(r.pairs, p)
			return extras.check(line)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if headings > 0 && !understood { // a program's error message is not the empty matching
		return nil, r.errorf("no line names a pair of agents")
	}
	named, err := r.resolveEitherWay(market.U)
	return append(named, indexed...), err
}

// extraCells watches the cells that no header explains. A rank there may be
// ignored, but not a further partner, as in a line for each hospital.
type extraCells struct {
	*matchingReader
	from, width int
	ragged      bool
	suspect     error // about a number that is also an agent's name
}

func (x *extraCells) check(line row) error {
	x.ragged, x.width = x.ragged || x.width != 0 && x.width != line.used(), line.used()
	for k := x.from; k < line.used(); k++ {
		cell := line.cell(k)
		_, isNumber := parseDigits(plainLabel(cell))
		if isNumber && x.suspect != nil || x.finder(market.U).find(cell) < 0 && x.finder(market.W).find(cell) < 0 {
			continue
		}
		if x.suspect = x.errorIn(line.line, k+1, "%s is a third agent on this line: write a line for each pair, or a header that names this column", quote(cell)); !isNumber {
			return x.suspect
		}
	}
	if x.ragged { // ranks would be on every line
		return x.suspect
	}
	return nil
}

// namesEnds reports whether a row's names are those of its edge's ends.
func (r *matchingReader) namesEnds(p namedPair) bool {
	for _, s := range market.Sides() {
		if name := r.in.Name(r.in.Edges[p.edge].End(s)); p.names[s] != name && looseName(cellLabel(p.names[s])) != looseName(name) {
			return false
		}
	}
	return true
}

var headingWord = regexp.MustCompile(`(?i)^(u|w|a|b|left|right|man|men|woman|women|(student|resident|applicant|worker|doctor|agent|project|hospital|school|post|firm|cent(re|er)|partner)s?)([ _-]?(id|name))?$`)

func namesColumns(line row) bool { return line.column("u") >= 0 && line.column("w") >= 0 }

func isPlainHeader(line row) bool {
	return namesColumns(line) || headingWord.MatchString(line.cell(0)) && headingWord.MatchString(line.cell(1))
}

// isHeading reports whether a row before the first pair is a header or a title,
// and says so unless its words make that plain.
func (r *matchingReader) isHeading(line row) bool {
	if line.column("edge") == 2 || line.column("edge") >= 0 && namesColumns(line) {
		return true
	}
	for _, cell := range []string{line.cell(0), line.cell(1)} {
		if r.finder(market.U).find(cell) >= 0 || r.finder(market.W).find(cell) >= 0 {
			return false
		}
	}
	if isPlainHeader(line) {
		return true
	}
	// Two unknown names that look like ids are a pair from another instance.
	if line.used() > 1 && strings.ContainsAny(line.cell(0), "0123456789") && strings.ContainsAny(line.cell(1), "0123456789") {
		return false
	}
	r.warnf("line %d names no agent and is skipped as a heading: %s", line.line, quote(strings.Join(line.cells, " ")))
	return true
}

// saysUnmatched reports whether a row has a known agent and no partner.
func (r *matchingReader) saysUnmatched(p namedPair) bool {
	known := func(name string) bool {
		return r.finder(market.U).find(name) >= 0 || r.finder(market.W).find(name) >= 0
	}
	nobody := func(name string) bool {
		return (isMissing(name) || slices.Contains([]string{"-", "-1", "none", "null", "unmatched"}, strings.ToLower(name))) && !known(name)
	}
	return nobody(p.names[1]) && known(p.names[0]) || nobody(p.names[0]) && known(p.names[1])
}

// withoutCommentLines empties the lines that start with "# " outside quotes.
func withoutCommentLines(text []byte) []byte {
	if !bytes.Contains(text, []byte("# ")) {
		return text
	}
	out, quotes := make([]byte, 0, len(text)), 0
	for line := range bytes.Lines(text) {
		if quotes%2 == 0 && bytes.HasPrefix(line, []byte("# ")) {
			line = []byte("\n")
		}
		out, quotes = append(out, line...), quotes+bytes.Count(line, []byte(`"`))
	}
	return out
}
