package scan

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/message"
)

// Accept advances to the next token if it is of one of the given kinds, and
// reports whether it did.
func (s *Scanner[K]) Accept(kinds ...K) bool {
	return inline(func() bool {
		c := s.c
		if c == nil || c.at+itemSize >= c.limit {
			return s.accept(kinds)
		}
		next, _ := c.parts(itemSize)
		for _, kind := range kinds {
			if kind == next {
				c.at += itemSize
				return true
			}
		}
		return false
	})
}

// accept is the slow path of Accept, for a token beyond the cursor's limit.
func (s *Scanner[K]) accept(kinds []K) bool {
	next, ok := s.Peek(1)
	return ok && slices.Contains(kinds, next.Kind) && s.Next()
}

// Expect advances to the next token and returns it, if it is of one of the given
// kinds. If it is not, Expect stays where it is, and returns that token and an
// [*Error] such as
//
//	f.txt:3:7: expected ")" or ",", found Ident "x"
//
// which does not end the scan. If there is a scan error in the token's place,
// Expect returns that.
func (s *Scanner[K]) Expect(kinds ...K) (Token[K], error) {
	return inline2(func() (Token[K], error) {
		if c := s.c; c != nil && c.at+itemSize < c.limit {
			next, text := c.parts(itemSize)
			for _, kind := range kinds {
				if kind == next {
					c.at += itemSize
					return Token[K]{next, text, c.anchor}, nil
				}
			}
		}
		return s.expect(kinds)
	})
}

// expect is the slow path of Expect, for an error or a token beyond the cursor's limit.
func (s *Scanner[K]) expect(kinds []K) (Token[K], error) {
	if s.accept(kinds) {
		return s.Token(), nil
	}
	next, _ := s.Peek(1)
	if err := s.Err(); err != nil {
		return next, err
	}
	var names []string
	for _, kind := range kinds {
		if name := cmp.Or(s.c.program.spellings()[kind], fmt.Sprint(kind)); !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	what := "nothing"
	if last := len(names) - 1; last > 0 {
		what = strings.Join(names[:last], ", ") + " or " + names[last]
	} else if last == 0 {
		what = names[0]
	}
	return next, s.Expected(what)
}

// Expected returns the error that Expect would, in the caller's words: given
// "a value", one such as
//
//	f.txt:3:7: expected a value, found ","
func (s *Scanner[K]) Expected(what string) error {
	next, ok := s.Peek(1)
	if err := s.Err(); err != nil {
		return err
	}
	found := fmt.Sprint(next.Kind)
	switch spelling := s.c.program.spellings()[next.Kind]; {
	case !ok || spelling == message.EndOfInput && next.Text == "":
		found = message.EndOfInput
	case spelling != "" && spelling != message.EndOfInput && next.Text != "":
		found = message.Quote(next.Text)
	case next.Text != "":
		found += " " + message.Quote(next.Text)
	}
	e := next.fail(fault.Say(fault.ErrUnexpected, "expected "+what+", found "+found))
	e.incomplete = !ok || s.c.queue.producer.atEndOfInput(e.at)
	return e
}
