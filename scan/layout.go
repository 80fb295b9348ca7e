package scan

import (
	"io"
	"strings"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
)

// A layout stands between the engine and the queue. The engine hands it skipped
// text too, for that is where line breaks and indentation are.

// lines is what a layout knows of the text so far.
type lines[K comparable] struct {
	open bool // a statement is under way that a line break would end

	// For indentation: the blanks that start this line. For semicolons: a line
	// break in a comment, whose semicolon is due next.
	blanks Token[K]

	measuring bool // the line has only had blanks so far
	depth     depth
	brackets  int
	bracket   Token[K] // the outermost
	level     *level
}

// A depth is the width of some indentation, by two measures. As in Python, it
// is an error if they disagree on which of two lines is deeper.
type depth struct {
	columns int // with a tab stop every 8
	blanks  int // with a tab as one
}

// A level is an open block.
type level struct {
	depth depth
	outer *level
}

// pullLaidOut is pull for rules with a layout.
func (s *Scanner[K]) pullLaidOut() bool {
	a, layout := s.ahead, s.program.layout
	before := len(a.queue)
	for len(a.queue) == before {
		if !layout.Indents && a.lines.blanks.chunk != nil {
			token := a.lines.blanks
			a.lines.blanks = Token[K]{}
			s.save(a.enqueue(token), &a.raw, a.taken)
			break
		}
		if a.taken >= len(a.raw.items) {
			s.save(&a.before, &a.raw, a.taken)
		}
		token, ok := s.take()
		role := machine.EOF
		if ok {
			role = s.role(token.Kind)
		} else if token = s.endToken(s.stop); s.stop != io.EOF {
			return false
		}

		deliver := role != machine.Skipped
		if !layout.Indents {
			s.semicolons(token, role)
		} else if token.Kind, deliver = s.indents(token, role); s.stop != nil && s.stop != io.EOF {
			a.raw.items, a.taken = nil, 0
			break
		}
		if !ok {
			break
		}
		if deliver {
			s.save(a.enqueue(token), &a.raw, a.taken)
		}
	}
	return len(a.queue) > before
}

// role returns the role of the token that take has just returned.
func (s *Scanner[K]) role(kind K) machine.Role {
	switch raw := &s.ahead.raw; {
	case raw.origin != alone:
		return s.program.roles[s.rule(raw, s.ahead.taken-1)]
	case raw.role != machine.Code:
		return raw.role
	}
	return s.program.layout.Roles[kind]
}

// insert queues a token that comes before the one that take has just returned.
// A state that the caller sets after it applies to that one.
func (s *Scanner[K]) insert(token Token[K]) {
	a := s.ahead
	if p := a.enqueue(token); a.taken > 1 {
		s.save(p, &a.raw, a.taken-1)
	} else {
		*p = a.before
		p.lines = a.lines
	}
}

// semicolons follows Go's rule: a line break after certain tokens ends a
// statement, and so does the end of input.
func (s *Scanner[K]) semicolons(token Token[K], role machine.Role) {
	l, kind := &s.ahead.lines, s.program.layout.Newline
	switch role {
	case machine.Skipped, machine.Comment:
		if !l.open {
			return
		}
		if i := lineBreak(token.Text); i >= 0 {
			if strings.HasPrefix(token.Text[i:], "\r\n") {
				i++
			}
			l.open, l.blanks = false, Token[K]{kind, token.Text[i : i+1], token.chunk}
			if l.blanks.Text != "\n" {
				l.blanks = l.blanks.WithText("\n")
			}
		}
	case machine.EOF:
		if l.open {
			l.open = false
			s.insert(token.inserted(kind, "\n"))
		}
	default:
		l.open = role == machine.Ender
	}
}

// lineBreak is strings.IndexAny(text, "\r\n"), without its cost for a short text.
func lineBreak(text string) int {
	for i := range len(text) {
		if text[i] == '\n' || text[i] == '\r' {
			return i
		}
	}
	return -1
}

// indents follows Python's rules. It returns the kind to deliver the token with,
// if it is to be delivered.
func (s *Scanner[K]) indents(token Token[K], role machine.Role) (kind K, deliver bool) {
	l, layout := &s.ahead.lines, s.program.layout
	switch role {
	case machine.Skipped, machine.Comment:
		l.measure(token)
	case machine.Newline:
		ends := l.open && l.brackets == 0
		if l.brackets == 0 {
			*l = lines[K]{measuring: true, level: l.level}
			next := token // the start of the next line, if the rule takes it in
			next.Text = token.Text[strings.LastIndexAny(token.Text, "\r\n")+1:]
			l.measure(next)
		}
		if !ends && layout.Blank != nil {
			return *layout.Blank, true
		}
		return token.Kind, ends
	case machine.EOF:
		if l.brackets > 0 {
			s.stop = l.bracket.fail(fault.Say(fault.ErrUnclosed, "unexpected end of input: "+quote(l.bracket.Text)+" is never closed"))
			break
		}
		if l.open {
			l.open = false
			s.insert(token.inserted(layout.Newline, ""))
		}
		for l.level != nil {
			l.level = l.level.outer
			s.insert(token.inserted(layout.Dedent, ""))
		}
	default:
		if !l.open {
			l.measure(token)
			l.measuring = false
			s.align(token)
		}
		l.open = true
		if role == machine.Open {
			if l.brackets++; l.brackets == 1 {
				l.bracket = token
			}
		} else if role == machine.Close && l.brackets > 0 {
			l.brackets--
		}
	}
	return token.Kind, role != machine.Skipped
}

// measure adds the blanks that start a token to the line's indentation.
func (l *lines[K]) measure(token Token[K]) {
	i := 0
	for ; l.measuring && i < len(token.Text); i++ {
		switch d := &l.depth; token.Text[i] {
		case ' ':
			*d = depth{d.columns + 1, d.blanks + 1}
		case '\t':
			*d = depth{d.columns&^7 + 8, d.blanks + 1}
		case '\f':
			*d = depth{}
		default:
			l.measuring = false
			i--
		}
	}
	if i > 0 && l.blanks.chunk == nil {
		l.blanks = Token[K]{Text: token.Text[:i], chunk: token.chunk}
	}
}

// align opens or closes blocks before the first token of a statement.
func (s *Scanner[K]) align(first Token[K]) {
	l, layout := &s.ahead.lines, s.program.layout
	depthOf := func(block *level) depth {
		if block == nil {
			return depth{}
		}
		return block.depth
	}
	block := l.level
	for depthOf(block).columns > l.depth.columns {
		block = block.outer
	}
	switch d := depthOf(block); {
	case d.columns < l.depth.columns && block != l.level:
		s.stop = first.fail(fault.Say(fault.ErrIndentation, "the indentation matches no enclosing block"))
	case d.columns == l.depth.columns && d.blanks != l.depth.blanks, d.columns < l.depth.columns && d.blanks >= l.depth.blanks:
		s.stop = first.fail(fault.Say(fault.ErrIndentation, "the indentation mixes tabs and spaces in a way that depends on the width of a tab"))
	case d.columns < l.depth.columns:
		l.level = &level{l.depth, l.level}
		s.insert(Token[K]{layout.Indent, l.blanks.Text, l.blanks.chunk})
	default:
		for l.level != block {
			l.level = l.level.outer
			s.insert(first.inserted(layout.Dedent, ""))
		}
	}
}
