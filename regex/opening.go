package regex

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode/utf8"
)

// An Opening is the text of a pattern, cut before a lazy part that can span lines.
type Opening struct {
	Opener, Rest string
	Example      string // a shortest text that Opener matches
	Whole        bool   // Opener and Rest are all of the pattern, and not one of its alternatives
}

// Openings returns an Opening for each alternative of text that has something before a
// lazy part that can span lines.
func (p *Parser) Openings(text string) (openings []Opening) {
	for _, o := range p.cut(text, "") {
		if n, err := p.parse(o.Opener, p.mode(false)); err == nil {
			o.Example = string(p.appendExample(nil, n))
		}
		if o.Example != "" {
			openings = append(openings, o)
		}
	}
	return openings
}

// cut returns the openings of text. flags holds the flag groups, such as (?s), that are
// in force before text.
func (p *Parser) cut(text, flags string) (openings []Opening) {
	list := alternatives(text)
	own := "" // the flags that text has set so far
	for _, terms := range list {
		inherited, found := own, false
		for i, t := range terms {
			if t.isFlags() {
				own += t.atom
			}
			if found || !p.spansLazily(flags+own+t.atom+t.quantifier) {
				continue
			}
			found = true
			before := needFlags(inherited + joinTerms(terms[:i]))
			for _, o := range p.cutTerm(t, flags+own) {
				o.Opener = before + o.Opener
				o.Rest = own + o.Rest + joinTerms(terms[i+1:])
				o.Whole = o.Whole && len(list) == 1
				openings = append(openings, o)
			}
		}
	}
	return openings
}

// cutTerm returns the openings of a term that has a lazy part.
func (p *Parser) cutTerm(t term, flags string) []Opening {
	uncut := []Opening{{Rest: t.atom + t.quantifier, Whole: true}}
	var inside, opening string
	switch {
	case !p.spansLazily(flags + t.atom):
		return uncut
	case isReference(t.atom):
		inside = p.defs[t.atom[1:len(t.atom)-1]]
	default:
		opening = nextItem(t.atom, false)
		inside = t.atom[len(opening) : len(t.atom)-1]
	}
	if opening == "(?:" || !strings.HasSuffix(opening, ":") {
		opening = "" // it sets no flag
	} else {
		flags += strings.TrimSuffix(opening, ":") + ")"
	}
	openings := p.cut(inside, flags)
	if !slices.ContainsFunc(openings, func(o Opening) bool { return needFlags(o.Opener) != "" }) {
		return uncut
	}
	for i := range openings {
		o := &openings[i]
		o.Whole = o.Whole && t.quantifier == ""
		if opening != "" {
			o.Opener, o.Rest = needFlags(opening+o.Opener+")"), opening+o.Rest+")"
		}
	}
	return openings
}

// needFlags returns opener without its leading flag s, if opener has no . for the flag to act on.
func needFlags(opener string) string {
	if strings.ContainsAny(opener, ".{") {
		return opener
	}
	if terms := alternatives(opener)[0]; len(terms) == 1 && terms[0].quantifier == "" && strings.HasPrefix(opener, "(?s:") && len(alternatives(opener[len("(?s:"):len(opener)-1])) == 1 {
		return opener[len("(?s:") : len(opener)-1]
	}
	return strings.TrimPrefix(opener, "(?s)")
}

// spansLazily reports whether a pattern has a lazy repeat of something that can be an LF.
func (p *Parser) spansLazily(text string) bool {
	var spans func(n *Node, lazy bool) bool
	spans = func(n *Node, lazy bool) bool {
		lazy = lazy || n.Lazy && (n.Max < 0 || n.Max > max(n.Min, 1))
		return lazy && contains(n.Ranges, '\n') || slices.ContainsFunc(n.Sub, func(sub *Node) bool { return spans(sub, lazy) })
	}
	n, err := p.parse(text, p.mode(false))
	return err == nil && spans(n, false)
}

// appendExample appends a shortest text that n matches.
func (p *Parser) appendExample(text []byte, n *Node) []byte {
	switch {
	case n.Op == Class && len(n.Ranges) > 0:
		c := n.Ranges[0].Lo
		if i := strings.IndexFunc("a0A ", func(c rune) bool { return contains(n.Ranges, c) }); i >= 0 {
			c = rune("a0A "[i])
		}
		if p.bytes {
			return append(text, byte(c))
		}
		return utf8.AppendRune(text, c)
	case n.Op == Repeat:
		return append(text, slices.Repeat(p.appendExample(nil, n.Sub[0]), n.Min)...)
	case n.Op == Alt:
		examples := make([][]byte, len(n.Sub))
		for i, sub := range n.Sub {
			examples[i] = p.appendExample(nil, sub)
		}
		return append(text, slices.MinFunc(examples, func(a, b []byte) int { return len(a) - len(b) })...)
	}
	for _, sub := range n.Sub {
		text = p.appendExample(text, sub)
	}
	return text
}

// A term is an item, class or group of a pattern's text, with any quantifier after it.
type term struct{ atom, quantifier string }

func (t term) isFlags() bool { return t.atom[0] == '(' && t.atom == nextItem(t.atom, false) }

func joinTerms(terms []term) string {
	var text strings.Builder
	for _, t := range terms {
		text.WriteString(t.atom + t.quantifier)
	}
	return text.String()
}

var quantifier = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(?:[*+?]|\{\d+(?:,\d*)?\})\??`) })

// alternatives splits a valid pattern into its outermost alternatives, and each of those into terms.
func alternatives(text string) [][]term {
	list := [][]term{nil}
	for text != "" {
		if text[0] == '|' {
			list, text = append(list, nil), text[1:]
			continue
		}
		n := atomLen(text)
		t := term{text[:n], quantifier().FindString(text[n:])}
		list[len(list)-1] = append(list[len(list)-1], t)
		text = text[n+len(t.quantifier):]
	}
	return list
}

// atomLen measures the item, class or group that text starts with.
func atomLen(text string) (n int) {
	for depth := 0; n == 0 || depth > 0 && n < len(text); {
		item := text[n:min(n+goItemLen(text[n:]), len(text))]
		if item == ")" {
			depth--
		} else if item[0] == '(' && !strings.HasSuffix(item, ")") {
			depth++
		}
		n += len(item)
	}
	return n
}
