package regex

import (
	"errors"
	"io"
	"regexp"
	"regexp/syntax"
	"strings"
	"sync"

	"github.com/lexer/lexer/internal/notation"
)

// Groups finds what the named groups of a pattern took of a match. An automaton
// cannot tell, so on first use the tree is written out for package regexp. It is
// safe for concurrent use. The zero value has no groups.
type Groups struct {
	tree  *Node // with its anchors
	bytes bool

	once    sync.Once
	re      *regexp.Regexp
	err     error
	subexps map[string][]subexp // by name
}

// A subexp is a capturing group of the regexp. Where a repeat is written out,
// several subexps stand for one group of the pattern.
type subexp struct {
	index int // in the regexp
	group int // in the pattern, counted from the left
}

// Groups returns the named groups of p's Head, or nil if it has none.
func (p Pattern) Groups() *Groups { return p.groups }

// Find returns the span that the named group took of head, a whole match of the
// pattern without its context. Of several groups with one name, it takes the
// leftmost that had a part in the match, as [regexp.Regexp.Expand] does.
func (g *Groups) Find(head, name string) (start, end int, ok bool) {
	g.once.Do(g.compile)
	subexps := g.subexps[name]
	if len(subexps) == 0 {
		return 0, 0, false
	}
	var match []int
	if g.bytes {
		match = g.re.FindReaderSubmatchIndex(&latin1{head})
	} else {
		match = g.re.FindStringSubmatchIndex(head)
	}
	if match == nil {
		return 0, 0, false
	}
	group := 0
	for _, s := range subexps {
		from, to := match[2*s.index], match[2*s.index+1]
		later := from > start || to > end
		if from >= 0 && (!ok || s.group < group || s.group == group && later) {
			start, end, group, ok = from, to, s.group, true
		}
	}
	return start, end, ok
}

// Err returns an error if the pattern is too large for package regexp. Find then
// finds nothing.
func (g *Groups) Err() error {
	g.once.Do(g.compile)
	return g.err
}

func (g *Groups) compile() {
	if g.tree == nil {
		return
	}
	w := &regexpWriter{subexps: map[string][]subexp{}}
	w.node(g.tree, notation.MaxCount)
	if w.Len() > maxRegexpLength {
		g.err = errors.New(string(syntax.ErrLarge))
		return
	}
	g.re, g.err = regexp.Compile(`\A` + w.String() + `\z`)
	if e, ok := errors.AsType[*syntax.Error](g.err); ok {
		g.err = errors.New(string(e.Code)) // without the regexp's text, which the user did not write
	}
	if g.err == nil {
		g.subexps = w.subexps
	}
}

// A latin1 reads each byte of a text as a character.
type latin1 struct{ rest string }

func (r *latin1) ReadRune() (rune, int, error) {
	if r.rest == "" {
		return 0, 0, io.EOF
	}
	c := r.rest[0]
	r.rest = r.rest[1:]
	return rune(c), 1, nil
}

// maxRegexpLength keeps the memory for the regexp near Compile's own bound.
const maxRegexpLength = 16 << 20

// A regexpWriter writes a tree in the syntax of package regexp. The tree has
// definitions and flags worked in, so the text needs neither.
type regexpWriter struct {
	strings.Builder
	subexps         map[string][]subexp
	indices, groups int // how many of subexp.index and subexp.group have been handed out
}

// node writes n, in which nested counts may multiply to at most room. It leaves out
// anchors: they stand at the ends, and held when the rule matched.
func (w *regexpWriter) node(n *Node, room int) {
	switch {
	case w.Len() > maxRegexpLength:
	case n.Op == Class:
		w.WriteString(notation.Class(notation.Style{}, n.Ranges))
	case n.Op == Repeat:
		w.repeat(n, room)
	case n.Op == Alt:
		w.WriteString("(?:")
		for i, sub := range n.Sub {
			if i > 0 {
				w.WriteByte('|')
			}
			w.node(sub, room)
		}
		w.WriteByte(')')
	case n.group != nil:
		w.indices++
		w.groups++
		if name := *n.group; name != "" {
			w.subexps[name] = append(w.subexps[name], subexp{w.indices, w.groups})
		}
		w.WriteByte('(')
		w.node(n.Sub[0], room)
		w.WriteByte(')')
	default:
		for _, sub := range n.Sub {
			w.node(sub, room)
		}
	}
}

// repeat writes a Repeat. Through definitions, counts can multiply to more than
// regexp allows. Then it writes x{3,} as xxx+, and x{1,3} as x(x(x)?)?.
func (w *regexpWriter) repeat(n *Node, room int) {
	first := w.groups
	operand := func(room int) {
		w.groups = first
		w.WriteString("(?:")
		w.node(n.Sub[0], room)
		w.WriteByte(')')
	}
	lazy := ""
	if n.Lazy {
		lazy = "?"
	}
	switch count := max(n.Min, n.Max, 1); {
	case n.Max == 0:
	case count <= room:
		operand(room / count)
		w.WriteString(Quantifier(n.Min, n.Max) + lazy)
	default:
		for range n.Min {
			operand(room)
		}
		if n.Max < 0 {
			w.WriteString("+" + lazy)
			return
		}
		for range n.Max - n.Min {
			w.WriteString("(?:")
			operand(room)
		}
		w.WriteString(strings.Repeat(")?"+lazy, n.Max-n.Min))
	}
}

// Quantifier returns the operator that repeats from lo to hi times; hi < 0 is no bound.
func Quantifier(lo, hi int) string { return notation.Quantifier(lo, hi) }
