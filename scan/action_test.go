package scan_test

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
)

func TestActionChangesTheToken(t *testing.T) {
	r := newRules().Skip(`\s+`).Token("Word", `\w+`).Do(func(a *action) {
		switch a.Text() {
		case "drop":
			a.Skip()
		case "where":
			a.SetKind(a.Kind() + "@" + a.Pos().String())
		case "abcd":
			a.Less(1)
		}
	}).Skip(`#`).Do(func(a *action) { a.SetKind("Kept") })
	expect(t, r, "drop\n where abcd #", `Word@2:2 "where"`, `Word "a"`, `Word "bcd"`, `Kept "#"`)
}

func TestMore(t *testing.T) {
	more := func(a *action) { a.More() }
	r := newRules().Skip(`\s+`).Literal("", "(").Push("in").Do(more).Literal("", "-").Do(more).
		In("in").Literal("", "(").Push("in").Do(more).Token("", `[^()]+`).Do(more).
		Literal("Group", ")").Pop().Do(func(a *action) {
		if a.State() == "in" {
			a.More()
		}
	})
	expectAt(t, r, " (a(b)\nc) -()", `1:2 Group "(a(b)\nc)"`, `2:4 Group "-()"`)
	long := "(" + strings.Repeat("(abc)", 30_000) + ")"
	expect(t, r, long, fmt.Sprintf("Group %q", long))
	expect(t, r, " --", "error: 1:2: unexpected end of input in the token that starts here")
	expect(t, r.In(lexer.Initial).EOF("EOF"), "--", `EOF "--"`)

	e := failure(t, compile(t, r).ScanString(long, lexer.MaxTokenSize(1000)), nil)
	assert.EqualError(t, e, "1:1: the token that starts here is too long: over the limit of 1000 set by the option MaxTokenSize")
}

func TestEmit(t *testing.T) {
	r := words().Literal("Shift", ">>").Do(func(a *action) { a.Emit("Whole"); a.Less(0); a.Emit("Empty"); a.ReadThrough(">>") }).
		Literal("", "-").Do(func(a *action) { a.Emit("Prefix"); a.More() }).
		EOF("EOF").Do(func(a *action) { a.Emit("Last") })
	want := []string{`1:1 Whole ">>"`, `1:1 Empty ""`, `1:1 Shift ">>"`, `1:3 Prefix "-"`, `1:3 Prefix "--"`, `1:3 Word "--a"`, `1:6 Last ""`, `1:6 EOF ""`}
	expectAt(t, r, ">>--a", want...)
	for i := range want {
		s := compile(t, r).Scan(readers["one byte"](strings.NewReader(">>--a")))
		for range i {
			s.Next()
		}
		resumes(t, s, 3, want[i:])
	}
}

func TestActionReadsOn(t *testing.T) {
	r := words().
		Token("Long", `\[=*\[`).Do(func(a *action) { a.ReadThrough(strings.ReplaceAll(a.Text(), "[", "]")) }).
		Token("Here", `<<\w+(\r\n?|\n)`).Do(func(a *action) {
		end := strings.TrimSpace(a.Text()[2:])
		for {
			if line, ok := a.ReadLine(); line == end {
				return
			} else if !ok {
				a.Fail(errors.New("no " + end))
				return
			}
		}
	})
	expectAt(t, r, "[==[ ]] ]=]==] x", `1:1 Long "[==[ ]] ]=]==]"`, `1:16 Word "x"`)
	expect(t, r, "x [=[ ]]", `Word "x"`, `error: 1:3: unexpected end of input: no "]=]" closes the token that starts here`)
	expectAt(t, r, "<<E\r\n E\r\n\rE\r\nx<<F\nF", `1:1 Here "<<E\r\n E\r\n\rE\r\n"`, `5:1 Word "x"`, `5:2 Here "<<F\nF"`)
	expect(t, r, "<<E\nx\n", "error: 1:1: no E")

	long := "[[" + strings.Repeat("] ", 50_000) + "]]"
	expect(t, r, long+"x", fmt.Sprintf("Long %q", long), `Word "x"`)
	var over *lexer.LimitError
	assert.ErrorAs(t, failure(t, compile(t, r).Scan(strings.NewReader(long), lexer.MaxTokenSize(5000)), nil), &over)
}

func TestActionSwitchesState(t *testing.T) {
	r := newRules().Token("Digit", `\d`).Do(func(a *action) { a.Less(0); a.Push("number") }).
		Literal("Lost", "?").Do(func(a *action) { a.Begin("nowhere") }).
		In("number").Token("Number", `\d+`).Do(func(a *action) { a.Pop() })
	expect(t, r, "123?", `Number "123"`, `error: 1:4: unknown state "nowhere"`)
}

func TestActionFails(t *testing.T) {
	cause := errors.New("too big")
	l := compile(t, words().Literal("", "!").Do(func(a *action) { a.Fail(cause) }).
		Literal("", "€").Do(func(a *action) { a.Less(1) }).Literal("", "$").Do(func(a *action) { a.Less(2) }))
	e := failure(t, l.ScanString("a\n !", lexer.Filename("f")), cause)
	assert.EqualError(t, e, "f:2:2: too big")
	assert.Equal(t, "!", e.Text)
	assert.EqualError(t, failure(t, l.ScanString("€"), nil), `1:1: action cannot keep 1 bytes of "€": that splits a character`)
	assert.EqualError(t, failure(t, l.ScanString("$"), nil), `1:1: action cannot keep 2 bytes of "$"`)
}

func TestActionLoops(t *testing.T) {
	for name, r := range map[string]*rules{
		"in place":    newRules().Literal("A", "a").Do(func(a *action) { a.Less(0) }),
		"with tokens": newRules().Literal("A", "a").Do(func(a *action) { a.Less(0); a.SetKind("Empty") }),
		"two states": newRules().Literal("A", "a").Begin("x").Do(func(a *action) { a.Less(0) }).
			In("x").Literal("A", "a").Begin(lexer.Initial).Do(func(a *action) { a.Less(0) }),
		"more and less": newRules().Literal("A", "a").Do(func(a *action) { a.More() }).Literal("B", "b").Do(func(a *action) { a.Less(0) }),
		"at the end": newRules().Skip(`.`).EOF("").Begin("x").Do(func(a *action) { a.Skip() }).
			In("x").EOF("").Begin(lexer.Initial).Do(func(a *action) { a.Skip() }),
	} {
		t.Run(name, func(t *testing.T) { failure(t, compile(t, r).ScanString("ab"), lexer.ErrActionLoop) })
	}

	// To unwind a deep stack is no loop.
	r := newRules().Literal("End", ".").In(lexer.Initial, "in").Skip(`\(`).Push("in").
		In("in").Skip(`\.`).Pop().Do(func(a *action) { a.Less(0) })
	expect(t, r, strings.Repeat("(", 5000)+".", `End "."`)
}

func TestGivingBackWhileAdvancingIsNoLoop(t *testing.T) {
	r := newRules().Skip(`a`).Begin("b").Do(func(a *action) { a.Less(len(a.Text()) - 1); a.More() }).Literal("End", ".").
		In("b").Skip(`a`).Begin(lexer.Initial).Do(func(a *action) { a.More() })
	input := strings.Repeat("a", 3000) + "."
	expect(t, r, input, fmt.Sprintf("End %q", input))
}

func TestCallbacksSeeTheCurrentToken(t *testing.T) {
	var s *scanner
	var seen []string
	look := func() { seen = append(seen, s.Token().Text) }
	l := compile(t, words().Literal("Bang", "!").Do(func(*action) { look() }))
	input := strings.Repeat("a b"+strings.Repeat(" ", 5000)+"! 1 @ ", 30)
	eachWay(l, input, []lexer.ScanOption{lexer.Recover(func(*lexer.ScanError) { look() })}, func(each *scanner, way string) {
		s, seen = each, nil
		s.Collect()
		assert.Equal(t, strings.Repeat("b1", 30), strings.Join(seen, ""), way)
	})
}

func TestMoreWithRecover(t *testing.T) {
	l := compile(t, newRules().In(lexer.Initial, "b").Literal("A", "a").Do(func(a *action) { a.More() }).Literal("B", "b").Do(func(*action) {}).
		In("b").Literal("X", "x"))
	ignore := lexer.Recover(func(*lexer.ScanError) {})
	s := l.ScanString("axb", ignore)
	s.Peek(1)
	s.Begin("b")
	failure(t, s, lexer.ErrActionUndone)
	requireLimit(t, failure(t, l.ScanString("a"+strings.Repeat("@", 100), ignore, lexer.MaxTokenSize(50)), nil), "MaxTokenSize")
}

func TestDataBelongsToOneScan(t *testing.T) {
	l := compile(t, newRules().Token("", `.`).Do(func(a *action) {
		*lexer.Data[int](a)++
		a.SetKind(fmt.Sprint(*lexer.Data[string](a), *lexer.Data[int](a)))
	}))
	assert.Equal(t, []string{`1 "a"`, `2 "b"`}, lexertest.Tokens(l.ScanString("ab")))
	assert.Equal(t, []string{`x1 "a"`}, lexertest.Tokens(l.ScanString("a", lexer.WithData(new("x")))))
}

func TestActionsRunOnlyWhenReached(t *testing.T) {
	var ran []int
	l := compile(t, words().Literal("Bang", "!").Do(func(a *action) { ran = append(ran, a.Pos().Offset) }).In("raw").Token("Raw", `[^ ]+`).Skip(` `))
	eachWay(l, strings.Repeat("a ! ( ! ", 500), nil, func(s *scanner, way string) {
		ran = nil
		var want []int
		for s.Next() {
			switch s.Token().Kind {
			case "Bang":
				want = append(want, s.Token().Pos().Offset)
			case "Open":
				s.Push("raw")
			case "Raw":
				s.Pop()
			}
			assert.Len(t, ran, len(want), way)
		}
		assert.Equal(t, want, ran, way)
		assert.Len(t, ran, 500)
	})
}

// counted has literals such as {3}abc.
func counted() *rules {
	return words().Token("Data", `\{-?\d+\}`).Do(func(a *action) {
		n, _ := strconv.Atoi(strings.Trim(a.Text(), "{}"))
		a.ReadBytes(n)
	})
}

func TestReadBytes(t *testing.T) {
	expect(t, counted(), "{3}a\n?b{0}{2}é", `Data "{3}a\n?"`, `Word "b"`, `Data "{0}"`, `Data "{2}é"`)
	expect(t, counted(), "a {3}b", `Word "a"`, "error: 1:3: unexpected end of input: the token that starts here lacks 2 of its 3 counted bytes")
	expect(t, counted(), "{-1}", "error: 1:1: action cannot read -1 bytes")
	l := compile(t, counted())
	assert.ErrorIs(t, failure(t, l.ScanString("{3}b"), lexer.ErrUnclosed), lexer.ErrIncomplete)
	assert.EqualError(t, failure(t, l.ScanString("a {2}€", lexer.StrictUTF8()), lexer.ErrInvalidUTF8), "1:3: the 2 counted bytes end inside a character")
	assert.Equal(t, `Data "{3}€"`, next(t, l.ScanString("{3}€", lexer.StrictUTF8())))

	open := func(text string, options ...lexer.ScanOption) *scanner {
		return l.Scan(io.MultiReader(strings.NewReader(text), mustNotRead(t)), options...)
	}
	assert.Equal(t, `Data "{3}ab\xc3"`, next(t, open("{3}ab\xc3")))
	assert.Equal(t, `Data "{3}abc"`, next(t, open("{3}abc", lexer.MaxTokenSize(6))))
	requireLimit(t, failure(t, open("{4}", lexer.MaxTokenSize(6)), nil), "MaxTokenSize")
	requireLimit(t, failure(t, open("{9223372036854775807}"), nil), "MaxTokenSize")
}
