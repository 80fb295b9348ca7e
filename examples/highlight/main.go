// Highlight prints Go source in colour, for a terminal or as a page of HTML. It goes
// on through errors: it marks them in the text, and lists them on standard error.
//
//	go run ./examples/highlight lexer.go
//	go run ./examples/highlight -html lexer.go > lexer.html
package main

import (
	"errors"
	"flag"
	"fmt"
	"go/token"
	"io"
	"log"
	"os"
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/relex"
)

// A style is the kind of a token, and its class in HTML.
type style string

const (
	plain   style = ""
	keyword style = "keyword"
	call    style = "call"
	number  style = "number"
	quoted  style = "string"
	escape  style = "escape"
	comment style = "comment"
	faulty  style = "error"
)

func keywords() map[string]style {
	words := map[string]style{}
	for t := range token.TILDE {
		if t.IsKeyword() {
			words[t.String()] = keyword
		}
	}
	return words
}

var lex = lexer.MustCompile(lexer.NewRules[style]().
	Define("name", `[\pL_][\pL_\p{Nd}]*`).
	Define("string", `([^"\\\r\n]|\\[^\r\n])*`).
	Skip(`[ \t\r\n]+`).
	Token(comment, `//[^\r\n]*`).Hidden().
	Literal(comment, "/*").Then(`(?s:.)*?\*/`).Hidden().
	Keywords(keywords()).
	Keywords(keywords()).FollowedBy(`\(`). // or a call would be the longer match
	Token(call, `{name}`).FollowedBy(`\(`).
	Token(plain, `{name}|[-+*/%&|^<>=!~.,:;()\[\]{}]`).
	Token(number, `\.?\d([\w.]|[eEpP][-+])*`).
	Literal(quoted, "'").Then(`([^'\\\r\n]|\\[^\r\n])*'`).
	Literal(quoted, "`").Then("[^`]*`").
	// A closed string with escapes comes in pieces, so that each can have a colour.
	// Any other string is one token, of the second rule.
	Literal(quoted, `"`).FollowedBy(`{string}\\[^\r\n]{string}"`).Push("string").
	Literal(quoted, `"`).Then(`{string}"`).
	In("string").
	Token(quoted, `[^"\\]+`).
	Token(escape, `\\([abfnrtv\\"]|[0-7]{3}|x[[:xdigit:]]{2}|u[[:xdigit:]]{4}|U[[:xdigit:]]{8})`).
	Fail(errors.New("unknown escape"), `\\.`).
	Literal(quoted, `"`).Pop())

// A span is a piece of the text in one style.
type span struct {
	text  string
	style style
	fault string // its message, if the style is faulty
}

const byteOrderMark = "\ufeff"

// markEnd returns the offset at which the mark for a fault ends. A comment or a
// string that is not closed keeps its colour, and only its first byte is marked.
func markEnd(fault *lexer.ScanError) int {
	if fault.Stuck != fault.Pos {
		return fault.Pos.Offset + 1
	}
	return fault.End.Offset
}

// spans divides all of a document's text: tokens, faults, and what lies between.
func spans(doc *relex.Document[style]) []span {
	var list []span
	text, faults, done := doc.Text(), doc.Errors(), 0
	if strings.HasPrefix(text, byteOrderMark) {
		done = len(byteOrderMark)
	}
	add := func(end int, s style, fault string) {
		if end > done {
			list = append(list, span{text[done:end], s, fault})
			done = end
		}
	}
	// A fault may lie inside a token, as invalid UTF-8 does in a comment.
	paint := func(end int, s style) {
		for len(faults) > 0 && faults[0].Pos.Offset < end {
			add(faults[0].Pos.Offset, s, "")
			add(markEnd(faults[0]), faulty, faults[0].Message())
			faults = faults[1:]
		}
		add(end, s, "")
	}
	for t := range doc.Tokens(0, doc.Size()) {
		paint(t.Pos().Offset, plain)
		paint(t.End().Offset, t.Kind)
	}
	paint(len(text), plain)
	return list
}

func highlight(out, diagnostics io.Writer, name, source string, asHTML bool) error {
	doc := relex.New(lex, source, lexer.Filename(name), lexer.StrictUTF8())
	render := forTerminal
	if asHTML {
		render = func(list []span) string { return page(name, list) }
	}
	_, err := io.WriteString(out, render(spans(doc)))
	for _, fault := range doc.Errors() {
		fmt.Fprintf(diagnostics, "%v: %s\n", fault.Stuck, fault.Message())
	}
	return err
}

func main() {
	log.SetFlags(0)
	asHTML := flag.Bool("html", false, "print a page of HTML")
	flag.Parse()
	if flag.NArg() != 1 {
		log.Fatal("usage: highlight [-html] FILE")
	}
	source, err := os.ReadFile(flag.Arg(0))
	if err == nil {
		err = highlight(os.Stdout, os.Stderr, flag.Arg(0), string(source), *asHTML)
	}
	if err != nil {
		log.Fatal(err)
	}
}
