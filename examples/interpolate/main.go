// Interpolate prints the tokens of a scripting language from standard input. Its
// strings hold code, which holds strings; its comments nest; and it has heredocs.
//
//	echo 'say "a ${f("b ${c}")}" /* x /* y */ */' | go run ./examples/interpolate
package main

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/lexer/lexer"
)

var lex = lexer.MustCompile(rules())

// Strings and comments nest here, which no pattern can match. So each has a start
// state, and the end of input in one is an error.
func rules() *lexer.Rules[string] {
	return lexer.NewRules[string]().
		Skip(`\s+`).
		Token("Name", `[\pL_]\w*`).
		Token("Number", `\d+`).
		Token("Operator", `[-+*/=<>(),;]`).
		Literal("Open", "{").Push(lexer.Initial). // so that each } pops its own {
		Literal("Close", "}").Pop().
		Literal("Quote", `"`).Push("string").
		Skip(`/\*`).Push("comment").
		Token("Heredoc", `<<\w+`).Then(`\r\n?|\n`).Do(heredoc).
		//
		In("string").
		Token("Text", `([^"\\$]|\\(?s:.))+|\$`).
		Literal("Open", "${").Push(lexer.Initial).
		Literal("Quote", `"`).Pop().
		//
		In("comment").
		Skip(`/\*`).Push("comment").
		Skip(`\*/`).Pop().
		Skip(`[^*/]+|[*/]`)
}

// heredoc extends <<END through a line that holds only END. It gives back that
// line's break, which a layout needs to end the statement.
func heredoc(a *lexer.Action[string]) {
	end := strings.TrimSpace(a.Text()[len("<<"):])
	for line, ok := a.ReadLine(); line != end; line, ok = a.ReadLine() {
		if !ok {
			a.Fail(fmt.Errorf("no line %s ends this heredoc", end))
			return
		}
	}
	a.Less(len(strings.TrimRight(a.Text(), "\r\n")))
}

func main() {
	log.SetFlags(0)
	for t, err := range lex.Scan(os.Stdin).All() {
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(t.Pos(), t)
	}
}
