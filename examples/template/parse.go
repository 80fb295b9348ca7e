package main

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"

	"github.com/lexer/lexer"
)

// A Kind is worded as messages should show it.
type Kind string

const (
	Text   Kind = "text"
	Open   Kind = "opening delimiter"
	Close  Kind = "closing delimiter"
	If     Kind = "if"
	Else   Kind = "else"
	Range  Kind = "range"
	End    Kind = "end"
	Name   Kind = "name"
	Dot    Kind = "dot"
	String Kind = "string"
	EOF    Kind = "end of input"
)

type (
	token   = lexer.Token[Kind]
	scanner = lexer.Scanner[Kind]
)

var (
	errComment = errors.New("unterminated comment")
	errString  = errors.New("unterminated string")
	errEscape  = errors.New("invalid escape in string")

	// A delimiter must not start like white space, a name, a string or a dot.
	validDelimiter = regexp.MustCompile(`^[^\s\pL\d_".]`)
)

// newLexer compiles the rules for one pair of delimiters. A delimiter with a trim
// marker takes the white space beside it, so no Text token has to be cut.
func newLexer(left, right string) (*lexer.Lexer[Kind], error) {
	for _, delimiter := range []string{left, right} {
		if !validDelimiter.MatchString(delimiter) {
			return nil, fmt.Errorf("delimiter %q must start with a symbol other than _, . or a double quote", delimiter)
		}
	}
	lex := lexer.Compile(lexer.NewRules[Kind]().
		Define("left", regexp.QuoteMeta(left)).
		Define("right", regexp.QuoteMeta(right)).
		Define("space", `[ \t\r\n]`).
		Token(Open, `{left}|{space}*{left}-{space}`).Push("code").
		Otherwise(Text).
		EOF(EOF).
		//
		In("code").
		Token(Close, `{right}|{space}+-{right}{space}*`).Pop().
		Skip(`{space}+`).
		Skip(`/\*`).Then(`(?s:.)*?\*/`).OrFail(errComment).
		Keywords(map[string]Kind{"if": If, "else": Else, "range": Range, "end": End, ".": Dot}).
		Token(Name, `[\pL_][\pL\d_]*`).
		Literal(String, `"`).Then(`([^"\\\n]|\\.)*"`).OrFail(errString).Do(unquote))
	return lex, lex.Err()
}

func unquote(a *lexer.Action[Kind]) {
	text, err := strconv.Unquote(a.Text())
	if err != nil {
		a.Fail(errEscape)
		return
	}
	a.SetText(text)
}

// A node is text or a value to print, or else an if or a range over the value.
type node struct {
	keyword        Kind // If, Range or none
	value          token
	body, elseBody []node
}

// parse reads a whole template. A byte order mark is text like any other.
func parse(lex *lexer.Lexer[Kind], in io.Reader) ([]node, error) {
	s := lex.Scan(in, lexer.KeepBOM())
	nodes, err := parseList(s)
	if err == nil && s.Token().Kind != EOF {
		err = s.Token().Errorf("%s without if or range", s.Token().Text)
	}
	return nodes, err
}

// parseList reads nodes until the current token is an Else, an End or the EOF.
func parseList(s *scanner) ([]node, error) {
	var nodes []node
	for {
		tok, err := s.Expect(Text, Open, EOF)
		n := node{value: tok}
		switch {
		case err != nil:
			return nil, err
		case tok.Kind == Text:
		case tok.Kind == EOF || s.Accept(Else, End):
			return nodes, nil
		case s.Accept(Close): // the delimiters hold nothing, or only comments
			continue
		case s.Accept(If, Range):
			n, err = parseBlock(s)
		default:
			n.value, err = parseValue(s)
		}
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, n)
	}
}

// parseValue reads a value and the delimiter after it.
func parseValue(s *scanner) (token, error) {
	if !s.Accept(Name, Dot, String) {
		return token{}, s.Expected("a value")
	}
	value := s.Token()
	_, err := s.Expect(Close)
	return value, err
}

// parseBlock reads from the current token, an If or a Range, through its {{end}}.
func parseBlock(s *scanner) (n node, err error) {
	keyword := s.Token()
	n.keyword = keyword.Kind
	if n.value, err = parseValue(s); err != nil {
		return n, err
	}
	for _, branch := range []*[]node{&n.body, &n.elseBody} {
		if *branch, err = parseList(s); err != nil {
			return n, err
		}
		stop := s.Token()
		if stop.Kind == EOF {
			return n, keyword.Errorf("%s without end", keyword.Text)
		}
		if _, err = s.Expect(Close); err != nil || stop.Kind == End {
			return n, err
		}
	}
	return n, keyword.Errorf("%s with a second else", keyword.Text)
}
