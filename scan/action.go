package scan

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
)

// An Action is what a function given to Rules.Do works through: one match, and
// the means to change what comes of it. It is valid until the function returns.
// Once it has failed, its methods change nothing.
type Action[K comparable] struct {
	s *Scanner[K]
	verdict[K]
	switches []machine.Switch
	err      *Error
}

// A verdict is what comes of a match.
type verdict[K comparable] struct {
	kind    K
	length  int // of the token, from the start of the text held for it
	kindSet bool
	skip    bool
	more    bool
	extra   []Token[K] // to deliver first
}

func (a *Action[K]) from() int { return a.s.pos - a.s.held }

// Text returns the token's text so far.
func (a *Action[K]) Text() string { return a.s.in.Text[a.from():][:a.length] }

// Pos returns the position of the token's first character.
func (a *Action[K]) Pos() Position { return position(a.s.in.Chunk, a.from()) }

// Kind returns the token's kind so far.
func (a *Action[K]) Kind() K { return a.kind }

// SetKind delivers the token with the given kind, even from a Skip rule.
func (a *Action[K]) SetKind(kind K) { a.kind, a.kindSet, a.skip = kind, true, false }

// Skip drops the token.
func (a *Action[K]) Skip() { a.skip = true }

// Emit delivers an extra token, of the given kind and with Text as it is now,
// ahead of whatever else comes of the match, unless the action then fails. A state
// that the caller sets between such tokens applies after the last of them.
func (a *Action[K]) Emit(kind K) {
	a.extra = append(a.extra, a.s.tokenAt(kind, a.from(), a.from()+a.length))
}

// More joins the token to the front of the next match, like lex's yymore. The
// next match's rule decides what becomes of the whole.
func (a *Action[K]) More() { a.more = true }

// Less keeps the first n bytes of Text, and gives the rest back to be scanned
// again, like lex's yyless. Keeping nothing makes no token, unless the action
// also calls SetKind.
func (a *Action[K]) Less(n int) {
	switch text := a.Text(); {
	case n < 0 || n > len(text):
		a.Fail(fmt.Errorf("action cannot keep %d bytes of %s", n, quote(text)))
	case !a.s.m.Bytes && insideCharacter(text, n):
		a.Fail(fmt.Errorf("action cannot keep %d bytes of %s: that splits a character", n, quote(text)))
	case a.err == nil:
		a.length = n
	}
}

func insideCharacter(text string, at int) bool {
	for i := max(at-(utf8.UTFMax-1), 0); i < at; i++ {
		if _, size := utf8.DecodeRuneInString(text[i:]); i+size > at {
			return true
		}
	}
	return false
}

// ReadThrough extends the token up to and including the next occurrence of
// delim. If the input ends first, the action fails and ReadThrough returns
// false.
func (a *Action[K]) ReadThrough(delim string) bool {
	if !a.s.m.Bytes && !utf8.ValidString(delim) {
		a.Fail(fmt.Errorf("the delimiter %s is not valid UTF-8", quote(delim)))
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
		rest := a.rest()
		if rest == "" {
			a.Fail(fault.Say(fault.ErrUnclosed, fmt.Sprintf("unexpected end of input: no %s closes the token that starts here", quote(delim))))
			return false
		}
		i := 0
		for ; i < len(rest) && matched < len(delim); i++ {
			matched = advance(matched, rest[i])
		}
		a.extend(i)
	}
	return a.err == nil
}

// ReadLine extends the token through the next line break, or to the end of
// input, and returns the text that it added, without the break. It returns false
// if there was nothing to add, or the action has failed.
func (a *Action[K]) ReadLine() (line string, ok bool) {
	start := a.length
	for rest := a.rest(); rest != ""; rest = a.rest() {
		i := lineBreak(rest)
		if i < 0 {
			a.extend(len(rest))
			continue
		}
		if a.extend(i + 1); rest[i] == '\r' && strings.HasPrefix(a.rest(), "\n") {
			a.extend(1)
		}
		break
	}
	if a.err != nil {
		return "", false
	}
	return strings.TrimRight(a.Text()[start:], "\r\n"), a.length > start
}

// rest returns some of the input after the token, reading if need be. It returns
// "" at the end of input, and once the action has failed.
func (a *Action[K]) rest() string {
	s := a.s
	if a.err == nil && a.from()+a.length == len(s.in.Text) && !s.more() && s.in.Err != io.EOF {
		a.err = s.readError()
	}
	if a.err != nil {
		return ""
	}
	return s.in.Text[a.from()+a.length:]
}

func (a *Action[K]) extend(n int) {
	if a.length += n; a.length > a.s.options.MaxTokenSize {
		a.err = a.s.tooLong()
	}
}

// State returns the start state that the scan will go on in.
func (a *Action[K]) State() string { return a.s.m.Starts[a.s.start].Name }

// Begin is like [Scanner.Begin].
func (a *Action[K]) Begin(state string) { a.switchTo(machine.Begin, state) }

// Push is like [Scanner.Push].
func (a *Action[K]) Push(state string) { a.switchTo(machine.Push, state) }

// Pop is like [Scanner.Pop].
func (a *Action[K]) Pop() { a.switchTo(machine.Pop, "") }

func (a *Action[K]) switchTo(op machine.Op, state string) {
	sw, err := a.s.lookUp(op, state)
	if err == nil && a.err == nil {
		err = a.s.apply(sw, a.s.in.Chunk, a.from())
		a.switches = append(a.switches, sw)
	}
	a.Fail(err)
}

// Fail ends the scan with an [*Error] at the token, whose cause is err. A nil
// err does nothing.
func (a *Action[K]) Fail(err error) {
	if err != nil && a.err == nil {
		a.err = a.s.errorAt(a.from(), a.from()+a.length, err)
	}
}

// Data implements lexer.Data.
func Data[T any, K comparable](a *Action[K]) *T {
	options := &a.s.options
	p := setting.Find[T](options.Data)
	if p == nil {
		p = new(T)
		options.Data = setting.With(options.Data, p)
	}
	return p
}
