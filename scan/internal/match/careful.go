package match

import (
	"errors"
	"io"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/machine"
)

// A Match is the result of running the rules at one offset.
type Match struct {
	Rule   int // -1 if none matches
	Length int // without trailing context
	Reach  int // how many bytes the rules got through before they all failed

	// Broken says that the opener of Rule has won, and that the pattern of its Then cannot
	// match. Length is then up to where that was stuck.
	Broken bool
	Ended  bool // if Broken: the Then was stuck at the end of input
	Opener int  // if Broken: the length of the opener

	outcome machine.Outcome
	atEnd   bool // the pattern also matched the end of input
}

// ErrTooLong says that a token is over the limit MaxTokenSize.
var ErrTooLong = errors.New("the token is too long")

// Next returns the match where e stands, reading if it must, and does not move.
// The error is io.EOF at the end of input, ErrTooLong, or the reader's error.
func (e *Engine) Next() (Match, error) {
	m, err := e.longest(false)
	switch {
	case err != nil || m.Rule < 0:
	case m.outcome&machine.Opened != 0:
		err = e.findStuck(&m)
	case e.m.Rules[m.Rule].Context:
		m.Length = e.m.Head(m.Rule, e.in.Text[e.pos:][:m.Length], m.atEnd)
	case e.m.Rules[m.Rule].Otherwise:
		err = e.joinRun(&m)
	}
	return m, err
}

// findStuck turns m, which matched only an opener, into a Broken match. Other rules may have got
// further than the rule's Then, so the Then is run again by itself, over text that has been read.
func (e *Engine) findStuck(m *Match) error {
	reach, _ := e.m.Then(m.Rule, e.in.Text[e.pos+m.Length:])
	e.count(reach)
	m.Broken, m.Opener = true, m.Length
	m.Length += reach
	for !e.m.Whole(e.in.Text[e.pos+m.Length:]) { // the error shows the next character
		err := e.More()
		if err == io.EOF {
			m.Ended = e.pos+m.Length == len(e.in.Text)
			break
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// longest is the careful loop. It goes a character at a time, reads only when the
// answer depends on it, and goes on from where it was after each read.
//
// With endsRun, the caller asks only whether a piece of an Otherwise token comes next (see
// join.go). The loop then stops as soon as another rule matches, for that match may be long, or
// wait for input.
func (e *Engine) longest(endsRun bool) (m Match, err error) {
	e.prospect = prospect{}
	for e.Drained() {
		if err := e.More(); err != nil {
			e.prospect.open = err == io.EOF
			return m, err
		}
	}
	t := &e.m.Table
	state := e.m.Starts[e.start].Entry[e.place(e.pos)]
	matched := state // the state after m.Length bytes
	room := e.options.MaxTokenSize - e.held
	if e.failures != nil && e.offset() >= e.failures.end {
		e.failures = nil
	}
	offset, known := e.offset(), e.failures

	var end failure
	reach, streak := 0, 0 // streak counts moves from a state to itself
	for text := e.in.Text[e.pos:]; ; {
		var next uint32
		var size int
		if rest := text[reach:]; rest != "" && rest[0] < utf8.RuneSelf {
			next, size = t.Move(state, int(rest[0])), 1
		} else if t.Whole(rest) {
			next, size = t.Step(state, rest)
		} else {
			// Only an unmatched character has to be whole, to be reported.
			if m.outcome != 0 && t.Final(state, rest) {
				break
			}
			err := e.More()
			text = e.in.Text[e.pos:]
			if err == nil {
				continue
			}
			if err != io.EOF {
				return m, err
			}
			if rest == "" {
				e.prospect.state = state
				if outcome := t.Outcome(t.Move(state, alphabet.End)); outcome != 0 {
					e.prospect.fallback = m.outcome
					m.outcome, m.atEnd, m.Length = outcome, true, reach
				}
				break
			}
			e.prospect.open = e.prospect.open || e.m.Hopeful(t.Run(state, rest)) // the character may yet be completed
			next, size = t.Step(state, rest)
		}
		if next == 0 {
			break
		}
		streak++
		if next != state {
			streak = 0
		} else if streak%longLoop == 0 && known == nil {
			size += e.skip(state, text[reach+size:])
		}
		state, reach = next, reach+size
		if reach > room {
			return m, ErrTooLong
		}
		if outcome := t.Outcome(state); outcome != 0 {
			m.outcome, m.Length, matched = outcome, reach, state
			if endsRun && !e.m.Rules[outcome.Rule()].Otherwise {
				e.count(reach)
				return Match{Rule: outcome.Rule()}, nil
			}
		} else if known != nil && known.fails(state, offset+int64(reach), size, &end) {
			break
		}
	}

	e.count(reach)
	m.Rule, m.Reach = m.outcome.Rule(), reach+int(end.distance)
	if m.outcome == 0 {
		m.Rule = -1
	}
	e.prospect.open = e.prospect.open || end.hopeful || e.in.Truncated(e.pos+reach)
	if reach-m.Length > machine.ShortWay {
		e.count(reach - m.Length)
		e.remember(matched, reach, &m, e.prospect.hopeful(e.m))
	}
	for m.Reach > reach && !t.Whole(e.in.Text[min(e.pos+m.Reach, len(e.in.Text)):]) && e.More() == nil {
		// The scan has gone back since the memo was made. That text is still there.
	}
	return m, nil
}
