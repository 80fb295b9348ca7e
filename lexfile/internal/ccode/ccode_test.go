package ccode

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestStatements(t *testing.T) {
	for code, want := range map[string]string{
		"{ a; { b(1; 2); } ; } c":                 "a ; | b ( 1 ; 2 ) ; | c",
		"if (a) { b; } else c;":                   "if ( a ) { b ; } | else c ;",
		"do { a; do { b; } while (0); } while(0)": "a ; | b ;",
		"do { break; } while (0);":                "do { break ; } | while ( 0 ) ;",
		"#if A\n#if B\na;\n#endif\n#endif\nb;":    "#if A #if B a ; #endif #endif | b ;",
		"a /* ; */ \";\" ) } ( {":                 `a ";" ) | ( {`,
	} {
		var got []string
		for _, statement := range Statements(Words(code, 0)) {
			got = append(got, Join(statement))
		}
		assert.Equal(t, want, strings.Join(got, " | "), code)
	}
}

func TestExpansionAgainstCompiler(t *testing.T) {
	if _, err := exec.LookPath("cc"); err != nil {
		t.Skip("cc is not installed")
	}
	const definitions = `
#define ONE 1
#define NONE() none
#define SAME(x) x
#define ALIAS SAME
#define TWICE(x) x x
#define JOIN(a, b) a ## b
#define LATE(a, b) JOIN(a, b)
#define THREE(a, b, c) a ## b ## c
#define REST(first, ...) f(__VA_ARGS__, first)
#define SELF (SELF + 1)
#define PING(x) PONG(x)
#define PONG(x) PING(x) /* a comment */ \
	back
#define SPACED (x) x
#if 0
#define DEAD dead
#endif
`
	const uses = `NONE() NONE SAME(SAME(ONE)) ALIAS(a) TWICE((a, b)) JOIN(ONE, 2) LATE(x, ONE) JOIN(, a) JOIN(O, NE)
		THREE(a, , c) REST(1, 2, 3) SELF PING(p) SPACED(y) DEAD`
	cmd := exec.Command("cc", "-E", "-P", "-")
	cmd.Stdin = strings.NewReader(definitions + uses)
	want, err := cmd.Output()
	require.NoError(t, err)

	p := NewProgram(len(definitions), "yy")
	p.AddOutside(Words(definitions, 0))
	assert.Equal(t, Join(Words(string(want), 0)), Join(p.Evaluate(Words(uses, len(definitions)))))
}

func TestBrokenDefinitions(t *testing.T) {
	for definition, want := range map[string]string{"F() #": "#", "F(x) x ##": "a # #", "F(x) ## x": "a", "F(": "", "": "F ( a )"} {
		p := NewProgram(0, "yy")
		p.AddOutside(Words("#define "+definition, 0))
		assert.Equal(t, want, Join(p.Evaluate(Words("F(a)", 100))), definition)
	}
}
