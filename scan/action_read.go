package scan

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/message"
	"github.com/lexer/lexer/scan/internal/replay"
)

// ReadThrough extends the token up to and including the next occurrence of
// delim. If the input ends first, the action fails and ReadThrough returns
// false.
func (a *Action[K]) ReadThrough(delim string) bool {
	p := a.resizing("ReadThrough")
	if p == nil {
		return false
	}
	if !p.program.m.Bytes && !utf8.ValidString(delim) {
		p.refuse("the delimiter %s is not valid UTF-8", message.Quote(delim))
	}
	// Searching again from the last len(delim) bytes after every short read
	// would be quadratic, so this is Knuth, Morris and Pratt's search.
	var room [32]int
	border := append(room[:0], -1) // border[i]: the longest proper border of delim[:i]
	advance := func(matched int, c byte) int {
		for matched >= 0 && delim[matched] != c {
			matched = border[matched]
		}
		return matched + 1
	}
	for i := range len(delim) {
		border = append(border, advance(border[i], delim[i]))
	}
	for matched := 0; matched < len(delim); {
		rest := p.unread()
		if rest == "" {
			a.Fail(fault.Say(fault.ErrUnclosed, fmt.Sprintf("unexpected end of input: no %s closes the token that starts here", message.Quote(delim))))
			return false
		}
		i := 0
		for ; i < len(rest) && matched < len(delim); i++ {
			if matched == 0 {
				if skip := strings.IndexByte(rest[i:], delim[0]); skip >= 0 {
					i += skip
				} else {
					i = len(rest) - 1
				}
			}
			matched = advance(matched, rest[i])
		}
		p.extend(i)
	}
	return p.reading()
}

// ReadLine extends the token through the next line break, or to the end of
// input, and returns the text that it added, without the break. It returns false
// if there was nothing to add, or the action has failed.
func (a *Action[K]) ReadLine() (line string, ok bool) {
	p := a.resizing("ReadLine")
	if p == nil {
		return "", false
	}
	start := p.actor.Length
	for rest := p.unread(); rest != ""; rest = p.unread() {
		i := strings.IndexAny(rest, "\r\n")
		if i < 0 {
			p.extend(len(rest))
			continue
		}
		p.extend(i + 1)
		if rest[i] == '\r' && strings.HasPrefix(p.unread(), "\n") {
			p.extend(1)
		}
		break
	}
	if !p.reading() {
		return "", false
	}
	return strings.TrimRight(p.actor.Text[start:], "\r\n"), p.actor.Length > start
}

// ReadBytes extends the token by n bytes, as for a literal that starts with its length. It
// waits for no more input than those, and only under StrictUTF8 must they be whole
// characters. If the input ends first, the action fails and ReadBytes returns false.
//
// A count that would take the token over MaxTokenSize ends the scan before anything is read.
func (a *Action[K]) ReadBytes(n int) bool {
	p := a.resizing("ReadBytes")
	switch {
	case p == nil:
		return false
	case n < 0:
		p.refuse("action cannot read %d bytes", n)
	case n > p.options.MaxTokenSize-p.actor.Length:
		p.refuseTooLong()
	}
	for missing := n; missing > 0; {
		rest := p.unread()
		if rest == "" {
			a.Fail(fault.Say(fault.ErrUnclosed, fmt.Sprintf("unexpected end of input: the token that starts here lacks %d of its %d counted bytes", missing, n)))
			return false
		}
		more := min(missing, len(rest))
		p.extend(more)
		missing -= more
	}
	// Under RecoverAll, findInvalid reports such a token, and delivers it.
	if p.reading() && p.options.Validated() && !p.program.m.Bytes && insideCharacter(p.actionExtent().Rest(), p.actor.Length) {
		a.Fail(fault.Say(fault.ErrInvalidUTF8, fmt.Sprintf("the %d counted bytes end inside a character", n)))
	}
	return p.reading()
}

// reading reports whether the running action may read on.
func (p *producer[K]) reading() bool { return !p.actor.Failed && !p.halted }

// unread returns some of the input after the running action's token, reading if need be. It
// returns "" at the end of input, and once the action has failed.
func (p *producer[K]) unread() string {
	a := &p.actor
	if p.reading() && len(p.actionExtent().Rest()) == a.Length {
		p.detach()
		err := p.engine.More()
		if err == io.EOF {
			a.add(replay.SawEnd)
		} else if err != nil {
			a.abort(p.inputError(err))
		}
	}
	if !p.reading() {
		return ""
	}
	return p.actionExtent().Rest()[a.Length:]
}

// extend adds n bytes to the running action's token.
func (p *producer[K]) extend(n int) {
	a := &p.actor
	a.Length += n
	a.Text, a.touched = p.actionExtent().Text(), true
	if a.Length > p.options.MaxTokenSize {
		p.refuseTooLong()
	}
}

// refuseTooLong ends the scan, for the running action's token is over MaxTokenSize.
func (p *producer[K]) refuseTooLong() {
	p.detach()
	p.actor.abort(p.inputError(match.ErrTooLong))
}
