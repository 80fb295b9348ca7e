// Package oracle is a slow lexer made of package regexp, for tests to compare
// with. It shares no code with the real one.
package oracle

import (
	"regexp"
	"regexp/syntax"
	"slices"
	"strings"
	"unicode/utf8"
)

// A Rule is a pattern in parts.
type Rule struct {
	Start  string // "", "^" or `\A`
	Head   string
	Follow string // "" for none
	End    string // "", "$" or `\z`: after Follow if there is one, or else after Head
	Lazy   bool   // Head or Follow has a lazy quantifier; End is then not "$"
	Fold   bool
	Skip   bool
	In     []int // the start states that it is in
	Begin  int   // 1 + the start state that it switches to, or 0

	Commit    bool
	NotFollow string // the inside of a class, or ""; only without Follow and End
	Then      string // "" for none; only without Follow, End and NotFollow
}

// IsLazy reports whether a valid pattern has a lazy quantifier.
func IsLazy(pattern string) bool {
	var lazy func(re *syntax.Regexp) bool
	lazy = func(re *syntax.Regexp) bool {
		repeats := syntax.OpStar <= re.Op && re.Op <= syntax.OpRepeat
		return repeats && re.Flags&syntax.NonGreedy != 0 || slices.ContainsFunc(re.Sub, lazy)
	}
	re, err := syntax.Parse(pattern, syntax.Perl)
	return err == nil && lazy(re)
}

// A Token is a match of a rule, or of one unmatched character if Rule is -1.
// A Broken token is returned even if its rule skips.
type Token struct {
	Rule     int
	Text     string
	Pos, End Position
	Broken   bool // the rule's Then could not go on from End
}

// A Position is an offset in the input, with its line and column.
type Position struct{ Offset, Line, Column int }

type matcher struct {
	Rule
	head, wholeHead *regexp.Regexp
	tail, wholeTail *regexp.Regexp
	first           *regexp.Regexp // the whole pattern, leftmost-first; for a lazy rule
	allowed         *regexp.Regexp // what NotFollow allows next
	lazyHead        *regexp.Regexp // Head as a group, followed by allowed
	then            *sequel
}

func compile(r Rule) matcher {
	flags := `\A`
	if r.Fold {
		flags += "(?i)"
	}
	longest := func(pattern, end string) *regexp.Regexp {
		re := regexp.MustCompile(flags + "(?:" + pattern + ")" + end)
		re.Longest()
		return re
	}
	m := matcher{
		Rule: r,
		head: longest(r.Head, ""), wholeHead: longest(r.Head, `\z`),
		tail: longest(r.Follow, ""), wholeTail: longest(r.Follow, `\z`),
		first: regexp.MustCompile(flags + "(?:" + r.Head + ")(?:" + r.Follow + ")" + r.End),
	}
	if r.NotFollow != "" {
		allowed := "(?:[^" + r.NotFollow + `]|\z)`
		m.allowed = regexp.MustCompile(flags + allowed)
		m.lazyHead = regexp.MustCompile(flags + "(" + r.Head + ")" + allowed)
	}
	if r.Then != "" {
		m.then = newSequel(flags + "(?:" + r.Then + ")")
	}
	return m
}

func prefixLen(re *regexp.Regexp, text string) int {
	if m := re.FindStringIndex(text); m != nil {
		return m[1]
	}
	return -1
}

// ends returns where the characters of text[:n] end.
func ends(text string, n int) (list []int) {
	for i := 0; i < n; {
		_, size := utf8.DecodeRuneInString(text[i:])
		i += size
		list = append(list, i)
	}
	return list
}

// anchorLen returns what the rule's last anchor adds to a match of text[:n],
// or -1. The end of input counts as one.
func (m *matcher) anchorLen(text string, n int) int {
	switch rest := text[n:]; {
	case m.End == "":
		return 0
	case rest == "":
		return 1
	case m.End == "$" && strings.HasPrefix(rest, "\r\n"):
		return 2
	case m.End == "$" && (rest[0] == '\r' || rest[0] == '\n' && text[n-1] != '\r'):
		return 1
	}
	return -1
}

// match returns the length of the token that the rule offers at the start of
// text, and the length of the whole match with its trailing context. Both are 0 if it offers none.
func (m *matcher) match(text string) (token, whole int) {
	if m.NotFollow != "" {
		token = m.matchBefore(text)
		return token, token
	}
	want := -1 // the whole length, if laziness fixes it
	if m.Lazy {
		if want = prefixLen(m.first, text); want < 0 {
			return 0, 0
		}
		if m.End != "" {
			want++
		}
	}
	if m.Follow == "" && m.End == "" {
		if !m.Lazy {
			want = max(prefixLen(m.head, text), 0)
		}
		return want, want
	}
	for _, h := range ends(text, prefixLen(m.head, text)) {
		longest := prefixLen(m.tail, text[h:])
		if longest < 0 || !m.wholeHead.MatchString(text[:h]) {
			continue
		}
		for _, t := range append(ends(text[h:], longest), 0) {
			anchor := m.anchorLen(text, h+t)
			total := h + t + anchor
			if anchor < 0 || total < whole || want >= 0 && total != want || !m.wholeTail.MatchString(text[h:h+t]) {
				continue
			}
			token, whole = h, total
		}
	}
	return token, whole
}

// matchBefore returns the length of the token that a rule with NotFollow offers, or 0.
func (m *matcher) matchBefore(text string) (token int) {
	if m.Lazy {
		if found := m.lazyHead.FindStringSubmatchIndex(text); found != nil {
			return found[3]
		}
		return 0
	}
	for _, h := range ends(text, prefixLen(m.head, text)) {
		if m.wholeHead.MatchString(text[:h]) && m.allowed.MatchString(text[h:]) {
			token = h
		}
	}
	return token
}

func (m *matcher) applies(state int, input string, at int) bool {
	in := slices.Contains(m.In, state)
	if !in || at == 0 || m.Start == "" {
		return in
	}
	return m.Start == "^" && (input[at-1] == '\n' || input[at-1] == '\r' && input[at] != '\n')
}

// A Lexer scans with a list of rules.
type Lexer []matcher

// New compiles rules, whose patterns must be valid.
func New(rules []Rule) (l Lexer) {
	for _, r := range rules {
		l = append(l, compile(r))
	}
	return l
}

// Scan returns the tokens of input, which has no byte order mark.
func (l Lexer) Scan(input string) (tokens []Token) {
	positions := Positions(input)
	for t, state, ok := l.Next(input, 0, 0); ok; t, state, ok = l.Next(input, t.End.Offset, state) {
		t.Pos, t.End = positions[t.Pos.Offset], positions[t.End.Offset]
		tokens = append(tokens, t)
	}
	return tokens
}

// Next returns the first token from input[at] on in the given start state, and the start state
// after it. The token's positions have only their Offset set.
func (l Lexer) Next(input string, at, state int) (_ Token, after int, ok bool) {
	for at < len(input) {
		_, length := utf8.DecodeRuneInString(input[at:])
		rule, longest := -1, 0
		for i := range l {
			if !l[i].applies(state, input, at) {
				continue
			}
			token, whole := l[i].match(input[at:])
			if whole > longest {
				rule, length, longest = i, token, whole
			}
			if whole > 0 && (l[i].Commit || l[i].Then != "") {
				break
			}
		}
		broken := false
		if rule >= 0 && l[rule].Then != "" {
			more, closed := l[rule].then.match(input[at+length:])
			length, broken = length+more, !closed
		}
		if rule >= 0 && l[rule].Begin > 0 {
			state = l[rule].Begin - 1
		}
		if at += length; rule < 0 || broken || !l[rule].Skip {
			return Token{rule, input[at-length : at], Position{Offset: at - length}, Position{Offset: at}, broken}, state, true
		}
	}
	return Token{}, state, false
}

// Positions returns, by offset, the position of each character and of the end.
func Positions(input string) []Position {
	positions := make([]Position, len(input)+1)
	line, column := 1, 1
	for i, r := range input {
		positions[i] = Position{i, line, column}
		switch {
		case strings.HasPrefix(input[i:], "\r\n"):
		case r == '\r' || r == '\n':
			line, column = line+1, 1
		default:
			column++
		}
	}
	positions[len(input)] = Position{len(input), line, column}
	return positions
}
