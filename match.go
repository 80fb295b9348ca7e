package lexer

import (
	"io"

	"github.com/lexer/lexer/internal/machine"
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
func (l *Lexer[K]) Match(text string, at int) (Match[K], error) {
	return l.MatchIn(Initial, text, at)
}

// MatchIn is like [Lexer.Match], in the named start state. If the rules have no such state,
// the cause of the error is [ErrUnknownState].
func (l *Lexer[K]) MatchIn(state, text string, at int) (Match[K], error) {
	if l.Err() != nil || l.compiled.layout != nil || uint(at) > uint(len(text)) {
		return l.askScanner(state, text, at)
	}
	m := l.compiled.machine
	start := m.StartByAddress(state)
	if start == nil {
		i, known := m.Find(state)
		if !known {
			return l.askScanner(state, text, at)
		}
		start = &m.Starts[i]
	}

	// This is the textbook's loop: run the DFA until it has no move, and take the last
	// match that it has passed.
	for from := at; ; {
		at = start.PassBlanks(text, at)
		if at >= len(text) {
			return Match[K]{Start: at, End: at}, io.EOF
		}
		entry := m.EntryAt(start, text, at)
		last, end := m.Reach(entry, text, at)

		outcome := m.Outcome(last)
		if outcome&(machine.Accepts|machine.Special|machine.Involved) != machine.Accepts || !m.Settles(last, text, end) {
			outcome, end = m.Decide(entry, last, text, at, end)
			if outcome&(machine.Accepts|machine.Involved) != machine.Accepts {
				return l.askScanner(state, text, from)
			}
		}
		if outcome&machine.Unseen == 0 {
			return Match[K]{l.compiled.kinds[outcome.Rule()], at, end}, nil
		}
		at = end
	}
}

var _ Lexer[int] // for speed: see scan/inline.go

// askScanner is MatchIn by the scanner, which defines faults, Otherwise and invalid UTF-8.
func (l *Lexer[K]) askScanner(state, text string, at int) (m Match[K], err error) {
	if err := l.Err(); err != nil {
		return m, err
	}
	m.Kind, m.Start, m.End, err = l.compiled.program.Match(state, text, at)
	return m, err
}
