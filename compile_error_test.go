package lexer_test

import (
	"fmt"
	"runtime"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
)

// below returns "file:line" for the line so far below its call.
func below(lines int) string {
	_, file, line, _ := runtime.Caller(1)
	return fmt.Sprintf("%s:%d", file, line+lines)
}

func TestFaultsNameTheirCalls(t *testing.T) {
	for place, r := range map[string]*rules{
		below(0): words().Token("T", `(`),
		below(1): words().
			Literal("T", ""),
		below(0): words().Keywords(map[string]string{"a": "A", "b": "B"}).Push("x"),
		below(0): words().Fail(nil, `a`),
		below(0): words().Include("x"),
		below(0): words().Define("d", `(`),
		below(0): words().DefineClass("c"),
		below(0): words().Entered("x"),
		below(0): words().In(),
		below(0): words().In("x").Push("x"),
		below(0): words().Do(nil),
		below(0): words().Indentation(lexer.Indentation[string]{Newline: "NL", Indent: "In"}),
		below(0): words().Semicolons(lexer.Semicolons[string]{After: []string{"A"}, Comments: []string{"A"}}),
	} {
		err := lexer.Compile(r).Err()
		var e *lexer.CompileError
		require.ErrorAs(t, err, &e)
		assert.Equal(t, place, fmt.Sprintf("%s:%d", e.File, e.Line), "%v", e)
		assert.Equal(t, place+": "+e.Error(), fmt.Sprintf("%+v", err))
		assert.Equal(t, fmt.Sprintf("%[1]v %[1]s %[1]q", e.Error()), fmt.Sprintf("%v %s %q", e, err, err))
	}

	place, err := below(0), lexer.Compile(newRules().Token("A", `(`).Token("B", `)`)).Err()
	assert.Equal(t, place+": "+strings.ReplaceAll(err.Error(), "\n", "\n"+place+": "), fmt.Sprintf("%+v", err))
	assert.Equal(t, "rules: there are none", fmt.Sprintf("%+v", lexer.Compile(newRules()).Err()))
}

func TestWarningsNameTheirCalls(t *testing.T) {
	for place, r := range map[string]*rules{
		below(0): words().Literal("If", "if"),
		below(0): words().Define("d", `[a-z-[x]]`),
		below(0): words().DefineClass("c", unicode.Han).Token("T", `![\p{c}&&\pL]`),
		below(0): words().In("x").
			In("x"),
	} {
		warnings := compile(t, r).Warnings()
		require.Len(t, warnings, 1)
		w := warnings[0]
		assert.Equal(t, place, fmt.Sprintf("%s:%d", w.File, w.Line), "%v", w)
		assert.Equal(t, "["+place+": "+w.String()+"]", fmt.Sprintf("%+v", warnings))
		assert.Equal(t, w.String(), fmt.Sprint(w))
	}
}
