// Template fills in the template on standard input. It shows how to scan text
// between delimiters that are known only at run time.
//
//	echo '{{range pet}}Hi, {{.}}! {{end}}' | go run ./examples/template pet=Rex pet=Tom
//	echo 'a  <%- /* gone */ -%>  b' | go run ./examples/template -left '<%' -right '%>'
//
// A variable is a list of strings, and "name=" makes an empty one. A value is a
// variable, a string in Go's double quotes, or a dot for the item of a range.
//
//	{{value}}                              its items, with spaces between them
//	{{if value}} A {{else}} B {{end}}      A once, or B if the value is empty
//	{{range value}} A {{else}} B {{end}}   A for each item, or B if there is none
//	{{/* a comment */}}                    nothing; a comment may stand wherever a blank may
//	{{- value -}}                          each "- " or " -" trims the text on its side
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"strings"
)

// variables maps each name to its items.
type variables map[string][]string

// execute writes the nodes to out. The dot is the item of the nearest range.
func (v variables) execute(out *strings.Builder, nodes []node, dot string) error {
	for _, n := range nodes {
		items, err := v.items(n.value, dot)
		if err != nil {
			return err
		}
		switch {
		case len(items) == 0:
			err = v.execute(out, n.elseBody, dot)
		case n.keyword == If:
			err = v.execute(out, n.body, dot)
		case n.keyword == Range:
			for i := 0; i < len(items) && err == nil; i++ {
				err = v.execute(out, n.body, items[i])
			}
		default:
			out.WriteString(strings.Join(items, " "))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// items returns the list that a token stands for.
func (v variables) items(value token, dot string) ([]string, error) {
	switch value.Kind {
	case Name:
		items, ok := v[value.Text]
		if !ok {
			return nil, value.Errorf("no variable %s", value.Text)
		}
		return items, nil
	case Dot:
		return listOf(dot), nil
	default:
		return listOf(value.Text), nil
	}
}

// listOf makes text the one item of a list. Empty text makes an empty list.
func listOf(text string) []string {
	if text == "" {
		return nil
	}
	return []string{text}
}

// run fills in the template from in, with variables from arguments like "name=item".
func run(in io.Reader, left, right string, arguments []string) (string, error) {
	vars := variables{}
	for _, argument := range arguments {
		name, item, ok := strings.Cut(argument, "=")
		if !ok {
			return "", fmt.Errorf("argument %q is not of the form name=item", argument)
		}
		vars[name] = append(vars[name], listOf(item)...)
	}
	lex, err := newLexer(left, right)
	if err != nil {
		return "", err
	}
	nodes, err := parse(lex, in)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	err = vars.execute(&out, nodes, "")
	return out.String(), err
}

func main() {
	log.SetFlags(0)
	left := flag.String("left", "{{", "the opening delimiter")
	right := flag.String("right", "}}", "the closing delimiter")
	flag.Parse()
	text, err := run(os.Stdin, *left, *right, flag.Args())
	if err != nil {
		log.Fatal(err)
	}
	if _, err := os.Stdout.WriteString(text); err != nil {
		log.Fatal(err)
	}
}
