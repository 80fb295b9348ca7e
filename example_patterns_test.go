package lexer_test

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/lexer/lexer"
)

func ExampleRules_DefineClass() {
	faces := &unicode.RangeTable{R32: []unicode.Range32{{Lo: 0x1f600, Hi: 0x1f64f, Stride: 1}}}
	lex := lexer.MustCompile(lexer.NewRules[string]().
		DefineClass("face", faces).
		Skip(`\p{White_Space}+`).
		Token("Name", `[\p{XID_Start}\p{face}][\p{XID_Continue}\p{face}]*`))
	fmt.Println(lex.ScanString("größe 😀2").Collect())
	// Output: [Name "größe" Name "😀2"] <nil>
}

func ExampleRules_IgnoreASCIICase() {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(` +`).
		Literal("Select", "select").IgnoreASCIICase().
		Token("Name", `\pL+`))
	fmt.Println(lex.ScanString("SeLeCt ſelect").Collect())
	// Output: [Select "SeLeCt" Name "ſelect"] <nil>
}

func ExampleRules_Entered() {
	rules := lexer.NewRules[string]().
		Token("Word", `\w+`).
		In("raw").Token("Line", `.+`)
	fmt.Println(lexer.MustCompile(rules).Warnings())
	fmt.Println(lexer.MustCompile(rules.Entered("raw")).Warnings())
	// Output:
	// [state "raw" is never entered, unless by the caller or an action]
	// []
}

func ExampleRules_Then() {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(`\s+`).
		Literal("Comment", "/*").Then(`(?s:.)*?\*/`).
		Literal("String", `"`).Then(`([^"\\\n]|\\.)*"`).
		Token("Name", `\w+`).
		Token("Op", `[*/]`))
	fmt.Println(lex.ScanString(`a /* x */ / "b"`).Collect())
	fmt.Println(lex.ScanString("a /* x").Collect())

	// A scan that recovers keeps the broken string as a token.
	report := lexer.RecoverAll(func(e *lexer.ScanError) { fmt.Println(e) })
	fmt.Println(lex.ScanString("a \"x\nb", report).Collect())
	// Output:
	// [Name "a" Comment "/* x */" Op "/" String "\"b\""] <nil>
	// [Name "a"] 1:3: unexpected end of input: "/*" is never closed
	// 1:3: `"` is not closed: unexpected end of line at 1:5
	// [Name "a" String "\"x" Name "b"] <nil>
}

// Without Commit, the rule for Lua's short comments would take all of the first line.
func ExampleRules_Commit() {
	longComment := func(a *lexer.Action[string]) {
		a.ReadThrough(strings.ReplaceAll(a.Text()[len("--"):], "[", "]"))
	}
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(`\s+`).
		Token("Long", `--\[=*\[`).Commit().Do(longComment).
		Token("Short", `--.*`).
		Token("Name", `\w+`))
	fmt.Println(lex.ScanString("--[=[ a ]=] b\n--[ c").Collect())
	// Output: [Long "--[=[ a ]=]" Name "b" Short "--[ c"] <nil>
}

func ExampleRules_NotFollowedBy() {
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(` +`).
		Token("Name", `[a-z]\w*`).
		Token("Number", `\d+`).NotFollowedBy(`\w`))
	fmt.Println(lex.ScanString("12 ab 3").Collect())
	fmt.Println(lex.ScanString("12ab").Collect())
	// Output:
	// [Number "12" Name "ab" Number "3"] <nil>
	// [] 1:1: unexpected "1": no token goes on from "12" with "a"
}
