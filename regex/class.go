package regex

import (
	"errors"
	"regexp/syntax"
	"strings"
	"unicode/utf8"
)

// Package regexp/syntax knows neither the properties of property.go nor how to ignore the case of
// ASCII alone. A class that needs either becomes a mark. The mark's group holds the
// members that regexp/syntax can read, and a classMark holds the rest.
type classMark struct {
	negated bool
	members []member
}

// A member is a named class, such as \p{ID_Start} or [:^upper:]. Its case is
// folded before it is negated.
type member struct {
	set     []Range
	negated bool
}

// splitClass takes apart the class in brackets that s starts with, as package
// regexp reads it. The opening is "[" or "[^".
func splitClass(s string) (opening string, items []string, closed bool) {
	opening = "["
	if strings.HasPrefix(s, "[^") {
		opening = "[^"
	}
	for s = s[len(opening):]; s != ""; {
		item := nextItem(s, true)
		if item == "]" && len(items) > 0 {
			return opening, items, true
		}
		items = append(items, item)
		s = s[len(item):]
	}
	return opening, items, false
}

// brackets rewrites the class at the offset start, and returns where it ends.
func (w *rewriter) brackets(start int) (end int, err error) {
	opening, items, closed := splitClass(w.text[start:])
	c := classMark{negated: opening == "[^"}
	ours := make([]bool, len(items))
	for i, item := range items {
		var m member
		m, ours[i] = w.member(item)
		if ours[i] {
			c.members = append(c.members, m)
		}
	}

	marked := w.foldASCII || len(c.members) > 0
	if marked {
		w.openMark(mark{offset: start, class: new(c)})
		w.emit("[", start)
	} else {
		w.emit(opening, start)
	}
	at := start + len(opening)
	for i, item := range items {
		if err := w.refuse(item, true); err != nil {
			return 0, w.fault(at, err)
		}
		if w.text[at-1] == '-' && (item[0] >= utf8.RuneSelf || escapeValue(item) > 0xff) {
			w.wide++
		}
		switch {
		case ours[i]: // an empty class holds the member's place, so that a - beside it reads the same
			w.emit(`\P`, at)
			w.emit(`{Any}`, at+2)
		case isProperty(item):
			w.pass(item, at)
		case marked && i == 0 && item == "^":
			w.emit(`\^`, at)
		default:
			w.copy(item, at, true)
		}
		at += len(item)
	}
	if !closed {
		return 0, w.fault(start, errors.New(string(syntax.ErrMissingBracket)))
	}
	w.emit("]", at)
	if marked {
		w.emit(")", at)
	}
	return at + 1, nil
}

// property rewrites a \p or \P that is not in brackets.
func (w *rewriter) property(item string, at int) {
	m, ours := w.member(item)
	if ours {
		w.mark(mark{offset: at, class: &classMark{members: []member{m}}})
	} else {
		w.emit(item, at)
	}
}

// member returns the named class that item is, or false if regexp/syntax is to read
// or refuse item.
func (w *rewriter) member(item string) (m member, ok bool) {
	var name, positive string
	switch {
	case isProperty(item):
		name = item[2:]
		if strings.HasPrefix(name, "{") && strings.HasSuffix(name, "}") {
			name = name[1 : len(name)-1]
		}
		name, m.negated = strings.CutPrefix(name, "^")
		m.negated = m.negated != (item[1] == 'P')
		m.set, ok = w.named(name)
		positive = `\p{` + name + `}`
	case strings.HasPrefix(item, "[:^"):
		m.negated = true
		positive = "[[:" + item[len("[:^"):] + "]"
	default:
		return m, false
	}
	if !ok && w.foldASCII {
		m.set, ok = w.builtIn(positive)
	}
	return m, ok
}

// builtIn returns the characters of a named class that regexp/syntax knows.
func (w *rewriter) builtIn(text string) (set []Range, ok bool) {
	if w.budget.Spend(tableCost, tableCost/16) != nil {
		return nil, false // the parser will find the budget overdrawn
	}
	re, err := syntax.Parse(text, goFlags)
	if err != nil {
		return nil, false
	}
	n, err := w.convert(re, w)
	if err != nil || n.Op != Class {
		return nil, false
	}
	return n.Ranges, true
}

// finishClass returns the class of m, whose group is re.
func (p *Parser) finishClass(m *mark, re *syntax.Regexp, w *rewriter) (*Node, error) {
	const rangeCost, rangeSteps, foldSteps = 48, 32, 50_000
	known, err := p.convert(re.Sub[0], w)
	if err != nil {
		return nil, err
	}
	set := known.Ranges
	if m.ascii {
		set = foldASCII(set)
	}
	for _, member := range m.class.members {
		part := member.set
		steps := (len(set) + len(part)) * rangeSteps
		if m.ascii {
			part = foldASCII(part)
		} else if re.Flags&syntax.FoldCase != 0 {
			part = foldUnicode(part)
			steps += foldSteps
		}
		if member.negated {
			part = complement(part)
		}
		set = union(set, part)
		if err := p.budget.Spend(len(set)*rangeCost, steps); err != nil {
			return nil, err
		}
	}
	if m.class.negated {
		set = complement(set)
	}
	return class(set...), nil
}
