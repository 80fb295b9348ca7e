package main

import (
	"fmt"
	"slices"

	"github.com/alecthomas/participle/v2"
	plexer "github.com/alecthomas/participle/v2/lexer"

	"github.com/lexer/lexer"
	participlelex "github.com/lexer/lexer/examples/participle"
)

// A jsonValue is participle's grammar for JSON, and the tree that it builds.
type jsonValue struct {
	Scalar   string        `parser:"  @(String | Number | Word)"`
	Members  []*jsonMember `parser:"| '{' (@@ (',' @@)*)? '}'"`
	Elements []*jsonValue  `parser:"| '[' (@@ (',' @@)*)? ']'"`
}

type jsonMember struct {
	Name  string     `parser:"@String ':'"`
	Value *jsonValue `parser:"@@"`
}

// sum depends on the tree's shape, and on the length of each text in it.
func (v *jsonValue) sum() uint64 {
	sum := 1 + uint64(len(v.Scalar))
	for _, m := range v.Members {
		sum = 31*sum + uint64(len(m.Name)) + m.Value.sum()
	}
	for _, e := range v.Elements {
		sum = 37*sum + e.sum()
	}
	return sum
}

// jsonDefinitions returns the same rules for participle's lexer and for ours.
// The former tries them in turn, so the common ones come first.
func jsonDefinitions() (theirs, ours plexer.Definition) {
	space := plexer.SimpleRule{Name: "space", Pattern: `[ \t\r\n]+`} // a name in lower case is skipped
	tokens := []plexer.SimpleRule{
		{Name: "Mark", Pattern: `[{}\[\],:]`},
		{Name: "String", Pattern: `"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"`},
		{Name: "Number", Pattern: `-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][+-]?[0-9]+)?`},
		{Name: "Word", Pattern: `true|false|null`},
	}
	rules := lexer.NewRules[string]().Skip(space.Pattern)
	for _, t := range tokens {
		rules.Token(t.Name, t.Pattern)
	}
	ours, err := participlelex.New(lexer.Compile(rules))
	check(err)
	return plexer.MustSimple(slices.Insert(tokens, 1, space)), ours
}

func parseWith(name string, definition plexer.Definition, input string) contestant {
	parser := participle.MustBuild[jsonValue](participle.Lexer(definition))
	return inProcess(name, len(input), true, func() uint64 {
		tree, err := parser.ParseString("", input)
		check(err)
		return tree.sum()
	})
}

// wholeParse times participle as it builds a tree from JSON, with its own lexer
// and with ours.
func wholeParse() {
	const withTheirs, withOurs = "participle's lexer", "this lexer"
	theirs, ours := jsonDefinitions()
	header("whole parse, MB/s", withTheirs, withOurs, "ratio")
	for _, file := range []string{"twitter_status", "citm_catalog", "canada_geometry"} {
		input := readJSON(file)
		result := race(parseWith(withTheirs, theirs, input), parseWith(withOurs, ours, input))
		row(file,
			fmt.Sprintf("%.1f", result.of(withTheirs)),
			fmt.Sprintf("%.1f", result.of(withOurs)),
			fmt.Sprintf("%.2f×", result.ratio(withOurs, withTheirs)))
	}
}
