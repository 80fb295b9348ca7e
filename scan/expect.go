package scan

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/lexer/lexer/internal/fault"
)

// Accept advances to the next token if it is of one of the given kinds, and
// reports whether it did.
func (s *Scanner[K]) Accept(kinds ...K) bool {
	next, ok := s.Peek(1)
	return ok && slices.Contains(kinds, next.Kind) && s.Next()
}

// Expect advances to the next token and returns it, if it is of one of the given
// kinds. If it is not, Expect stays where it is and returns an [*Error] such as
//
//	f.txt:3:7: expected ")" or ",", found Ident "x"
//
// which does not end the scan. If the scan itself fails, Expect returns that
// error.
func (s *Scanner[K]) Expect(kinds ...K) (Token[K], error) {
	if s.Accept(kinds...) {
		return s.Token(), nil
	}
	next, ok := s.Peek(1)
	if s.err != nil || !ok && s.live && s.stop != io.EOF {
		s.Next()
		return next, s.err
	}
	spellings := s.program.spellings()
	names := make([]string, len(kinds))
	for i, kind := range kinds {
		if names[i] = spellings[kind]; names[i] == "" {
			names[i] = fmt.Sprint(kind)
		}
	}
	expected := "nothing"
	if last := len(names) - 1; last > 0 {
		expected = strings.Join(names[:last], ", ") + " or " + names[last]
	} else if last == 0 {
		expected = names[0]
	}
	found := fmt.Sprint(next.Kind)
	switch spelling := spellings[next.Kind]; {
	case !ok || spelling == endOfInput && next.Text == "":
		found = endOfInput
	case spelling != "" && spelling != endOfInput && next.Text != "":
		found = quote(next.Text)
	case next.Text != "":
		found += " " + quote(next.Text)
	}
	return next, next.fail(fault.Say(fault.ErrUnexpected, "expected "+expected+", found "+found))
}

const endOfInput = "end of input"

// spell returns how to write each kind that has only one text.
func (p *Program[K]) spell() map[K]string {
	eof := map[int]bool{}
	for _, start := range p.m.Starts {
		eof[start.EOF] = true
	}
	spellings := map[K]string{}
	for i, rule := range p.m.Rules {
		spelling := ""
		switch {
		case rule.Skip:
			continue
		case eof[i]:
			spelling = endOfInput
		case rule.Literal != "":
			spelling = strconv.Quote(rule.Literal)
		}
		if old, ok := spellings[p.kinds[i]]; ok && old != spelling {
			spelling = ""
		}
		spellings[p.kinds[i]] = spelling
	}
	return spellings
}
