package lexer

import (
	"fmt"
	"slices"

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

	// Indent is inserted before the first token of a line that is deeper than its
	// block. A Dedent is inserted for each block that a shallower line, or the end
	// of input, closes. So "a\n  b\nc" is a Newline Indent b Newline Dedent c Newline.
	//
	// The text of a Dedent is empty. That of an Indent is the blanks that start the
	// line, as far as one match took them: all of them with Skip(` +`), but only the
	// first with Skip(` `). The depth counts them all either way.
	Indent, Dedent K

	Open, Close []K // brackets, between which lines are joined
	Comments    []K // tokens that are not code; skipped comments need no mention
	Blank       *K  // if set, a line break that ends no statement comes with this kind

	// TabWidth, if set, is the distance of tab stops. Tabs and spaces may then mix.
	TabWidth int
}

// Indentation makes the scanner insert tokens for indentation. It is an error
// ([ErrIndentation]) if a line returns to no enclosing block. Without a TabWidth,
// a tab goes to the next multiple of 8 columns, and it is an error too if a line's
// block depends on that. So is the end of input inside brackets ([ErrUnclosed]).
func (r *Rules[K]) Indentation(layout Indentation[K]) *Rules[K] {
	l := &machine.Layout[K]{Newline: layout.Newline, Indents: true, Indent: layout.Indent, Dedent: layout.Dedent, TabWidth: layout.TabWidth}
	l.Named = slices.Concat([]K{l.Newline, l.Indent, l.Dedent}, layout.Open, layout.Close, layout.Comments)
	if layout.Blank != nil {
		l.Blank = new(*layout.Blank)
		l.Named = append(l.Named, *l.Blank)
	}
	if l.Newline == l.Indent || l.Newline == l.Dedent || l.Indent == l.Dedent {
		r.list().Fault("Indentation", "Newline, Indent and Dedent must be three different kinds")
	}
	if l.TabWidth < 0 || l.TabWidth > widestTab {
		r.list().Fault("Indentation", fmt.Sprintf("TabWidth is %d, and must be from 0 to %d", l.TabWidth, widestTab))
	}
	return r.setLayout("Indentation", l, []kindsInRole[K]{
		{machine.Open, layout.Open},
		{machine.Close, layout.Close},
		{machine.Newline, []K{l.Newline}},
		{machine.Comment, layout.Comments},
	})
}

const widestTab = 1 << 10

// Semicolons describes statements that a line break can end, as in Go.
type Semicolons[K Kind] struct {
	Kind     K   // of the token to insert; its text is "\n"
	After    []K // the tokens that can end a statement
	Comments []K // tokens that are not code; skipped and hidden comments need no mention

	// None is inserted if the next token, comments aside, is one of Unless: the
	// "." that starts a line of a chain of calls. The scanner then has to read as
	// far as that token before it delivers a semicolon.
	Unless []K

	// None is inserted between the brackets Open and Close, unless BlockOpen and
	// BlockClose are the nearer pair, as for a block inside a call. With any of
	// these, the end of input inside a pair is an error ([ErrUnclosed]).
	Open, Close           []K
	BlockOpen, BlockClose []K

	// A token of one of these kinds is dropped, and joins two lines: its pattern
	// has the line break in it, as `\\\r?\n` does.
	Continuations []K
}

// Semicolons makes the scanner insert a token when a line, or the input, ends
// after one of layout.After. The line break may be in skipped text or in a
// comment, and gives the token its position.
func (r *Rules[K]) Semicolons(layout Semicolons[K]) *Rules[K] {
	roles := []kindsInRole[K]{
		{machine.Ender, layout.After},
		{machine.Comment, layout.Comments},
		{machine.Continuer, layout.Unless},
		{machine.Open, layout.Open},
		{machine.Close, layout.Close},
		{machine.BlockOpen, layout.BlockOpen},
		{machine.BlockClose, layout.BlockClose},
		{machine.Joiner | machine.Skipped | machine.Comment, layout.Continuations},
	}
	l := &machine.Layout[K]{Newline: layout.Kind, Named: []K{layout.Kind}}
	for _, list := range roles {
		l.Named = append(l.Named, list.kinds...)
	}
	return r.setLayout("Semicolons", l, roles)
}

type kindsInRole[K Kind] struct {
	role  machine.Role
	kinds []K
}

// setLayout adds l, given its kinds by role. Any code may also end a statement, or
// go on with one.
func (r *Rules[K]) setLayout(method string, l *machine.Layout[K], roles []kindsInRole[K]) *Rules[K] {
	const shared = machine.Ender | machine.Continuer
	l.Roles = map[K]machine.Role{}
	for _, list := range roles {
		for _, kind := range list.kinds {
			old, role := l.Roles[kind], list.role
			if old != 0 && old&role != role && ((old|role)&machine.Comment != 0 || old&^shared != 0 && role&^shared != 0) {
				r.list().Fault(method, fmt.Sprintf("the kind %v is given two roles", kind))
			}
			l.Roles[kind] |= role
		}
	}
	r.list().SetLayout(method, l)
	return r
}
