package message

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/source"
)

// An unmatched is the cause of an error at a character that no rule matches. A
// scan may recover from many such errors, so the message is made only when it is asked for.
type unmatched struct {
	m         *machine.Machine
	text      string // of the chunk, as far as it had been read
	at, reach int    // the rules got through text[at:][:reach] before they all failed
	start     int
	ended     bool // the input ends with text
	utf16     bool // the input had the byte order mark of UTF-16
	first     bool // text starts the input
}

// Unmatched returns the cause of an error at in.Text[at], where no rule of the start state start
// matches. The rules got through reach bytes from there before they all failed.
func Unmatched(m *machine.Machine, in *source.Input, at, reach, start int) error {
	return &unmatched{m, in.Text, at, reach, start, in.Err != nil, in.UTF16, in.Chunk.Offset == 0}
}

func (u *unmatched) Unwrap() error { return fault.ErrUnmatched }

func (u *unmatched) Error() string {
	text := u.text[u.at:]
	message := "unexpected " + Quote(u.m.Character(text))
	if u.start != 0 {
		message += fmt.Sprintf(" in state %q", u.m.Starts[u.start].Name)
	}
	hint := u.hint(u.at)
	switch {
	case u.reach == len(text) && u.ended:
		message += fmt.Sprintf(": the input ends before %s is a token", Quote(text))
	case u.reach > 0 && u.reach < len(text):
		message += fmt.Sprintf(": no token goes on from %s with %s", Quote(text[:u.reach]), Quote(u.m.Character(text[u.reach:])))
		hint = cmp.Or(hint, u.hint(u.at+u.reach))
	}
	return withHint(message, hint)
}

// Plain implements fault.Explained.
func (u *unmatched) Plain() string {
	taken, rest := u.text[u.at:][:u.reach], u.text[u.at+u.reach:]
	what, hint := EndOfInput, ""
	switch {
	case rest == "":
	case taken != "" && (rest[0] == '\n' || rest[0] == '\r'):
		what = "end of line"
	default:
		what = Quote(u.m.Character(rest))
		hint, _, _ = strings.Cut(u.hint(u.at+u.reach), "; name ")
		hint = strings.TrimSuffix(hint, notAllowed)
	}
	if taken != "" {
		what += " after " + show(taken)
	}
	return withHint("unexpected "+what, hint)
}

func withHint(message, hint string) string {
	if hint == "" {
		return message
	}
	return message + " (" + hint + ")"
}

const notAllowed = ", which the rules do not allow here"
