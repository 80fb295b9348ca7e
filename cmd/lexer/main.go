// Command lexer runs and examines the rules in a lex, flex or ML-Lex file.
//
// Usage:
//
//	lexer scan [-strict] [-json] [-raw] [-encoding NAME] RULES.l [FILE...]
//	lexer check RULES.l
//	lexer dot [-stage nfa|dfa|min] RULES.l
//	lexer explain [-state NAME] RULES.l [TEXT]
//	lexer convert [-package NAME] RULES.l
//	lexer gen [-package NAME] RULES.l
//
// Each command lists the code in the file that is not run and may decide the tokens. With
// -effects, it goes on to list the rest.
//
// It exits with 0 on success, 1 if the rules or the input have a fault or check
// has a warning, and 2 if it is used wrongly.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexfile"
)

// A command declares its flags, and returns the function that runs it.
type command struct {
	name, arguments, summary string
	most                     int // the most arguments after the lex file; -1 is any number
	declare                  func(*flag.FlagSet) func(*job) error
}

var commands = []command{
	{"scan", "RULES.l [FILE...]", "print the tokens of the files, or of standard input", -1, scan},
	{"check", "RULES.l", "report likely mistakes, and the sizes of the automata", 0, check},
	{"dot", "RULES.l", "write an automaton for Graphviz", 0, dot},
	{"explain", "RULES.l [TEXT]", "show how far each rule gets in the text, or standard input, and why one wins", 1, explain},
	{"convert", "RULES.l", "print the rules as Go for this library, to keep and edit", 0, convert},
	{"gen", "RULES.l", "print a direct-coded scanner that needs only the standard library", 0, generate},
}

// A job is one run of a command.
type job struct {
	stdin          io.Reader
	stdout, stderr io.Writer
	rules          string   // the name of the lex file
	args           []string // the arguments after the lex file
	effects        bool     // list all the code that is not run
}

// errReported ends a command that has already printed its error.
var errReported = errors.New("reported")

func main() { os.Exit(run(os.Args[1:], &job{stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr})) }

func run(args []string, j *job) (exitCode int) {
	if len(args) == 0 {
		usage(j.stderr)
		return 2
	}
	if len(args) == 2 && args[0] == "help" {
		args = []string{args[1], "-h"}
	}
	if slices.Contains([]string{"help", "-h", "-help", "--help"}, args[0]) {
		usage(j.stdout)
		return 0
	}
	i := slices.IndexFunc(commands, func(c command) bool { return c.name == args[0] })
	if i < 0 {
		fmt.Fprintf(j.stderr, "lexer: unknown command %q\nRun 'lexer -h' for usage.\n", args[0])
		return 2
	}

	c, flags := commands[i], flag.NewFlagSet(args[0], flag.ContinueOnError)
	do := c.declare(flags)
	flags.BoolVar(&j.effects, "effects", false, "also list the code that is not run and only has effects")
	flags.SetOutput(j.stderr)
	flags.Usage = func() {
		fmt.Fprintf(j.stderr, "usage: lexer %s [flags] %s\n\nThe command will %s.\n", c.name, c.arguments, c.summary)
		flags.PrintDefaults()
	}
	switch err := flags.Parse(args[1:]); {
	case err == flag.ErrHelp:
		return 0
	case err != nil:
		return 2
	case flags.NArg() == 0 || c.most >= 0 && flags.NArg()-1 > c.most:
		flags.Usage()
		return 2
	}

	j.rules, j.args = flags.Arg(0), flags.Args()[1:]
	err := do(j)
	if err == nil {
		return 0
	}
	if err != errReported {
		j.complain(err)
	}
	return 1
}

func usage(w io.Writer) {
	fmt.Fprint(w, "Lexer runs and examines the rules in a lex, flex or ML-Lex file.\n\nusage: lexer COMMAND [flags] RULES.l [arguments]\n\n")
	for _, c := range commands {
		fmt.Fprintf(w, "  %-8s %s\n", c.name, c.summary)
	}
	fmt.Fprint(w, "\nRun 'lexer COMMAND -h' for a command's flags.\n")
}

func (j *job) complain(err error) {
	fmt.Fprintln(j.stderr, err)
	if e, ok := errors.AsType[*lexer.ScanError](err); ok && errors.Is(e, lexer.ErrUnmatched) {
		fmt.Fprintln(j.stderr, e.Excerpt())
	}
}

// load reads the rules, and lists the code in them that is not run.
func (j *job) load(options ...lexfile.Option) (*lexfile.File, error) {
	file, err := lexfile.Load(j.rules, options...)
	if err != nil {
		return nil, err
	}
	for _, code := range file.NotRun {
		if code.Decides {
			fmt.Fprintln(j.stderr, code, "(may decide the tokens)")
		}
	}
	for _, code := range file.NotRun {
		if !code.Decides && j.effects {
			fmt.Fprintln(j.stderr, code)
		}
	}
	return file, nil
}
