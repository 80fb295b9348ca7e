package lexer_test

import (
	"fmt"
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
