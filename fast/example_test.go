package fast_test

import (
	"fmt"

	"example.com/popcheck/fast"
	"example.com/popcheck/market"
)

func Example() {
	in, _ := market.FromLists([]string{"ann: lab > ward", "bo: lab"}, []string{"lab: ann > bo", "ward: ann"})
	mk, err := fast.Prepare(in, market.Weak)
	if err != nil {
		panic(err)
	}
	m, _ := mk.Approx()
	verdict, _ := mk.Verify(m)
	fmt.Println(in.Describe(m), verdict.Popular, fast.CheckWitness(in, market.Weak, m, verdict.Witness))
	// Output: {ann–ward, bo–lab} true <nil>
}

func ExampleMarket_Ballots() {
	in, _ := market.FromLists([]string{"ann: lab", "bo: lab"}, []string{"lab: ann > bo"})
	mk, _ := fast.Prepare(in, market.Weak)
	withBo := market.Matching{1}
	verdict, _ := mk.Verify(withBo)
	ballots, _ := mk.Ballots(withBo, verdict.Rival)
	for _, b := range ballots {
		fmt.Printf("%s %+d\n", in.Name(b.Agent), b.Vote)
	}
	// Output:
	// ann -1
	// bo +1
	// lab -1
}
