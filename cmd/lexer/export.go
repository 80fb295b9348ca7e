package main

import (
	"flag"
	"fmt"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/gen"
	"github.com/lexer/lexer/internal/gosource"
	"github.com/lexer/lexer/lexfile"
)

// exporting makes a command of a function that turns the rules into Go source.
func exporting(flags *flag.FlagSet, export func(*lexfile.File, *lexer.Lexer[string], string) ([]byte, error)) func(*job) error {
	packageName := "scanner"
	flags.Func("package", "the `name` of the Go package (default scanner)", func(name string) error {
		packageName = name
		return gosource.CheckPackage(name)
	})
	return func(j *job) error {
		file, err := j.load()
		if err != nil {
			return err
		}
		lex := lexer.Compile(file.Rules)
		if lex.Err() != nil {
			return lex.Err()
		}
		source, err := export(file, lex, packageName)
		if err != nil {
			return err
		}
		_, err = j.stdout.Write(source)
		return err
	}
}

func convert(flags *flag.FlagSet) func(*job) error {
	return exporting(flags, func(file *lexfile.File, _ *lexer.Lexer[string], packageName string) ([]byte, error) {
		return file.Convert(packageName)
	})
}

func generate(flags *flag.FlagSet) func(*job) error {
	return exporting(flags, func(file *lexfile.File, lex *lexer.Lexer[string], packageName string) ([]byte, error) {
		for _, code := range file.NotRun {
			if code.Decides && code.Pattern == "" { // the code is in no action, so gen cannot see it in the rules
				return nil, fmt.Errorf("%v: a generated scanner cannot have code that is not run and may decide the tokens", code.Pos)
			}
		}
		return gen.Source(lex, packageName)
	})
}
