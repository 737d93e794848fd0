package ref_test

import (
	"fmt"

	"example.com/popcheck/market"
	"example.com/popcheck/ref"
)

func ExampleEnumerate() {
	in, _ := market.FromLists([]string{"ann: lab > ward", "bo: lab"}, []string{"lab: ann > bo", "ward: ann"})
	space, err := ref.Enumerate(in, market.Weak)
	if err != nil {
		panic(err)
	}
	for m := range space.Popular() {
		fmt.Println("popular: ", in.Describe(m))
	}
	for m := range space.Stable() {
		fmt.Println("stable:  ", in.Describe(m))
	}
	for m := range space.Dominant() {
		fmt.Println("dominant:", in.Describe(m))
	}
	// Output:
	// popular:  {ann–ward, bo–lab}
	// popular:  {ann–lab}
	// stable:   {ann–lab}
	// dominant: {ann–ward, bo–lab}
}
