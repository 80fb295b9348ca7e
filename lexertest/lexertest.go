// Package lexertest turns a scan into values that are easy to compare in tests.
//
//	assert.Equal(t, []string{`Ident "x"`, `Plus "+"`}, lexertest.Tokens(lex.ScanString("x+")))
//
// A failure then shows as a diff with one token on each line.
package lexertest

import "github.com/lexer/lexer"

// Tokens scans to the end, and returns each token as in `Ident "x"`. If the scan
// fails, the last string is "error: " and the message.
func Tokens[K lexer.Kind](s *lexer.Scanner[K]) []string {
	return list(s, lexer.Token[K].String)
}

// Positioned is like Tokens, with each token's position in front, as in
// `1:5 Ident "x"`.
func Positioned[K lexer.Kind](s *lexer.Scanner[K]) []string {
	return list(s, func(t lexer.Token[K]) string { return t.Pos().String() + " " + t.String() })
}

func list[K lexer.Kind](s *lexer.Scanner[K], show func(lexer.Token[K]) string) []string {
	if s == nil {
		s = new(lexer.Scanner[K])
	}
	lines := []string{}
	for s.Next() {
		lines = append(lines, show(s.Token()))
	}
	if err := s.Err(); err != nil {
		lines = append(lines, "error: "+err.Error())
	}
	return lines
}
