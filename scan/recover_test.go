package scan_test

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/workload"
)

var errUnterminated = errors.New("unterminated string")

func withStrings(r *rules) *rules {
	return r.Token("String", `"[^"\n]*"`).Fail(errUnterminated, `"[^"\n]*`)
}

// recovered checks the tokens of a scan with RecoverAll, and its reports among them.
func recovered(t *testing.T, r *rules, input string, want ...string) {
	t.Helper()
	var got []string
	options := []lexer.ScanOption{lexer.StrictUTF8(), lexer.RecoverAll(func(e *lexer.ScanError) {
		got = append(got, fmt.Sprintf("%v-%v %s", e.Pos, e.End, e.Message()))
	})}
	for _, peek := range []int{0, 3} {
		eachWay(compile(t, r), input, options, func(s *scanner, way string) {
			t.Helper()
			got = nil
			for s.Peek(peek); s.Next(); s.Peek(peek) {
				got = append(got, s.Token().Kind+s.Token().Text)
			}
			require.NoError(t, s.Err())
			require.Equal(t, want, got, "%q (%s, peeking %d)", input, way, peek)
		})
	}
}

func TestFailRule(t *testing.T) {
	expect(t, withStrings(words()), "a \"b\nc", `Word "a"`, "error: 1:3: unterminated string")
	e := failure(t, compile(t, withStrings(words())).ScanString(`a "b`, lexer.Recover(func(*lexer.ScanError) {})), errUnterminated)
	assert.Equal(t, `"b`, e.Text)
}

func TestRecoverAll(t *testing.T) {
	recovered(t, withStrings(words()), "a \"b\nc @ d", "Worda", "1:3-1:5 unterminated string", "Wordc", `2:3-2:4 unexpected "@"`, "Wordd")
	recovered(t, quoted(), "a } b", "Worda", `1:3-1:4 unexpected "}": there is nothing for it to close`, "End}", "Wordb")
	recovered(t, quoted().In(lexer.Initial).EOF("EOF"), `"a`, `Quote"`, "Texta", `1:3-1:3 unexpected end of input: "\"" is never closed`, "EOF")
	recovered(t, withStrings(words()), "\"a\xff\xfeb\xe9\" \xff\xff@c",
		"1:3-1:5 the text is not valid UTF-8", "1:6-1:7 the text is not valid UTF-8", "String\"a\xff\xfeb\xe9\"",
		"1:9-1:11 the text is not valid UTF-8", `1:11-1:12 unexpected "@"`, "Wordc")

	recovered(t, indented(), "a\n    b\n  c\n  d\ne\n", "wa", ";\n", "{    ", "wb", ";\n",
		"3:3-3:4 the indentation matches no enclosing block", "wc", ";\n", "wd", ";\n", "}", "we", ";\n")
	recovered(t, indented(), "a\n b (c", "wa", ";\n", "{ ", "wb", "((", "wc", `2:4-2:5 unexpected end of input: "(" is never closed`, ";", "}")

	recovered(t, indented().Literal("Push", "<").Push(lexer.Initial), "(<", "((", "Push<", `1:3-1:3 unexpected end of input: "<" is never closed`, ";")

	acting := words().Literal("Bad", "!").Do(func(a *action) { a.Emit("Lost"); a.Less(0); a.Fail(errors.New("bad")) }).
		Literal("Back", "<").Do(func(a *action) { a.Pop() }).
		Literal("Raw", "[").Do(func(a *action) { a.ReadThrough("]") }).
		Literal("", "-").Do(func(a *action) { a.More() })
	recovered(t, acting, "! < a -", "1:1-1:2 bad", `1:3-1:4 unexpected "<": there is nothing for it to close`, "Back<", "Worda",
		"1:7-1:8 unexpected end of input in the token that starts here")
	recovered(t, acting, "a [b", "Worda", `1:3-1:5 unexpected end of input: no "]" closes the token that starts here`)
}

func TestRecoverAllAndTheParser(t *testing.T) {
	var reports []string
	report := lexer.RecoverAll(func(e *lexer.ScanError) { reports = append(reports, e.Error()) })
	s := compile(t, words()).ScanString("a b", report)
	next(t, s)
	s.Pop()
	assert.Equal(t, `Word "b"`, next(t, s))
	assert.Equal(t, []string{`1:1: nothing to pop in state "INITIAL"`}, reports)

	// Limits and the program's own mistakes still end the scan.
	s.Begin("nowhere")
	failure(t, s, lexer.ErrUnknownState)
	requireLimit(t, failure(t, compile(t, quoted()).ScanString(`"{"`, report, lexer.MaxStackDepth(1)), nil), "MaxStackDepth")
	l := compile(t, words().Literal("", "!").Do(func(a *action) { a.Less(5) }))
	assert.ErrorContains(t, failure(t, l.ScanString("!", report), nil), "cannot keep 5 bytes")
	assert.Len(t, reports, 1)
}

// damaged returns rules with every fault of the input, and a text that has many.
// Blanks are hidden, so no byte is skipped.
func damaged(g *oracle.Generator, size int) (*rules, string) {
	r := withStrings(newRules()).Token("Blank", `[ \t]+`).Hidden().Token("NL", `\r?\n`).Token("Word", `[a-z]+`).
		Token("Int", `\d+`).Do(func(a *action) {
		if len(a.Text()) > 1 {
			a.Fail(errors.New("too large"))
		}
	}).
		Literal("(", "(").Literal(")", ")").Literal("{", "{").Push("in").Literal("}", "}").Pop().
		Literal("Shift", ">>").Do(func(a *action) { a.Emit("Before") }).
		Token("Comment", `/\*(?s:.)*?\*/`).Hidden().In("in").Include(lexer.Initial)
	if g.IntN(2) == 0 {
		r.Indentation(lexer.Indentation[string]{Newline: "NL", Indent: "In", Dedent: "Out", Blank: new("NL"), Open: []string{"("}, Close: []string{")"}})
	}
	pieces := []string{"a", "bc ", " ", "\n", "\n ", "\n  ", "\n    ", "\n\t", "\r\n", "1", "(", ")", "))", "{", "}", "}", `"`, `"x"`, "/*", "*/", ">>", "@", "\xff", "é"}
	var text strings.Builder
	for odds := 1 + g.IntN(20); text.Len() < size; {
		if g.IntN(odds) == 0 {
			text.WriteString(pieces[g.IntN(len(pieces))])
		} else {
			text.WriteString(pieces[g.IntN(7)])
		}
	}
	return r, text.String()
}

func TestRecoverAllOnDamagedInput(t *testing.T) {
	for seed := range uint64(effort.Cases(300)) {
		g := oracle.NewGenerator(seed)
		r, input := damaged(g, 1<<(3+g.IntN(11)))
		l := compile(t, r)
		run := func(engine string, meddle func(*scanner)) (log []string) {
			covered, depth, last := make([]bool, len(input)), 0, 0
			cover := func(from, to lexer.Position) {
				for i := from.Offset; i < to.Offset; i++ {
					covered[i] = true
				}
			}
			s := l.Scan(g.Reader(input, 1<<g.IntN(14)), workload.Engine(engines[engine]), lexer.StrictUTF8(), lexer.RecoverAll(func(e *lexer.ScanError) {
				log = append(log, fmt.Sprint(e.End, e.Stuck, e, errors.Is(e, lexer.ErrIncomplete)))
				cover(e.Pos, e.End)
				if !errors.Is(e, lexer.ErrUnclosed) { // that is found at the end, and may stand at a bracket
					require.GreaterOrEqual(t, e.Pos.Offset, last, seed)
					last = e.Pos.Offset
				}
			}))
			var tokens []string
			for more := true; more; {
				meddle(s)
				more = s.Next()
				for _, token := range append(s.Hidden(), s.Token()) {
					tokens = append(tokens, fmt.Sprint(token.Pos(), token))
					cover(token.Pos(), token.End())
				}
				depth += map[string]int{"In": 1, "Out": -1}[s.Token().Kind]
				require.GreaterOrEqual(t, depth, 0, seed)
			}
			require.NoError(t, s.Err(), seed)
			require.Zero(t, depth, seed)
			require.Equal(t, -1, slices.Index(covered, false), seed)
			require.Len(t, slices.Compact(slices.Sorted(slices.Values(log))), len(log), seed)
			return append(log, tokens...)
		}
		want := run("careful", func(*scanner) {})
		got := run([]string{"fastest", "blocks"}[seed%2], func(s *scanner) { lookAround(g, s) })
		requireSame(t, want, got, func() string { return fmt.Sprint("seed ", seed) })
	}
}

func TestRecoverAllTakesLinearTime(t *testing.T) {
	r, _ := damaged(oracle.NewGenerator(1), 0)
	l := compile(t, r)
	for _, unit := range []string{"/* a ", "} ", "a \xff", "a b c d e f g h \"\xff\" ", "12 ", "a\n    b\n  c\n", "\"a\n", "@ "} {
		steps := func(n int) (steps int) {
			_, err := l.ScanString(strings.Repeat(unit, n), workload.CountSteps(&steps), lexer.StrictUTF8(), lexer.RecoverAll(func(*lexer.ScanError) {})).Collect()
			require.NoError(t, err)
			return steps
		}
		assert.Less(t, steps(20_000), 13*steps(2000), unit)
	}
}

// A scan that goes back at every token must still move on in its list of reports.
func TestReportsAreNotKept(t *testing.T) {
	l := compile(t, withStrings(words()))
	base := heap.Live()
	s := l.Scan(cycle("\"\xff\" ", 50_000), lexer.StrictUTF8(), lexer.RecoverAll(func(*lexer.ScanError) {}))
	for range 49_000 {
		s.Next()
		s.Begin(lexer.Initial)
	}
	assert.Less(t, heap.Live()-base, int64(1<<20))
	next(t, s)
}

func TestReportAt(t *testing.T) {
	escapes := words().Token("String", `"[^"]*"`).Do(func(a *action) {
		text := a.Text()
		a.SetText("s")
		for i := len(text) - 1; i >= 0; i-- { // the reports are put in order
			if text[i] == '\\' {
				a.ReportAt(i, i+2, errors.New("bad escape"))
			}
		}
	})
	recovered(t, escapes, "a \"\xff\\q\n\\é\xff\"", "Worda", "1:4-1:5 the text is not valid UTF-8", "1:5-1:7 bad escape", "2:1-2:3 bad escape",
		"2:3-2:4 the text is not valid UTF-8", "Strings")
	expect(t, escapes, `a "b\q"`, `Word "a"`, "error: 1:5: bad escape")

	reporting := func(start, end int) *rules {
		return newRules().Token("T", `\w+`).Do(func(a *action) {
			a.Less(1)
			a.ReportAt(start, end, errMixed)
		})
	}
	expect(t, reporting(2, 3), "abc", "error: 1:3: mixed")
	expect(t, reporting(2, 4), "abc", `error: 1:1: action cannot report bytes 2 up to 4 of "abc"`)
	expect(t, reporting(2, 1), "abc", `error: 1:1: action cannot report bytes 2 up to 1 of "abc"`)
}

func TestScanErrorKeepsItsPosition(t *testing.T) {
	for _, fail := range []func(*action, error){(*action).Fail, (*action).Report} {
		var given error
		l := compile(t, words().Token("Size", `\d+(?P<unit>[a-z]+)`).Do(func(a *action) {
			unit, _ := a.Group("unit")
			given = unit.Errorf("no such unit: %w", errMixed)
			fail(a, given)
		}))
		e := failure(t, l.ScanString("a 12xb "), errMixed)
		assert.EqualError(t, e, "1:5: no such unit: mixed")
		assert.Equal(t, "xb", e.Text)
		assert.Equal(t, "a 12xb \n    ^", e.Excerpt())
		assert.ErrorIs(t, e, given)
	}
	expect(t, words().Literal("!", "!").Do(func(a *action) { a.Fail(&lexer.ScanError{Err: errMixed}) }), " !", "error: 1:2: mixed")
}

func TestOrFail(t *testing.T) {
	l := compile(t, words().Literal("String", `"`).Then(`[^"\n]*"`).OrFail(errUnterminated))
	for input, cause := range map[string]error{`a "x`: lexer.ErrUnclosed, "a \"x\n": lexer.ErrUnmatched} {
		e := failure(t, l.ScanString(input), cause)
		assert.EqualError(t, e, "1:3: unterminated string")
		assert.Equal(t, "1:5 unterminated string", e.Stuck.String()+" "+e.Message())
		assert.ErrorIs(t, e, errUnterminated)
		assert.Equal(t, cause == lexer.ErrUnclosed, errors.Is(e, lexer.ErrIncomplete))
	}
}
