package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/inspect"
)

// inspecting makes a command of a function that needs the rules' Inspector.
func inspecting(do func(*job, *inspect.Inspector) error) func(*job) error {
	return func(j *job) error {
		file, err := j.load()
		if err != nil {
			return err
		}
		in, err := lexer.Compile(file.Rules).Inspect()
		if err != nil {
			return err
		}
		return do(j, in)
	}
}

func check(*flag.FlagSet) func(*job) error {
	return inspecting(func(j *job, in *inspect.Inspector) error {
		_, err := fmt.Fprintf(j.stdout, "%s: %v\n", j.rules, in.Sizes())
		for _, w := range in.Warnings() {
			if w.Rule == 0 { // a rule's warning starts with its position
				fmt.Fprintf(j.stderr, "%s: ", j.rules)
			}
			fmt.Fprintln(j.stderr, w)
			err = errReported
		}
		return err
	})
}

func dot(flags *flag.FlagSet) func(*job) error {
	stage := inspect.Minimized
	flags.Func("stage", "the `automaton`: nfa, dfa, or min for the minimized DFA (default min)", func(name string) error {
		var ok bool
		if stage, ok = map[string]inspect.Stage{"nfa": inspect.NFA, "dfa": inspect.DFA, "min": inspect.Minimized}[name]; !ok {
			return errors.New("not nfa, dfa or min")
		}
		return nil
	})
	return inspecting(func(j *job, in *inspect.Inspector) error { return in.WriteDOT(j.stdout, stage) })
}

func explain(flags *flag.FlagSet) func(*job) error {
	state := flags.String("state", lexer.Initial, "the start `condition` to begin in")
	return inspecting(func(j *job, in *inspect.Inspector) error {
		input := j.stdin
		if len(j.args) > 0 {
			input = strings.NewReader(j.args[0])
		}
		text, err := decoded(input)
		if err != nil {
			return err
		}
		contests, err := in.Explain(text, *state)
		for i := 0; err == nil && i < len(contests); i++ {
			_, err = fmt.Fprintln(j.stdout, contests[i])
		}
		return err
	})
}

// decoded returns the text of r as a scanner sees it.
func decoded(r io.Reader) (string, error) {
	s := lexer.Compile(lexer.NewRules[int]().Token(0, `(?s:.)+`)).Scan(r)
	s.Next()
	return s.Token().Text, s.Err()
}
