package participlelex_test

import (
	"fmt"
	"log"

	"github.com/alecthomas/participle/v2"

	"github.com/lexer/lexer"
	participlelex "github.com/lexer/lexer/examples/participle"
)

// The grammar gets blocks from the lexer's layout.
func Example() {
	type Item struct {
		Name  string  `parser:"@Name Newline"`
		Parts []*Item `parser:"(Indent @@+ Dedent)?"`
	}
	lex := lexer.MustCompile(lexer.NewRules[string]().
		Skip(` +`).
		Token("Name", `\pL+`).
		Literal("Newline", "\n").
		Indentation(lexer.Indentation[string]{Newline: "Newline", Indent: "Indent", Dedent: "Dedent"}))
	definition, err := participlelex.New(lex)
	if err != nil {
		log.Fatal(err)
	}
	parser := participle.MustBuild[Item](participle.Lexer(definition))

	bicycle, err := parser.ParseString("parts.txt", "bicycle\n  wheel\n    spoke\n  saddle\n")
	if err != nil {
		log.Fatal(err)
	}
	for _, part := range bicycle.Parts {
		fmt.Println(part.Name, len(part.Parts))
	}
	_, err = parser.ParseString("parts.txt", "bicycle\n    wheel\n  saddle\n")
	fmt.Println(err)
	// Output:
	// wheel 1
	// saddle 0
	// parts.txt:3:3: the indentation matches no enclosing block
}
