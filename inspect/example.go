package inspect

import (
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/machine"
)

// readable lists the symbols, those that make the best examples first.
var readable = func() (symbols []int) {
	for _, r := range [][2]int{{'a', 'z'}, {'0', '9'}, {'A', 'Z'}, {'!', '~'}, {' ', ' '}, {'\n', '\n'}, {0, alphabet.End}} {
		for c := r[0]; c <= r[1]; c++ {
			if !slices.Contains(symbols, c) {
				symbols = append(symbols, c)
			}
		}
	}
	return symbols
}()

// example returns the symbols of a shortest match of t from the given state.
func example(t *machine.Table, from uint32) (symbols []int) {
	type path struct {
		state        uint32
		last, before int // the last symbol, and the index of the path without it
	}
	paths, seen := []path{{state: from}}, map[uint32]bool{0: true, from: true}
	i := 0
	for ; t.Outcome(paths[i].state) == 0; i++ {
		for _, c := range readable {
			if to := t.Move(paths[i].state, c); to != 0 && !seen[to] {
				seen[to], paths = true, append(paths, path{to, c, i})
			}
		}
	}
	for ; i > 0; i = paths[i].before {
		symbols = append(symbols, paths[i].last)
	}
	slices.Reverse(symbols)
	return symbols
}

// spelled returns the text of symbols.
func spelled(symbols []int) string {
	var text []byte
	for _, c := range symbols {
		if c != alphabet.End {
			text = append(text, byte(c))
		}
	}
	return string(text)
}

// winnerOf returns the rule that the lexer last accepts on its way from state through
// symbols, and how many of those count as its match.
func (in *view) winnerOf(symbols []int, state uint32) (rule, length int) {
	for i, c := range symbols {
		state = in.m.Move(state, c)
		if outcome := in.m.Outcome(state); outcome != 0 {
			rule, length = outcome.Rule(), i+1
			if in.g.Patterns[rule].Lookahead && in.m.Rules[rule].Context {
				length = in.lastCharacter(symbols[:length])
			}
		}
	}
	return rule, length
}

// lastCharacter returns where the last character of symbols begins.
func (in *view) lastCharacter(symbols []int) int {
	i := len(symbols) - 1
	for !in.m.Bytes && !utf8.RuneStart(byte(symbols[i])) {
		i--
	}
	return i
}
