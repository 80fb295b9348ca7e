package relex

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"runtime"
	"strings"
	"sync"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/charmap"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/workload"
)

func named(name string) language {
	for _, l := range languages {
		if l.name == name {
			return l
		}
	}
	panic("no language " + name)
}

func TestChangeIsSmall(t *testing.T) {
	for _, c := range []struct {
		language, text string
		start, end     int
		insert         string
		want           Change
	}{
		{"states", "one two three", 5, 5, "x", Change{1, 1, 1}},
		{"states", "one two three", 7, 7, "x", Change{1, 1, 1}},
		{"states", "one two three", 3, 3, " ", Change{1, 0, 0}},
		{"states", "one two three", 3, 4, "", Change{0, 2, 1}},
		{"states", "one two three", 4, 4, "and ", Change{1, 0, 1}},
		{"states", "one two three", 0, 13, "one 2 three", Change{1, 1, 1}},
		{"states", "one {- two -} three", 8, 8, "x", Change{1, 0, 0}},
		{"states", "", 0, 0, "a b", Change{0, 0, 2}},
		{"states", "a b", 0, 3, "", Change{0, 2, 0}},
		{"lookahead", "1 " + strings.Repeat("a", 5000) + " 2", 5002, 5002, "b", Change{1, 5000, 1}},
		{"lookahead", "1 /*" + strings.Repeat(" a", 5000) + " 2", 10004, 10004, "*/", Change{1, 5002, 1}},
		{"semicolons", "a b\n", 1, 2, "\n", Change{1, 0, 1}},
		{"Data", "a # b #", 0, 1, "c", Change{0, 1, 1}},
	} {
		tr := newTrial(t, named(c.language), c.text, usualGrain)
		require.Equal(t, c.want, tr.edit(c.start, c.end, c.insert), tr.last)
	}
}

func TestEditWhereAnEarlierEditMadeATokenLook(t *testing.T) {
	tr := newTrial(t, named("lookahead"), strings.Repeat("1 ", 2000)+"\n2", usualGrain)
	require.Equal(t, Change{0, 0, 0}, tr.edit(0, 0, `"`))
	require.Equal(t, Change{0, 2000, 1}, tr.edit(4001, 4001, `"`))
}

func TestEditJoinsACRLFAtTheEndOfABlock(t *testing.T) {
	l := language{lex: lexer.MustCompile(rules().Token("Any", `(?s:.)`))}
	tr := newTrial(t, l, "a\rb", grain{block: 1, read: 1})
	tr.edit(2, 2, "\n")
	require.Equal(t, "2:1", tr.d.Token(3).Pos().String())
}

func TestKeystrokeScansLittle(t *testing.T) {
	for name, unit := range map[string]string{
		"states":                   "a { `b ${ c } d` } {- e -}\n",
		"indentation with options": "a\n  b (\nc) # d\n    e\n",
		"semicolons with options":  "a (b { c\n}) # d\n  .e\n",
		"actions":                  "a 'b' >> [ 1.. @c ] <<d END\n",
	} {
		steps := 0
		l := named(name)
		text := strings.Repeat(unit, 5000)
		d := New(l.lex, text)
		workload.CountSteps(&steps)(&d.options)
		require.Empty(t, d.Errors(), name)
		for i := 4999; i > 0; i -= 97 {
			steps = 0
			_, err := d.Edit(i*len(unit), i*len(unit), "x")
			require.NoError(t, err)
			require.Positive(t, steps, name)
			require.Less(t, steps, 6*usualGrain.block, name)
		}
	}
}

func TestKeystrokeLeavesItsScannersMemoryToTheNext(t *testing.T) {
	heap.NeedPools(t)
	const unit, keystrokes = "a { `b ${ c } d` } {- e -}\n", 500
	d := New(named("states").lex, strings.Repeat(unit, 5000))
	bytes := heap.Allocated(func() {
		for i := range keystrokes {
			at := 9 * i * len(unit)
			_, err := d.Edit(at, at+1, "x")
			require.NoError(t, err)
		}
	})
	require.Less(t, bytes/keystrokes, uint64(26_000), "with a new queue for each, it takes 33,000")
}

func TestErrorsNameOpenersWhereTheyNowAre(t *testing.T) {
	filler := strings.Repeat("a\n", 2000)
	tr := newTrial(t, named("states"), "\n  `${"+filler, usualGrain)
	tr.edit(0, 0, "\n\n")
	require.ErrorContains(t, tr.d.Errors()[0], "entered at 4:4")

	tr = newTrial(t, named("states"), "{ { {"+filler+"} } {"+filler+"}"+filler, usualGrain)
	tr.edit(0, 0, "\n")
	require.ErrorContains(t, tr.d.Errors()[0], "entered at 2:1")

	tr = newTrial(t, named("indentation"), "a (b) c\n"+filler, usualGrain)
	tr.edit(4, 5, "")
	tr.edit(2, 4, "b  (") // the state after it is the same, but not the bracket
	require.Equal(t, "a b  ( c\n     ^", tr.d.Errors()[0].Excerpt())
}

func TestExcerptOfABracketAtAnyDistanceFromTheEnd(t *testing.T) {
	for words := range 200 {
		tr := newTrial(t, named("indentation"), "a b c ("+strings.Repeat("\nd", words), grain{block: 1, read: 1})
		require.Equal(t, "a b c (\n      ^", tr.d.Errors()[0].Excerpt())
	}
}

func TestTokensThatFitNoItem(t *testing.T) {
	numbered := language{lex: lexer.MustCompile(rules().Skip(`\s+`).Token("Comment", `#.*`).Hidden().
		Token("Word", `\w+`).Do(func(a *action) { a.SetKind(a.Text()) }))}
	var text strings.Builder
	for i := range 600 {
		fmt.Fprint(&text, i, " ")
	}
	text.WriteString(strings.Repeat("x", 300) + strings.Repeat("\n# a comment", 6000) + "\n1 2")
	tr := newTrial(t, numbered, text.String(), usualGrain)
	require.Equal(t, Change{602, 1, 1}, tr.edit(text.Len(), text.Len(), "3"))
}

func TestEditOutOfRange(t *testing.T) {
	tr := newTrial(t, named("states"), "a b", usualGrain)
	for _, r := range [][2]int{{-1, 0}, {2, 1}, {0, 4}, {4, 4}} {
		_, err := tr.d.Edit(r[0], r[1], "x")
		require.EqualError(t, err, fmt.Sprintf("cannot edit from offset %d up to %d in a text of 3 bytes", r[0], r[1]))
		tr.compare()
	}
	require.Zero(t, tr.d.Token(-1))
	require.Zero(t, tr.d.Token(2))
	require.Empty(t, tr.d.Hidden(3))
}

func TestLimitEndsTheScanUntilItIsMended(t *testing.T) {
	tr := newTrial(t, named("limits"), "a "+strings.Repeat("x", 13)+strings.Repeat(" b", 2000), usualGrain)
	var limit *lexer.LimitError
	require.ErrorAs(t, tr.d.Err(), &limit)
	require.Equal(t, "MaxTokenSize", limit.Option)
	require.Equal(t, 1, tr.d.Len())

	require.Equal(t, Change{1, 0, 2001}, tr.edit(2, 3, ""))
	require.NoError(t, tr.d.Err())
}

func TestDocumentThatCannotScan(t *testing.T) {
	lex := named("states").lex
	for want, d := range map[string]*Document[string]{
		"rule 1":              New(lexer.Compile(rules().Token("A", `(`)), "a"),
		"the Lexer is a zero": New[string](nil, "a"),
		"MaxTokenSize is 0":   New(lex, "a", lexer.MaxTokenSize(0)),
		"cannot Resume":       New(lex, "a", lexer.Resume(lex.ScanString("").Snapshot())),
		"the Document is a":   new(Document[string]),
	} {
		require.ErrorContains(t, d.Err(), want)
		_, err := d.Edit(0, 0, "b")
		require.ErrorContains(t, err, want)
		_, err = d.Offset(1, 1)
		require.ErrorContains(t, err, want)
		require.Equal(t, outcome{err: d.Err().Error()}, outcomeOf(d))
		require.Equal(t, "a"[:d.Size()], d.Text())
		for token := range d.Tokens(0, 1) {
			t.Errorf("%s: it has the token %v", want, token)
		}
	}
}

func TestTextIsDecodedOnce(t *testing.T) {
	lex := lexer.MustCompile(rules().Skip(` `).Token("Word", `\pL+`))
	for _, d := range []*Document[string]{
		New(lex, strings.Repeat("caf\xe9 ", 20000), lexer.Encoding(charmap.Windows1252)),
		New(lex, "\xff\xfe"+strings.Repeat("c\x00a\x00f\x00\xe9\x00 \x00", 20000)),
	} {
		_, err := d.Edit(0, 1, "ç")
		require.NoError(t, err)
		require.Equal(t, "çafé "+strings.Repeat("café ", 19999), d.Text())
		require.Equal(t, "çafé", d.Token(0).Text)
		require.Equal(t, 20000, d.Len())
	}
}

func TestWithDataSeesOneScanForEachEdit(t *testing.T) {
	count := 0
	d := New(named("Data").lex, "# # ?", lexer.WithData(&count))
	require.Len(t, d.Errors(), 1)
	require.Equal(t, 2, count)
	_, err := d.Edit(0, 0, "#")
	require.NoError(t, err)
	require.Equal(t, 5, count)
}

func TestPanicInActionChangesNothing(t *testing.T) {
	l := language{lex: lexer.MustCompile(rules().Token("A", `a`).Token("B", `b`).Do(func(*action) { panic(errors.ErrUnsupported) }))}
	tr := newTrial(t, l, "aaa", usualGrain)
	require.PanicsWithValue(t, errors.ErrUnsupported, func() { tr.edit(1, 1, "b") })
	tr.compare()
}

func TestOffsetAgainstAPlainCount(t *testing.T) {
	units := []struct {
		option lexer.ScanOption
		width  func(rune) int
	}{
		{nil, func(rune) int { return 1 }},
		{lexer.UTF16Columns(), utf16.RuneLen},
		{lexer.ByteColumns(), func(r rune) int { return len(string(r)) }},
	}
	r := rand.New(rand.NewPCG(3, 4))
	for i := range 60 {
		unit, mark := units[i%3], []string{"", "\ufeff"}[i%2]
		text, line, column := mark, 1, 1
		want := map[[2]int]int{}
		for range 60 {
			want[[2]int{line, column}] = len(text)
			piece := pieces("a|a| | |é|😀|\n|\r\n|\r")[r.IntN(9)]
			if piece == "\n" && strings.HasSuffix(text, "\r") {
				continue
			}
			if piece == "😀" && i%3 == 1 {
				want[[2]int{line, column + 1}] = len(text)
			}
			if strings.ContainsAny(piece, "\r\n") {
				want[[2]int{line, column + 1}] = len(text)
				line, column = line+1, 1
			} else {
				column += unit.width([]rune(piece)[0])
			}
			text += piece
		}
		want[[2]int{line, column}], want[[2]int{line, 1000}] = len(text), len(text)

		d := newDocument(named("anchors").lex, text, grain{block: 1 + i/3, read: 4}, []lexer.ScanOption{unit.option})
		for at, offset := range want {
			got, err := d.Offset(at[0], at[1])
			require.NoError(t, err)
			require.Equal(t, offset, got, "%v in %q", at, text)
		}
		for _, at := range [][2]int{{0, 1}, {1, 0}, {line + 1, 1}} {
			_, err := d.Offset(at[0], at[1])
			require.EqualError(t, err, fmt.Sprintf("%d:%d is not in the text, which goes from 1:1 to %d:%d", at[0], at[1], line, column))
		}
	}
}

func TestOffsetCountsFromStartAt(t *testing.T) {
	d := New(named("states").lex, "ab\ncd", lexer.StartAt(lexer.Position{Offset: 50, Line: 3, Column: 9}))
	offset, err := d.Offset(3, 10)
	require.NoError(t, err)
	require.Equal(t, 1, offset)
	_, err = d.Offset(3, 8)
	require.EqualError(t, err, "3:8 is not in the text, which goes from 3:9 to 4:3")
}

func TestConcurrentReadersShareADocument(t *testing.T) {
	l := named("states")
	text := l.random(rand.New(rand.NewPCG(5, 6)), 3000)
	d := New(l.lex, text)
	got := make([]outcome, 4)
	var readers sync.WaitGroup
	for i := range got {
		readers.Go(func() { got[i] = outcomeOf(d) })
	}
	readers.Wait()
	for _, o := range got {
		require.Equal(t, l.scan(text), o)
	}
}

func TestMemoryStaysInProportion(t *testing.T) {
	live := func() int {
		var m runtime.MemStats
		runtime.GC()
		runtime.GC() // empties the pools
		runtime.ReadMemStats(&m)
		return int(m.HeapAlloc)
	}
	lex := named("states").lex
	text := strings.Repeat("name { `some ${ other } text` } {- remark -}\n", 5000)
	New(lex, text)
	base := live()
	d := New(lex, text)
	r := rand.New(rand.NewPCG(7, 8))
	for range 3000 {
		at, err := d.Offset(1+r.IntN(5000), 2)
		require.NoError(t, err)
		_, err = d.Edit(at, at+r.IntN(2), "x")
		require.NoError(t, err)
	}
	require.Less(t, live()-base, 4*d.Size())
	runtime.KeepAlive(text)
}

func TestManualShowsTheExamples(t *testing.T) {
	manual, err := os.ReadFile("../docs/editors.md")
	require.NoError(t, err)
	examples, err := os.ReadFile("example_test.go")
	require.NoError(t, err)
	functions := regexp.MustCompile(`(?ms)^func .*?^}`).FindAllString(string(manual), -1)
	require.NotEmpty(t, functions)
	for _, f := range functions {
		require.Contains(t, string(examples), f)
	}
}
