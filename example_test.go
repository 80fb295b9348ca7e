package lexer_test

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lexer/lexer"
)

func Example() {
	rules := lexer.NewRules[string]().
		Skip(`\s+`).
		Skip(`/\*`).Then(`(?s:.)*?\*/`). // an error if it is never closed
		Literal("If", "if").
		Token("Ident", `[\pL_][\pL\d_]*`).
		Token("Int", `\d+`).
		Token("Op", `[<>=!]=?`)

	s := lexer.Compile(rules).Scan(strings.NewReader("if iffy >= 10"))
	for s.Next() {
		tok := s.Token()
		fmt.Println(tok.Pos(), tok.Kind, tok.Text)
	}
	if err := s.Err(); err != nil {
		fmt.Println(err)
	}
	// Output:
	// 1:1 If if
	// 1:4 Ident iffy
	// 1:9 Op >=
	// 1:12 Int 10
}

// A start state gives a string in pieces. For a string that is one token, see Rules.Then.
func Example_startStates() {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Token("Name", `\w+`).
		Literal("Quote", `"`).Push("string").
		In("string").
		Token("Text", `[^"\\]+`).
		Token("Escape", `\\.`).
		Literal("Quote", `"`).Pop())

	fmt.Println(lex.ScanString(`say"a b\n"`).Collect())
	fmt.Println(lex.ScanString(`say"a`).Collect())
	// Output:
	// [Name "say" Quote "\"" Text "a b" Escape "\\n" Quote "\""] <nil>
	// [Name "say" Quote "\"" Text "a"] 1:6: unexpected end of input in state "string", entered at 1:4
}

func Example_parser() {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(`\s+`).
		Token("Ident", `\pL+`).
		Keywords(map[string]string{"(": "Open", ")": "Close", ",": "Comma"}))

	s := lex.ScanString("(a, b x)", lexer.Filename("f.txt"))
	tok, err := s.Expect("Open")
	for err == nil && tok.Kind != "Close" {
		if _, err = s.Expect("Ident"); err == nil {
			tok, err = s.Expect("Close", "Comma")
		}
	}
	if e, ok := errors.AsType[*lexer.ScanError](err); ok {
		fmt.Println(e)
		fmt.Println(e.Excerpt())
	}
	// Output:
	// f.txt:1:7: expected ")" or ",", found Ident "x"
	// (a, b x)
	//       ^
}

func ExampleCompile_faults() {
	fmt.Println(lexer.Compile(lexer.NewRules[string]().
		Define("digit", `[0-9]`).
		Token("Number", `{digt}+`).
		Literal("Quote", `"`).Push("string")).Err())
	// Output:
	// rule 1 (Number): `{digt}+`: no definition "digt" at offset 0
	// rule 2 (Quote): `"`: unknown state "string": no In names it
}

func ExampleLexer_Warnings() {
	lex := lexer.MustCompile(lexer.NewRules[string]().Token("Ident", `[a-z]+`).Literal("If", "if"))
	fmt.Println(lex.Warnings())
	// Output: [rule 2 (If) can never match: rule 1 (Ident) comes first and also matches "if"]
}

func ExampleRules_FollowedBy() {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Token("Int", `\d+`).FollowedBy(`\.\.`).
		Token("Real", `\d+\.\d*`).
		Literal("Range", ".."))
	fmt.Println(lex.ScanString("1..2.").Collect())
	// Output: [Int "1" Range ".." Real "2."] <nil>
}

// A long string of Lua ends with as many = as it began with.
func ExampleRules_Do() {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Token("String", `\[=*\[`).Do(func(a *lexer.Action[string]) {
		a.ReadThrough(strings.ReplaceAll(a.Text(), "[", "]"))
	}))
	fmt.Println(lex.ScanString("[=[ a[b[0]] ]=]").Collect())
	// Output: [String "[=[ a[b[0]] ]=]"] <nil>
}

func ExampleRules_Indentation() {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(`[ \t]+`).
		Token("NL", `\r\n?|\n`).
		Token("Word", `\w+`).
		Indentation(lexer.Indentation[string]{Newline: "NL", Indent: "In", Dedent: "Out"}))
	fmt.Println(lex.ScanString("a\n  b\n\nc").Collect())
	// Output: [Word "a" NL "\n" In "  " Word "b" NL "\n" Out "" Word "c" NL ""] <nil>
}

func ExampleRules_Semicolons() {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(`\s+`).
		Token("Word", `\w+`).
		Literal("Plus", "+").
		Semicolons(lexer.Semicolons[string]{Kind: "Semi", After: []string{"Word"}}))
	fmt.Println(lex.ScanString("a +\nb\nc").Collect())
	// Output: [Word "a" Plus "+" Word "b" Semi "\n" Word "c" Semi "\n"] <nil>
}

func ExampleRecover() {
	lex := lexer.MustCompile(lexer.NewRules[string]().Token("Word", `\w+`))
	s := lex.ScanString("a@#b", lexer.Recover(func(e *lexer.ScanError) {
		fmt.Printf("%v: skipping %q\n", e.Pos, e.Text)
	}))
	fmt.Println(s.Collect())
	// Output:
	// 1:2: skipping "@#"
	// [Word "a" Word "b"] <nil>
}

// In C, a name is a type once the parser has seen its typedef.
func ExampleWithData() {
	type typedefs map[string]bool
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(` `).
		Token("Name", `\w+`).Do(func(a *lexer.Action[string]) {
		if (*lexer.Data[typedefs](a))[a.Text()] {
			a.SetKind("Type")
		}
	}))

	known := typedefs{}
	for tok := range lex.ScanString("size size", lexer.WithData(&known)).All() {
		fmt.Println(tok)
		known[tok.Text] = true
	}
	// Output:
	// Name "size"
	// Type "size"
}

func ExampleAction_Report() {
	inRange := func(a *lexer.Action[string]) {
		if _, err := strconv.ParseUint(a.Text(), 10, 8); err != nil {
			a.Report(fmt.Errorf("%s does not fit in a byte", a.Text()))
		}
	}
	lex := lexer.MustCompile(lexer.NewRules[string]().Skip(` +`).Token("Byte", `\d+`).Do(inRange))

	report := lexer.RecoverAll(func(e *lexer.ScanError) { fmt.Println(e) })
	fmt.Println(lex.ScanString("1 300 2", report).Collect())
	fmt.Println(lex.ScanString("1 300 2").Collect())
	// Output:
	// 1:3: 300 does not fit in a byte
	// [Byte "1" Byte "300" Byte "2"] <nil>
	// [Byte "1"] 1:3: 300 does not fit in a byte
}

func ExampleScanner_ResetString() {
	lex := lexer.MustCompile(lexer.NewRules[string]().Skip(` +`).Token("Word", `\w+`))
	s := lex.ScanString("")
	for _, query := range []string{"a b", "c ?", "d"} {
		s.ResetString(query, lexer.Filename("query")) // no option carries over
		fmt.Println(s.Collect())
	}
	// Output:
	// [Word "a" Word "b"] <nil>
	// [Word "c"] query:1:3: unexpected "?"
	// [Word "d"] <nil>
}

// Span finds a token in the input, whatever an action has made of its text.
func ExampleToken_Span() {
	unquote := func(a *lexer.Action[string]) { a.SetText(strings.Trim(a.Text(), "'")) }
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(` +`).
		Literal("String", "'").Then(`[^']*'`).Do(unquote))

	const input = "'é' 'b c'"
	s := lex.ScanString(input, lexer.NoDecoding())
	for s.Next() {
		start, end := s.Token().Span()
		fmt.Println(start, end, input[start:end], s.Token())
	}
	// Output:
	// 0 4 'é' String "é"
	// 5 10 'b c' String "b c"
}
