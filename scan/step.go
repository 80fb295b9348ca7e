package scan

import (
	"io"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/source"
)

// step deals with the one match at s.pos, whatever it takes. It reports whether
// that put a token in b.
func (s *Scanner[K]) step(b *batch[K]) bool {
	index, length, ok := s.nextMatch()
	if !ok {
		return false
	}
	rule, atEOF := &s.m.Rules[index], length == 0
	start, stack := s.start, s.stack
	if !s.mayPass(index, length) || !s.follow(rule.Switches, s.pos, s.pos+length) {
		return false
	}
	v := verdict[K]{kind: s.program.kinds[index], skip: rule.Skip, length: s.held + length}
	if rule.Acts {
		if v = s.act(index, v); s.stop != nil {
			return false
		}
	}
	if len(v.extra) > 0 {
		s.actor.owed = make([]delivery[K], len(v.extra), len(v.extra)+1)
		for i, token := range v.extra {
			s.actor.owed[i].token = token
		}
	}

	from, role := s.pos-s.held, machine.Code
	s.pos, s.held = from+v.length, 0
	switch {
	case v.more && !atEOF:
		s.held = v.length
		return s.pay(b)
	case atEOF && s.pos == len(s.in.Text) && !(v.skip && (s.start != start || s.stack != stack)):
		// Otherwise there is more to scan, if only the end of input in another state.
		s.stop, role = io.EOF, machine.EOF
	}
	if v.skip || v.length == 0 && !v.kindSet && role != machine.EOF {
		if role = machine.Skipped; s.program.layout == nil || v.length == 0 {
			return s.pay(b)
		}
	}
	token := s.tokenAt(v.kind, from, s.pos)
	if len(v.extra) > 0 {
		s.actor.owed = append(s.actor.owed, delivery[K]{token, role})
		return s.pay(b)
	}
	s.hold(b, token)
	b.role = role
	return true
}

func (s *Scanner[K]) tokenAt(kind K, start, end int) Token[K] {
	chunk := s.in.Chunk
	switch {
	case start < end:
		return Token[K]{kind, s.in.Text[start:end], chunk}
	case s.stop == io.EOF:
		return Token[K]{kind, chunk.End(), chunk}
	}
	return Token[K]{kind, "", chunk.Pin(source.Span{Start: uint32(start), End: uint32(end)})}
}

// nextMatch returns the rule that matches at s.pos and the length of its text,
// which is 0 for the end of input. With the option Recover, it first moves
// s.pos over any unmatched text. If there is no match, it sets s.stop.
func (s *Scanner[K]) nextMatch() (rule, length int, ok bool) {
	var run *Error // of unmatched text
	for {
		found, reach := s.found, 0
		s.found.outcome = 0
		atEnd := s.pos == len(s.in.Text) && !s.reachText()
		if found.outcome == 0 && !atEnd {
			found, reach = s.longest()
		}
		if run != nil && (found.outcome != 0 || atEnd || s.stop != nil) {
			s.endRun(run)
		}
		switch rule = found.outcome.Rule(); {
		case s.stop != nil:
			return 0, 0, false
		case atEnd:
			rule = s.atEnd()
			return rule, 0, rule >= 0
		case found.outcome != 0 && s.m.Rules[rule].Context:
			return rule, s.m.Head(rule, s.in.Text[s.pos:][:found.length], found.atEnd), true
		case found.outcome != 0:
			return rule, found.length, true
		case s.options.Recover == nil:
			s.stop = s.unmatched(reach)
			return 0, 0, false
		}
		if run = s.passOver(run, reach); s.stop != nil {
			return 0, 0, false
		}
	}
}

// reachText reads until there is text at e.pos, and reports whether there is.
func (e *engine) reachText() bool {
	for e.pos == len(e.in.Text) {
		if !e.more() {
			return false
		}
	}
	return true
}

// atEnd returns the rule for the end of input, or sets s.stop and returns -1.
func (s *Scanner[K]) atEnd() int {
	s.pace.release() // a parser that has its EOF token may never call Next again
	switch rule := s.m.Starts[s.start].EOF; {
	case s.in.Err != io.EOF:
		s.stop = s.readError()
	case rule >= 0:
		return rule
	case s.replaying():
		s.stop = s.undone()
	case s.stack != nil:
		s.stop = s.unclosed()
	case s.held > 0:
		s.stop = s.errorAt(s.pos-s.held, s.pos, fault.Say(fault.ErrUnclosed, "unexpected end of input in the token that starts here"))
	default:
		s.stop = io.EOF
	}
	return -1
}
