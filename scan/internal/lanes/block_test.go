package lanes

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/regex"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/machinetest"
)

// dump lists what one block makes of text: each match as its rule, or ? if that is
// left to the plain loop, and its text.
func dump(grid *Grid, text string) string {
	var b Block
	defer b.Release()
	b.Scan(grid, text, false, 0, Size, 0, regex.InputStart)
	var out []string
	items, _ := b.Seek(0)
	for _, item := range items[:len(items)-1] {
		code := item.Code
		if !grid.Direct {
			code = grid.Meanings[code].Code
		}
		out = append(out, string("????0123456789"[code])+text[item.Start:item.End()])
	}
	return strings.Join(out, " ")
}

func TestBlock(t *testing.T) {
	first, second, both := []int{0}, []int{1}, []int{0, 1}
	blank := oracle.Rule{Head: ` +`, Skip: true, In: first}
	for name, c := range map[string]struct {
		rules      []oracle.Rule
		extra      map[int][]machine.Switch
		guesses    []Guess
		text, want string
	}{
		"backing up": {
			rules: []oracle.Rule{{Head: `\d+`, In: first}, {Head: `\d+\.\d+`, In: first}, {Head: `\.\.`, In: first}, blank},
			text:  "1..2 3.4 ", want: "01 2.. 02 13.4",
		},
		"context of one byte": {
			rules: []oracle.Rule{{Head: `\w+`, In: first}, {Head: `\w+`, Follow: `\(`, In: first}, {Head: `\(`, In: first}, blank},
			text:  "f(x g( ", want: "1f 2( 0x 1g 2(",
		},
		"longer context": {
			rules: []oracle.Rule{{Head: `\w+`, Follow: `::`, In: first}, {Head: `\w+`, In: first}, blank},
			text:  "a:: b ", want: "?a:: 1b",
		},
		"switches of rules": {
			rules: []oracle.Rule{{Head: `\w+`, In: first}, {Head: `"`, In: first}, {Head: `[^"]+`, In: second}, {Head: `"`, In: second}, blank},
			extra: map[int][]machine.Switch{1: {{Op: machine.Push, Start: 1}}, 3: {{Op: machine.Pop}}},
			text:  `a "b c" d `, want: `0a 1" 2b c 3" 0d`,
		},
		"switches of the caller": {
			rules:   []oracle.Rule{{Head: `\w+`, In: first}, {Head: `"`, In: both}, {Head: `[^"]+`, In: second}, blank},
			guesses: []Guess{{Rule: 1, From: 0, To: 1}, {Rule: 1, From: 1, To: 0}},
			text:    `a "b c" d `, want: `0a 1" 2b c 1" 0d`,
		},
	} {
		m, err := machinetest.Compile(c.rules, 2, c.extra)
		require.NoError(t, err)
		grid := NewGrid(m, 0, c.guesses, 1<<20)
		assert.Equal(t, c.want, dump(grid, c.text+strings.Repeat(" ", kernel.Short)), name)
		assert.Equal(t, c.want, dump(grid, c.text), name)
		assert.Nil(t, NewGrid(m, 0, c.guesses, 0), name)
	}
}

// A state of the DFA that leads only to rules with a Begin needs no copy for each
// start state.
func TestStartStatesShareRows(t *testing.T) {
	size := func(starts int) int {
		name := oracle.Rule{Head: `\pL+`, Begin: 1}
		var rules []oracle.Rule
		for start := range starts {
			name.In = append(name.In, start)
			rules = append(rules, oracle.Rule{Head: `;`, In: []int{start}, Begin: 1 + (start+1)%starts})
		}
		m, err := machinetest.Compile(append(rules, name), starts, nil)
		require.NoError(t, err)
		grid := NewGrid(m, 0, nil, 64<<20)
		require.True(t, grid.Covers(starts-1))
		return grid.Size
	}
	assert.Less(t, size(6), size(1)*11/10)
}
