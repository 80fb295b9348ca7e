// Python prints the tokens of a Python 3.11 file, as its module tokenize finds
// them. It shows INDENT and DEDENT, and a file that names its own encoding.
//
//	go run ./examples/python FILE
package main

import (
	"bytes"
	"fmt"
	"log"
	"os"
	"regexp"
	"strings"

	"golang.org/x/text/encoding/ianaindex"

	"github.com/lexer/lexer"
)

var lex = lexer.MustCompile(lexer.NewRules[string]().
	Define("digits", `\d(_?\d)*`).
	Define("exponent", `[eE][+-]?{digits}`).
	Define("float", `({digits}\.{digits}?|\.{digits}){exponent}?|{digits}{exponent}`).
	Define("prefix", `(?i:[rubf]|br|rb|fr|rf)?`).
	Define("escape", `\\(\r\n|(?s:.))`).
	Skip(`[ \t\f]+`).
	Skip(`\\\r?\n`).
	Token("NEWLINE", `\r?\n`).
	Token("COMMENT", `#[^\r\n]*`).
	Token("NUMBER", `0[xX](_?[[:xdigit:]])+|0[bB](_?[01])+|0[oO](_?[0-7])+|0(_?0)*|[1-9](_?\d)*|{float}|({digits}|{float})[jJ]`).
	Token("NAME", `[\p{XID_Start}_]\p{XID_Continue}*`).
	Token("STRING", `{prefix}'''`).Then(`([^\\]|{escape})*?'''`). // first, or the shorter opener would commit
	Token("STRING", `{prefix}"""`).Then(`([^\\]|{escape})*?"""`).
	Token("STRING", `{prefix}'`).Then(`([^'\\\n]|{escape})*'`).
	Token("STRING", `{prefix}"`).Then(`([^"\\\n]|{escape})*"`).
	Token("OPEN", `[(\[{]`).
	Token("CLOSE", `[)\]}]`).
	Token("OP", `(\*\*|//|<<|>>|[-+*/%&|^@<>=:])=?|!=|->|\.\.\.|[~,;.]`).
	EOF("ENDMARKER").
	Indentation(lexer.Indentation[string]{
		Newline: "NEWLINE", Indent: "INDENT", Dedent: "DEDENT", Blank: new("NL"),
		Open: []string{"OPEN"}, Close: []string{"CLOSE"}, Comments: []string{"COMMENT"},
	}))

// coding finds the name of an encoding in a comment on the first or second line.
var coding = regexp.MustCompile(`^(?:[ \t\f]*(?:#.*)?\r?\n)??[ \t\f]*#.*?coding[:=][ \t]*([-\w.]+)`)

func scan(name string) (*lexer.Scanner[string], error) {
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	options := []lexer.ScanOption{lexer.Filename(name), lexer.StrictUTF8()}
	if m := coding.FindSubmatch(text); m != nil {
		encoding, err := ianaindex.IANA.Encoding(strings.NewReplacer("latin-1", "latin1", "utf8", "utf-8", "cp125", "windows-125").Replace(string(m[1])))
		if err != nil || encoding == nil {
			return nil, fmt.Errorf("%s: unknown encoding %s", name, m[1])
		}
		options = append(options, lexer.Encoding(encoding))
	}
	return lex.Scan(bytes.NewReader(text), options...), nil
}

// describe gives a token's line, its column from 0, and Python's name for its kind.
func describe(t lexer.Token[string]) string {
	if t.Kind == "OPEN" || t.Kind == "CLOSE" {
		t.Kind = "OP"
	}
	return fmt.Sprintf("%d,%d %v", t.Pos().Line, t.Pos().Column-1, t)
}

func main() {
	log.SetFlags(0)
	if len(os.Args) != 2 {
		log.Fatal("usage: python FILE")
	}
	s, err := scan(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	for t, err := range s.All() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(describe(t))
	}
}
