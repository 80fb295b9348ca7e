// Package lexfile reads a specification for lex, flex or ML-Lex as lexer rules.
//
//	file, err := lexfile.Load("calc.l")
//	if err != nil {
//		return err
//	}
//	for _, code := range file.NotRun {
//		log.Print(code)
//	}
//	lex := lexer.Compile(file.Rules)
//
// The kind of a token is what its action returns, as written: "NUMBER", or "'+'"
// with the quotes. The rules match bytes, as in flex. Input that starts with a
// byte order mark is still decoded, unless they are compiled with lexer.RawBytes.
//
// Actions made of return, BEGIN, yy_push_state, yy_pop_state, yyless, yymore and
// ECHO work as written, also through the file's macros. Other code is listed in
// [File.NotRun], unless the option [Actions] or [Additions] supplies Go in its
// place. Where such code decides the tokens, its rule makes a token of the kind
// [Unknown]. A fatal error, such as exit(1), is an error of the scan.
// [File.Convert] writes the rules as Go.
//
// docs/lexfiles.md has the details, and the differences from flex.
package lexfile

import (
	"fmt"
	"os"
	"strings"

	"github.com/lexer/lexer"
)

// The kinds that no action returns.
const (
	// Echo is the kind of text that flex would copy to its output: by ECHO, or
	// because no rule matches it.
	Echo = "ECHO"

	// Unknown is the kind of each match of a rule whose code decides the tokens,
	// and is not run. From there on, the tokens may not be those of lex.
	Unknown = "?"
)

// A File is a specification that has been read.
type File struct {
	Rules  *lexer.Rules[string]
	NotRun []Code // in the order of the file

	source *reader
}

// Code is a piece of C or ML in a specification.
type Code struct {
	Pos     lexer.Position
	Text    string
	Pattern string // of the rule whose action has this code, or ""

	// Decides says that the code may decide the tokens. Otherwise it only has
	// effects, such as to count lines or work out a value.
	Decides bool

	// Kind is what the action returns by the statements that are run: "" for nothing,
	// and Unknown if the kind varies.
	Kind string

	states string // with a space between, which keeps a Code comparable
}

// States returns the start conditions of the rules whose action c is in, sorted.
func (c Code) States() []string { return strings.Fields(c.states) }

// String reports c as code that is not run, in one line.
func (c Code) String() string {
	const longest = 60
	text, _, cut := strings.Cut(c.Text, "\n")
	if cut || len(text) > longest {
		text = text[:min(len(text), longest)] + " ..."
	}
	return fmt.Sprintf("%v: code is not run: %s", c.Pos, strings.ToValidUTF8(text, "\ufffd"))
}

// An Error is a fault in a specification.
type Error struct {
	Pos lexer.Position
	Err error
}

// Error returns the position and the cause.
func (e *Error) Error() string { return fmt.Sprintf("%v: %v", e.Pos, e.Err) }

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// An Option configures Load or Parse.
type Option func(*reader)

type options struct {
	replace, extend func(Code) func(*lexer.Action[string])
	onUnknown       func(Code, *lexer.Action[string])
}

// Actions calls supply with each action that has code which cannot be run, or uses
// a macro. If it returns a function, that runs in place of the whole action. Like C
// that does not return, the function makes no token unless it calls SetKind.
func Actions(supply func(action Code) func(*lexer.Action[string])) Option {
	return func(r *reader) { r.replace = supply }
}

// Additions calls supply with each action that has code which cannot be run, and
// that [Actions] has not replaced. If supply returns a function, that takes the place
// of such code alone. The function runs after the statements that can be run, and
// their token stands unless the function changes it.
func Additions(supply func(action Code) func(*lexer.Action[string])) Option {
	return func(r *reader) { r.extend = supply }
}

// OnUnknown calls report during a scan, for each match of a rule whose code may
// decide the tokens, with that code. To end the scan there, it calls match.Fail.
//
// Most such matches get the kind [Unknown]. Where the code often has only effects,
// as a macro from a header does, they keep the token of the plain statements.
func OnUnknown(report func(code Code, match *lexer.Action[string])) Option {
	return func(r *reader) { r.onUnknown = report }
}

// Load reads the specification in the named file.
func Load(name string, options ...Option) (*File, error) {
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	return Parse(name, string(text), options...)
}

// Parse reads the specification in text, whose positions get the given file
// name. It tells ML-Lex's form from flex's by the => in its first rule. The error
// is an [*Error], for the first fault.
func Parse(name, text string, options ...Option) (*File, error) {
	r := newReader(name, text)
	for _, set := range options {
		if set != nil {
			set(r)
		}
	}
	if definitions, isML := r.mlDefinitions(); isML {
		r.readML(definitions)
	} else {
		r.readFlex()
	}
	return r.finish()
}
