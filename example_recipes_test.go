package lexer_test

// The recipes of docs/recipes.md that need rules alone. Each Go block of that
// page stands here or in example_recipes_parser_test.go.

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/lexer/lexer"
)

// printScan prints each token, and then the error if there is one.
func printScan(s *lexer.Scanner[string]) {
	for tok, err := range s.All() {
		if err != nil {
			fmt.Println(err)
			return
		}
		fmt.Println(tok)
	}
}

var templateLexer = lexer.MustCompile(lexer.NewRules[string]().
	Otherwise("Text").
	Literal("Open", "{{").Push("code").
	In("code").
	Literal("Close", "}}").Pop().
	Skip(`\s+`).
	Token("Name", `\w+`).
	Literal("String", `"`).Then(`[^"]*"`))

func Example_textBetweenDelimiters() {
	printScan(templateLexer.ScanString(`{a} {{ join "}}" }}!`, lexer.KeepBOM()))
	// Output:
	// Text "{a} "
	// Open "{{"
	// Name "join"
	// String "\"}}\""
	// Close "}}"
	// Text "!"
}

var settingLexer = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`\s+|#[^\r\n]*`).
	Token("Key", `\w+`).
	Literal("Equals", "=").Begin("value").
	In("value").
	Token("Value", `[^\s#]([^#\r\n]*[^\s#])?`).Begin(lexer.Initial).
	Skip(`[^\S\r\n]+`).
	Skip(`#[^\r\n]*|[\r\n]`).Begin(lexer.Initial)) // the value is empty

func Example_valueUpToAComment() {
	printScan(settingLexer.ScanString("title = a = b  # draft\r\nowner =\nyear = 1999"))
	// Output:
	// Key "title"
	// Equals "="
	// Value "a = b"
	// Key "owner"
	// Equals "="
	// Key "year"
	// Equals "="
	// Value "1999"
}

var directiveLexer = lexer.MustCompile(lexer.NewRules[string]().
	Token("Directive", `^[ \t]*#\w+`).
	Skip(`[ \t]+|[\r\n]+`).
	Literal("Hash", "#").
	Token("Name", `\w+`))

func Example_directiveAtLineStart() {
	printScan(directiveLexer.ScanString("#if a\n  #define b #c"))
	// Output:
	// Directive "#if"
	// Name "a"
	// Directive "  #define"
	// Name "b"
	// Hash "#"
	// Name "c"
}

var countedLexer = lexer.MustCompile(lexer.NewRules[string]().
	Literal("Comma", ",").
	Token("Data", `\d+:`).Do(readCounted))

func readCounted(a *lexer.Action[string]) {
	prefix := a.Text()
	n, err := strconv.Atoi(strings.TrimSuffix(prefix, ":"))
	if err != nil {
		a.Fail(errors.New("the count is too large"))
	} else if a.ReadBytes(n) {
		a.SetText(a.Text()[len(prefix):])
	}
}

func Example_countedData() {
	printScan(countedLexer.ScanString("5:a,2:\xff,0:"))
	// Output:
	// Data "a,2:\xff"
	// Comma ","
	// Data ""
}

var heredocLexer = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`[ \t]+`).
	Token("Newline", `\r\n?|\n`).
	Token("Name", `\w+`).
	Token("Heredoc", `<<\w+`).Then(`\r\n?|\n`).Do(readHeredoc))

func readHeredoc(a *lexer.Action[string]) {
	label := strings.TrimSpace(a.Text()[len("<<"):])
	for {
		line, ok := a.ReadLine()
		if !ok {
			a.Fail(fmt.Errorf("no line %s ends this heredoc", label))
			return
		}
		if line == label {
			a.Less(len(strings.TrimRight(a.Text(), "\r\n")))
			return
		}
	}
}

func Example_heredocs() {
	printScan(heredocLexer.ScanString("cat <<END\nENDING\nEND\nls"))
	// Output:
	// Name "cat"
	// Heredoc "<<END\nENDING\nEND"
	// Newline "\n"
	// Name "ls"
}

var nestingLexer = lexer.MustCompile(lexer.NewRules[string]().
	Skip(`\s+`).
	Token("Name", `\w+`).
	In(lexer.Initial, "comment").
	Literal("Comment", "/*").Push("comment").Do(joinComment).
	In("comment").
	Token("Comment", `[^*/]+|[*/]`).Do(joinComment).
	Literal("Comment", "*/").Pop().Do(joinComment))

func joinComment(a *lexer.Action[string]) {
	if a.State() == "comment" { // false once the outermost comment has been popped
		a.More()
	}
}

func Example_commentsThatNest() {
	printScan(nestingLexer.ScanString("a /* b /* c */ d */ e"))
	// Output:
	// Name "a"
	// Comment "/* b /* c */ d */"
	// Name "e"
}

var slashLexer = lexer.MustCompile(lexer.NewRules[string]().
	Define("escape", `\\[^\r\n]`).
	Define("class", `\[([^\]\\\r\n]|{escape})*\]`).
	In(lexer.Initial, "afterOperand").
	Skip(`\s+|//[^\r\n]*`).
	Skip(`/\*`).Then(`(?s:.)*?\*/`).
	Literal("Return", "return").Begin(lexer.Initial).
	Token("Name", `\w+`).Begin("afterOperand").
	Literal("Close", ")").Begin("afterOperand").
	Token("Op", `[-+*=(,;]`).Begin(lexer.Initial).
	In("afterOperand").
	Token("Op", `/=?`).Begin(lexer.Initial).
	In(lexer.Initial).
	Literal("Regex", "/").Then(`([^/\[\\\r\n]|{escape}|{class})+/[a-z]*`).Begin("afterOperand"))

func Example_regexOrDivision() {
	printScan(slashLexer.ScanString("a / b / /* c */ /[/]/g"))
	// Output:
	// Name "a"
	// Op "/"
	// Name "b"
	// Op "/"
	// Regex "/[/]/g"
}

var sharedSQL = lexer.NewRules[string]().
	Skip(`\s+`).
	Literal("Select", "select").IgnoreASCIICase()

func finishSQL(rules *lexer.Rules[string]) *lexer.Lexer[string] {
	return lexer.MustCompile(rules.Token("Name", `\w+`))
}

var (
	plainSQL = finishSQL(sharedSQL.Clone())
	mySQL    = finishSQL(sharedSQL.Clone().
			Literal("Limit", "limit").IgnoreASCIICase().
			Skip(`#[^\r\n]*`))
)

func Example_dialects() {
	printScan(plainSQL.ScanString("SELECT limit # all"))
	printScan(mySQL.ScanString("SELECT limit # all"))
	// Output:
	// Select "SELECT"
	// Name "limit"
	// 1:14: unexpected "#"
	// Select "SELECT"
	// Limit "limit"
}
