package lexer_test

// The recipes of docs/recipes.md in which a parser drives the scanner.

import (
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/lexer/lexer"
)

var headerLexer = lexer.MustCompile(lexer.NewRules[string]().
	Token("Field", `[^\r\n]+`).
	Token("Blank", `^\r?\n`).
	Skip(`\r?\n`))

func readHeader(in io.Reader) (fields []string, body io.Reader, err error) {
	s := headerLexer.Scan(in, lexer.NoDecoding())
	for s.Accept("Field") {
		fields = append(fields, s.Token().Text)
	}
	if _, err := s.Expect("Blank"); err != nil {
		return nil, nil, err
	}
	return fields, s.Rest(), nil
}

func Example_headerAndBody() {
	fields, body, err := readHeader(strings.NewReader("To: Ann\r\nFrom: Bo\r\n\r\nHello: not a field"))
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%q\n", fields)
	if _, err := io.Copy(os.Stdout, body); err != nil {
		fmt.Println(err)
	}
	// Output:
	// ["To: Ann" "From: Bo"]
	// Hello: not a field
}

type typeNames map[string]bool

var typedefLexer = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`\s+`).
	Keywords(map[string]string{"typedef": "Typedef", ",": "Comma"}).
	Token("Name", `\w+`).Do(markType))

func markType(a *lexer.Action[string]) {
	if (*lexer.Data[typeNames](a))[a.Text()] {
		a.SetKind("Type")
	}
}

// typedef = "typedef" Name {"," Name}
func parseTypedef(s *lexer.Scanner[string], types typeNames) error {
	for {
		name, err := s.Expect("Name")
		if err != nil {
			return err
		}
		types[name.Text] = true // before Accept looks at the next token
		if !s.Accept("Comma") {
			return nil
		}
	}
}

func Example_declaredNames() {
	types := typeNames{}
	s := typedefLexer.ScanString("typedef size, id\nid x", lexer.WithData(&types))
	if s.Accept("Typedef") {
		fmt.Println(parseTypedef(s, types))
	}
	printScan(s)
	// Output:
	// <nil>
	// Type "id"
	// Name "x"
}

var queryLexer = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`\s+`).
	Token("Name", `\w+`).
	Literal("String", `"`).Then(`[^"]*"`))

type Tokenizer struct{ s *lexer.Scanner[string] }

func NewTokenizer(text string) *Tokenizer {
	return &Tokenizer{queryLexer.ScanString(text, lexer.KeepBOM())}
}

// Next returns a token and its offsets. It repeats "EOF", or an error, for ever.
func (t *Tokenizer) Next() (kind string, start, end int, err error) {
	kind = "EOF"
	if t.s.Next() {
		kind = t.s.Token().Kind
	} else if err := t.s.Err(); err != nil {
		return "", 0, 0, err
	}
	start, end = t.s.Token().Span()
	return kind, start, end, nil
}

func Example_ownInterface() {
	tokenizer := NewTokenizer(`say "é" `)
	for range 4 {
		fmt.Println(tokenizer.Next())
	}
	// Output:
	// Name 0 3 <nil>
	// String 4 8 <nil>
	// EOF 9 9 <nil>
	// EOF 9 9 <nil>
}
