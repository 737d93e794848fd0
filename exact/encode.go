package exact

import (
	"slices"

	"example.com/popcheck/fast"
	"example.com/popcheck/market"
)

// runLength is how many choices a row spells out before it uses a running sum.
// Rows then have a bounded length, and short lists need no extra variables.
const runLength = 4

// An encoding is the model of some domains, and the meaning of its variables.
type encoding struct {
	model
	*domains
	held      [][3]int // by edge and level; -1 if trimmed
	unmatched [2][]int // by agent; -1 if trimmed
	columns   [2][][3]column
	// The variables that pay for blocking, by edge and by agent of the original instance.
	edgePenalty  map[int]int
	agentPenalty map[market.Agent]int
}

// A column is an agent's live choices at one level, best first.
type column struct {
	places, vars []int
	running      []int // running[k] is the sum of the first (k+1) × runLength
}

// prefix returns variables that sum to the first n choices, and how many of
// those the first variable stands for if it is a running sum.
func (c *column) prefix(n int) (vars []int, summed int) {
	if k := min(n/runLength, len(c.running)); k > 0 {
		vars, summed = []int{c.running[k-1]}, k*runLength
	}
	return append(vars, c.vars[summed:n]...), summed
}

func encode(d *domains) *encoding {
	enc := &encoding{domains: d, held: make([][3]int, len(d.live))}
	for e, levels := range d.live {
		for l, live := range levels {
			if enc.held[e][l] = -1; live {
				enc.held[e][l] = enc.newVar()
			}
		}
	}
	for _, s := range market.Sides() {
		enc.columns[s], enc.unmatched[s] = make([][3]column, len(d.lists[s])), make([]int, len(d.lists[s]))
		for v := range d.lists[s] {
			enc.encodeAgent(s, v)
		}
	}
	for e := range d.live {
		enc.encodeEdge(e)
	}
	return enc
}

// encodeAgent says that the agent makes exactly one choice.
func (enc *encoding) encodeAgent(s market.Side, v int) {
	var choices []int
	for l := range enc.levels {
		c := &enc.columns[s][v][l]
		for place, e := range enc.lists[s][v] {
			if enc.live[e][l] {
				c.places, c.vars = append(c.places, place), append(c.vars, enc.held[e][l])
			}
		}
		for n := runLength; n < len(c.vars); n += runLength {
			parts, _ := c.prefix(n)
			c.running = append(c.running, enc.newVar())
			enc.sums = append(enc.sums, sum{c.running[len(c.running)-1], parts})
		}
		all, _ := c.prefix(len(c.vars))
		choices = append(choices, all...)
	}
	if enc.unmatched[s][v] = -1; enc.free[s][v] {
		enc.unmatched[s][v] = enc.newVar()
		choices = append(choices, enc.unmatched[s][v])
	}
	enc.sums = append(enc.sums, sum{one, choices})
}

// A support is the choices of one end of an edge, other than that edge, that
// give at least some support against it.
type support struct {
	demand
	count int
	all   bool
}

// support with withAlpha false counts the vote alone.
func (enc *encoding) support(s market.Side, e, wanted int, withAlpha bool) support {
	end := enc.ends[s][e]
	sup := support{all: true}
	for l := range enc.levels {
		c, alpha := &enc.columns[s][end.agent][l], 0
		if withAlpha {
			alpha = enc.alpha(s, l)
		}
		n, _ := slices.BinarySearch(c.places, enc.reach(s, e, alpha, wanted))
		vars, summed := c.prefix(n)
		missing := len(c.vars) - n
		switch own, live := slices.BinarySearch(c.places, end.place); {
		case !live:
		case own >= n:
			missing--
		case own < summed:
			sup.overcounted, n = append(sup.overcounted, c.vars[own]), n-1
		default:
			vars, n = slices.DeleteFunc(vars, func(x int) bool { return x == c.vars[own] }), n-1
		}
		sup.oneOf, sup.count, sup.all = append(sup.oneOf, vars...), sup.count+n, sup.all && missing == 0
	}
	if x := enc.unmatched[s][end.agent]; x >= 0 && wanted <= -1 {
		sup.oneOf, sup.count = append(sup.oneOf, x), sup.count+1
	} else if x >= 0 {
		sup.all = false
	}
	return sup
}

// either demands that e is held, or that one end supports it, or an extra variable.
func (enc *encoding) either(e int, atU, atW support, extra ...int) {
	enc.demands = append(enc.demands, demand{
		slices.Concat(enc.copies(e), atU.oneOf, atW.oneOf, extra),
		slices.Concat(atU.overcounted, atW.overcounted),
	})
}

func (enc *encoding) copies(e int) []int {
	return slices.DeleteFunc(slices.Clone(enc.held[e][:]), func(x int) bool { return x < 0 })
}

// encodeEdge says that the supports against e sum to at least 0: for each k, the
// U end gives at least k or the W end at least 1 − k. This is far tighter as a
// linear program than the one row that adds them. Implied rows are left out.
func (enc *encoding) encodeEdge(e int) {
	type row struct{ atU, atW support }
	var rows []row
	for k := -1; k <= 2; k++ {
		r := row{enc.support(market.U, e, k, true), enc.support(market.W, e, 1-k, true)}
		switch last := len(rows) - 1; {
		case r.atU.all || r.atW.all:
		case last >= 0 && r.atU.count == rows[last].atU.count:
		case last >= 0 && r.atW.count == rows[last].atW.count:
			rows[last] = r
		default:
			rows = append(rows, r)
		}
	}
	for _, r := range rows {
		enc.either(e, r.atU, r.atW)
	}
}

// shortfall returns the variables that count how far a matching's size is below
// the cover's. That number is small where the size is not, which spares a SAT
// solver most of the counting.
func (enc *encoding) shortfall(cover [2][]bool) (vars []int) {
	for _, s := range market.Sides() {
		for v, x := range enc.unmatched[s] {
			if cover[s][v] && x >= 0 {
				vars = append(vars, x)
			}
		}
	}
	for e, edge := range enc.in.Edges {
		if cover[market.U][edge.U] && cover[market.W][edge.W] {
			vars = append(vars, enc.copies(e)...)
		}
	}
	return vars
}

// penalise returns new variables, one for each edge or agent of the original
// instance that may block, and makes each 1 when it does.
func (enc *encoding) penalise(original *market.Instance, count Blocking) (vars []int) {
	enc.edgePenalty, enc.agentPenalty = map[int]int{}, map[market.Agent]int{}
	first := enc.vars
	for e, origin := range enc.seats.Origin {
		atU, atW := enc.support(market.U, e, 0, false), enc.support(market.W, e, 0, false)
		if atU.all || atW.all {
			continue
		}
		if count == BlockingEdges {
			enc.either(e, atU, atW, penalty(enc, enc.edgePenalty, origin))
		}
		for _, s := range market.Sides() {
			if count.countsSide(s) {
				enc.either(e, atU, atW, penalty(enc, enc.agentPenalty, original.Edges[origin].End(s)))
			}
		}
	}
	for x := first; x < enc.vars; x++ {
		vars = append(vars, x)
	}
	return vars
}

func penalty[K comparable](enc *encoding, vars map[K]int, key K) int {
	if _, ok := vars[key]; !ok {
		vars[key] = enc.newVar()
	}
	return vars[key]
}

// sketch sets the variables that a matching of the original instance decides:
// enough to price it and to read it back, though not its true levels.
func (enc *encoding) sketch(m market.Matching, mk *fast.Market) ([]bool, error) {
	seated, err := enc.seats.Unfold(m)
	if err != nil {
		return nil, err
	}
	values := make([]bool, enc.vars)
	set := func(x int, value bool) {
		if x >= 0 {
			values[x] = value
		}
	}
	for _, x := range slices.Concat(enc.unmatched[:]...) {
		set(x, true)
	}
	for _, e := range seated {
		if !enc.usable(e) {
			return nil, errWronglyInfeasible
		}
		set(enc.copies(e)[0], true)
		set(enc.unmatched[market.U][enc.in.Edges[e].U], false)
		set(enc.unmatched[market.W][enc.in.Edges[e].W], false)
	}
	edges, _ := mk.BlockingEdges(m) // Unfold has validated m
	agents, _ := mk.BlockingAgents(m)
	for _, e := range edges {
		if x, ok := enc.edgePenalty[e]; ok {
			values[x] = true
		}
	}
	for _, a := range agents {
		if x, ok := enc.agentPenalty[a]; ok {
			values[x] = true
		}
	}
	return values, nil
}

func (enc *encoding) matching(values []bool) (market.Matching, error) {
	var seated market.Matching
	for e := range enc.held {
		if countTrue(values, enc.copies(e)) > 0 {
			seated = append(seated, e)
		}
	}
	return enc.seats.Fold(seated)
}
