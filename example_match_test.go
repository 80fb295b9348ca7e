package lexer_test

// The parser on Match of docs/guide.md.

import (
	"fmt"
	"io"

	"github.com/lexer/lexer"
)

var listLexer = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`\s+`).
	Token("Name", `\w+`).
	Keywords(map[string]string{"=": "=", "(": "(", ")": ")"}))

type listParser struct {
	text string
	at   int    // the offset after the last token
	last string // the text of that token
}

func (p *listParser) accept(kind string) bool {
	m, err := listLexer.Match(p.text, p.at)
	if err != nil || m.Kind != kind {
		return false
	}
	p.at, p.last = m.End, p.text[m.Start:m.End]
	return true
}

// value = Name "=" value | Name | "(" {value} ")"
func (p *listParser) value() (string, error) {
	saved := p.at
	if p.accept("Name") {
		if name := p.last; p.accept("=") {
			value, err := p.value()
			return name + ":" + value, err
		}
	}
	p.at = saved // backtrack

	if p.accept("Name") {
		return p.last, nil
	}
	if !p.accept("(") {
		return "", p.unexpected()
	}
	var values []string
	for !p.accept(")") {
		value, err := p.value()
		if err != nil {
			return "", err
		}
		values = append(values, value)
	}
	return fmt.Sprint(values), nil
}

func (p *listParser) unexpected() error {
	m, err := listLexer.Match(p.text, p.at)
	if err != nil && err != io.EOF {
		return err // 1:4: unexpected "@"
	}
	return fmt.Errorf("offset %d: expected a value", m.Start)
}

// A recursive-descent parser, in which backtracking is saving an integer.
func ExampleLexer_Match() {
	for _, text := range []string{"(a b=(c d=e))", "(a =)", "(a", "(a @)"} {
		p := listParser{text: text}
		if value, err := p.value(); err != nil {
			fmt.Println(err)
		} else {
			fmt.Println(value)
		}
	}
	// Output:
	// [a b:[c d:e]]
	// offset 4: expected a value
	// offset 2: expected a value
	// 1:4: unexpected "@"
}
