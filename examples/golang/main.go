// Golang prints the tokens of Go source files, as go/scanner would find them,
// inserted semicolons included.
//
//	go run ./examples/golang lexer.go
package main

import (
	"bufio"
	"fmt"
	"go/token"
	"log"
	"os"

	"github.com/lexer/lexer"
)

// fixed returns Go's keywords and operators.
func fixed() map[string]token.Token {
	words := map[string]token.Token{}
	for t := range token.TILDE + 1 {
		if t.IsKeyword() || t.IsOperator() {
			words[t.String()] = t
		}
	}
	return words
}

var lex = lexer.MustCompile(lexer.NewRules[token.Token]().
	Define("decimals", `\d[\d_]*`).
	Define("exponent", `[+-]?{decimals}`).
	Define("int", `{decimals}|0[xX][[:xdigit:]_]+|0[bB][01_]+|0[oO][0-7_]+`).
	Define("float", `({decimals}\.[\d_]*|\.{decimals})([eE]{exponent})?|{decimals}[eE]{exponent}|0[xX][[:xdigit:]_]*\.?[[:xdigit:]_]*[pP]{exponent}`).
	Skip(`[ \t\r\n]+`).
	Token(token.COMMENT, `//.*`).
	Literal(token.COMMENT, "/*").Then(`(?s:.)*?\*/`).
	Keywords(fixed()).
	Token(token.IDENT, `[\pL_][\pL_\p{Nd}]*`).
	Token(token.INT, `{int}`).
	Token(token.FLOAT, `{float}`).
	Token(token.IMAG, `({int}|{float})i`).
	Literal(token.CHAR, "'").Then(`([^'\\\n]|\\.)+'`).
	Literal(token.STRING, `"`).Then(`([^"\\\n]|\\.)*"`).
	Literal(token.STRING, "`").Then("[^`]*`").
	Semicolons(lexer.Semicolons[token.Token]{
		Kind:     token.SEMICOLON,
		Comments: []token.Token{token.COMMENT},
		After: []token.Token{
			token.IDENT, token.INT, token.FLOAT, token.IMAG, token.CHAR, token.STRING,
			token.BREAK, token.CONTINUE, token.FALLTHROUGH, token.RETURN,
			token.INC, token.DEC, token.RPAREN, token.RBRACK, token.RBRACE,
		},
	}))

func printTokens(name string) error {
	f, err := os.Open(name)
	if err != nil {
		return err
	}
	defer f.Close()

	out := bufio.NewWriter(os.Stdout)
	for t, err := range lex.Scan(f, lexer.Filename(name)).All() {
		if err != nil {
			out.Flush()
			return err
		}
		fmt.Fprintln(out, t.Pos(), t)
	}
	return out.Flush()
}

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: golang FILE...")
	}
	for _, name := range os.Args[1:] {
		if err := printTokens(name); err != nil {
			log.Fatal(err)
		}
	}
}
