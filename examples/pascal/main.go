// Pascal runs a small block language from standard input. It shows keywords and
// names in any case, and the symbol table.
//
//	go run ./examples/pascal < examples/pascal/rates.pas
package main

import (
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/symtab"
)

var lex = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`\s+`).
	Skip(`\{`).Then(`[^}]*\}`).
	Keywords(map[string]string{"var": "var", "begin": "begin", "end": "end", "write": "write"}).IgnoreCase().
	Keywords(map[string]string{":=": ":=", "+": "+", "*": "*", ";": ";", ",": ",", ".": "."}).
	Token("name", `\pL[\pL\d]*`).
	Token("number", `\d+`).
	EOF("EOF"))

type variable struct {
	declared lexer.Position
	value    int
}

// An interpreter stops at its first error: from then on it accepts nothing.
type interpreter struct {
	s       *lexer.Scanner[string]
	symbols symtab.Table[variable]
	out     io.Writer
	err     error
}

func run(program io.Reader, out io.Writer) error {
	in := &interpreter{s: lex.Scan(program), out: out}
	in.statement()
	in.expect(".")
	in.expect("EOF")
	return in.err
}

func (in *interpreter) accept(kind string) bool { return in.err == nil && in.s.Accept(kind) }

func (in *interpreter) expect(kinds ...string) (token lexer.Token[string]) {
	if in.err == nil {
		if token, in.err = in.s.Expect(kinds...); in.err == nil {
			return token
		}
	}
	return lexer.Token[string]{}
}

func (in *interpreter) name(token lexer.Token[string]) symtab.Name {
	return in.symbols.Intern(strings.ToLower(token.Text))
}

// statement = name ":=" sum | "write" sum | ["var" name {"," name} ";"] "begin" block
func (in *interpreter) statement() {
	switch token := in.expect("name", "write", "var", "begin"); token.Kind {
	case "name":
		v := in.variable(token)
		in.expect(":=")
		v.value = in.sum()
	case "write":
		if value := in.sum(); in.err == nil {
			fmt.Fprintln(in.out, value)
		}
	case "var":
		in.symbols.Enter()
		for more := true; more; more = in.expect(",", ";").Kind == "," {
			token := in.expect("name")
			if first, ok := in.symbols.Declare(in.name(token), variable{declared: token.Pos()}); !ok {
				in.err = token.Errorf("%s is declared already, at %v", token.Text, first.declared)
			}
		}
		in.expect("begin")
		in.block()
		in.symbols.Leave()
	case "begin":
		in.block()
	}
}

// block = statement {";" statement} "end"
func (in *interpreter) block() {
	for in.statement(); in.expect(";", "end").Kind == ";"; {
		in.statement()
	}
}

func (in *interpreter) variable(token lexer.Token[string]) *variable {
	v, ok := in.symbols.Lookup(in.name(token))
	if !ok {
		v, in.err = new(variable), token.Errorf("%s is not declared", token.Text)
	}
	return v
}

// sum = product {"+" product}
func (in *interpreter) sum() int {
	value := in.product()
	for in.accept("+") {
		value += in.product()
	}
	return value
}

// product = (name | number) ["*" product]
func (in *interpreter) product() (value int) {
	switch token := in.expect("name", "number"); token.Kind {
	case "name":
		value = in.variable(token).value
	case "number":
		var err error
		if value, err = strconv.Atoi(token.Text); err != nil {
			in.err = token.Errorf("%s is too large", token.Text)
		}
	}
	if in.accept("*") {
		return value * in.product()
	}
	return value
}

func main() {
	log.SetFlags(0)
	if err := run(os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}
