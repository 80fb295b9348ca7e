package lexer_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/lexer/lexer"
)

func Example() {
	rules := lexer.NewRules[string]().
		Skip(`\s+`).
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
