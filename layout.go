package lexer

import (
	"fmt"

	"github.com/lexer/lexer/internal/machine"
)

// Indentation describes blocks that are marked by indentation, as in Python.
//
// The rules must make a Newline token of each line break, and skip the blanks
// that start a line. A Skip rule that matches a line break joins two lines.
type Indentation[K Kind] struct {
	// Newline is delivered only where it ends a statement: not in brackets, and
	// not on a line without code. One is inserted if the last line has none.
	Newline K

	// Indent is inserted before the first token of a deeper line. Its text is
	// the blanks that start the line's first match. An empty Dedent is inserted for each block that a
	// shallower line, or the end of input, closes.
	Indent, Dedent K

	Open, Close []K // brackets, between which lines are joined
	Comments    []K // tokens that are not code; skipped comments need no mention
	Blank       *K  // if set, each other Newline is delivered with this kind
}

// Indentation makes the scanner insert tokens for indentation. A tab goes to the
// next multiple of 8 columns. It is an error ([ErrIndentation]) if a line
// returns to no enclosing block, or if its block depends on the width of a tab.
// So is the end of input inside brackets ([ErrUnclosed]).
func (r *Rules[K]) Indentation(layout Indentation[K]) *Rules[K] {
	l := &machine.Layout[K]{Newline: layout.Newline, Indents: true, Indent: layout.Indent, Dedent: layout.Dedent}
	if layout.Blank != nil {
		l.Blank = new(*layout.Blank)
	}
	if l.Newline == l.Indent || l.Newline == l.Dedent || l.Indent == l.Dedent {
		r.list().Fault("Indentation", "Newline, Indent and Dedent must be three different kinds")
	}
	return r.setLayout("Indentation", l, [][]K{
		machine.Open: layout.Open, machine.Close: layout.Close, machine.Newline: {l.Newline}, machine.Comment: layout.Comments,
	})
}

// Semicolons describes statements that a line break can end, as in Go.
type Semicolons[K Kind] struct {
	Kind     K   // of the token to insert; its text is "\n"
	After    []K // the tokens that can end a statement
	Comments []K // tokens that are not code; skipped comments need no mention
}

// Semicolons makes the scanner insert a token when a line, or the input, ends
// after one of layout.After. The line break may be in skipped text or in a
// comment, and gives the token its position.
func (r *Rules[K]) Semicolons(layout Semicolons[K]) *Rules[K] {
	return r.setLayout("Semicolons", &machine.Layout[K]{Newline: layout.Kind}, [][]K{
		machine.Ender: layout.After, machine.Comment: layout.Comments,
	})
}

// setLayout adds l, given its kinds by role.
func (r *Rules[K]) setLayout(method string, l *machine.Layout[K], kinds [][]K) *Rules[K] {
	l.Roles = map[K]machine.Role{}
	for role, list := range kinds {
		for _, kind := range list {
			if old, ok := l.Roles[kind]; ok && old != machine.Role(role) {
				r.list().Fault(method, fmt.Sprintf("the kind %v is given two roles", kind))
			}
			l.Roles[kind] = machine.Role(role)
		}
	}
	r.list().SetLayout(method, l)
	return r
}
