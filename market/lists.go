package market

import (
	"fmt"
	"strings"
)

// FromLists builds a one-to-one instance from the preference lists of the two
// sides, one string an agent: its name, a colon, and its partners from best to
// worst, with ">" for a strict preference and "=" for a tie.
//
// Lists must be mutual. An agent's last tier gets the valuation 1, the one
// before it 2, and so on. Edges are ordered as side U lists them.
func FromLists(u, w []string) (*Instance, error) {
	in := &Instance{}
	var entries [2][]listEntry
	for s, lines := range [][]string{u, w} {
		names := make([]string, len(lines))
		for v, line := range lines {
			name, list, ok := strings.Cut(line, ":")
			if !ok {
				return nil, fmt.Errorf("list %q has no colon after the agent's name", line)
			}
			names[v] = strings.TrimSpace(name)
			entries[s] = append(entries[s], parseList(v, list)...)
		}
		if Side(s) == U {
			in.U = names
		} else {
			in.W = names
		}
	}
	if err := in.ValidateNames(); err != nil {
		return nil, err
	}
	if err := joinLists(in, entries); err != nil {
		return nil, err
	}
	return in, nil
}

type listEntry struct {
	owner   int
	partner string
	value   Number
}

func parseList(owner int, list string) (entries []listEntry) {
	if strings.TrimSpace(list) == "" {
		return nil
	}
	tiers := strings.Split(list, ">")
	for t, tier := range tiers {
		for partner := range strings.SplitSeq(tier, "=") {
			entries = append(entries, listEntry{owner, strings.TrimSpace(partner), Int(len(tiers) - t)})
		}
	}
	return entries
}

func joinLists(in *Instance, entries [2][]listEntry) error {
	type mention struct{ owner, partner string }
	var mentions [2]map[mention]listEntry
	for _, s := range Sides() {
		mentions[s] = map[mention]listEntry{}
		for _, e := range entries[s] {
			key := mention{in.Names(s)[e.owner], e.partner}
			if _, twice := mentions[s][key]; twice {
				return fmt.Errorf("%q lists %q twice", key.owner, key.partner)
			}
			mentions[s][key] = e
		}
	}
	for _, s := range Sides() {
		for _, e := range entries[s] {
			owner := in.Names(s)[e.owner]
			back, ok := mentions[s.Other()][mention{e.partner, owner}]
			if !ok {
				return fmt.Errorf("%q lists %q, but no agent of that name lists it back", owner, e.partner)
			}
			if s == U {
				in.Edges = append(in.Edges, Edge{U: e.owner, W: back.owner, PU: e.value, PW: back.value})
			}
		}
	}
	return nil
}
