package scan

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
)

// An unmatched is the cause of an error at a character that no rule matches. A
// scan may recover from many, so it is put in words only when asked.
type unmatched struct {
	m         *machine.Machine
	text      string // of the chunk, as far as it had been read
	at, reach int    // the rules got through text[at:][:reach] before they all failed
	start     int
	ended     bool // the input ends with text
	utf16     bool // it had the byte order mark of UTF-16
	first     bool // text starts the input
}

// unmatched returns the error for the character where the engine stands.
func (p *producer[K]) unmatched(reach int) *Error {
	in, m := p.engine.Input(), p.program.m
	x := p.engine.Ahead(len(m.Character(p.engine.Ahead(0).Rest())))
	e := errorAt(x, &unmatched{m, in.Text, int(x.Start), reach, p.engine.Start(), in.Err != nil, in.UTF16, in.Chunk.Offset == 0})
	if reach > 0 {
		e.reach, e.Stuck = reach, startOf(x.Sub(reach, reach))
	}
	e.incomplete = p.engine.Unfinished()
	return e
}

func (u *unmatched) Unwrap() error { return fault.ErrUnmatched }

func (u *unmatched) Error() string {
	text := u.text[u.at:]
	message := "unexpected " + quote(u.m.Character(text))
	if u.start != 0 {
		message += fmt.Sprintf(" in state %q", u.m.Starts[u.start].Name)
	}
	hint := u.hint(u.at)
	switch {
	case u.reach == len(text) && u.ended:
		message += fmt.Sprintf(": the input ends before %s is a token", quote(text))
	case u.reach > 0 && u.reach < len(text):
		message += fmt.Sprintf(": no token goes on from %s with %s", quote(text[:u.reach]), quote(u.m.Character(text[u.reach:])))
		hint = cmp.Or(hint, u.hint(u.at+u.reach))
	}
	return withHint(message, hint)
}

// Plain implements fault.Explained.
func (u *unmatched) Plain() string {
	taken, rest := u.text[u.at:][:u.reach], u.text[u.at+u.reach:]
	what, hint := endOfInput, ""
	switch {
	case rest == "":
	case taken != "" && (rest[0] == '\n' || rest[0] == '\r'):
		what = "end of line"
	default:
		what = quote(u.m.Character(rest))
		hint, _, _ = strings.Cut(u.hint(u.at+u.reach), "; name ")
		hint = strings.TrimSuffix(hint, notAllowed)
	}
	if taken != "" {
		what += " after " + show(taken)
	}
	return withHint("unexpected "+what, hint)
}

// show is quote, but leaves backslashes and quotes as they were typed.
func show(text string) string {
	if quoted := quote(text); !strconv.CanBackquote(text) || !strings.ContainsAny(text, `"\`) || strings.HasSuffix(quoted, "...") {
		return quoted
	}
	return "`" + text + "`"
}

func withHint(message, hint string) string {
	if hint == "" {
		return message
	}
	return message + " (" + hint + ")"
}

const notAllowed = ", which the rules do not allow here"
