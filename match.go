package lexer

import (
	"io"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
)

// A Match is a token as plain, comparable data. Its text is text[Start:End].
type Match[K Kind] struct {
	Kind       K
	Start, End int
}

// Match returns the first token of text from the offset at on, in the state [Initial]. It is
// the DFA with nothing to set up, for a parser that keeps its own offset and state:
//
//	for m, err := lex.Match(text, 0); err == nil; m, err = lex.Match(text, m.End) { ... }
//
// It passes over Skip and Hidden rules, and anchors see the text before at. Nothing is
// decoded, no byte order mark is skipped, and no size is limited.
//
// At the end of text the error is [io.EOF], with Start and End there: EOF rules do not
// apply. At a fault it is the [*ScanError] that a scan would give, and Start and End span
// the text at fault, so the caller can go on from End. The cause is [ErrMisuse] if the rule
// that wins has an action or a switch, if the rules have a layout, or if at is out of range.
//
// One call takes linear time. Calls share no memory of what has failed to match, and each
// error counts the lines from the start of text, so use a [Scanner] for long input that you
// do not trust.
func (l *Lexer[K]) Match(text string, at int) (Match[K], error) { return l.match(0, text, at) }

// MatchIn is like [Lexer.Match], in the named start state. If the rules have no such state,
// the cause of the error is [ErrUnknownState].
func (l *Lexer[K]) MatchIn(state, text string, at int) (Match[K], error) {
	if err := l.Err(); err != nil {
		return Match[K]{}, err
	}
	start, known := l.compiled.machine.Find(state)
	if !known {
		at = min(max(at, 0), len(text))
		return Match[K]{Start: at, End: at}, l.compiled.program.UnknownState(state, text, at)
	}
	return l.match(start, text, at)
}

// match is the textbook's loop: run the DFA until it has no move, and take the last match
// that it passed. It leaves faults, Otherwise and invalid UTF-8 to the scanner, which
// defines them.
func (l *Lexer[K]) match(start int, text string, from int) (Match[K], error) {
	if err := l.Err(); err != nil {
		return Match[K]{}, err
	}
	c := l.compiled
	m := c.machine
	if c.layout != nil || uint(from) > uint(len(text)) {
		return c.askScanner(start, text, from)
	}
	for at := from; at < len(text); {
		entry := m.Starts[start].Entry[regex.Anywhere]
		if m.Anchored {
			entry = m.EntryAt(start, text, at)
		}
		state, end := m.Reach(entry, text, at)

		outcome := m.Outcome(state)
		if outcome&(machine.Accepts|machine.Special|machine.Involved) != machine.Accepts || !m.Settles(state, text, end) {
			outcome, end = m.Decide(entry, state, text, at, end)
			if outcome&(machine.Accepts|machine.Involved) != machine.Accepts {
				return c.askScanner(start, text, from)
			}
		}
		if outcome&machine.Unseen == 0 {
			return Match[K]{c.kinds[outcome.Rule()], at, end}, nil
		}
		at = end
	}
	return Match[K]{Start: len(text), End: len(text)}, io.EOF
}

var _ Lexer[int]

// askScanner is match, by the scanner's careful loop.
func (c *compiled[K]) askScanner(start int, text string, at int) (m Match[K], err error) {
	m.Kind, m.Start, m.End, err = c.program.Match(start, text, at)
	return m, err
}
