// Calc evaluates its arguments as arithmetic, with a recursive-descent parser.
// With no arguments it reads expressions from standard input, and one that is
// not finished goes on in the next line.
//
//	go run ./examples/calc '2 * (3 + 4)' 'max(1, 2^3)'
//	go run ./examples/calc
package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"

	"github.com/lexer/lexer"
)

var lex = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`\s+`).
	Token("number", `(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?`).
	Token("function", `\pL+`).
	Keywords(map[string]string{"+": "+", "-": "-", "*": "*", "/": "/", "^": "^", "(": "(", ")": ")", ",": ","}).
	EOF("end"))

var functions = map[string]func([]float64) float64{"max": slices.Max[[]float64], "min": slices.Min[[]float64]}

type parser struct{ *lexer.Scanner[string] }

func evaluate(text string) (float64, error) {
	p := parser{lex.ScanString(text)}
	value, err := p.sum()
	if err == nil {
		_, err = p.Expect("end")
	}
	return value, err
}

// sum = product {("+" | "-") product}
func (p parser) sum() (float64, error) {
	left, err := p.product()
	for err == nil && p.Accept("+", "-") {
		op, right := p.Token(), 0.0
		if right, err = p.product(); op.Kind == "-" {
			right = -right
		}
		left += right
	}
	return left, err
}

// product = power {("*" | "/") power}
func (p parser) product() (float64, error) {
	left, err := p.power()
	for err == nil && p.Accept("*", "/") {
		op, right := p.Token(), 0.0
		switch right, err = p.power(); {
		case op.Kind == "*":
			left *= right
		case err == nil && right == 0:
			err = op.Errorf("division by zero")
		default:
			left /= right
		}
	}
	return left, err
}

// power = "-" power | operand ["^" power]
func (p parser) power() (float64, error) {
	if p.Accept("-") {
		value, err := p.power()
		return -value, err
	}
	base, err := p.operand()
	if err != nil || !p.Accept("^") {
		return base, err
	}
	exponent, err := p.power()
	return math.Pow(base, exponent), err
}

// operand = number | "(" sum ")" | function arguments
func (p parser) operand() (float64, error) {
	token, err := p.Expect("number", "function", "(")
	switch {
	case err != nil:
		return 0, err
	case token.Kind == "function":
		return p.call(token)
	case token.Kind == "(":
		value, err := p.sum()
		if err == nil {
			_, err = p.Expect(")")
		}
		return value, err
	}
	value, err := strconv.ParseFloat(token.Text, 64)
	if err != nil {
		return 0, token.Errorf("%s is out of range", token.Text)
	}
	return value, nil
}

// arguments = "(" sum {"," sum} ")"
func (p parser) call(name lexer.Token[string]) (float64, error) {
	function := functions[name.Text]
	if function == nil {
		return 0, name.Errorf("unknown function %s", name.Text)
	}
	var arguments []float64
	token, err := p.Expect("(")
	for ; err == nil && token.Kind != ")"; token, err = p.Expect(")", ",") {
		value, err := p.sum()
		if err != nil {
			return 0, err
		}
		arguments = append(arguments, value)
	}
	if err != nil {
		return 0, err
	}
	return function(arguments), nil
}

func main() {
	if len(os.Args) == 1 {
		err := repl(os.Stdin, os.Stdout)
		if err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	}
	for _, text := range os.Args[1:] {
		value, err := evaluate(text)
		if e, ok := errors.AsType[*lexer.ScanError](err); ok {
			fmt.Fprintf(os.Stderr, "%v\n%s\n", e, e.Excerpt())
			os.Exit(1)
		}
		fmt.Println(value)
	}
}
