// Package regex turns the text of a pattern into a syntax tree.
//
// It is the first stage of lexer.Compile, and package nfa is the next. A program
// that only wants tokens needs neither.
package regex

import (
	"fmt"
	"unicode"
	"unicode/utf8"
)

// An Op says what a Node matches.
type Op uint8

const (
	Class  Op = iota // one character within Ranges
	Concat           // each of Sub in turn; with none, the empty string
	Alt              // one of Sub, preferring the first
	Repeat           // Sub[0], from Min to Max times
	End              // the end of input, as if it were one more character
	NoCR             // the empty string, where the last character was not CR
	anchor           // ^, $, \A or \z; the parser leaves none in its results
)

// A Node is a syntax tree. Nodes are immutable, and trees share them.
type Node struct {
	Op       Op
	Lazy     bool    // Repeat: prefer fewer repeats
	Min, Max int     // Repeat: Max < 0 is no bound
	Ranges   []Range // Class: sorted, neither overlapping nor adjacent
	Sub      []*Node

	size    int64   // nodes in the tree once sharing and repeats are written out
	anchors bool    // the tree holds an anchor
	groups  bool    // the tree holds a named group
	mark    *mark   // anchor: which anchor it is, and where it stands
	group   *string // Concat: it is a capturing group, with this name or ""
}

// A Range is the characters from Lo to Hi inclusive.
type Range struct{ Lo, Hi rune }

// A Place says where a match may start.
type Place uint8

const (
	Anywhere Place = iota
	LineStart
	InputStart
)

// A Pattern is all that one rule matches.
type Pattern struct {
	Place   Place
	Head    *Node // the token; nil matches nothing
	Context *Node // what must follow the token, or nil
	Then    *Node // what the token must go on with once Head has won, or nil

	// Lookahead says that Context is one character or the end of input, and does not
	// count towards the length of the match.
	Lookahead bool

	groups *Groups
}

// An Error is a fault in a pattern.
type Error struct {
	Definition string // the definition that holds the fault, if one does
	Pattern    string
	Offset     int // in bytes
	Err        error
}

func (e *Error) Error() string {
	return fmt.Sprintf("`%s`: %v at offset %d", e.Pattern, e.Err, e.Offset)
}

func (e *Error) Unwrap() error { return e.Err }

const (
	maxSize  = 1 << 40 // where Node.size saturates, far beyond any budget
	nodeCost = 128     // bytes that a node costs the parser, or later the NFA
)

func class(ranges ...Range) *Node { return &Node{Op: Class, Ranges: ranges, size: 1} }

// char returns the class of r alone. Most nodes are single characters, so the node and its
// range share one allocation.
func char(r rune) *Node {
	both := &struct {
		node   Node
		ranges [1]Range
	}{Node{Op: Class, size: 1}, [1]Range{{r, r}}}
	both.node.Ranges = both.ranges[:]
	return &both.node
}

// join returns the Concat or Alt of sub.
func join(op Op, sub ...*Node) *Node {
	if len(sub) == 1 {
		return sub[0]
	}
	n := &Node{Op: op, Sub: sub, size: 1}
	for _, s := range sub {
		n.size = min(n.size+s.size, maxSize)
		n.anchors = n.anchors || s.anchors
		n.groups = n.groups || s.groups
	}
	return n
}

func repeat(sub *Node, lo, hi int, lazy bool) *Node {
	return &Node{
		Op: Repeat, Sub: []*Node{sub}, Min: lo, Max: hi, Lazy: lazy,
		size:    min(1+sub.size*int64(max(lo, hi, 1)), maxSize),
		anchors: sub.anchors,
		groups:  sub.groups,
	}
}

// capture returns sub as a capturing group. An unnamed group matters only
// around a named group, where it keeps regexp from merging two repeats.
func capture(name string, sub *Node) *Node {
	if name == "" && !sub.groups {
		return sub
	}
	return &Node{Op: Concat, Sub: []*Node{sub}, size: sub.size, anchors: sub.anchors, groups: true, group: new(name)}
}

// anyCase returns the class of r and its other cases.
func anyCase(r rune) *Node {
	ranges := []Range{{r, r}}
	for f := unicode.SimpleFold(r); f != r; f = unicode.SimpleFold(f) {
		ranges = append(ranges, Range{f, f})
	}
	return class(normalize(ranges)...)
}

// Literal returns the pattern that matches text and nothing else.
func (p *Parser) Literal(text string, fold bool) (Pattern, error) {
	p.ready()
	if err := p.budget.Spend(len(text)*nodeCost, len(text)); err != nil {
		return Pattern{}, err
	}
	sub := make([]*Node, 0, len(text))
	for i := 0; i < len(text); {
		r, n := rune(text[i]), 1
		if !p.bytes {
			if r, n = utf8.DecodeRuneInString(text[i:]); r == utf8.RuneError && n == 1 {
				return Pattern{}, &Error{Pattern: text, Offset: i, Err: errInvalidUTF8}
			}
		}
		switch {
		case fold && p.ascii:
			sub = append(sub, class(foldASCII([]Range{{r, r}})...))
		case fold && (r < utf8.RuneSelf || !p.bytes):
			sub = append(sub, anyCase(r))
		default:
			sub = append(sub, char(r))
		}
		i += n
	}
	return Pattern{Head: join(Concat, sub...)}, nil
}
