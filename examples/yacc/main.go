// Yacc evaluates arithmetic with a parser from goyacc, driven by a Scanner. The
// kinds of the tokens are goyacc's own numbers.
//
//	go run ./examples/yacc '2 * (3 + 4)'
package main

//go:generate go run golang.org/x/tools/cmd/goyacc@v0.53.0 -l -v "" -o grammar.go grammar.y

import (
	"cmp"
	"fmt"
	"log"
	"os"
	"strconv"
	"strings"

	"github.com/lexer/lexer"
)

var lex = lexer.MustCompile(lexer.NewRules[int]().
	Skip(`\s+`).
	Token(NUMBER, `\d+`).
	Keywords(map[string]int{"+": '+', "-": '-', "*": '*', "(": '(', ")": ')'}))

// An adapter is a Scanner as goyacc wants it.
type adapter struct {
	s      *lexer.Scanner[int]
	result int
	err    error
}

func (a *adapter) Lex(symbol *yySymType) int {
	if !a.s.Next() {
		a.err = cmp.Or(a.err, a.s.Err())
		return 0
	}
	token := a.s.Token()
	if token.Kind == NUMBER {
		var err error
		if symbol.value, err = strconv.Atoi(token.Text); err != nil {
			a.Error("the number is too large")
		}
	}
	return token.Kind
}

func (a *adapter) Error(message string) { a.err = cmp.Or(a.err, a.s.Token().Errorf("%s", message)) }

func evaluate(text string) (int, error) {
	a := &adapter{s: lex.ScanString(text)}
	yyParse(a)
	return a.result, a.err
}

func main() {
	log.SetFlags(0)
	value, err := evaluate(strings.Join(os.Args[1:], " "))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(value)
}
