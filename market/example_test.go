package market_test

import (
	"fmt"

	"example.com/popcheck/market"
)

func ExampleFromLists() {
	in, err := market.FromLists(
		[]string{"ann: lab > ward", "bo: lab"},
		[]string{"lab: ann = bo", "ward: ann"},
	)
	if err != nil {
		panic(err)
	}
	fmt.Print(in)
	fmt.Println(in.Describe(market.Matching{1, 2}))
	// Output:
	// ann: lab > ward
	// bo: lab
	// lab: ann = bo
	// ward: ann
	// {ann–ward, bo–lab}
}

func ExampleNumber() {
	old, _ := market.ParseNumber("0.1")
	threshold, _ := market.ParseNumber("0.2")
	offer, _ := market.ParseNumber("0.3")
	fmt.Println(offer.Cmp(old.Add(threshold)) >= 0) // in float64, 0.3 < 0.1 + 0.2
	// Output: true
}

func ExampleInstance_Seats() {
	in, _ := market.FromLists([]string{"ann: ward", "bo: ward"}, []string{"ward: ann > bo"})
	in.CapW = []int{2}
	seats, _ := in.Seats()
	fmt.Print(seats.Instance)
	// Output:
	// ann: ward/1 = ward/2
	// bo: ward/1 = ward/2
	// ward/1: ann > bo
	// ward/2: ann > bo
}
