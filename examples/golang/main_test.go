package main

import (
	"cmp"
	"go/scanner"
	"go/token"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/lexertest"
)

func TestAgainstGoScanner(t *testing.T) {
	files, err := workload.GoFiles()
	require.NoError(t, err)
	require.Greater(t, len(files), 1000)
	if !effort.Long() {
		files = files[:100]
	}
	for _, text := range []string{"x", "x // c", "x /* a\nb */ y /**/", "\ufeffreturn\r\n0x1p-2i\r\n", "a--\n.5e3+\n)"} {
		files = append(files, workload.File{Path: text, Text: text})
	}

	type found struct {
		kind         token.Token
		text         string
		offset, line int
	}
	for _, f := range files {
		var theirs scanner.Scanner
		file := token.NewFileSet().AddFile("", -1, len(f.Text))
		theirs.Init(file, []byte(f.Text), nil, scanner.ScanComments)
		ours := lex.Scan(strings.NewReader(f.Text))
		for pos, kind, text := theirs.Scan(); kind != token.EOF; pos, kind, text = theirs.Scan() {
			want := found{kind, cmp.Or(text, kind.String()), file.Offset(pos), file.PositionFor(pos, false).Line}
			ours.Next()
			next := ours.Token() // go/scanner removes carriage returns from the text
			if got := (found{next.Kind, strings.ReplaceAll(next.Text, "\r", ""), next.Pos().Offset, next.Pos().Line}); got != want {
				require.Equal(t, want, got, "%q: %v", f.Path, ours.Err())
			}
		}
		require.False(t, ours.Next(), f.Path)
		require.NoError(t, ours.Err())
	}
}

func TestUnclosed(t *testing.T) {
	for input, want := range map[string]string{
		"a /* x":     `1:3: unexpected end of input: "/*" is never closed`,
		"a /*/":      `1:3: unexpected end of input: "/*" is never closed`,
		`a "x`:       `1:3: unexpected end of input: "\"" is never closed`,
		"a 'x":       `1:3: unexpected end of input: "'" is never closed`,
		"a `x\n":     "1:3: unexpected end of input: \"`\" is never closed",
		"a \"x\nb\"": "1:3: `\"` is not closed: unexpected end of line at 1:5",
		"a '\\'\n":   `1:3: "'" is not closed: unexpected end of line at 1:6`,
	} {
		_, err := lex.ScanString(input).Collect()
		assert.EqualError(t, err, want, "%q", input)
	}
}

func TestBrokenStringEndsItsStatement(t *testing.T) {
	faults := 0
	s := lex.ScanString("a = \"x\nb\n", lexer.RecoverAll(func(*lexer.ScanError) { faults++ }))
	assert.Equal(t, []string{`IDENT "a"`, `= "="`, `STRING "\"x"`, `; "\n"`, `IDENT "b"`, `; "\n"`}, lexertest.Tokens(s))
	assert.Equal(t, 1, faults)
}

func TestNoWarnings(t *testing.T) {
	assert.Empty(t, lex.Warnings())
}
