package scan

import (
	"fmt"
	"strconv"

	"github.com/lexer/lexer/scan/internal/source"
)

// A Token is a piece of the input and its kind.
//
// A token stays valid for as long as it is kept, and in any goroutine. Text is
// not a copy, so a token keeps the piece of input around it in memory: 64 KiB
// of a reader, or the whole of a string. To keep less, keep Pos() and a
// [strings.Clone] of Text instead.
//
// The position is worked out from Text, which is what makes a token small
// enough for registers. Slicing Text moves the position along with it, but
// assigning other text loses it: use [Token.WithText] for that.
type Token[K comparable] struct {
	Kind  K
	Text  string
	chunk *source.Chunk
}

// Pos returns the position of the token's first character.
func (t Token[K]) Pos() (p Position) {
	// Not a literal: a Position is too large for registers, and to copy one that has
	// just been stored stalls the processor.
	p.Filename, p.Offset, p.Line, p.Column = t.chunk.Where(t.Text)
	return p
}

// End returns the position just after the token's last character.
func (t Token[K]) End() (p Position) {
	if chunk, span := t.chunk.Find(t.Text); chunk != nil {
		p.Line, p.Column = chunk.Locate(int(span.End))
		p.Filename, p.Offset = chunk.Filename, int(chunk.Offset)+int(span.End)
	}
	return p
}

// String returns the kind and the quoted text, as in `Ident "x"`.
func (t Token[K]) String() string { return fmt.Sprintf("%v %q", t.Kind, t.Text) }

// WithText returns a token with the kind and positions of t, and other text.
func (t Token[K]) WithText(text string) Token[K] {
	if chunk, span := t.chunk.Find(t.Text); chunk != nil {
		return Token[K]{t.Kind, text, chunk.Pin(span)}
	}
	return Token[K]{Kind: t.Kind, Text: text}
}

// Errorf returns an [*Error] at the token, for a parser's own complaints.
// The message is formatted by [fmt.Errorf].
func (t Token[K]) Errorf(format string, args ...any) error {
	return t.fail(fmt.Errorf(format, args...))
}

func (t Token[K]) fail(cause error) *Error {
	chunk, span := t.chunk.Find(t.Text)
	return newError(chunk, int(span.Start), int(span.End), t.Text, cause)
}

// inserted returns a token that is not in the input, placed at the start of t.
func (t Token[K]) inserted(kind K, text string) Token[K] {
	chunk, span := t.chunk.Find(t.Text)
	return Token[K]{kind, text, chunk.Pin(source.Span{Start: span.Start, End: span.Start})}
}

// A Position is a place in the input. The zero value is no place.
type Position struct {
	Filename string // from the option Filename
	Offset   int    // in bytes, from 0; in the decoded text, if the input was decoded
	Line     int    // from 1; LF, CRLF and a lone CR each end one
	Column   int    // in characters, from 1
}

func position(chunk *source.Chunk, at int) Position {
	if chunk == nil {
		return Position{}
	}
	line, column := chunk.Locate(at)
	return Position{chunk.Filename, int(chunk.Offset) + at, line, max(column, 1)} // 0 is before a byte order mark
}

// String returns "file:line:column", or "line:column" if there is no file name,
// or "-" for no place.
func (p Position) String() string {
	if p.Line == 0 {
		return "-"
	}
	s := strconv.Itoa(p.Line) + ":" + strconv.Itoa(p.Column)
	if p.Filename != "" {
		return p.Filename + ":" + s
	}
	return s
}
