package gen

import (
	"fmt"
	"slices"

	"github.com/lexer/lexer/regex"
)

// A split says where the token ends in a match with trailing context. Lengths are
// in characters.
type split struct {
	head      int  // the length of the head, if only the head has a fixed length
	tail      int  // otherwise the length of the context
	tailAtEnd int  // the length of the context when it matches the end of input
	lineBreak bool // the context may end in $, where CRLF counts as one
}

// An ending is a way for a context to end, and its length.
type ending struct {
	length int
	by     terminal
}

type terminal uint8

const (
	anyChar   terminal = iota // any character but LF
	lineFeed                  // a class that has LF in it
	lineBreak                 // the LF, CR or CRLF of $
	inputEnd
)

// splitOf returns how to split the matches of a pattern, if a fixed length will do.
func splitOf(p regex.Pattern) (s split, ok bool) {
	if p.Context == nil {
		return s, true
	}
	list, ok := endings(p.Context)
	has := func(by terminal) bool { return slices.ContainsFunc(list, func(e ending) bool { return e.by == by }) }
	for _, e := range list {
		if e.by == inputEnd {
			s.tailAtEnd = e.length
		} else {
			s.tail = e.length
		}
	}
	varies := slices.ContainsFunc(list, func(e ending) bool {
		return e.by == inputEnd && e.length != s.tailAtEnd || e.by != inputEnd && e.length != s.tail
	})
	s.lineBreak = has(lineBreak)
	if ok && !varies && !(s.lineBreak && has(lineFeed)) {
		return s, true
	}
	least, most := regex.Lengths(p.Head)
	return split{head: most}, max(least, 1) == most // a head is never empty
}

// endings returns the ways in which the context n can end. It returns false if some part of n other
// than the choice of ending varies in length.
func endings(n *regex.Node) (list []ending, ok bool) {
	switch {
	case n.Op == regex.End:
		return []ending{{0, inputEnd}}, true
	case isLineEnd(n):
		return []ending{{1, lineBreak}, {0, inputEnd}}, true
	case n.Op == regex.Alt:
		for _, sub := range n.Sub {
			more, ok := endings(sub)
			if !ok {
				return nil, false
			}
			list = append(list, more...)
		}
		return list, true
	case n.Op == regex.Concat && len(n.Sub) > 0:
		last := len(n.Sub) - 1
		least, most := regex.Lengths(&regex.Node{Op: regex.Concat, Sub: n.Sub[:last]})
		list, ok = endings(n.Sub[last])
		for i := range list {
			list[i].length += least
		}
		return list, ok && least == most
	}
	least, most := regex.Lengths(n)
	if n.Op == regex.Class && !slices.ContainsFunc(n.Ranges, func(r regex.Range) bool { return r.Lo <= '\n' && '\n' <= r.Hi }) {
		return []ending{{1, anyChar}}, true
	}
	return []ending{{least, lineFeed}}, least == most
}

// isLineEnd reports whether n is what $ stands for. Nothing else has a NoCR in it.
func isLineEnd(n *regex.Node) bool {
	return n.Op == regex.Alt && slices.ContainsFunc(n.Sub, func(sub *regex.Node) bool {
		return sub.Op == regex.Concat && len(sub.Sub) > 0 && sub.Sub[0].Op == regex.NoCR
	})
}

// giveBack returns the code that moves p back from the end of a match to the end of its token.
// AtEnd says that the context matched the end of input.
func (g *generator) giveBack(s split, atEnd bool) (code string) {
	switch {
	case s.head > 0 && g.m.Bytes:
		return fmt.Sprintf("p = s.start + %d\n", s.head)
	case s.head > 0:
		g.uses["after"], g.uses["utf8"] = true, true
		return fmt.Sprintf("p = s.after(text, s.start, %d)\n", s.head)
	case atEnd:
		s.tail = s.tailAtEnd
	case s.lineBreak:
		code = "if text[p-2:p] == \"\\r\\n\" {\np--\n}\n"
	}
	switch {
	case s.tail == 0:
		return code
	case g.m.Bytes:
		return code + fmt.Sprintf("p -= %d\n", s.tail)
	}
	g.uses["before"], g.uses["utf8"] = true, true
	return code + fmt.Sprintf("p = s.before(text, p, %d)\n", s.tail)
}
