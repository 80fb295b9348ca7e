// SQL parses a small SELECT statement. Keywords are in any case, and ORDER is not
// reserved: it is a name wherever BY does not follow.
//
//	go run ./examples/sql 'select order, "from" from sales order order by order'
package main

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/lexer/lexer"
)

type kind int

const (
	Name kind = iota
	Quoted
	Select
	From
	Order
	By
	Comma
	End
)

func (k kind) String() string {
	return [...]string{"name", "quoted name", "SELECT", "FROM", "ORDER", "BY", "comma", "end"}[k]
}

var lex = lexer.MustCompile(lexer.NewRules[kind]().
	Skip(`\s+|--[^\r\n]*`).
	Keywords(map[string]kind{"SELECT": Select, "FROM": From, "ORDER": Order, "BY": By}).IgnoreASCIICase().
	Token(Name, `[\pL_][\pL\d_]*`).
	Literal(Quoted, `"`).Then(`([^"]|"")+"`).
	Literal(Comma, ",").
	EOF(End))

type query struct {
	columns      []string
	table, alias string
	order        []string
}

// A parser stops at its first error.
type parser struct {
	*lexer.Scanner[kind]
	err error
}

func (p *parser) expect(kinds ...kind) (token lexer.Token[kind]) {
	if p.err == nil {
		token, p.err = p.Expect(kinds...)
	}
	return token
}

func (p *parser) atOrderBy() bool {
	first, _ := p.Peek(1)
	second, ok := p.Peek(2)
	return ok && first.Kind == Order && second.Kind == By
}

// name reads a name if one is next.
func (p *parser) name() (string, bool) {
	if p.err != nil || p.atOrderBy() || !p.Accept(Name, Order, Quoted) {
		return "", false
	}
	text := p.Token().Text
	if p.Token().Kind == Quoted {
		return strings.ReplaceAll(text[1:len(text)-1], `""`, `"`), true
	}
	return strings.ToLower(text), true
}

func (p *parser) needName() string {
	name, ok := p.name()
	if !ok {
		p.expect(Name) // for its message
	}
	return name
}

func (p *parser) names() []string {
	list := []string{p.needName()}
	for p.err == nil && p.Accept(Comma) {
		list = append(list, p.needName())
	}
	return list
}

// parse reads SELECT names FROM name [name] [ORDER BY names].
func parse(text string) (q query, err error) {
	p := &parser{Scanner: lex.ScanString(text)}
	p.expect(Select)
	q.columns = p.names()
	p.expect(From)
	q.table = p.needName()
	q.alias, _ = p.name()
	if p.expect(Order, End).Kind == Order {
		p.expect(By)
		q.order = p.names()
		p.expect(End)
	}
	return q, p.err
}

func main() {
	log.SetFlags(0)
	q, err := parse(strings.Join(os.Args[1:], " "))
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%+v\n", q)
}
