package nfa_test

import (
	"fmt"
	"log"
	"slices"

	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

func Example() {
	pattern, err := regex.NewParser(nil, false, nil).Parse(`a[bc]*`, false)
	if err != nil {
		log.Fatal(err)
	}
	n, err := nfa.Build([]regex.Pattern{pattern}, false, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("start", n.Rules[0].Start, "accept", n.Rules[0].Accept)
	for from, state := range n.States {
		for _, edge := range state.Edges {
			fmt.Printf("%d to %d on %c\n", from, edge.To, slices.Collect(n.Sets[edge.Set].All()))
		}
		for _, to := range state.Epsilon {
			fmt.Printf("%d to %d on ε\n", from, to)
		}
	}
	// Output:
	// start 3 accept 0
	// 1 to 2 on ε
	// 1 to 0 on ε
	// 2 to 1 on [b c]
	// 3 to 1 on [a]
}
