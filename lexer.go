// Package lexer builds a fast lexical scanner at run time, from a list of
// patterns.
//
// List the [Rules] in order of priority and [Compile] them, once, into a
// [Lexer]: one minimized DFA. Each call of [Lexer.Scan] or [Lexer.ScanString]
// returns a [Scanner] for one input.
//
//	lex := lexer.MustCompile(lexer.NewRules[string]().Skip(`\s+`).Token("Word", `\w+`))
//	s := lex.ScanString("two words")
//	for s.Next() {
//		tok := s.Token()
//		fmt.Println(tok.Pos(), tok.Kind, tok.Text)
//	}
//	err := s.Err()
//
// # Start states
//
// Only the rules of the current start state can match. Use a state for what nests or comes
// in pieces, such as a template with code in it:
//
//	lexer.NewRules[string]().
//		Literal("Open", "{{").Push("code").
//		Otherwise("Text").
//		In("code").
//		Skip(`\s+`).
//		Token("Name", `\w+`).
//		Literal("Close", "}}").Pop()
//
// # A parser
//
// Accept takes the next token if it is of a given kind, and Expect demands it:
//
//	// list = Word {"," Word}
//	for more := true; more; more = s.Accept("Comma") {
//		word, err := s.Expect("Word")
//		if err != nil {
//			return err // 1:4: expected Word, found ","
//		}
//		words = append(words, word.Text)
//	}
//
// # A tour
//
// Scanner, Token, Action and ScanError are aliases, and their methods are
// documented in package [scan]: run "go doc scan.Scanner", or follow these links.
//
//   - To read tokens: [scan.Scanner.Next], [scan.Scanner.Token] and [scan.Scanner.Err],
//     or [scan.Scanner.All]. A token has a Kind, a Text and [scan.Token.Pos].
//   - For short strings: [Lexer.Match], which finds one token with no set-up, or
//     [scan.Scanner.ResetString] and [scan.Token.Span].
//   - In a parser: [scan.Scanner.Peek], [scan.Scanner.Accept], [scan.Scanner.Expect],
//     and [scan.Scanner.Mark] with [scan.Scanner.Rewind].
//   - For comments and strings: [Rules.Then], which makes an unclosed one an error.
//   - To decide which rule wins: [Rules.Commit], [Rules.FollowedBy] and [Rules.NotFollowedBy].
//   - For nesting: [Rules.In] and [Rules.Push], or [scan.Scanner.Push]. For the text between
//     delimiters: [Rules.Otherwise].
//   - For lines and blocks: [Rules.Semicolons] and [Rules.Indentation].
//   - For values: [Rules.Do] with [scan.Action.SetText], [scan.Scanner.Group], and
//     [Rules.Hidden] with [scan.Scanner.Hidden].
//   - For errors: [Rules.Fail], [scan.Action.Report], [RecoverAll], [ErrIncomplete],
//     [scan.Error.Message] and [scan.Error.Excerpt].
//   - For editors: [UTF16Columns], [scan.Scanner.Snapshot] with [Resume], and package
//     [github.com/lexer/lexer/relex].
//
// # Guarantees
//
// At each place the longest match wins, and then the earliest rule. Where a rule
// with Commit or Then matches, later rules do not compete. Tokens do not depend
// on how a reader splits its input, and stay valid for as long as they are kept.
// Bad input gives a [*ScanError] with a position.
//
// A scan takes time linear in its input, but for text that it is asked to scan again: trailing
// context or [scan.Action.Less] of unbounded length, a Rewind, and a switch of state after Peek.
// A loop of [Lexer.Match] can be quadratic too. A scan's memory is bounded by its longest token,
// but for the input that you hold on to: by a token that you keep, by a Mark, or by Peek.
//
// Patterns have the syntax of package regexp, with {name} for a definition. They differ
// in that ^ and $ match at lines, an anchor may stand only at either end, there is no \b,
// and the longest alternative wins unless the pattern has a lazy quantifier.
//
// The manual is in the repository's docs directory.
package lexer

import (
	"io"

	"golang.org/x/exp/constraints"

	"github.com/lexer/lexer/inspect"
	"github.com/lexer/lexer/internal/compile"
	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/minimize"
	"github.com/lexer/lexer/scan"
)

// Kind is the constraint on the type that names the kinds of token. Give the
// type a String method, and messages will use it.
type Kind interface{ constraints.Integer | ~string }

// Initial is the start state that a scan begins in.
const Initial = spec.Initial

type (
	// A Scanner yields the tokens of one input. See [scan.Scanner] for its methods.
	Scanner[K Kind] = scan.Scanner[K]

	// A Token is a Kind and a Text, with a position. See [scan.Token].
	Token[K Kind] = scan.Token[K]

	// A Position is a file name, an offset, a line and a column. See [scan.Position].
	Position = scan.Position

	// An Action is a match, as a function given to [Rules.Do] sees it. See [scan.Action].
	Action[K Kind] = scan.Action[K]

	// A Mark is a place that a Scanner can rewind to. See [scan.Mark].
	Mark[K Kind] = scan.Mark[K]

	// A Snapshot is a place that another scan can [Resume] from. See [scan.Snapshot].
	Snapshot = scan.Snapshot

	// A Warning is a likely mistake in rules that compile. See [inspect.Warning].
	Warning = inspect.Warning
)

var _ Scanner[int] // for speed: see scan/inline.go

// A Lexer is compiled rules. It is immutable, and safe for concurrent use.
type Lexer[K Kind] struct{ compiled *compiled[K] }

// A compiled is the contents of a Lexer, which holds them by a pointer to stay comparable.
type compiled[K Kind] struct {
	program *scan.Program[K]
	err     error // if it is set, the fields below are not

	machine   *machine.Machine
	kinds     []K // by rule
	layout    *machine.Layout[K]
	inspector *inspect.Inspector
}

// Compile builds a lexer. If the rules have faults, the lexer's Err reports them,
// and so does the Err of each of its scanners. Later changes to rules do not affect it.
func Compile[K Kind](rules *Rules[K], options ...CompileOption) *Lexer[K] {
	if rules == nil {
		rules = NewRules[K]()
	}
	settings := newCompileSettings(rules.list().Size(), options)
	budget := settings.budget

	g := compile.Resolve(rules.list(), settings.raw, &budget) // patterns to trees
	g.Narrow(&budget)                                         // characters to the few classes that the rules tell apart
	n := g.NFA(&budget)                                       // Thompson's construction
	if len(g.Faults) > 0 {
		return failed(g)
	}
	d := g.DFA(n, &budget) // the subset construction
	if len(g.Faults) > 0 {
		return failed(g)
	}
	g.DropLookaheads(d)
	minimize.Hopcroft(d)
	table, err := g.Spell(d, &budget) // classes to UTF-8
	if err != nil {
		g.BlameTable(err, settings.budget)
		return failed(g)
	}

	g.Lines = g.Layout != nil && !g.Indents
	m := machine.New(g.Machine, table, g.Layout != nil)
	if err := compile.AddContexts(m, g.Symbolic, g.Partition, &budget); err != nil {
		g.BlameContexts(err, m, settings.budget)
		return failed(g)
	}
	compile.FindAlike(m, g.Kinds)
	return &Lexer[K]{&compiled[K]{
		program: scan.NewProgram(m, g.Kinds, g.Actions, g.Layout),
		machine: m, kinds: g.Kinds, layout: g.Layout,
		inspector: (*inspect.Inspector)(compile.NewHandle(&g.Grammar, m, settings.budget)),
	}}
}

func failed[K Kind](g *compile.Resolved[K, func(*Action[K])]) *Lexer[K] {
	return failing[K](compileErrors(g.SortedFaults()))
}

// failing returns a lexer whose scans all fail with err.
func failing[K Kind](err error) *Lexer[K] {
	return &Lexer[K]{&compiled[K]{program: scan.FailingProgram[K](err), err: err}}
}

// MustCompile is like Compile, but panics if the rules have faults. It suits a
// package-level variable.
func MustCompile[K Kind](rules *Rules[K], options ...CompileOption) *Lexer[K] {
	l := Compile(rules, options...)
	if err := l.Err(); err != nil {
		panic(err)
	}
	return l
}

// Err returns nil if the rules compiled. Otherwise it returns a [*CompileError]
// for each fault, joined as by [errors.Join].
func (l *Lexer[K]) Err() error {
	if l == nil || l.compiled == nil {
		return errZeroLexer
	}
	return l.compiled.err
}

var errZeroLexer = fault.Misuse("the Lexer is a zero value: get one from Compile")

// newScanner returns a Scanner that is ready for Reset.
func (l *Lexer[K]) newScanner() *Scanner[K] {
	if l == nil || l.compiled == nil {
		l = failing[K](errZeroLexer)
	}
	return l.compiled.program.NewScanner()
}

// Kinds returns each kind that a rule or the layout names, once, in that order. It
// cannot know those that only an action sets.
func (l *Lexer[K]) Kinds() []K {
	if l.Err() != nil {
		return nil
	}
	var kinds []K
	seen := map[K]bool{}
	add := func(kind K) {
		if !seen[kind] {
			seen[kind] = true
			kinds = append(kinds, kind)
		}
	}
	for rule, kind := range l.compiled.kinds {
		if !l.compiled.machine.Rules[rule].Skip {
			add(kind)
		}
	}
	if l.compiled.layout != nil {
		for _, kind := range l.compiled.layout.Named {
			add(kind)
		}
	}
	return kinds
}

// Warnings returns the likely mistakes in rules that compiled, such as a rule that
// can never match; [inspect.Problem] lists them. It works them out when it is called.
func (l *Lexer[K]) Warnings() []Warning {
	if l.Err() != nil {
		return nil
	}
	return l.compiled.inspector.Warnings()
}

// Inspect returns the means to measure, draw and explain the lexer. If the rules have
// faults, it returns the same error as Err.
func (l *Lexer[K]) Inspect() (*inspect.Inspector, error) {
	if err := l.Err(); err != nil {
		return nil, err
	}
	return l.compiled.inspector, nil
}

// Scan returns a scanner that reads from r, as tokens are asked for. It does its
// own buffering.
//
// A UTF-8 byte order mark is skipped, and UTF-16 with one is decoded.
func (l *Lexer[K]) Scan(r io.Reader, options ...ScanOption) *Scanner[K] {
	s := l.newScanner()
	s.Reset(r, options...)
	return s
}

// ScanString is like Scan, for input that is in memory. Tokens are slices of it.
func (l *Lexer[K]) ScanString(text string, options ...ScanOption) *Scanner[K] {
	s := l.newScanner()
	s.ResetString(text, options...)
	return s
}
