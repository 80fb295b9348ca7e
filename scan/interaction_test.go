package scan_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/lexertest"
	"github.com/lexer/lexer/relex"
)

// These are written cases where features meet. TestFeaturesCombined shows that all ways
// to scan agree, and these that they agree on the right answer.

// listing returns an option that recovers from all faults, and adds them to the list.
func listing(list *[]string) lexer.ScanOption {
	return lexer.RecoverAll(func(e *lexer.ScanError) { *list = append(*list, e.Pos.String()+" "+e.Message()) })
}

func letters() *rules { return newRules().Skip(`[ \n]+`).Token("w", `[a-z]`) }

func withSemicolons(r *rules, continuations ...string) *rules {
	return r.Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"w"}, Continuations: continuations})
}

func TestContinuationThatIsNotDelivered(t *testing.T) {
	for _, r := range []*rules{letters().Token("join", `\\\n`).Hidden(), letters().Token("join", `\\\n`).Do((*action).Skip)} {
		expect(t, withSemicolons(r, "join"), "a\\\nb", `w "a"`, `w "b"`, `; "\n"`)
		assert.Equal(t, 3, relex.New(compile(t, r), "a\\\nb").Len())
	}
}

func TestManyInvalidBytesInOneToken(t *testing.T) {
	l := compile(t, newRules().Token("c", `#.*`))
	var faults []string
	count := effort.Size(100_000)
	s := l.ScanString("#"+strings.Repeat("\xe9a", count), lexer.StrictUTF8(), listing(&faults))
	assert.Len(t, lexertest.Tokens(s), 1)
	require.Len(t, faults, count)
	assert.Contains(t, faults[count-1], fmt.Sprintf("1:%d ", 2*count))
}

func TestIncompleteAfterRewinds(t *testing.T) {
	l := compile(t, letters().Token("c", `/\*(?s:.)*?\*/`).Token("op", `[/*]`))
	eachWay(l, "/*a?", nil, func(s *scanner, way string) {
		start := s.Mark()
		for range 3 {
			next(t, s)
		}
		later := s.Mark()
		s.Rewind(start)
		s.Rewind(later)
		failure(t, s, lexer.ErrIncomplete)
	})
}

func TestActionFailsOnATokenThatCouldGoOn(t *testing.T) {
	l := compile(t, letters().Token("n", `\d+`).Do(func(a *action) { a.Fail(errMixed) }))
	eachWay(l, "a 12", nil, func(s *scanner, way string) { failure(t, s, lexer.ErrIncomplete) })
	eachWay(l, "a 12 ", nil, func(s *scanner, way string) { assert.NotErrorIs(t, failure(t, s, errMixed), lexer.ErrIncomplete) })
}

func TestLastSemicolonComesAfterTheFaultsBeforeIt(t *testing.T) {
	var faults []string
	l := compile(t, withSemicolons(letters().EOF("eof").Do(func(a *action) { a.Fail(errMixed) })))
	s := l.ScanString("a", listing(&faults))
	assert.Equal(t, `w "a"; "\n"`, next(t, s)+next(t, s))
	assert.Empty(t, lexertest.Tokens(l.ScanString("", lexer.Resume(s.Snapshot()), listing(&faults))))
	assert.Equal(t, []string{"1:2 mixed"}, faults)

	faults = nil
	l = compile(t, withSemicolons(letters()))
	s = l.ScanString("a?", listing(&faults))
	assert.Equal(t, `w "a"; "\n"`, next(t, s)+next(t, s))
	s.Begin(lexer.Initial)
	at := s.Snapshot()
	assert.Empty(t, lexertest.Tokens(l.ScanString("a?"[at.Pos().Offset:], lexer.Resume(at), listing(&faults))))
	assert.Empty(t, lexertest.Tokens(s))
	assert.Equal(t, []string{`1:2 unexpected "?"`}, faults)
}

// rewound returns the faults of a scan that goes back to each token once it has ended.
func rewound(t *testing.T, r *rules, input string, options ...lexer.ScanOption) (faults []string) {
	s := compile(t, r).ScanString(input, append(options, listing(&faults))...)
	marks := []lexer.Mark[string]{s.Mark()}
	for s.Next() {
		marks = append(marks, s.Mark())
	}
	for _, m := range marks {
		s.Rewind(m)
		s.Begin(s.State())
		_, err := s.Collect()
		require.NoError(t, err)
	}
	return faults
}

func TestFaultsComeOnceAfterRewind(t *testing.T) {
	r := newRules().Literal("<", "<").Do((*action).More).Literal(">", ">").Do(func(a *action) { a.Less(1) })
	var once []string
	_, err := compile(t, r).ScanString("<??<?>", listing(&once)).Collect()
	require.NoError(t, err)
	assert.Equal(t, once, rewound(t, r, "<??<?>"))
	assert.Len(t, rewound(t, letters().Token("s", `"[^"]*"`), "a \xff b \"\xff\" c", lexer.StrictUTF8()), 2)
}

func TestPeekOverManyFaults(t *testing.T) {
	count := effort.Size(200_000)
	l, input, faults := compile(t, letters()), "a"+strings.Repeat(" ?", count)+" b", 0
	base := heap.Live()
	s := l.ScanString(input, lexer.RecoverAll(func(*lexer.ScanError) { faults++ }))
	token, _ := s.Peek(2)
	assert.Equal(t, "b", token.Text)
	assert.Less(t, heap.Live()-base, int64(1<<20))
	next(t, s)
	assert.Zero(t, faults)
	next(t, s)
	assert.Equal(t, count, faults)
}

func TestStartOfInputIsNotALaterPlace(t *testing.T) {
	s := compile(t, letters()).ScanString("a b c")
	start := s.Snapshot()
	next(t, s)
	first := s.Snapshot()
	next(t, s)
	assert.False(t, start.Same(first))
	assert.True(t, first.Same(s.Snapshot()))
}

func TestReplayedPopCanSucceed(t *testing.T) {
	l := compile(t, newRules().Literal("(", "(").Literal(")", ")").Do((*action).Pop))
	eachWay(l, "()", nil, func(s *scanner, way string) {
		next(t, s)
		s.Peek(1)
		s.Push(lexer.Initial)
		assert.Equal(t, []string{`) ")"`}, lexertest.Tokens(s), way)
	})
}

func TestFailKeepsWhatLessGaveBack(t *testing.T) {
	r := newRules().Token("w", `[a-z]`).Token("nl", `\n`).Skip(`"`).Push("string").
		In("string").Token("text", `[a-z]+`).Skip(`\n`).Pop().Do(func(a *action) {
		a.Less(0)
		a.Fail(errUnterminated)
	})
	var faults []string
	assert.Equal(t, []string{`text "x"`, `nl "\n"`, `w "b"`}, lexertest.Tokens(compile(t, r).ScanString("\"x\nb", listing(&faults))))
	assert.Equal(t, []string{"1:3 unterminated string"}, faults)
}

func TestMessageIsTheSameAfterRewind(t *testing.T) {
	l := compile(t, newRules().Literal("<", "<").Do(func(a *action) {
		a.Push(lexer.Initial)
		a.ReadLine()
	}))
	eachWay(l, "<x", nil, func(s *scanner, way string) {
		start := s.Mark()
		for range 2 {
			assert.Equal(t, `unexpected end of input: "<" is never closed`, failure(t, s, lexer.ErrUnclosed).Message(), way)
			s.Rewind(start)
		}
	})
}

func TestPopAfterRewindAmongEmittedTokens(t *testing.T) {
	r := newRules().Token("nl", `\n`).Token("w", `a`).Skip(`[ \t]+`).Do(func(a *action) {
		a.Emit("nl")
		a.SetKind("blank")
	}).Indentation(lexer.Indentation[string]{Newline: "nl", Indent: "in", Dedent: "out", Blank: new("empty")})
	var faults []error
	s := compile(t, r).ScanString("\n\ta ", lexer.RecoverAll(func(e *lexer.ScanError) { faults = append(faults, e) }))
	for range 6 {
		next(t, s)
	}
	m := s.Mark()
	s.Begin(lexer.Initial)
	s.Next()
	s.Rewind(m)
	s.Pop()
	require.Len(t, faults, 2)
	assert.ErrorIs(t, faults[0], lexer.ErrIndentation)
	assert.ErrorIs(t, faults[1], lexer.ErrEmptyStack)
}

func TestReport(t *testing.T) {
	l := compile(t, letters().Token("n", `\d+`).Do(func(a *action) {
		a.Report(nil)
		if len(a.Text()) > 2 {
			a.Report(errMixed)
			a.SetText("99")
		}
	}))
	var faults []string
	eachWay(l, "1 234 a", []lexer.ScanOption{listing(&faults)}, func(s *scanner, way string) {
		faults = nil
		next(t, s)
		s.Peek(1)
		assert.Empty(t, faults, way)
		assert.Equal(t, `n "99"`, next(t, s), way)
		assert.Equal(t, []string{"1:3 mixed"}, faults, way)
		assert.Equal(t, []string{`w "a"`}, lexertest.Tokens(s), way)
	})
	eachWay(l, "1 234 a", []lexer.ScanOption{lexer.Recover(func(*lexer.ScanError) {})}, func(s *scanner, way string) {
		assert.Equal(t, []string{`n "1"`, "error: 1:3: mixed"}, lexertest.Tokens(s), way)
	})
}

func TestBrokenStringKeepsItsSemicolon(t *testing.T) {
	r := letters().Literal("=", "=").Literal("s", "'").Then(`[^'\n]*'`).
		Semicolons(lexer.Semicolons[string]{Kind: ";", After: []string{"w", "s"}})
	var faults []string
	eachWay(compile(t, r), "a = 'x\nb = c\n", []lexer.ScanOption{listing(&faults)}, func(s *scanner, way string) {
		faults = nil
		assert.Equal(t, []string{`w "a"`, `= "="`, `s "'x"`, `; "\n"`, `w "b"`, `= "="`, `w "c"`, `; "\n"`}, lexertest.Tokens(s), way)
		assert.Equal(t, []string{`1:5 unexpected end of line: "'" is not closed`}, faults, way)
	})
}

func TestBrokenTokenFailsBeforeItsSwitch(t *testing.T) {
	expect(t, newRules().Literal("s", "'").Then(`[^'\n]*'`).Pop(), "'x\n", `error: 1:1: "'" is not closed: unexpected end of line at 1:3`)
}
