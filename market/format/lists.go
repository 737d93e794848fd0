package format

import (
	"cmp"
	"fmt"
	"strings"

	"example.com/popcheck/market"
)

// A listSet is the preference lists of one side, as a file gives them.
type listSet struct {
	src     *source
	agents  *roster
	spans   []listSpan // for each agent
	entries []listEntry
}

type listSpan struct {
	begin, end int32 // in entries
	offset     int32 // 1 + where the list stands in the file; 0 if it is missing
}

type listEntry struct {
	partner int32
	value   int32 // while the list is open, its tier counted from the best
}

func newListSet(src *source, agents *roster, expectedEntries int) *listSet {
	return &listSet{src, agents, make([]listSpan, len(agents.names)), make([]listEntry, 0, expectedEntries)}
}

// open starts the list of agent v, which stands at an offset in the file.
func (l *listSet) open(v, offset int) error {
	if l.spans[v].offset != 0 {
		return l.src.errorAt(offset, "%s has a second list", quote(l.agents.names[v]))
	}
	l.spans[v] = listSpan{begin: int32(len(l.entries)), offset: int32(offset + 1)}
	return nil
}

// add appends a name, found at an offset, to the open list of agent v.
func (l *listSet) add(v int, partners *roster, name []byte, tier int32, offset int) error {
	partner := partners.find(name)
	if partner < 0 {
		return l.src.errorAt(offset, "%s lists %s, which is no agent of the other side", quote(l.agents.names[v]), quote(name))
	}
	l.entries = append(l.entries, listEntry{int32(partner), tier})
	return nil
}

// close ends the list of agent v, and values its tiers from 1 upwards.
func (l *listSet) close(v int) {
	l.spans[v].end = int32(len(l.entries))
	list := l.list(v)
	for k := range list {
		list[k].value = list[len(list)-1].value - list[k].value + 1
	}
}

func (l *listSet) list(v int) []listEntry { return l.entries[l.spans[v].begin:l.spans[v].end] }

// A mention is an agent naming another in its list.
type mention struct {
	side           market.Side
	owner, partner int32
}

// checkRepeats reports a list that names an agent twice.
func (l *listSet) checkRepeats(partners *roster) error {
	listed := make([]uint64, len(partners.names)/64+1)
	for v, span := range l.spans {
		for _, e := range l.list(v) {
			word, bit := &listed[e.partner>>6], uint64(1)<<(e.partner&63)
			if *word&bit != 0 {
				return l.src.errorAt(int(span.offset-1), "%s lists %s twice", quote(l.agents.names[v]), quote(partners.names[e.partner]))
			}
			*word |= bit
		}
		for _, e := range l.list(v) {
			listed[e.partner>>6] = 0
		}
	}
	return nil
}

// transposed regroups the entries by partner: those that name agent x are
// entries[start[x]:start[x+1]], and have the list's owner as their partner.
func (l *listSet) transposed(partners int) (start []int32, entries []listEntry) {
	start, entries = make([]int32, partners+2), make([]listEntry, len(l.entries))
	for _, e := range l.entries {
		start[e.partner+2]++
	}
	for x := range partners {
		start[x+2] += start[x+1]
	}
	for v := range l.spans {
		for _, e := range l.list(v) {
			entries[start[e.partner+1]] = listEntry{int32(v), e.value}
			start[e.partner+1]++
		}
	}
	return start, entries
}

// joinLists makes an edge of each pair that list each other, in the order of the
// first side's lists, and returns the mentions that are not returned.
func joinLists(u, w *listSet) (*market.Instance, []mention, error) {
	if err := cmp.Or(u.checkRepeats(w.agents), w.checkRepeats(u.agents)); err != nil {
		return nil, nil, err
	}
	start, incoming := w.transposed(len(u.spans))
	edges := make([]market.Edge, 0, min(len(u.entries), len(w.entries)))
	valueAt := make([]int32, len(w.spans)) // what each agent of W makes of the current agent of U
	var unreturned []mention
	for x := range u.spans {
		admirers := incoming[start[x]:start[x+1]]
		for _, e := range admirers {
			valueAt[e.partner] = e.value
		}
		for _, e := range u.list(x) {
			if valueAt[e.partner] == 0 {
				unreturned = append(unreturned, mention{market.U, int32(x), e.partner})
				continue
			}
			edges = append(edges, market.Edge{U: x, W: int(e.partner), PU: market.Int(e.value), PW: market.Int(valueAt[e.partner])})
			valueAt[e.partner] = 0
		}
		for _, e := range admirers {
			if valueAt[e.partner] != 0 {
				unreturned, valueAt[e.partner] = append(unreturned, mention{market.W, e.partner, int32(x)}), 0
			}
		}
	}
	return newInstance(u.agents, w.agents, edges), unreturned, nil
}

func newInstance(u, w *roster, edges []market.Edge) *market.Instance {
	return &market.Instance{U: u.names, W: w.names, CapU: u.caps, CapW: w.caps, Edges: edges}
}

// joinAndWarn is joinLists with the one warning about mentions not returned.
func joinAndWarn(u, w *listSet) (*market.Instance, error) {
	in, unreturned, err := joinLists(u, w)
	u.src.warnUnreturned(in, unreturned)
	return in, err
}

func (src *source) warnUnreturned(in *market.Instance, unreturned []mention) {
	if len(unreturned) == 0 {
		return
	}
	var examples []string
	for _, m := range unreturned[:min(len(unreturned), 3)] {
		examples = append(examples, fmt.Sprintf("%s lists %s", quote(in.Names(m.side)[m.owner]), quote(in.Names(m.side.Other())[m.partner])))
	}
	if len(unreturned) > len(examples) {
		examples = append(examples, "…")
	}
	src.warnf("list entries that are not mutual make no edge, and there are %d: %s", len(unreturned), strings.Join(examples, ", "))
}
