package lexfile_test

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
)

// Kind and Lexer stand for what lexer convert writes.
type Kind string

const (
	WORD    Kind = "WORD"
	STRING  Kind = "STRING"
	INCLUDE Kind = "INCLUDE"
)

var Lexer = lexer.MustCompile(addStrings(lexer.NewRules[Kind]().
	Token(WORD, `[a-z]+`).
	Token(INCLUDE, `@include "[^"\n]*"`).
	Skip(`\s+`)))

// A literal is the string that is being scanned.
type literal struct {
	value   strings.Builder
	scanned int // how many bytes of the token the earlier rules matched
}

// piece returns an action that adds what decode makes of the rule's own match.
func piece(decode func(string) string) func(*lexer.Action[Kind]) {
	return func(a *lexer.Action[Kind]) {
		l := lexer.Data[literal](a)
		l.value.WriteString(decode(a.Text()[l.scanned:]))
		l.scanned = len(a.Text())
		a.More()
	}
}

func endString(a *lexer.Action[Kind]) {
	l := lexer.Data[literal](a)
	a.SetText(l.value.String())
	*l = literal{}
}

func addStrings(rules *lexer.Rules[Kind]) *lexer.Rules[Kind] {
	return rules.
		Skip(`"`).Begin("STR").Do(piece(func(string) string { return "" })).
		In("STR").
		Skip(`[^"\\]+`).Do(piece(func(text string) string { return text })).
		Skip(`\\n`).Do(piece(func(string) string { return "\n" })).
		Skip(`\\(?s:.)`).Do(piece(func(text string) string { return text[1:] })).
		Token(STRING, `"`).Begin(lexer.Initial).Do(endString).
		EOF(STRING).Do(func(a *lexer.Action[Kind]) { a.Fail(errors.New("the string is not closed")) })
}

// Several rules build the value of a string, as a lex file does in a buffer of C.
func Example_stringValue() {
	s := Lexer.ScanString(`say "a\n\"b\"" "" "open`)
	for s.Next() {
		fmt.Println(s.Token().Pos(), s.Token())
	}
	fmt.Println(s.Err())
	// Output:
	// 1:1 WORD "say"
	// 1:5 STRING "a\n\"b\""
	// 1:16 STRING ""
	// 1:19: the string is not closed
}

// An includer gives the tokens of a file, with those of each included file in place.
type includer struct {
	files fs.FS                  // such as os.DirFS(".")
	stack []*lexer.Scanner[Kind] // the innermost file is last
}

func (in *includer) push(name string) error {
	if len(in.stack) == 20 {
		return errors.New("includes nest too deeply")
	}
	text, err := fs.ReadFile(in.files, name)
	if err == nil {
		in.stack = append(in.stack, Lexer.ScanString(string(text), lexer.Filename(name)))
	}
	return err
}

// next returns io.EOF after the last token of the outermost file.
func (in *includer) next() (lexer.Token[Kind], error) {
	for len(in.stack) > 0 {
		s := in.stack[len(in.stack)-1]
		switch {
		case !s.Next():
			if s.Err() != nil {
				return lexer.Token[Kind]{}, s.Err()
			}
			in.stack = in.stack[:len(in.stack)-1]
		case s.Token().Kind != INCLUDE:
			return s.Token(), nil
		default:
			if err := in.push(strings.Split(s.Token().Text, `"`)[1]); err != nil {
				return lexer.Token[Kind]{}, s.Token().Errorf("%w", err)
			}
		}
	}
	return lexer.Token[Kind]{}, io.EOF
}

// A stack of scanners takes the place of flex's stack of buffers.
func Example_includeFiles() {
	files := fstest.MapFS{
		"main":  {Data: []byte(`one @include "inner" three`)},
		"inner": {Data: []byte("\ntwo")},
		"loop":  {Data: []byte(`@include "loop"`)},
	}
	for _, name := range []string{"main", "loop"} {
		in := includer{files: files}
		err := in.push(name)
		for err == nil {
			var token lexer.Token[Kind]
			if token, err = in.next(); err == nil {
				fmt.Println(token.Pos(), token.Text)
			}
		}
		fmt.Println(err)
	}
	// Output:
	// main:1:1 one
	// inner:2:1 two
	// main:1:22 three
	// EOF
	// loop:1:1: includes nest too deeply
}

func TestDocsShowTheseRecipes(t *testing.T) {
	_, recipes, _ := strings.Cut(read(t, "../docs/lexfiles.md"), "\n### Building a string")
	recipes, _, _ = strings.Cut(recipes, "\n## ")
	blocks := regexp.MustCompile("(?s)```go\n(.*?)```").FindAllStringSubmatch(recipes, -1)
	require.Len(t, blocks, 2)
	for _, block := range blocks {
		assert.Contains(t, read(t, "recipe_test.go"), block[1])
	}
}
