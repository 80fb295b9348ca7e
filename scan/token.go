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
// A token stores no offset, which would make it eight times as costly to hand over.
// Its position is worked out from where Text lies in memory, so:
//
//   - Do not assign to Text. After tok.Text = strings.ToLower(tok.Text), "foo" has
//     its position and "Foo" has none, and an interned text has the position of
//     another token. Use [Token.WithText], or [Action.SetText] in the rule. Slicing Text
//     moves the position along with it, unless the slice is empty: that may stand
//     at the start of the token. After SetText or WithText, no slice moves it.
//   - Do not compare tokens with ==, or use them as map keys: the two tokens of
//     "x x" are equal. Compare the starts of their Spans.
type Token[K comparable] struct {
	Kind   K
	Text   string
	anchor *source.Anchor
}

// Pos returns the position of the token's first character.
func (t Token[K]) Pos() (p Position) {
	source.Where(t.anchor, t.Text, source.Start, (*source.Position)(&p))
	return p
}

// End returns the position just after the token's last character.
func (t Token[K]) End() (p Position) {
	source.Where(t.anchor, t.Text, source.End, (*source.Position)(&p))
	return p
}

// Span returns the offsets of Pos and End. It is cheaper than they are, for it counts
// no lines. To slice the input by offsets, scan with the option NoDecoding.
func (t Token[K]) Span() (start, end int) {
	if x := t.extent(); x.Chunk != nil {
		return int(x.Offset()), int(x.EndOffset())
	}
	return 0, 0
}

// String returns the kind and the quoted text, as in `Ident "x"`.
func (t Token[K]) String() string { return fmt.Sprintf("%v %q", t.Kind, t.Text) }

// WithText returns a token with the kind and positions of t, and other text.
func (t Token[K]) WithText(text string) Token[K] {
	if x := t.extent(); x.Chunk != nil {
		return Token[K]{t.Kind, text, x.Pin()}
	}
	return Token[K]{Kind: t.Kind, Text: text}
}

// Errorf returns an [*Error] at the token, for a parser's own complaints.
// The message is formatted by [fmt.Errorf].
func (t Token[K]) Errorf(format string, args ...any) error {
	return t.fail(fmt.Errorf(format, args...))
}

func (t Token[K]) fail(cause error) *Error {
	e := errorAt(t.extent(), cause)
	e.Text = t.Text
	return e
}

func (t Token[K]) extent() source.Extent { return t.anchor.Find(t.Text) }

// tokenAt returns a token with the text of x.
func tokenAt[K comparable](kind K, x source.Extent) Token[K] {
	if x.Start == x.End {
		return Token[K]{kind, "", x.Pin()}
	}
	return Token[K]{kind, x.Text(), x.Chunk.Anchor()}
}

// A Position is a place in the input. The zero value is no place.
type Position struct {
	Filename string // from the option Filename
	Offset   int    // in bytes, from 0; in the decoded text, if the input was decoded
	Line     int    // from 1; LF, CRLF and a lone CR each end one
	Column   int    // from 1; in characters, but for the options UTF16Columns and ByteColumns
}

// startOf returns the position where x starts.
func startOf(x source.Extent) Position {
	if x.Chunk == nil {
		return Position{}
	}
	line, column := x.Chunk.Locate(int(x.Start))
	return Position{x.Chunk.Filename, int(x.Offset()), line, max(column, 1)} // less is before a byte order mark
}

func endOf(x source.Extent) Position {
	x.Start = x.End
	return startOf(x)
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
