package compile_test

import (
	"io"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/compile"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
)

func resolve(t *testing.T, rules *lexer.Rules[string]) []machine.Rule {
	t.Helper()
	g := compile.Resolve((*spec.Box[string, func(*lexer.Action[string])])(rules).List(), false, new(limit.Default(0)))
	require.Empty(t, g.Faults)
	return g.Rules
}

func TestFailAndHidden(t *testing.T) {
	got := resolve(t, lexer.NewRules[string]().
		Fail(io.EOF, `a`).IgnoreCase().FollowedBy(`b`).Pop().
		Token("Comment", `#.*`).Hidden().
		Unmatched("Other").Hidden())
	assert.Equal(t, []machine.Rule{
		{Skip: true, Fail: io.EOF, Context: true, Switches: []machine.Switch{{Op: machine.Pop}}},
		{Hidden: true},
		{Hidden: true},
	}, got)
}

func TestOnlyRulesWithNamedGroupsHaveGroup(t *testing.T) {
	got := resolve(t, lexer.NewRules[string]().Define("unit", `(?P<unit>[a-z]+)`).
		Token("Size", `\d+{unit}`).IgnoreCase().FollowedBy(`;`).
		Token("Plain", `(a)`).FollowedBy(`{unit}`).
		Literal("Text", `(?P<unit>a)`))
	start, end, ok := got[0].Group("12KB", "unit")
	assert.True(t, ok)
	assert.Equal(t, "KB", "12KB"[start:end])
	assert.Nil(t, got[1].Group)
	assert.Nil(t, got[2].Group)
}
