package gosource

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/lexer/lexer/regex"
)

// Patterns writes the trees of a [regex.Lex] in Go's dialect, for rules that match bytes.
type Patterns struct {
	Names   map[*regex.Node]string // from regex.Lex
	Defined map[string]string      // the definitions that the Go has, as Write wrote them
}

// An expression is a pattern, and how tightly its outermost operator binds.
type expression struct {
	text    string
	binding int
	count   int // the largest product of nested counts in it
}

const (
	alternation = iota
	concatenation
	atom
)

func (e expression) within(binding int) string {
	if e.binding < binding {
		return "(" + e.text + ")"
	}
	return e.text
}

// Write returns the pattern for a tree.
func (p *Patterns) Write(n *regex.Node) string { return p.named(n).text }

// Definition is like Write, for the tree of a definition.
func (p *Patterns) Definition(n *regex.Node, name string) string {
	if p.Names[n] == name {
		return p.unnamed(n).text
	}
	return p.Write(n)
}

// named refers to a definition where n is one, and means the same as it does alone.
func (p *Patterns) named(n *regex.Node) expression {
	e := p.unnamed(n)
	name := p.Names[n]
	if text, ok := p.Defined[name]; ok && text == e.text {
		return expression{"{" + name + "}", atom, 1}
	}
	return e
}

func (p *Patterns) unnamed(n *regex.Node) expression {
	switch n.Op {
	case regex.Class:
		return expression{class(n.Ranges), atom, 1}
	case regex.Repeat:
		return repeat(p.named(n.Sub[0]), n.Min, n.Max)
	case regex.Alt:
		texts, count := make([]string, len(n.Sub)), 1
		for i, sub := range n.Sub {
			e := p.named(sub)
			texts[i], count = e.text, max(count, e.count)
		}
		return expression{strings.Join(texts, "|"), alternation, count}
	}
	return p.series(n.Sub)
}

func (p *Patterns) series(items []*regex.Node) expression {
	if len(items) == 0 {
		return expression{"()", atom, 1}
	}
	var text strings.Builder
	count := 1
	for len(items) > 0 {
		word, length := p.word(items)
		if length > 1 {
			text.WriteString(word)
			items = items[length:]
			continue
		}
		e := p.named(items[0])
		text.WriteString(e.within(concatenation))
		items, count = items[1:], max(count, e.count)
	}
	return expression{text.String(), concatenation, count}
}

// word returns a short form for so many of items, if they start with letters in
// either case or with the bytes of one character.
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

// Literal returns the one text that n matches, if it has no definition in it, and
// whether it matches that in any case.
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

// maxCount is the most that package regexp allows for a product of nested counts.
const maxCount = 1000

func repeat(e expression, lo, hi int) expression {
	sub, most := e.within(atom), max(maxCount/e.count, 1)
	count := e.count * min(max(lo, hi, 1), most)
	var text strings.Builder
	for lo > most || hi > most {
		text.WriteString(sub + regex.Quantifier(min(lo, most), most))
		lo = max(lo-most, 0)
		if hi > 0 {
			hi -= most
		}
	}
	return expression{text.String() + sub + regex.Quantifier(lo, hi), concatenation, count}
}

// class writes a set of bytes, or what it leaves out if that is shorter.
func class(ranges []regex.Range) string {
	var in, out [256]bool
	size := 0
	for _, r := range ranges {
		for c := r.Lo; c <= r.Hi; c++ {
			in[c] = true
			size++
		}
	}
	for c := range out {
		out[c] = !in[c]
	}
	switch {
	case size == 1:
		return escape(byte(ranges[0].Lo), `\.+*?()|[]{}^$`)
	case size == 256:
		return "(?s:.)"
	case size == 255 && out['\n']:
		return "."
	}
	members, others := members(in), members(out)
	if size == 0 || len(others)+1 < len(members) {
		return "[^" + others + "]"
	}
	return "[" + members + "]"
}

// members writes the inside of a class: whole alphabets first, as people do.
func members(set [256]bool) string {
	var text strings.Builder
	for _, r := range []string{"a-z", "A-Z", "0-9"} {
		lo, hi := int(r[0]), int(r[2])
		if !slices.Contains(set[lo:hi+1], false) && !set[lo-1] && !set[hi+1] {
			text.WriteString(r)
			clear(set[lo : hi+1])
		}
	}
	const special = `\[]^-`
	const fewMarks = 16 // nobody knows punctuation by its order, so a range of it is spelled out
	for lo := 0; lo < len(set); lo++ {
		if !set[lo] {
			continue
		}
		hi := lo
		for hi+1 < len(set) && set[hi+1] {
			hi++
		}
		text.WriteString(escape(byte(lo), special))
		isMark := lo < utf8.RuneSelf && (unicode.IsPunct(rune(lo)) || unicode.IsSymbol(rune(lo)))
		if hi-lo > fewMarks || hi-lo > 2 && !isMark {
			text.WriteString("-" + escape(byte(hi), special))
			lo = hi
		}
	}
	return text.String()
}

func escape(c byte, special string) string {
	switch i := strings.IndexByte("\a\f\n\r\t\v", c); {
	case i >= 0:
		return `\` + "afnrtv"[i:i+1]
	case c < ' ' || c > '~' || c == '`':
		return fmt.Sprintf(`\x%02x`, c)
	case strings.IndexByte(special, c) >= 0:
		return `\` + string(c)
	}
	return string(c)
}
