// Javascript prints the tokens of JavaScript files. Its rules, in package js, show
// how start states tell a regular expression from a division.
//
//	go run ./examples/javascript FILE...
package main

import (
	"bufio"
	"errors"
	"fmt"
	"log"
	"os"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/examples/javascript/js"
)

var lex = lexer.MustCompile(js.Rules())

func main() {
	log.SetFlags(0)
	if len(os.Args) < 2 {
		log.Fatal("usage: javascript FILE...")
	}
	out := bufio.NewWriter(os.Stdout)
	for _, name := range os.Args[1:] {
		text, err := os.ReadFile(name)
		if err != nil {
			log.Fatal(err)
		}
		s := lex.ScanString(string(text), lexer.Filename(name))
		for s.Next() {
			fmt.Fprintln(out, s.Token().Pos(), s.Token())
		}
		if err := errors.Join(out.Flush(), s.Err()); err != nil {
			log.Fatal(err)
		}
	}
}
