// Package participlelex lets a parser built with participle v2 take its tokens
// from a [lexer.Lexer].
//
//	definition, err := participlelex.New(lex)
//	...
//	parser, err := participle.Build[Grammar](participle.Lexer(definition))
//
// A grammar names a kind as package fmt prints it, so give an integer kind a
// String method. Skipped text and hidden tokens do not reach the parser; for
// participle.Elide, make ordinary tokens of them.
//
// When moving rules over from participle's own lexer, mind that the longest
// match wins here, and there the first rule that matches.
//
// # Installing
//
// This package is a module of its own, so that the library does not depend on
// participle. Neither module is published yet, so yours needs a replacement for
// each. With a clone of the repository in ../lexer:
//
//	go mod edit -replace github.com/lexer/lexer=../lexer
//	go mod edit -replace github.com/lexer/lexer/examples/participle=../lexer/examples/participle
//	go mod tidy
//
// Run the last once your code has the import:
//
//	import participlelex "github.com/lexer/lexer/examples/participle"
package participlelex

import (
	"fmt"
	"io"
	"maps"
	"slices"

	"github.com/alecthomas/participle/v2"
	plexer "github.com/alecthomas/participle/v2/lexer"

	"github.com/lexer/lexer"
)

// A Definition is a Lexer in the form that participle.Lexer takes. It is
// immutable, and safe for concurrent use.
type Definition[K lexer.Kind] struct {
	lex     *lexer.Lexer[K]
	symbols map[string]plexer.TokenType
	types   map[K]plexer.TokenType
	options []lexer.ScanOption
}

// New returns a definition with a symbol for each of lex.Kinds, and for each of
// extra: the kinds that only an action sets. It fails if lex did not compile,
// or if two kinds print alike.
//
// The rules need no EOF rule. A kind that prints as "EOF" is participle's end
// of input, and any other EOF rule makes a token before that end.
func New[K lexer.Kind](lex *lexer.Lexer[K], extra ...K) (*Definition[K], error) {
	err := lex.Err()
	if err != nil {
		return nil, err
	}
	d := &Definition[K]{
		lex:     lex,
		symbols: map[string]plexer.TokenType{"EOF": plexer.EOF},
		types:   map[K]plexer.TokenType{},
	}
	named := map[string]K{}
	for _, kind := range slices.Concat(lex.Kinds(), extra) {
		name := fmt.Sprint(kind)
		if other, ok := named[name]; ok && other != kind {
			return nil, fmt.Errorf("the kinds %#v and %#v are both named %q", other, kind, name)
		}
		named[name] = kind
		if _, ok := d.symbols[name]; !ok {
			// Participle numbers its symbols downwards from EOF.
			d.symbols[name] = plexer.EOF - plexer.TokenType(len(d.symbols))
		}
		d.types[kind] = d.symbols[name]
	}
	return d, nil
}

// With returns a definition whose scans also take these options. Scans that run
// at the same time share what an option holds, such as the value of WithData.
func (d *Definition[K]) With(options ...lexer.ScanOption) *Definition[K] {
	with := *d
	with.options = slices.Concat(d.options, options)
	return &with
}

// Symbols returns the token type for the name of each kind, and for "EOF".
func (d *Definition[K]) Symbols() map[string]plexer.TokenType {
	return maps.Clone(d.symbols)
}

// Lex returns the tokens of r.
func (d *Definition[K]) Lex(filename string, r io.Reader) (plexer.Lexer, error) {
	return &stream[K]{d.lex.Scan(r, d.optionsFor(filename)...), d.types}, nil
}

// LexString returns the tokens of text.
func (d *Definition[K]) LexString(filename, text string) (plexer.Lexer, error) {
	return &stream[K]{d.lex.ScanString(text, d.optionsFor(filename)...), d.types}, nil
}

func (d *Definition[K]) optionsFor(filename string) []lexer.ScanOption {
	return append([]lexer.ScanOption{lexer.Filename(filename)}, d.options...)
}

// A stream is one scan, as a participle lexer.
type stream[K lexer.Kind] struct {
	scanner *lexer.Scanner[K]
	types   map[K]plexer.TokenType
}

// Next returns the next token. After the last, each call returns EOF, or the
// error that ended the scan.
func (s *stream[K]) Next() (plexer.Token, error) {
	more := s.scanner.Next()
	token := s.scanner.Token()
	pos := plexer.Position(token.Pos())
	if !more {
		return plexer.EOFToken(pos), wrap(s.scanner.Err())
	}
	tokenType, ok := s.types[token.Kind]
	if !ok {
		return plexer.Token{}, wrap(token.Errorf("an action set the kind %v, which was not given to participlelex.New", token.Kind))
	}
	return plexer.Token{Type: tokenType, Value: token.Text, Pos: pos}, nil
}

// A scanError is a ScanError as a participle.Error. It unwraps to the former,
// which has the Excerpt and the cause.
type scanError struct{ cause *lexer.ScanError }

func wrap(err error) error {
	if e, ok := err.(*lexer.ScanError); ok {
		return scanError{e}
	}
	return err
}

func (e scanError) Error() string             { return participle.FormatError(e) }
func (e scanError) Message() string           { return e.cause.Message() }
func (e scanError) Position() plexer.Position { return plexer.Position(e.cause.Stuck) }
func (e scanError) Unwrap() error             { return e.cause }
