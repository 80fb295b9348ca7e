package oracle

import (
	"regexp"
	"regexp/syntax"
	"unicode/utf8"
)

// A sequel is the pattern of a Then.
type sequel struct {
	re   *regexp.Regexp
	prog *syntax.Prog
}

func newSequel(pattern string) *sequel {
	s := &sequel{re: regexp.MustCompile(pattern)}
	if !IsLazy(pattern) {
		s.re.Longest()
	}
	tree, _ := syntax.Parse(pattern, syntax.Perl)
	s.prog, _ = syntax.Compile(tree.Simplify())
	return s
}

// match returns the length of the match at the start of text, and true. If there is none, it
// returns the length of the longest prefix that some thread of the regexp's program gets through,
// and false.
func (s *sequel) match(text string) (length int, closed bool) {
	if length = prefixLen(s.re, text); length >= 0 {
		return length, true
	}
	threads := map[uint32]bool{}
	s.follow(threads, uint32(s.prog.Start))
	for length = 0; length < len(text); {
		r, size := utf8.DecodeRuneInString(text[length:])
		next := map[uint32]bool{}
		for pc := range threads {
			if inst := &s.prog.Inst[pc]; len(inst.Rune) > 0 && inst.MatchRune(r) {
				s.follow(next, inst.Out)
			}
		}
		if len(next) == 0 {
			break
		}
		threads, length = next, length+size
	}
	return length, false
}

// follow adds pc to threads, with all that it leads to without reading.
func (s *sequel) follow(threads map[uint32]bool, pc uint32) {
	if threads[pc] {
		return
	}
	threads[pc] = true
	switch inst := &s.prog.Inst[pc]; inst.Op {
	case syntax.InstAlt, syntax.InstAltMatch:
		s.follow(threads, inst.Out)
		s.follow(threads, inst.Arg)
	case syntax.InstCapture, syntax.InstNop:
		s.follow(threads, inst.Out)
	case syntax.InstEmptyWidth:
		if syntax.EmptyOp(inst.Arg) == syntax.EmptyBeginText {
			s.follow(threads, inst.Out)
		}
	}
}
