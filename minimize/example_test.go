package minimize_test

import (
	"fmt"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/minimize"
)

// A DFA can come from dfa.Build, or be written out like this one for ab|bb.
func ExampleHopcroft() {
	d := &dfa.DFA{
		Classes: 3,
		Next: [][]int32{ // on anything else, on a, and on b
			0: {0, 0, 0},
			1: {0, 2, 3},
			2: {0, 0, 4},
			3: {0, 0, 5},
			4: {0, 0, 0},
			5: {0, 0, 0},
		},
		Accept: []int32{-1, -1, -1, -1, 0, 0},
		Entry:  []int32{1},
	}
	d.Class['a'], d.Class['b'] = 1, 2

	minimize.Hopcroft(d)
	fmt.Println(d.Next, d.Accept)
	// Output:
	// [[0 0 0] [0 2 2] [0 0 3] [0 0 0]] [-1 -1 -1 0]
}
