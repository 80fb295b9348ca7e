package gosource

import (
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/notation"
	"github.com/lexer/lexer/regex"
)

// Patterns writes the trees of a [regex.Lex] in Go's dialect, for rules that match bytes.
type Patterns struct {
	Names   map[*regex.Node]string // from regex.Lex
	Defined map[string]string      // the definitions that the Go file has, as Write wrote them
}

// style says how to write the patterns in a Go file.
var style = notation.Style{Bytes: true, Named: "\a\f\n\r\t\v", Source: true}

// Write returns the pattern for a tree.
func (p *Patterns) Write(n *regex.Node) string { return p.named(n).Text }

// Definition is like Write, for the tree of a definition.
func (p *Patterns) Definition(n *regex.Node, name string) string {
	if p.Names[n] == name {
		return p.unnamed(n).Text
	}
	return p.Write(n)
}

// named writes n as {name} if n came from that definition, and means here what the
// definition means alone. Otherwise it writes n out.
func (p *Patterns) named(n *regex.Node) notation.Expr {
	e := p.unnamed(n)
	name := p.Names[n]
	if text, ok := p.Defined[name]; ok && text == e.Text {
		return notation.Expr{Text: "{" + name + "}"}
	}
	return e
}

func (p *Patterns) unnamed(n *regex.Node) notation.Expr {
	var parts []notation.Expr
	switch {
	case n.Op == regex.Class:
		return notation.Expr{Text: notation.Class(style, n.Ranges)}
	case n.Op == regex.Repeat:
		return notation.Repeat(p.named(n.Sub[0]), n.Min, n.Max)
	case n.Op == regex.Alt:
		for _, sub := range n.Sub {
			parts = append(parts, p.named(sub))
		}
		return notation.Alt(parts...)
	case len(n.Sub) == 0:
		return notation.Expr{Text: "()"}
	}
	for items := n.Sub; len(items) > 0; {
		word, length := p.word(items)
		part := notation.Expr{Text: word}
		if length <= 1 {
			part, length = p.named(items[0]), 1
		}
		parts, items = append(parts, part), items[length:]
	}
	return notation.Concat(parts...)
}

// word returns a short form for the first of items, and how many items it stands for, if
// they are letters in either case or the bytes of one character.
func (p *Patterns) word(items []*regex.Node) (text string, length int) {
	var letters, bytes []byte
	for _, n := range items {
		c, folded, ok := character(n)
		if !ok || !folded || p.Names[n] != "" {
			break
		}
		letters = append(letters, c)
	}
	if len(letters) > 0 {
		return "(?i:" + string(letters) + ")", len(letters)
	}
	for _, n := range items[:min(len(items), utf8.UTFMax)] {
		c, folded, ok := character(n)
		if !ok || folded || p.Names[n] != "" {
			break
		}
		bytes = append(bytes, c)
	}
	r, size := utf8.DecodeRune(bytes)
	if !unicode.IsPrint(r) || r == utf8.RuneError {
		return "", 0
	}
	return string(r), size
}

// character returns the one byte that n matches, or the one letter in either case.
func character(n *regex.Node) (c byte, folded, ok bool) {
	r := n.Ranges
	if n.Op != regex.Class || len(r) == 0 || len(r) > 2 || r[0].Lo != r[0].Hi {
		return 0, false, false
	}
	if len(r) == 1 {
		return byte(r[0].Lo), false, true
	}
	lower := r[0].Lo | ' '
	return byte(lower), true, 'A' <= r[0].Lo && r[0].Lo <= 'Z' && r[1] == regex.Range{Lo: lower, Hi: lower}
}

// Literal returns the one text that n matches, if n has no definition in it, and
// whether n matches that text in any case.
func (p *Patterns) Literal(n *regex.Node) (text string, folded, ok bool) {
	var bytes []byte
	cased := false
	var visit func(n *regex.Node) bool
	visit = func(n *regex.Node) bool {
		if p.Names[n] != "" {
			return false
		}
		if n.Op == regex.Concat {
			return !slices.ContainsFunc(n.Sub, func(sub *regex.Node) bool { return !visit(sub) })
		}
		c, anyCase, ok := character(n)
		bytes, folded = append(bytes, c), folded || anyCase
		cased = cased || !anyCase && 'a' <= c|' ' && c|' ' <= 'z'
		return ok
	}
	ok = visit(n)
	return string(bytes), folded, ok && !(folded && cased)
}
