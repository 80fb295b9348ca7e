package layout

import (
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/kernel"
	"github.com/lexer/lexer/scan/internal/source"
)

const skipped = machine.Skipped | machine.Comment

// roleOf gives a piece of text a role, by its first byte.
func roleOf(style Style, piece string) machine.Role {
	roles := map[byte]machine.Role{
		'a': machine.Ender, '(': machine.Open, ')': machine.Close | machine.Ender, '#': machine.Comment,
		' ': skipped, '\t': skipped, '\r': skipped, '\n': skipped, '\\': skipped | machine.Joiner,
		'{': machine.BlockOpen, '}': machine.BlockClose | machine.Ender, '.': machine.Continuer, '$': machine.EOF,
	}
	if style == Indentation {
		roles['\n'], roles['\r'] = machine.Newline, machine.Newline
	}
	return roles[piece[0]]
}

// batchOf makes a match of each piece.
func batchOf(style Style, pieces []string) *Batch {
	var in source.Input
	in.OpenString(strings.Join(pieces, ""), new(setting.Input), false)
	b := &Batch{Chunk: in.Chunk, Text: in.Text, Roles: make([]machine.Role, Codes+256)}
	start := 0
	for _, piece := range pieces {
		code := Codes + uint16(piece[0])
		b.Roles[code] = roleOf(style, piece)
		b.Matches = append(b.Matches, kernel.Item{Code: code, Start: uint16(start), Len: uint32(len(piece))})
		start += len(piece)
	}
	return b
}

func dump(b *Batch) string {
	var out strings.Builder
	for _, token := range b.Tokens {
		if token.Code < Codes {
			out.WriteByte(";<>_"[token.Code])
		} else {
			out.WriteByte(strings.ReplaceAll(b.Text, "\n", "n")[token.Start])
		}
	}
	for _, f := range b.Faults {
		out.WriteString(" " + f.Err.Error())
	}
	return out.String()
}

func TestLayouts(t *testing.T) {
	for _, c := range []struct {
		rules        Rules
		pieces, want string
	}{
		{Rules{}, "a| |#|\n|a", "a#a"},
		{Rules{Style: Semicolons}, "a|\n |+|\n|a|#\n|a|$", "a;+a#;a;$"},
		{Rules{Style: Semicolons}, "(|a|\n|{|a|\n|}|)|\\\n|a|$", "(a{a;})a;$"},
		{Rules{Style: Semicolons}, "(|$", "( a bracket is never closed"},
		{Rules{Style: Semicolons, Unless: true}, "a|\n|#|.|a|\n|a", "a#.a;a"},
		{Rules{Style: Indentation, Blank: true}, "a|\n|  |a|(|\n|)|\n|\n|a|\n\t|a|$", "an<a(_)n_>an<a;>$"},
		{Rules{Style: Indentation}, "  |a|\n| |a", "<an the indentation matches no enclosing block"},
		{Rules{Style: Indentation, TabWidth: 2}, "  |a|\n|\t|a", "<ana"},
	} {
		var tracker Tracker
		b := batchOf(c.rules.Style, strings.Split(c.pieces, "|"))
		tracker.Run(&c.rules, b, false)
		assert.Equal(t, c.want, dump(b), "%q", c.pieces)
	}
}

// The loops for the usual matches must do what step does.
func TestLoopsAgreeWithSteps(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	choices := strings.Split("a|a|a|+| | |\n|\n|\n|  |    |\t|\r\n|\n  | \n|#|#\n|\t\t| \t|                   |          \t |(|)|)|{|}|.|\\\n", "|")
	for range 3000 {
		rules := Rules{Style: Style(r.IntN(3)), Blank: r.IntN(2) == 0, Unless: r.IntN(2) == 0, Nests: r.IntN(2) == 0, TabWidth: r.IntN(2) * 4}
		var pieces []string
		for common := 9 + r.IntN(len(choices)-8); len(pieces) < 60; {
			pieces = append(pieces, choices[r.IntN(common)])
		}
		if !rules.Nests {
			pieces = slices.DeleteFunc(pieces, func(p string) bool { return strings.ContainsAny(p, "(){}") })
		}

		var fast, slow, again Tracker
		b, want := batchOf(rules.Style, pieces), batchOf(rules.Style, pieces)
		b.Traits = rules.Traits(b.Roles)
		fast.Run(&rules, b, true)
		slow.Run(&rules, want, true)
		require.Equal(t, want.Tokens, b.Tokens, "%v %q", rules, pieces)
		require.Equal(t, want.before, b.before, "%v %q", rules, pieces)
		require.Len(t, b.Faults, len(want.Faults))
		for i, f := range b.Faults {
			require.Equal(t, want.Faults[i].Span, f.Span, "%v %q", rules, pieces)
		}

		again.Start(&rules, b)
		again.ToToken(r.IntN(len(b.Tokens) + 1))
		again.ToMatch(len(pieces))
		require.True(t, again.Same(&fast.State), "%v %q", rules, pieces)
		if fast.brackets > 0 {
			require.Equal(t, slow.bracket.Span, fast.bracket.Span, "%v %q", rules, pieces)
		}
		require.Equal(t, len(b.Tokens), again.Token)
	}
}
