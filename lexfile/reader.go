package lexfile

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/lexfile/internal/ccode"
	"github.com/lexer/lexer/regex"
)

// A reader holds what the readers of flex and ML-Lex files share: an offset in the
// text, and the rules so far. After the first fault, the text seems to have ended.
type reader struct {
	name  string
	text  string // decoded, with LF for every line break
	lines []line
	at    int
	err   error

	patterns  regex.Lex
	states    []string // all the start conditions, Initial first
	declared  map[string]bool
	inclusive []string // the start conditions of a rule that names none
	echoes    bool     // unmatched text is a token
	prefix    string   // what %option prefix puts for yy in flex's names

	options

	// What has been read, in order.
	definitions  []definition
	entries      []entry
	comments     []span
	outside      []piece // code that is in no action
	blocks       []span  // the C that is in no action, with adjacent pieces joined
	prologue     span    // the part of the rules section before the first rule
	rulesEnd     int
	declarations []word // the first section of ML-Lex

	// What the reader works out once it has read the whole file.
	c         *ccode.Program
	entered   []string // the states that code outside the actions mentions
	mayReturn []string // the kinds that such code may return
	joins     bool     // some action calls yymore
	rules     spec.Box[string, func(*lexer.Action[string])]
	notRun    []Code
}

// A definition is the name of a pattern, and the span of the text that defines it.
type definition struct {
	span
	name string
}

// A line is the offset of a line's start, in reader.text and in the file.
type line struct{ at, offset int }

func newReader(name, text string) *reader {
	r := &reader{name: name, declared: map[string]bool{}}
	r.patterns = regex.Lex{Definitions: map[string]string{}, Names: map[*regex.Node]string{}, Budget: new(limit.Default(len(text)))}
	r.declare(lexer.Initial, true)

	offset := 0
	if strings.HasPrefix(text, "\ufeff") {
		offset = len("\ufeff")
	} else if strings.HasPrefix(text, "\xff\xfe") || strings.HasPrefix(text, "\xfe\xff") {
		text = decodeUTF16(text)
	}
	var clean strings.Builder
	breaks := hideLiteralCRs(text)
	for {
		r.lines = append(r.lines, line{clean.Len(), offset})
		n := strings.IndexAny(breaks[offset:], "\r\n")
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

// decodeUTF16 decodes a text that starts with the byte order mark of UTF-16, as a scanner would.
func decodeUTF16(text string) string {
	var decoded strings.Builder
	s := lexer.MustCompile(lexer.NewRules[int]().Token(0, `(?s:.)`)).ScanString(text)
	for s.Next() {
		decoded.WriteString(s.Token().Text)
	}
	return decoded.String()
}

// patternText matches an escape, a string, a class, or the pattern that starts a line.
var patternText = regexp.MustCompile(`\\.|"(\\.|[^"\\\n])*"|\[(\\.|[^\]\\\n])*\]|(?m:^)[^%"\[\\ \t\n]+`)

// hideLiteralCRs returns text with a blank for each CR that is part of a pattern, and
// so ends no line. If a lone CR ends the first line, no CR is part of a pattern.
func hideLiteralCRs(text string) string {
	first := strings.IndexAny(text, "\r\n")
	endsLine := func(at int) bool {
		return at+1 == len(text) || text[at+1] == '\n' || strings.HasPrefix(text[at+1:], "\r\n")
	}
	if !strings.Contains(text, "\r") || text[first] == '\r' && !endsLine(first) {
		return text
	}
	hidden := []byte(text)
	for _, m := range patternText.FindAllStringIndex(text, -1) {
		for at := m[0]; at < m[1]; at++ {
			if text[at] == '\r' && !endsLine(at) {
				hidden[at] = ' '
			}
		}
	}
	return string(hidden)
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

// unexpected fails with an error that says what was wanted at the current offset.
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

// through passes over the text up to and including end, and returns that text without
// end. If end is missing, the error is at the offset opened.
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
		} else if !r.declared[state] {
			r.failAt(r.at-len(state), "unknown start condition %q", state)
		}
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
func (r *reader) pattern() specRule {
	start := r.at
	tree, length, err := r.patterns.Parse(r.rest())
	if e, ok := errors.AsType[*regex.Error](err); ok {
		r.failAt(start+e.Offset, "%w", e.Err)
	}
	text := r.text[start : start+length]
	if r.at += length; r.patterns.ML {
		text = strings.TrimSpace(text)
	}
	return specRule{Form: spec.Parsed, Tree: tree, Text: text, Where: r.position(start).String()}
}

// define notes a definition that goes from start to r.at.
func (r *reader) define(name, pattern string, start int) {
	r.patterns.Definitions[name] = pattern
	r.definitions = append(r.definitions, definition{span{start, r.at}, name})
}

// comment notes that the text from start to r.at is a comment.
func (r *reader) comment(start int) { r.comments = append(r.comments, span{start, r.at}) }

// where returns the file name and the line number of a span's start.
func (r *reader) where(place span) string {
	line := r.code(place).Pos.Line
	if r.name == "" {
		return fmt.Sprint("line ", line)
	}
	return fmt.Sprintf("%s:%d", filepath.Base(r.name), line)
}

// code returns the code in a span, without the blanks around it.
func (r *reader) code(place span) Code {
	text := strings.TrimLeft(r.text[place.start:place.end], " \t\n")
	return Code{Pos: r.position(place.end - len(text)), Text: strings.TrimRight(text, " \t\n")}
}
