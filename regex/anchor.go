package regex

import (
	"fmt"
	"slices"
)

// An automaton has no assertions, so anchors leave the tree. An anchor at the start
// of a pattern becomes its Place, and an anchor at the end becomes its trailing context.

var (
	inputEnd = &Node{Op: End, size: 1}
	loneLF   = join(Concat, &Node{Op: NoCR, size: 1}, char('\n'))
	lineEnd  = join(Alt, join(Concat, char('\r'), repeat(char('\n'), 0, 1, false)), loneLF, inputEnd)
)

// meaning returns the anchor that m stands for, given the flags around it.
func (m *mark) meaning() string {
	switch {
	case m.oneLine && m.anchor == "^":
		return `\A`
	case m.oneLine && m.anchor == "$":
		return `\z`
	}
	return m.anchor
}

// liftAnchors makes a Pattern of n, the tree of text.
func liftAnchors(n *Node, text string) (Pattern, error) {
	var p Pattern
	for {
		rest, m := cutAnchor(n, true)
		if m == nil || m.meaning() != "^" && m.meaning() != `\A` {
			break
		}
		if n, p.Place = rest, max(p.Place, LineStart); m.meaning() == `\A` {
			p.Place = InputStart
		}
	}
	for {
		rest, m := cutAnchor(n, false)
		if m == nil || m.meaning() != "$" && m.meaning() != `\z` {
			break
		}
		if n = rest; m.meaning() == `\z` || p.Context == inputEnd {
			p.Context = inputEnd
		} else {
			p.Context = lineEnd
		}
	}
	p.Head = n
	return p, misplaced(n, text)
}

// cutAnchor returns n without its first or last item, if that is an anchor.
func cutAnchor(n *Node, first bool) (*Node, *mark) {
	switch {
	case n.Op == anchor:
		return join(Concat), n.mark
	case n.Op != Concat || !n.anchors:
		return n, nil
	}
	sub, i := slices.Clone(n.Sub), len(n.Sub)-1
	if first {
		i = 0
	}
	rest, m := cutAnchor(sub[i], first)
	if sub[i] = rest; rest.Op == Concat && len(rest.Sub) == 0 {
		sub = slices.Delete(sub, i, i+1)
	}
	return withMark(join(Concat, sub...), n.mark), m
}

// withMark notes that n came from the definition that m names, so that a
// misplaced anchor in it is reported where the name stands.
func withMark(n *Node, m *mark) *Node {
	if m == nil || !n.anchors {
		return n
	}
	return &Node{Op: Concat, Sub: []*Node{n}, size: n.size, anchors: true, groups: n.groups, mark: m}
}

// lowerEnds replaces the anchors of n, the tree of text, with what they match. Any
// alternative may end with $ or \z, as in `[ ,]|$`.
func lowerEnds(n *Node, text string) (*Node, error) {
	var lower func(n *Node) *Node
	lower = func(n *Node) *Node {
		switch {
		case !n.anchors || n.Op == Repeat:
			return n
		case n.Op == anchor && n.mark.meaning() == "$":
			return lineEnd
		case n.Op == anchor && n.mark.meaning() == `\z`:
			return inputEnd
		case n.Op == anchor:
			return n
		}
		sub := slices.Clone(n.Sub)
		for i := range sub {
			if n.Op == Alt || i == len(sub)-1 {
				sub[i] = lower(sub[i])
			}
		}
		return withMark(join(n.Op, sub...), n.mark)
	}
	n = lower(n)
	return n, misplaced(n, text)
}

// misplaced returns the error for the first anchor left in n.
func misplaced(n *Node, text string) error {
	if !n.anchors {
		return nil
	}
	offset := -1
	for {
		if n.mark != nil && offset < 0 {
			offset = n.mark.offset
		}
		if n.Op == anchor {
			break
		}
		n = n.Sub[slices.IndexFunc(n.Sub, func(s *Node) bool { return s.anchors })]
	}
	where := "end of a whole pattern, as in `(a|b)%s`,"
	if n.mark.anchor == "^" || n.mark.anchor == `\A` {
		where = "start of a rule's whole pattern, as in `%s(a|b)`,"
	}
	err := fmt.Errorf("%s is supported only at the "+where+" but stands", n.mark.anchor, n.mark.anchor)
	return &Error{Pattern: text, Offset: offset, Err: err}
}
