package fast

import (
	"fmt"
	"math"

	"example.com/popcheck/market"
)

// maxHungarian bounds the side of the square table of weights.
const maxHungarian = 5000

// VerifyHungarian decides whether m is popular as Theorem 9 does, by solving an
// assignment problem in O(n³). A rival that it returns wins by the widest margin
// possible. It gives no witness, and refuses more than 5,000 agents or seats a
// side; otherwise it fails as [Market.Verify] does.
func (mk *Market) VerifyHungarian(m market.Matching) (Verdict, error) {
	if err := mk.validateElection(m); err != nil {
		return Verdict{}, err
	}
	if !mk.in.OneToOne() {
		return mk.verifyHungarianOnSeats(m)
	}
	n := max(len(mk.in.U), len(mk.in.W))
	if n > maxHungarian {
		return Verdict{}, fmt.Errorf("the Hungarian verifier takes at most %d agents or seats a side, not %d", maxHungarian, n)
	}
	weight, edge := mk.assignmentProblem(m, n)
	rival, total := mk.newEdgeSet(nil), 0
	for w, u := range cheapestAssignment(weight, n) {
		total += int(weight[u*n+w])
		if e := edge[u*n+w]; e != none {
			rival.add(e)
		}
	}
	if total < 0 {
		return Verdict{Rival: rival.edges()}, nil
	}
	return Verdict{Popular: true}, nil
}

func (mk *Market) verifyHungarianOnSeats(m market.Matching) (Verdict, error) {
	seats, err := mk.in.Seats()
	if err != nil {
		return Verdict{}, err
	}
	seated, err := seats.Unfold(m)
	if err != nil {
		return Verdict{}, err
	}
	v, err := prepare(seats.Instance, mk.rule).VerifyHungarian(seated)
	if err == nil && !v.Popular {
		v.Rival, err = seats.Fold(v.Rival)
	}
	return v, err
}

// assignmentProblem returns, row by row, the sum of the two votes for each pair
// of agents, and the edge that gives it. A pair stands for both going unmatched
// unless an edge does better; of parallel edges the least counts.
func (mk *Market) assignmentProblem(m market.Matching, n int) (weight []int8, edge []int32) {
	matched := mk.newEdgeSet(m)
	heldU, heldW := mk.worstHeld(matched)
	loss := func(held []int32, v int) int8 {
		if v < len(held) && held[v] != unmatched {
			return 1
		}
		return 0
	}
	weight, edge = make([]int8, n*n), make([]int32, n*n)
	for u := range n {
		for w := range n {
			weight[u*n+w], edge[u*n+w] = loss(heldU, u)+loss(heldW, w), none
		}
	}
	for u := range mk.in.U {
		for _, a := range mk.arcs[mk.start[u]:mk.start[u+1]] {
			votes := int8(0)
			if !matched.has(a.edge) {
				votes = int8(mk.vote(heldU[u], a.atU) + mk.vote(heldW[a.w], a.atW))
			}
			if cell := u*n + int(a.w); votes < weight[cell] {
				weight[cell], edge[cell] = votes, a.edge
			}
		}
	}
	return weight, edge
}

// cheapestAssignment returns the row of each column in a perfect matching of
// least weight. It adds the rows one by one, each along a shortest augmenting
// path under the column prices.
func cheapestAssignment(weight []int8, n int) []int {
	rowOf, price := make([]int, n), make([]int, n)
	for col := range rowOf {
		rowOf[col] = none
	}
	dist, via, done := make([]int, n), make([]int, n), make([]bool, n)
	for newRow := range n {
		for col := range n {
			dist[col], done[col] = math.MaxInt, false
		}
		col := none
		for row, offset := newRow, 0; ; {
			nearest := none
			for c, w := range weight[row*n:][:n] {
				if done[c] {
					continue
				}
				if d := offset + int(w) - price[c]; d < dist[c] {
					dist[c], via[c] = d, col
				}
				if nearest == none || dist[c] < dist[nearest] || dist[c] == dist[nearest] && rowOf[c] == none {
					nearest = c
				}
			}
			col, done[nearest] = nearest, true
			if row = rowOf[col]; row == none {
				break
			}
			offset = dist[col] - int(weight[row*n+col]) + price[col]
		}
		for c := range n {
			if done[c] {
				price[c] += dist[c] - dist[col]
			}
		}
		for ; via[col] != none; col = via[col] {
			rowOf[col] = rowOf[via[col]]
		}
		rowOf[col] = newRow
	}
	return rowOf
}
