package inspect_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/inspect"
)

func TestFallsBackShowsTheThen(t *testing.T) {
	for pattern, want := range map[string]string{
		`/\*(?s:.)*?\*/`:           "write `/\\*` with Then(`(?s:.)*?\\*/`)",
		`(?s)/\*.*?\*/`:            "write `/\\*` with Then(`(?s).*?\\*/`)",
		`(?s:/\*.*?\*/)`:           "write `/\\*` with Then(`(?s:.*?\\*/)`)",
		`(?sU)/\*.*\*/`:            "write `(?sU)/\\*` with Then(`(?sU).*\\*/`)",
		`{comment}!?`:              "write `/\\*` with Then(`[\\s\\S]*?\\*/!?`)",
		`^--\[=*\[(.|\n)+?\]`:      "write `^--\\[=*\\[` with Then(`(.|\\n)+?\\]`)",
		`<[(|](?P<x>(?s:.)*?)[)]>`: "write `<[(|]` with Then(`(?P<x>(?s:.)*?)[)]>`)",
		`//.*|/\*(?s:.)*?\*/`:      "write `/\\*` with Then(`(?s:.)*?\\*/`), as a rule of its own",
		`( |{comment})+`:           "write `/\\*` with Then(`[\\s\\S]*?\\*/`), as a rule of its own",
		`r?'''(?s:.)*?'''`:         "write `r?'''` with Then(`(?s:.)*?'''`)",
		`<<(?s:.)*?>>`:             "write `<<` with Then(`(?s:.)*?>>`), before rule 1 (Op)",
	} {
		warnings := inspector(t, newRules().Define("comment", `/\*[\s\S]*?\*/`).
			Token("Op", `[-*/<(\[]|<<`).Token("T", pattern).Token("String", `'[^'\n]*'`)).Warnings()
		require.Len(t, warnings, 1, pattern)
		assert.Equal(t, inspect.FallsBack, warnings[0].Problem)
		assert.Equal(t, fmt.Sprintf("rule 2 (T): if %q is never closed, it is read as other tokens, with no error: %s", warnings[0].Example, want), warnings[0].String())
	}
}

func TestRulesThatCannotFallBack(t *testing.T) {
	comment := func() *lexer.Rules[string] { return newRules().Token("Comment", `/\*(?s:.)*?\*/`) }
	for name, rules := range map[string]*lexer.Rules[string]{
		"no other rule":       comment(),
		"half of the opener":  comment().Literal("Slash", "/"),
		"a Fail rule":         comment().Token("Op", `[/*]`).Fail(errors.New("unclosed"), `/\*`),
		"a token for it":      comment().Token("Op", `[/*]`).Token("Unclosed", `/\*([^*]|\*+[^*/])*\**`),
		"a rule to the end":   comment().Token("Op", `[/*]`).Fail(errors.New("unclosed"), `/\*([^*]|\*+[^*/])*\**\z`),
		"a lazy one":          comment().Token("Op", `[/*]`).Token("Unclosed", `/\*(?s:.)*?\z`),
		"cannot have a Then":  newRules().Token("Comment", `/\*(?s:.)*?\*/$`).Token("Op", `[/*]`),
		"an action for it":    comment().Token("Op", `[/*]`).Literal("Unclosed", "/*").Do(func(*lexer.Action[string]) {}),
		"in another state":    comment().In("other").Token("Op", `[/*]`).Entered("other"),
		"within one line":     newRules().Token("Comment", `/\*.*?\*/`).Token("Op", `[/*]`),
		"not lazy":            newRules().Token("Comment", `/\*[^*]*\*/`).Token("Op", `[/*]`),
		"no opener":           newRules().Token("Text", `(?s:.)*?;`).Token("Op", `[/*]`),
		"written with a Then": newRules().Literal("Comment", "/*").Then(`(?s:.)*?\*/`).Token("Op", `[/*]`),
	} {
		assert.Empty(t, inspector(t, rules).Warnings(), name)
	}
}

func TestModifiersThatHideRules(t *testing.T) {
	for want, rules := range map[string]*lexer.Rules[string]{
		`rule 2 (B) can never match: rule 1 (A) comes first and commits, as on "ab"`:  newRules().Literal("A", "a").Commit().Literal("B", "ab"),
		`rule 2 (B) can never match: rule 1 (A) comes first and also matches "a"`:     newRules().Literal("A", "a").Literal("B", "a").Then(`b`),
		`rule 2 (B) can never match: rule 1 (A) comes first and also matches "é"`:     newRules().Literal("A", "é").Literal("B", "é").NotFollowedBy(`[\x00-\x7f]`),
		`rule 1 (A) can never match: wherever its opener wins, its Then cannot match`: newRules().Token("A", `a+`).Then(`ab`),
	} {
		assert.Equal(t, "["+want+"]", fmt.Sprint(inspector(t, rules).Warnings()))
	}
}

func modified() *lexer.Rules[string] {
	return newRules().
		Literal("String", "'").Then(`\w*'`).
		Literal("Long", "--[").Commit().
		Token("Short", `--[^']*`).
		Token("Int", `\d+`).NotFollowedBy(`\w`)
}

func TestExplainModifiers(t *testing.T) {
	contests, err := inspector(t, modified()).Explain("--[12'a''b", lexer.Initial)
	require.NoError(t, err)
	var lines []string
	for _, c := range contests {
		lines = append(lines, c.String())
	}
	assert.Equal(t, `"--[" at offset 0 in state INITIAL: rule 2 (Long) wins: it commits, so the longer match of rule 3 (Short) is out
    rule 2 (Long)   --[      matches "--["
    rule 3 (Short)  --[^']*  matches "--[12", but rule 2 has committed
"12" at offset 3 in state INITIAL: rule 4 (Int) wins: no other rule matches; its NotFollowedBy holds
    rule 4 (Int)  \d+  matches "12"
"'a'" at offset 5 in state INITIAL: rule 1 (String) wins: no other rule matches; its Then goes on with "a'"
    rule 1 (String)  '  matches "'"
"'b" at offset 8 in state INITIAL: rule 1 (String) wins: no other rule matches; it is an error, for its Then meets the end of input
    rule 1 (String)  '  matches "'"`, strings.Join(lines, "\n"))
}

func TestDrawModifiers(t *testing.T) {
	in := inspector(t, modified())
	for _, stage := range []inspect.Stage{inspect.Minimized, inspect.DFA, inspect.NFA} {
		var out strings.Builder
		require.NoError(t, in.WriteDOT(&out, stage))
		for _, caption := range []string{`"String (opened)\nrule 1"`, `"String\nrule 1"`, `"Long (commits)\nrule 2"`, `"Int (looked ahead)\nrule 4"`} {
			assert.Contains(t, out.String(), caption, "stage %d", stage)
		}
	}
	pattern, err := in.Regexp(1, lexer.Initial, 1000)
	require.NoError(t, err)
	assert.Equal(t, `'('|[0-9A-Z_a-z]+')`, pattern)
}

func TestNeedlessLookaheadTakesNoStates(t *testing.T) {
	keywords := func() *lexer.Rules[string] { return newRules().Keywords(map[string]string{"if": "If", "in": "In"}) }
	with, without := keywords().NotFollowedBy(`\w`).Token("Name", `[\pL\w]+`), keywords().Token("Name", `[\pL\w]+`)
	assert.Equal(t, inspector(t, without).Sizes().Minimized, inspector(t, with).Sizes().Minimized)
}
