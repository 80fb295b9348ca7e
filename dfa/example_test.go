package dfa_test

import (
	"fmt"
	"log"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/nfa"
	"github.com/lexer/lexer/regex"
)

func Example() {
	parser := regex.NewParser(nil, false, nil)
	var patterns []regex.Pattern
	for _, text := range []string{`if`, `[a-z]+`} {
		pattern, err := parser.Parse(text, false)
		if err != nil {
			log.Fatal(err)
		}
		patterns = append(patterns, pattern)
	}
	n, err := nfa.Build(patterns, false, nil)
	if err != nil {
		log.Fatal(err)
	}
	d, err := dfa.Build(n, [][]int32{{0, 1}}, nil) // one entry, for both rules
	if err != nil {
		log.Fatal(err)
	}

	for _, word := range []string{"if", "iffy", "if?"} {
		state := d.Entry[0]
		for _, c := range []byte(word) {
			state = d.Next[state][d.Class[c]]
		}
		fmt.Println(word, d.Accept[state])
	}
	// Output:
	// if 0
	// iffy 1
	// if? -1
}
