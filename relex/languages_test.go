package relex

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lexer/lexer"
)

type action = lexer.Action[string]

// A language is some rules, and the pieces that random texts for them are made of.
type language struct {
	name    string
	lex     *lexer.Lexer[string]
	pieces  []string
	options []lexer.ScanOption
}

func rules() *lexer.Rules[string] { return lexer.NewRules[string]() }

// pieces splits a list at each |.
func pieces(list string) []string { return strings.Split(list, "|") }

// unusualPieces may turn up in any language.
var unusualPieces = pieces("\r\n|\r|\n|é|😀|\xf0\x9f|\x98\x80|\xff|\ufeff|\x00|?|“")

var languages = []language{
	{name: "lookahead", pieces: pieces("a|aaaaaaaaaaaaaaaaaaaa|b|/*|*/|*|/| |\"|1|.|e"), lex: lexer.MustCompile(rules().
		Skip(`\s+`).Token("AB", `a*b`).Token("A", `a`).Token("Comment", `/\*(?s:.)*?\*/`).Token("Op", `[*/.]`).
		Token("String", `"[^"\n]*"`).Token("Number", `\d+(\.\d+(e\d+)?)?`))},

	{name: "anchors", pieces: pieces("#|a|bc|(| |   |\n|\n|!|;"), lex: lexer.MustCompile(rules().
		Token("First", `\A#`).Token("Directive", `^#\w*`).Token("Call", `\w+`).FollowedBy(` *\(`).
		Token("Last", `\w+$`).Token("Final", `!\z`).Token("Label", `\w+`).FollowedBy(`;|\z`).Token("Word", `\w+`).
		Token("CR", `\r`).Token("LF", `\n`).Skip(` +`).Unmatched("Other").EOF("EOF"))},

	{name: "states", pieces: templatePieces, lex: lexer.MustCompile(templates())},
	{name: "states and EOF", pieces: templatePieces, lex: lexer.MustCompile(templates().In(lexer.Initial).EOF("EOF"))},
	{name: "limits", pieces: templatePieces, lex: lexer.MustCompile(templates()),
		options: []lexer.ScanOption{lexer.MaxStackDepth(4), lexer.MaxTokenSize(12)}},

	{name: "indentation", pieces: indentedPieces, lex: lexer.MustCompile(indented(`\r\n?|\n`).
		Indentation(lexer.Indentation[string]{
			Newline: "NL", Indent: "Indent", Dedent: "Dedent",
			Open: []string{"("}, Close: []string{")"}, Comments: []string{"Comment"},
		}))},
	{name: "indentation with options", pieces: indentedPieces, lex: lexer.MustCompile(indented(`(\r\n?|\n)[ \t]*`).EOF("EOF").
		Indentation(lexer.Indentation[string]{
			Newline: "NL", Indent: "Indent", Dedent: "Dedent", Blank: new("Blank"), TabWidth: 4,
			Open: []string{"("}, Close: []string{")"}, Comments: []string{"Comment"},
		}))},

	{name: "semicolons", pieces: statementPieces, lex: lexer.MustCompile(statements().
		Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"Word", ")", "}"}, Comments: []string{"Comment"}}))},
	{name: "semicolons with options", pieces: statementPieces, lex: lexer.MustCompile(statements().EOF("EOF").
		Semicolons(lexer.Semicolons[string]{
			Kind: ";", After: []string{"Word", ")", "}"}, Comments: []string{"Comment"}, Unless: []string{"."},
			Open: []string{"("}, Close: []string{")"}, BlockOpen: []string{"{"}, BlockClose: []string{"}"},
			Continuations: []string{"Join"},
		}))},

	{name: "actions", pieces: actingPieces, lex: lexer.MustCompile(acting())},
	{name: "actions and semicolons", pieces: actingPieces, lex: lexer.MustCompile(acting().
		Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"Word", "String", ">"}, Unless: []string{"If", "Number"}}))},
	{name: "actions and indentation", pieces: actingPieces, lex: lexer.MustCompile(rules().Token("NL", `\n`).Skip(` +`).Include("all").
		In("all").Token("Word", `[a-z]+`).Do(keyword).Literal(">", ">>").Do(twice).Token("String", `'[^'\n]*'`).Do(unquote).
		Indentation(lexer.Indentation[string]{Newline: "NL", Indent: "Indent", Dedent: "Dedent"}))},

	{name: "Data", pieces: pieces("a|bc| |\n|#|("), lex: lexer.MustCompile(rules().
		Skip(`\s+`).Token("Word", `\w+`).Token("Count", `#`).Do(func(a *action) {
		count := lexer.Data[int](a)
		*count++
		a.SetText(fmt.Sprint(*count))
	}))},
	{name: "Pos", pieces: pieces("a|bc| |\n|#|("), lex: lexer.MustCompile(rules().
		Skip(`\s+`).Token("Word", `\w+`).Token("Place", `#`).Do(func(a *action) { a.SetText(a.Pos().String()) }))},

	{name: "bytes", pieces: pieces("\x01|\x02ab|\x80|\xbf|\xff\xfe|a"), lex: lexer.MustCompile(rules().
		Token("One", `\x01.`).Token("Two", `\x02..`).Token("High", `[\x80-\xff]`).Skip(`[a\r]`), lexer.RawBytes())},
}

var templatePieces = pieces("`|`|${|{|}|}|a|bc| |\n|{-|-}|-|$|\"|\\")

func templates() *lexer.Rules[string] {
	return rules().Skip(`\s+`).Token("Word", `\w+`).
		Literal("{", "{").Push(lexer.Initial).Literal("}", "}").Pop().Literal("`", "`").Push("template").
		Literal("Comment", "{-").Hidden().Push("comment").
		Token("String", `"[^"\n]*"`).Fail(errors.New("unterminated string"), `"[^"\n]*`).
		Skip(`\\`).Begin("escaped").
		In("escaped").Token("Escaped", `(?s:.)`).Begin(lexer.Initial).
		In("template").Token("Text", "[^`$]+").Literal("${", "${").Push(lexer.Initial).Literal("`", "`").Pop().
		In("comment").Skip(`\{-`).Push("comment").Literal("Comment", "-}").Hidden().Pop().Token("Comment", `[^-{]+|[-{]`).Hidden()
}

// longBracket is longer than what a snapshot keeps of a token.
var longBracket = "<" + strings.Repeat("=", 70)

var indentedPieces = append(pieces("a|bc| |  |\t|\f|\n|\n|\n  |\n    |\n\t|\n  a|\nb|(|)|)|#|/*|*/|\\\n"), longBracket)

func indented(newline string) *lexer.Rules[string] {
	return rules().Token("NL", newline).Skip(`[ \t\f]+`).Skip(`\\\r?\n`).Token("Word", `\w+`).
		Token("(", `\(|<=*`).Literal(")", ")").Token("Comment", `#[^\r\n]*`).Token("Hidden", `/\*(?s:.)*?\*/`).Hidden()
}

var statementPieces = pieces("a|bc| |\n|\n|\n\n|.|(|)|)|{|}|}|#|//|/*|*/|<|>|\\\n|+")

func statements() *lexer.Rules[string] {
	return rules().Skip(`\s+`).Token("Word", `\w+`).Token("Join", `\\\r?\n`).
		Keywords(map[string]string{"(": "(", ")": ")", "{": "{", "}": "}", ".": ".", "+": "+"}).
		Token("Comment", `//.*|/\*(?s:.)*?\*/`).Token("Hidden", `#.*|<[^>]*>`).Hidden()
}

var actingPieces = pieces("a|if|skip|bad| | |\n|\n|\n  |'|'a'|>>|>|1|..|1..|<<|END|@|[|]|%|~|=|#")

func acting() *lexer.Rules[string] {
	return rules().Skip(`\s+`).
		Token("Word", `[a-z]+`).Do(keyword).
		Token("String", `'[^'\n]*'`).Do(unquote).
		Literal(">", ">>").Do(twice).
		Token("Number", `\d+`).Token("Number", `\d+\.\.`).Do(func(a *action) { a.Less(len(a.Text()) - 2) }).
		Literal("..", "..").
		Literal("Here", "<<").Do(func(a *action) { a.ReadThrough("END") }).
		Literal("Line", "%").Do(func(a *action) { a.ReadLine() }).
		Literal("At", "@").Do(func(a *action) { a.More() }).
		Token("Remark", `#\w*`).Hidden().Do(func(a *action) { a.SetText(strings.ToUpper(a.Text())) }).
		Token("Tilde", `~\w*`).Do(func(a *action) {
		a.Emit("Whole")
		a.Less(strings.Index(a.Text(), "~") + 1)
	}).
		Literal("[", "[").Do(func(a *action) { a.Push("list") }).
		Literal("]", "]").Do(func(a *action) { a.Pop() }).
		In("list").Literal("Empty", "=").Do(func(a *action) {
		a.Less(0)
		a.SetKind("Empty")
		a.Push("equals")
	}).Include(lexer.Initial).
		In("equals").Token("=", `(?s:.)`).Pop().
		In(lexer.Initial)
}

func keyword(a *action) {
	switch a.Text() {
	case "if":
		a.SetKind("If")
	case "skip":
		a.Skip()
	case "bad":
		a.Fail(errors.New("a bad word"))
	}
}

func unquote(a *action) { a.SetText(strings.Trim(a.Text(), "'")) }

func twice(a *action) {
	a.SetText(">")
	a.Emit(">")
}

// optionSets go with any language that is not of bytes.
var optionSets = [][]lexer.ScanOption{
	nil,
	{lexer.UTF16Columns(), lexer.Filename("f")},
	{lexer.ByteColumns(), lexer.StrictUTF8()},
	{lexer.StartAt(lexer.Position{Filename: "g", Offset: 100, Line: 7, Column: 5}), lexer.OnlyUTF8()},
}

// with returns l with the i'th set of options, if that goes with it.
func (l language) with(i int) language {
	options := slices.Concat(l.options, optionSets[i%len(optionSets)])
	if l.lex.ScanString("", options...).Err() == nil {
		l.options = options
	}
	return l
}
