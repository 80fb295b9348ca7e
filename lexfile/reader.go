package lexfile

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/regex"
)

// A reader holds what the two forms of file have in common: a place in the
// text, and the rules so far. After the first fault, the text seems to have ended.
type reader struct {
	name  string
	text  string // decoded, with LF for every line break
	lines []line
	at    int
	err   error

	patterns  regex.Lex
	states    []string // every one, Initial first
	declared  map[string]bool
	inclusive []string // those that a rule without states is in
	echoes    bool     // unmatched text is a token
	supply    func(Code) func(*lexer.Action[string])

	rules  spec.Box[string]
	notRun []Code
}

// A line is where one starts, in reader.text and in the file.
type line struct{ at, offset int }

func newReader(name, text string) *reader {
	r := &reader{name: name, declared: map[string]bool{}}
	r.patterns = regex.Lex{Definitions: map[string]string{}, Budget: new(limit.Default(len(text)))}
	r.declare(lexer.Initial, true)

	offset := 0
	if strings.HasPrefix(text, "\ufeff") {
		offset = len("\ufeff")
	} else if strings.HasPrefix(text, "\xff\xfe") || strings.HasPrefix(text, "\xfe\xff") {
		// The mark sets the byte order, and the decoder replaces what is invalid.
		text, _ = unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM).NewDecoder().String(text)
	}
	var clean strings.Builder
	for {
		r.lines = append(r.lines, line{clean.Len(), offset})
		n := strings.IndexAny(text[offset:], "\r\n")
		if n < 0 {
			break
		}
		clean.WriteString(text[offset:offset+n] + "\n")
		if offset += n + 1; strings.HasPrefix(text[offset-1:], "\r\n") {
			offset++
		}
	}
	r.text = clean.String() + text[offset:]
	if i := strings.IndexByte(r.text[:min(len(r.text), 4)], 0); i >= 0 {
		r.failAt(i, "a NUL byte: the file looks like UTF-32, or UTF-16 without a byte order mark; save it as UTF-8")
	}
	return r
}

func (r *reader) position(at int) lexer.Position {
	i, exact := slices.BinarySearchFunc(r.lines, at, func(l line, at int) int { return l.at - at })
	if !exact {
		i--
	}
	l := r.lines[i]
	return lexer.Position{Filename: r.name, Offset: l.offset + at - l.at, Line: i + 1, Column: 1 + utf8.RuneCountInString(r.text[l.at:at])}
}

func (r *reader) failAt(at int, format string, args ...any) {
	if r.err == nil {
		r.err = &Error{r.position(at), fmt.Errorf(format, args...)}
	}
}

// unexpected fails at the rest of the line.
func (r *reader) unexpected(wanted string) {
	found, _, _ := strings.Cut(r.rest(), "\n")
	if found == "" {
		r.failAt(r.at, "expected %s", wanted)
	} else {
		r.failAt(r.at, "expected %s, found %.30q", wanted, found)
	}
}

func (r *reader) rest() string {
	if r.err != nil {
		return ""
	}
	return r.text[r.at:]
}

func (r *reader) accept(prefix string) bool {
	ok := strings.HasPrefix(r.rest(), prefix)
	if ok {
		r.at += len(prefix)
	}
	return ok
}

// skip passes over any of the bytes in set, and reports whether there were some.
func (r *reader) skip(set string) bool {
	n := len(r.rest()) - len(strings.TrimLeft(r.rest(), set))
	r.at += n
	return n > 0
}

// match passes over a match of re, which is anchored, and returns it.
func (r *reader) match(re *regexp.Regexp) string {
	text := re.FindString(r.rest())
	r.at += len(text)
	return text
}

// through passes over the text up to and including end, and returns it without
// end. What opened it is at the given place.
func (r *reader) through(end string, opened int) string {
	text, _, ok := strings.Cut(r.rest(), end)
	if !ok {
		r.failAt(opened, "no %s closes this", end)
		return ""
	}
	r.at += len(text) + len(end)
	return text
}

// restOfLine passes over the line, and returns it without blanks at its end.
func (r *reader) restOfLine() string {
	text, _, _ := strings.Cut(r.rest(), "\n")
	r.at += len(text)
	r.accept("\n")
	return strings.TrimRight(text, " \t")
}

func (r *reader) declare(state string, inclusive bool) {
	if r.declared[state] {
		return
	}
	r.declared[state], r.states = true, append(r.states, state)
	if inclusive {
		r.inclusive = append(r.inclusive, state)
	}
}

func (r *reader) checkState(state string, at int) {
	if !r.declared[state] {
		r.failAt(at, "unknown start condition %q", state)
	}
}

// stateList reads the rest of <A,B> or <*>, given the syntax of a name.
func (r *reader) stateList(name *regexp.Regexp) (states []string) {
	if r.accept("*>") {
		return r.states
	}
	for r.err == nil {
		r.skip(" \t")
		state := r.match(name)
		if state == "" {
			r.unexpected(`a start condition (write \< or "<" to match that character)`)
		}
		r.checkState(state, r.at-len(state))
		states = append(states, state)
		if r.skip(" \t"); r.accept(">") {
			break
		} else if !r.accept(",") {
			r.unexpected(", or >")
		}
	}
	return states
}

// pattern reads a pattern, as a rule with no action yet.
func (r *reader) pattern() spec.Rule[string] {
	start := r.at
	tree, length, err := r.patterns.Parse(r.rest())
	if e, ok := errors.AsType[*regex.Error](err); ok {
		r.failAt(start+e.Offset, "%w", e.Err)
	}
	text := r.text[start : start+length]
	if r.at += length; r.patterns.ML {
		text = strings.TrimSpace(text)
	}
	return spec.Rule[string]{Form: spec.Parsed, Tree: tree, Text: text, Where: r.position(start).String()}
}

// add appends a rule in the given states.
func (r *reader) add(rule spec.Rule[string], states []string) {
	const stateCost = 64
	if err := r.patterns.Budget.Spend(len(states)*stateCost, len(states)); err != nil {
		r.failAt(r.at, "too many rules and start conditions: %w", err)
	}
	if r.err == nil {
		r.rules.List().In(states...)
		r.rules.List().Add(rule)
	}
}

// report notes text[start:end] as code that is not run.
func (r *reader) report(start, end int, pattern string) {
	r.notRun = append(r.notRun, r.code(start, end, pattern))
}

func (r *reader) code(start, end int, pattern string) Code {
	text := strings.TrimLeft(r.text[start:end], " \t\n")
	return Code{r.position(end - len(text)), strings.TrimRight(text, " \t\n"), pattern}
}

// finish adds the rules that a specification leaves unsaid.
func (r *reader) finish() (*File, error) {
	// The end of input is no error in a pushed state, as it would be without a rule.
	end := spec.Rule[string]{Form: spec.EOF, Skip: true, Implicit: true}
	end.Actions = append(end.Actions, (&action{atEOF: true}).run)
	if r.echoes {
		r.add(spec.Rule[string]{Form: spec.Unmatched, Kind: Echo, Text: "(any other byte)"}, r.states)
	}
	r.add(end, r.states)
	if r.err != nil {
		return nil, r.err
	}
	list := r.rules.List()
	list.Flex = true
	list.In(lexer.Initial)
	return &File{(*lexer.Rules[string])(&r.rules), r.notRun}, nil
}
