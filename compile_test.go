package lexer_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"unicode"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
)

func TestLongestThenEarliest(t *testing.T) {
	r := newRules().Skip(`\s+`).
		Keywords(map[string]string{"if": "If", "return": "Return", "!=": "NotEq", ";": "Semi"}).
		Token("Ident", `[a-z][a-z0-9]*`)
	expect(t, r, "if8 if", `Ident "if8"`, `If "if"`)
	expect(t, r, "return maybe != iffy;", `Return "return"`, `Ident "maybe"`, `NotEq "!="`, `Ident "iffy"`, `Semi ";"`)
	expect(t, r, "")
	expect(t, newRules().Token("A", `a*`), "aab", `A "aa"`, `error: 1:3: unexpected "b"`)
}

func TestDefinitions(t *testing.T) {
	r := newRules().Define("number", `{digit}+(\.{digit}+)?`).Define("digit", `[0-9]`).Define("ab", `a|b`).
		Token("Number", `{number}`).
		Token("Grouped", `x{ab}{2}`).
		Token("Folded", `y{ab}`).IgnoreCase().
		Token("Plain", `[{ab}]\p{Lu}\x{41}\Q{ab}\E`)
	expect(t, r, "1.25xbaYB}ÉA{ab}", `Number "1.25"`, `Grouped "xba"`, `Folded "YB"`, `Plain "}ÉA{ab}"`)
}

func TestIgnoreCase(t *testing.T) {
	r := newRules().Skip(` `).Keywords(map[string]string{"ok": "OK", "é+": "E"}).IgnoreCase().Token("X", `[xX]y`)
	expect(t, r, "Ok o\u212a É+ Xy xY", `OK "Ok"`, "OK \"o\u212a\"", `E "É+"`, `X "Xy"`,
		`error: 1:13: unexpected "x": no token goes on from "x" with "Y"`)
}

func TestIgnoreASCIICase(t *testing.T) {
	r := newRules().Skip(` `).Define("s", `s+`).
		Keywords(map[string]string{"ok": "OK", "é": "E"}).IgnoreASCIICase().
		Token("X", `x(?P<s>{s})`).FollowedBy(`k`).IgnoreASCIICase().
		Token("Exact", `y{s}`).Unmatched("?")
	expect(t, r, "oK o\u212a É", `OK "oK"`, `? "o"`, "? \"\u212a\"", `? "É"`)
	expect(t, r, "XsSK xſk ysS", `X "XsS"`, `? "K"`, `? "x"`, `? "ſ"`, `? "k"`, `Exact "ys"`, `? "S"`)
}

func TestClasses(t *testing.T) {
	faces := &unicode.RangeTable{R32: []unicode.Range32{{Lo: 0x1f600, Hi: 0x1f64f, Stride: 1}}}
	r := newRules().Skip(`\p{White_Space}+`).
		Token("Name", `[\p{XID_Start}\p{face}_][\p{XID_Continue}\p{face}]*`).Token("Other", `\P{face}`).
		DefineClass("face", faces)
	expect(t, r, "℘·1\u2003😀x ·", `Name "℘·1"`, `Name "😀x"`, `Other "·"`)
}

func TestKindsOfAnyType(t *testing.T) {
	type small uint8
	tokens, err := lexer.Compile(lexer.NewRules[small]().Token(200, `a+`).Literal(7, "b")).ScanString("aab").Collect()
	require.NoError(t, err)
	assert.Equal(t, `[200 "aa" 7 "b"]`, fmt.Sprint(tokens))
}

func TestCompileErrors(t *testing.T) {
	pattern := func(p string) *rules { return newRules().Token("T", p) }
	for want, r := range map[string]*rules{
		"rule 1 (T): `{digt}+`: no definition \"digt\" at offset 0":                    pattern(`{digt}+`),
		"rule 1 (T): `^[z-a]`: invalid character class range `z-a` at offset 2":        pattern(`^[z-a]`),
		"rule 1 (T): matches only the empty string, and a token is never empty":        pattern(``),
		"rule 1 (T): `a*?`: matches only the empty string, and a token is never empty": pattern(`a*?`),
		"rule 1 (T): `[\\x{D800}]`: matches nothing":                                   pattern(`[\x{D800}]`),
		"rule 1 (T): `a`: unknown state \"x\": no In names it":                         pattern(`a`).Push("x"),
		"rule 1 (T): `a`: FollowedBy is given twice":                                   pattern(`a`).FollowedBy(`b`).FollowedBy(`c`),
		"rule 1 (T): `b(`: missing closing ) at offset 1":                              pattern(`a`).FollowedBy(`b(`),
		"rule 2 (E): IgnoreCase and FollowedBy need a rule with a pattern":             pattern(`a`).EOF("E").IgnoreCase(),
		"Pop before the first rule: no rule comes right before it":                     newRules().Pop().Token("T", `a`),
		"Begin after rule 1: no rule comes right before it":                            pattern(`a`).In("x").Begin("x"),
		"Do after rule 1: the action is nil":                                           pattern(`a`).Do(nil),
		"In after rule 1: it names no state":                                           pattern(`a`).In(),
		`Include("x"): unknown state "x": no In names it`:                              pattern(`a`).Include("x"),
		`Include("INITIAL"): state "INITIAL" includes itself`:                          pattern(`a`).Include(lexer.Initial),
		"definition \"a\": `x{a}`: definition \"a\" is circular at offset 1":           pattern(`{a}`).Token("U", `{a}`).Define("a", `x{a}`),
		"definition \"a\": `(`: missing closing ) at offset 0":                         pattern(`x`).Define("a", `(`),
		"definition \"a\": `y`: the name is defined already":                           pattern(`x`).Define("a", `x`).Define("a", `y`),
		"rule 1 (Fail): `a`: the error is nil":                                         newRules().Fail(nil, `a`),
		"rule 1 (Fail): `a`: a Fail rule makes no token for Hidden to hide":            newRules().Fail(assert.AnError, `a`).Hidden(),
		"rule 1 (Skip): `a`: a Skip rule makes no token for Hidden to hide: use Token": newRules().Skip(`a`).Hidden(),
		"rule 2 (E): the token of an EOF rule cannot be Hidden":                        pattern(`a`).EOF("E").Hidden(),
		`Entered after rule 1: unknown state "x": no In names it`:                      pattern(`a`).Entered("x"),
		"Entered after rule 1: it names no state":                                      pattern(`a`).Entered(),
		"rule 1 (T): `a`: it has both IgnoreCase and IgnoreASCIICase":                  pattern(`a`).IgnoreCase().IgnoreASCIICase(),
		"rule 2 (E): IgnoreASCIICase needs a rule with a pattern":                      pattern(`a`).EOF("E").IgnoreASCIICase(),
		`class "c": a table is nil`:                                                    pattern(`a|\p{c}`).DefineClass("c", nil),
		`class "c": the name is defined already`:                                       pattern(`a`).DefineClass("c", unicode.L).DefineClass("c", unicode.N),
		`class "^": a name is a letter or _, then letters, digits, _ and -`:            pattern(`a`).DefineClass("^", unicode.L),
		"rules: there are none":                                                        nil,
	} {
		assert.EqualError(t, lexer.Compile(r).Err(), want)
	}
	assert.EqualError(t, lexer.Compile(newRules().Fail(assert.AnError, `a`).Do(func(*action) {})).Err(),
		"rule 1 (Fail): `a`: a Fail rule runs no action: use Token, with an action that calls Fail")
}

func TestAllFaultsAtOnce(t *testing.T) {
	l := lexer.Compile(newRules().IgnoreCase().Token("A", `a(`).Token("B", `b`).Begin("nowhere").Token("C", `()`).Token("D", `x{d}`))
	require.Error(t, l.Err())
	var got []string
	for _, err := range l.Err().(interface{ Unwrap() []error }).Unwrap() {
		e, ok := errors.AsType[*lexer.CompileError](err)
		require.True(t, ok)
		got = append(got, fmt.Sprint(e.Rule, " ", e.Pattern, " ", e.Offset))
	}
	assert.Equal(t, []string{"0  -1", "1 a( 1", "2 b -1", "3 () -1", "4 x{d} 1"}, got)

	// Every method of its scanners is safe, and Err says why there are no tokens.
	for _, s := range []*scanner{l.ScanString("b"), l.Scan(strings.NewReader("b"))} {
		s.Push("x")
		s.Rewind(s.Mark())
		_, err := s.Expect("B")
		assert.Equal(t, l.Err(), err)
		assert.False(t, s.Next())
		assert.Equal(t, "-", s.Token().Pos().String())
		assert.Equal(t, l.Err(), s.Err())
	}
	assert.Panics(t, func() { lexer.MustCompile(newRules().Token("A", `(`)) })
}

func TestLexerOutlivesChangesToRules(t *testing.T) {
	r := newRules().Token("A", `a`)
	l := compile(t, r)
	r.IgnoreCase().Do(func(a *action) { a.Skip() }).Token("B", `b`)
	assert.Equal(t, []string{`A "a"`, `error: 1:2: unexpected "b"`}, lexertest.Tokens(l.ScanString("ab")))
}

// Up to a point each of these characters has a symbol of its own, and beyond it the
// automata are built over bytes.
func TestManyCharactersBeyondASCII(t *testing.T) {
	for _, count := range []int{3, 60, 100, 125, 126, 127, 128, 500} {
		words := map[string]string{}
		var input string
		var want []string
		for i := range count {
			word := string(rune(0x4e00 + 37*i))
			words[word] = fmt.Sprint("K", i)
			input += word + " " + word + "é\xff "
			want = append(want, fmt.Sprintf("K%d %q", i, word), fmt.Sprintf("Word %q", word+"é"), `? "\xff"`)
		}
		expect(t, newRules().Skip(` `).Keywords(words).Token("Word", `\pL+`).Unmatched("?"), input, want...)
	}
}
