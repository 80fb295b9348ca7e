package scan_test

import (
	"encoding/json"
	"fmt"
	goscanner "go/scanner"
	"go/token"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/oracle"
	"github.com/lexer/lexer/internal/workload"
)

// The cases are inputs that other lexers have got wrong.
func TestCases(t *testing.T) {
	data, err := os.ReadFile("testdata/cases.json")
	require.NoError(t, err)
	var cases []struct {
		Rules []struct{ Name, Re, Follow string }
		Input string
		Want  [][2]string
	}
	require.NoError(t, json.Unmarshal(data, &cases))
	require.NotEmpty(t, cases)
	for _, c := range cases {
		r := newRules().Unmatched("ERR")
		for _, rule := range c.Rules {
			if r.Token(rule.Name, rule.Re); rule.Follow != "" {
				r.FollowedBy(rule.Follow)
			}
		}
		var want []string
		for _, w := range c.Want {
			want = append(want, fmt.Sprintf("%s %q", w[0], w[1]))
		}
		expect(t, r, c.Input, want...)
	}
}

// RE2's log gives, in its fourth column, the leftmost-longest match of each
// pattern in each string. With that pattern as the only rule, and a token for
// each unmatched character, the first match is the same.
func TestRE2Search(t *testing.T) {
	path, err := workload.GoSource("regexp/testdata/re2-search.txt")
	require.NoError(t, err)
	data, err := os.ReadFile(path)
	require.NoError(t, err)

	var (
		texts, left    []string
		inStrings      bool
		pattern        string
		l              *lexer.Lexer[string]
		applied, total int
	)
	for line := range strings.Lines(string(data)) {
		line = strings.TrimSpace(line)
		quoted, err := strconv.Unquote(line)
		switch {
		case line == "strings":
			texts, inStrings = nil, true
		case line == "regexps":
			inStrings = false
		case err == nil && inStrings:
			texts = append(texts, quoted)
		case err == nil:
			pattern, left = quoted, texts
			l = lexer.Compile(newRules().Token("match", "(?-m)"+pattern).Unmatched("other"))
		case strings.Count(line, ";") == 3:
			text, want := left[0], strings.Fields(strings.Split(line, ";")[3])[0]
			if left, total = left[1:], total+1; l.Err() != nil {
				assert.Regexp(t, `not supported|supported only|only the empty|matches nothing|invalid escape sequence .\\C`, l.Err())
				continue
			}
			if oracle.IsLazy(pattern) {
				continue // a lazy rule is not leftmost-longest
			}
			applied++
			got, start := "-", len(text)+1
			for token := range l.ScanString(text).All() {
				if token.Kind == "match" {
					start = token.Pos().Offset
					got = fmt.Sprintf("%d-%d", start, token.End().Offset)
					break
				}
			}
			if from, to, _ := strings.Cut(want, "-"); from != "" && from == to {
				at, _ := strconv.Atoi(from)
				assert.Greater(t, start, at, "%q in %q: the longest match at %d is empty", pattern, text, at)
			} else {
				assert.Equal(t, want, got, "%q in %q", pattern, text)
			}
		}
	}
	t.Logf("%d of %d cases apply", applied, total)
	assert.Greater(t, applied, total/3)
}

func TestGoSource(t *testing.T) {
	text, err := workload.GoText()
	require.NoError(t, err)
	require.Greater(t, len(text), 10<<20)
	if !effort.Long() {
		text = text[:strings.Index(text[1<<20:], "\npackage ")+1<<20]
	}
	list := workload.Go()
	l := lexer.MustCompile(workload.Rules(list))
	names := map[token.Token][]string{
		token.COMMENT: {"comment", "block_comment"}, token.IDENT: {"ident"}, token.INT: {"int"}, token.FLOAT: {"float"},
		token.IMAG: {"int", "float"}, token.CHAR: {"char"}, token.STRING: {"string", "raw_string"},
	}
	for _, engine := range []string{"fastest", "plain"} {
		var theirs goscanner.Scanner
		file := token.NewFileSet().AddFile("", -1, len(text))
		theirs.Init(file, []byte(text), nil, goscanner.ScanComments)
		ours := l.Scan(strings.NewReader(text), workload.Engine(engines[engine]))
		for pos, kind, literal := theirs.Scan(); kind != token.EOF; pos, kind, literal = theirs.Scan() {
			if kind == token.SEMICOLON && literal == "\n" {
				continue
			}
			if !ours.Next() {
				require.FailNow(t, "too few tokens", "%v", ours.Err())
			}
			got := ours.Token()
			name, want := list[got.Kind].Name, names[kind]
			same := name == kind.String() && got.Text == name
			if want != nil { // go/scanner removes carriage returns
				same = (name == want[0] || name == want[len(want)-1]) && strings.ReplaceAll(got.Text, "\r", "") == literal
			}
			if !same || got.Pos().Offset != file.Offset(pos) {
				require.FailNow(t, "tokens differ", "want %v %q at %d, got %s %q at %d", kind, literal, file.Offset(pos), name, got.Text, got.Pos().Offset)
			}
		}
		require.False(t, ours.Next())
		require.NoError(t, ours.Err())
	}
}
