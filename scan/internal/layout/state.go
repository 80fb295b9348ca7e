package layout

import "github.com/lexer/lexer/scan/internal/source"

// A State is what a layout knows of the text so far. The zero State is that at
// the start of input. A copy shares nothing that changes.
//
// Invariants: brackets and blocks are never negative, and a level never changes once it is made.
// The field bracket is meaningful only while InBrackets is true. Only indentation uses measured and
// depth, and only semicolons use blocks. With the style None, no field matters.
type State struct {
	open     bool // a statement is under way that a line break would end
	measured bool // the line has had more than blanks

	// For indentation: the blanks that start this line. For semicolons: a line
	// break in a comment, whose semicolon is due next.
	blanks source.Extent

	depth    depth         // of this line
	brackets int           // open brackets, inside the innermost block
	blocks   int           // open blocks, inside the innermost bracket
	bracket  source.Extent // the token that opened the outermost bracket or block
	outer    *level        // the stack of open levels, innermost first
}

// A depth is the width of some indentation, by two measures. As in Python, it
// is an error if they disagree on which of two lines is deeper.
type depth struct {
	columns int32 // with tab stops
	blanks  int32 // with a tab as one
}

// A level is an open block. For indentation it has a depth, and for semicolons
// the counts of the brackets and blocks around it.
type level struct {
	depth            depth
	brackets, blocks int
	outer            *level
}

func (l *level) indentation() depth {
	if l == nil {
		return depth{}
	}
	return l.depth
}

// Interrupt notes text that no rule matched. It ends a line's indentation.
func (s *State) Interrupt() { s.measured = true }

// Owes reports whether a token is due that needs no further match.
func (s *State) Owes(rules *Rules) bool { return rules.Style == Semicolons && s.blanks.Chunk != nil }

// Finish moves s past the end of input and returns true, if the layout has no token to insert
// there. Otherwise it changes nothing and returns false. No bracket may be open.
func (s *State) Finish(rules *Rules) bool {
	if rules.Style == None {
		return true
	}
	if s.open || s.outer != nil {
		return false
	}
	*s = State{}
	return true
}

// InBrackets reports whether a bracket, or with semicolons a block, is open. The end of input would
// then be a fault.
func (s *State) InBrackets(rules *Rules) bool {
	return s.brackets > 0 || rules.Style == Semicolons && s.nested()
}

// Isolate makes s hold no input but what it may yet put in a token or an error.
func (s *State) Isolate(rules *Rules) {
	if !s.InBrackets(rules) {
		s.bracket = source.Extent{}
	}
	s.blanks, s.bracket = s.blanks.Isolate(), s.bracket.Head().Isolate()
}

// Same reports whether the same matches would give the same tokens from s and t.
func (s *State) Same(t *State) bool {
	a, b := s.outer, t.outer
	for a != b && a != nil && b != nil && a.depth == b.depth && a.brackets == b.brackets && a.blocks == b.blocks {
		a, b = a.outer, b.outer
	}
	return a == b && s.open == t.open && s.measured == t.measured && s.depth == t.depth &&
		s.brackets == t.brackets && s.blocks == t.blocks && s.blanks.Text() == t.blanks.Text()
}
