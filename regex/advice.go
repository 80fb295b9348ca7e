package regex

import (
	"slices"
	"strings"
)

// A spelling is a set of characters, and the ways to write it in Go's dialect.
type spelling struct {
	set     []Range
	in, out string // what stands between brackets for the set, and for its complement; or ""
}

// fewRanges is the most ranges that are worth writing out for a person.
const fewRanges = 8

// advice says how to write e in Go's dialect.
func (p *Parser) advice(e *setExpr) string {
	if form := p.form(e); form != "" {
		return "write `" + form + "`"
	}
	return "to subtract, negate twice, as in `[^\\PL\\p{Han}]`; or use DefineClass"
}

// form returns a pattern for e in Go's dialect, or "" if it finds none.
func (p *Parser) form(e *setExpr) string {
	if e.op == setUnion && slices.ContainsFunc(e.sub, func(s *setExpr) bool { return s.op == setReference }) {
		return p.alternatives(e.sub)
	}
	switch s, ok := p.spell(e); {
	case e.op == setReference:
		return e.text
	case !ok:
		return ""
	case s.in != "" && (s.out == "" || len(s.in) <= len(s.out)):
		return "[" + s.in + "]"
	case s.out != "":
		return "[^" + s.out + "]"
	case e.op == setUnion && len(e.sub) > 1:
		return p.alternatives(e.sub)
	}
	return ""
}

// alternatives returns a pattern for any of list, or "".
func (p *Parser) alternatives(list []*setExpr) string {
	forms := make([]string, len(list))
	for i, e := range list {
		forms[i] = p.form(e)
	}
	switch {
	case slices.Contains(forms, ""):
		return ""
	case len(forms) == 1:
		return forms[0]
	}
	return "(" + strings.Join(forms, "|") + ")"
}

// spell returns the characters of e and the ways to write them. It fails if a part of e is not a set of characters.
func (p *Parser) spell(e *setExpr) (s spelling, ok bool) {
	parts := make([]spelling, len(e.sub))
	for i, sub := range e.sub {
		parts[i], ok = p.spell(sub)
		if !ok {
			return s, false
		}
	}
	switch e.op {
	case setMembers:
		s.set, ok = p.setOf("[" + e.text + "]")
		s.in, s.out = e.text, opposite(e.text)
	case setReference:
		s.set, ok = p.setOf(e.text)
		s.in, s.out = membersOf(p.defs[strings.Trim(e.text, "{}")])
	case setComplement:
		s = parts[0].complement()
	case setUnion:
		s = unite(parts)
	case setIntersection:
		s = unite([]spelling{parts[0].complement(), parts[1].complement()}).complement()
	}
	if s.in == "" && len(s.set) <= fewRanges {
		s.in = rangesText(s.set)
	}
	if others := complement(s.set); s.out == "" && len(others) <= fewRanges {
		s.out = rangesText(others)
	}
	return s, ok
}

func (s spelling) complement() spelling { return spelling{complement(s.set), s.out, s.in} }

func unite(parts []spelling) spelling {
	if len(parts) == 1 {
		return parts[0]
	}
	var s spelling
	var members []string
	for _, part := range parts {
		s.set = append(s.set, part.set...)
		members = append(members, part.in)
	}
	s.set = normalize(s.set)
	if !slices.Contains(members, "") {
		s.in = strings.Join(members, "")
	}
	return s
}

// setOf returns the characters that text matches, if it is one class.
func (p *Parser) setOf(text string) ([]Range, bool) {
	n, err := p.parse(text, p.mode(false))
	if err != nil || n.Op != Class {
		return nil, false
	}
	return n.Ranges, true
}

// membersOf returns the fields in and out of a spelling, for a definition that is
// one ordinary class.
func membersOf(pattern string) (in, out string) {
	r := &foreignReader{rest: pattern}
	e := r.operand()
	if e == nil || r.rest != "" || r.reason != "" {
		return "", ""
	}
	negated := e.op == setComplement
	for len(e.sub) == 1 {
		e = e.sub[0]
	}
	if negated {
		return opposite(e.text), e.text
	}
	return e.text, opposite(e.text)
}

// opposite returns the negation of members that are one named class, or else "".
func opposite(members string) string {
	switch {
	case members == "" || nextItem(members, true) != members || !isNamedClass(members):
		return ""
	case members[0] == '\\':
		return `\` + string(rune(members[1]^asciiCase)) + members[2:]
	case members[2] == '^':
		return "[:" + members[3:]
	}
	return "[:^" + members[2:]
}
