package regex

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/lexer/lexer/internal/limit"
)

// A Lex parses patterns in the dialect of flex, or of ML-Lex. The characters of
// its trees are bytes.
type Lex struct {
	Definitions map[string]string
	Budget      *limit.Budget    // nil is the default of lexer.Compile, for each pattern
	Names       map[*Node]string // if not nil, Parse records here the definition that each subtree came from

	ML    bool // ML-Lex: blanks mean nothing, and a pattern ends at ; or =>
	Fold  bool // ignore the case of ASCII letters
	POSIX bool // {n,m} repeats all the items before it, not only the last
	Bare  bool // a definition is not put in parentheses
}

// A lexParser reads a pattern from a stack of texts: in flex a definition is a
// macro, whose text takes the place of its name.
type lexParser struct {
	*Lex
	whole  string
	frames []lexFrame // frames[0] is the rest of whole
	inside string     // the definition that the last item started in
	mode   lexMode
	depth  int // of parentheses
	err    error
}

type lexFrame struct {
	rest string
	name string // of the definition
	at   int    // where in whole the definition's name stands, or the name of the outermost definition around it
}

type lexMode struct{ fold, dotAll, spaced bool }

const endOfText = -1

// Parse parses the pattern that text starts with, and returns its length. A
// fault in it is an *Error.
func (l *Lex) Parse(text string) (pattern Pattern, length int, err error) {
	if l.Budget == nil {
		l = new(*l)
		l.Budget = limit.OrDefault(nil)
	}
	p := &lexParser{Lex: l, whole: text, frames: []lexFrame{{rest: text}}, mode: lexMode{fold: l.Fold, spaced: l.ML}}
	if p.item() == '^' {
		p.skip(1)
		pattern.Place = LineStart
	}
	pattern.Head = p.alternatives()
	switch p.item() {
	case '/':
		p.skip(1)
		if pattern.Context = p.alternatives(); p.item() == '/' || p.item() == '$' {
			p.fail("a pattern can have only one trailing context, / or $")
		}
	case '$':
		p.skip(1)
		pattern.Context = char('\n')
	}
	if p.item() == ')' {
		p.fail("unexpected )")
	} else if p.peek(); len(p.frames) > 1 {
		p.fail("a blank in a definition must be quoted or escaped")
	}
	return pattern, p.offset(), p.err
}

func (p *lexParser) offset() int {
	if len(p.frames) > 1 {
		return p.frames[1].at
	}
	return len(p.whole) - len(p.frames[0].rest)
}

// fail records the first fault. From then on the text seems to have ended.
func (p *lexParser) fail(format string, args ...any) {
	p.failAt(p.offset(), fmt.Errorf(format, args...))
}

func (p *lexParser) failAt(offset int, err error) {
	if p.inside != "" {
		err = fmt.Errorf("in {%s}: %w", p.inside, err)
	}
	if p.err == nil {
		p.err = &Error{Offset: offset, Err: err}
	}
}

// rest returns what is left of the innermost text that has anything left.
func (p *lexParser) rest() string {
	for len(p.frames) > 1 && p.frames[len(p.frames)-1].rest == "" {
		p.frames = p.frames[:len(p.frames)-1]
	}
	if p.err != nil {
		return ""
	}
	return p.frames[len(p.frames)-1].rest
}

func (p *lexParser) peek() int {
	if rest := p.rest(); rest != "" {
		return int(rest[0])
	}
	return endOfText
}

// skip passes over n bytes of p.rest().
func (p *lexParser) skip(n int) {
	top := &p.frames[len(p.frames)-1]
	top.rest = top.rest[min(n, len(top.rest)):]
	if err := p.Budget.Spend(nodeCost, 8); err != nil {
		p.failAt(p.offset(), fmt.Errorf("the pattern is too large: %w", err))
	}
}

func (p *lexParser) accept(prefix string) bool {
	ok := strings.HasPrefix(p.rest(), prefix)
	if ok {
		p.skip(len(prefix))
	}
	return ok
}

// skipThrough passes over a comment that starts p.rest() and ends with end.
func (p *lexParser) skipThrough(end string) {
	if i := strings.Index(p.rest()[2:], end); i >= 0 {
		p.skip(2 + i + len(end))
	} else {
		p.fail("the comment has no closing %s", end)
	}
}

func isBlank(c int) bool { return c == ' ' || c == '\t' || c == '\n' }

// item returns the first byte of the next item, or endOfText at the end of the
// pattern. It passes over comments, and expands definitions.
func (p *lexParser) item() int {
	for {
		c, rest := p.peek(), p.rest()
		switch p.inside = p.frames[len(p.frames)-1].name; {
		case isBlank(c) && p.mode.spaced:
			p.skip(1)
		case isBlank(c), p.ML && (c == ';' || strings.HasPrefix(rest, "=>")):
			return endOfText
		case !p.ML && strings.HasPrefix(rest, "(?#"):
			p.skipThrough(")")
		case !p.ML && p.mode.spaced && strings.HasPrefix(rest, "/*"):
			p.skipThrough("*/")
		case c == '{' && nameLen(rest[1:]) > 0:
			p.expand(rest)
		default:
			return c
		}
	}
}

func (p *lexParser) expand(rest string) {
	name, _, closed := strings.Cut(rest[1:], "}")
	text, defined := p.Definitions[name]
	switch {
	case !closed || strings.ContainsAny(name, " \t\n"):
		p.fail("missing closing }")
	case !defined:
		p.fail("no definition %q", name)
	case slices.ContainsFunc(p.frames, func(f lexFrame) bool { return f.name == name }):
		p.fail("definition %q is circular", name)
	case len(p.frames) > maxNesting:
		p.fail("definitions nest more than %d deep", maxNesting)
	default:
		// Parentheses would turn an anchor into an ordinary character.
		if p.ML || !p.Bare && !strings.HasPrefix(text, "^") && !strings.HasSuffix(text, "$") {
			text = "(" + text + ")"
		}
		at := p.offset()
		p.skip(len(name) + 2)
		p.frames = append(p.frames, lexFrame{text, name, at})
	}
}

// atLastDollar reports whether the next item is a $ that ends the pattern.
func (p *lexParser) atLastDollar() bool {
	if p.item() != '$' || p.depth > 0 {
		return false
	}
	after := p.rest()[1:]
	for i := len(p.frames) - 2; after == "" && i >= 0; i-- {
		after = p.frames[i].rest
	}
	if p.ML {
		after = strings.TrimLeft(after, " \t\n")
		return strings.HasPrefix(after, "=>") || strings.HasPrefix(after, ";")
	}
	return after == "" || isBlank(int(after[0]))
}

func (p *lexParser) alternatives() *Node {
	sub := []*Node{p.series()}
	for p.item() == '|' {
		p.skip(1)
		sub = append(sub, p.series())
	}
	return join(Alt, sub...)
}

func (p *lexParser) series() *Node {
	var sub []*Node
	for c := p.item(); c != endOfText && c != '|' && c != ')' && c != '/' && !p.atLastDollar(); c = p.item() {
		last := len(sub) - 1
		switch {
		case c != '*' && c != '+' && c != '?' && c != '{':
			sub = append(sub, p.atom())
		case last < 0:
			p.fail("nothing comes before %c", c)
		case c == '{' && p.POSIX:
			sub = []*Node{p.repetition(join(Concat, sub...))}
		default:
			sub[last] = p.repetition(sub[last])
		}
	}
	if len(sub) == 0 {
		p.fail("missing pattern")
	}
	return join(Concat, sub...)
}

// maxCount keeps the size of a tree from overflowing.
const maxCount = 1 << 20

func (p *lexParser) repetition(n *Node) *Node {
	lo, hi, at := 0, -1, p.offset()
	switch {
	case p.accept("*"):
	case p.accept("+"):
		lo = 1
	case p.accept("?"):
		hi = 1
	default:
		counts, _, closed := strings.Cut(p.rest()[1:], "}")
		first, second, comma := strings.Cut(counts, ",")
		if !comma {
			second = first
		}
		from, err := strconv.ParseUint(first, 10, 20)
		to, err2 := strconv.ParseUint(second, 10, 20)
		if lo = int(from); second != "" {
			hi, err = int(to), errors.Join(err, err2)
		}
		if !closed || err != nil || hi >= 0 && hi < lo {
			p.fail("{ must start a name, or a count such as {2}, {2,} or {2,5} below %d", maxCount)
			return n
		}
		p.skip(len(counts) + 2)
	}
	n = repeat(n, lo, hi, false)
	if err := p.Budget.Afford(n.size * nodeCost); err != nil {
		p.failAt(at, fmt.Errorf("the pattern is too large: %w", err))
	}
	return n
}

func (p *lexParser) atom() *Node {
	switch at := p.offset(); {
	case p.peek() == '(':
		frame := p.frames[len(p.frames)-1]
		p.skip(1)
		n := p.group(at)
		if p.Names != nil && frame.name != "" && len(frame.rest) == len(p.Definitions[frame.name])+len("()") {
			p.Names[n] = frame.name
		}
		return n
	case p.peek() == '[':
		return p.classes()
	case p.accept("."):
		set := byteSet{'\n': !p.mode.dotAll}
		return set.not().node()
	case p.accept(`"`):
		var sub []*Node
		for !p.accept(`"`) && p.err == nil {
			if c := p.peek(); c == endOfText || c == '\n' {
				p.failAt(at, errors.New(`missing closing "`))
			}
			sub = append(sub, p.literal())
		}
		return join(Concat, sub...)
	}
	return p.literal()
}

func (p *lexParser) group(at int) *Node {
	outer := p.mode
	if !p.ML && p.accept("?") {
		for on := true; !p.accept(":") && p.err == nil; {
			switch {
			case p.accept("-"):
				on = false
			case p.accept("i"):
				p.mode.fold = on
			case p.accept("s"):
				p.mode.dotAll = on
			case p.accept("x"):
				p.mode.spaced = on
			default:
				p.fail("(? must go on with the options i, s and x, and a colon")
			}
		}
	}
	if p.depth++; p.depth > maxNesting {
		p.fail("parentheses nest more than %d deep", maxNesting)
		return class()
	}
	n := p.alternatives()
	switch c := p.item(); {
	case c == '/':
		p.fail("trailing context cannot be in parentheses or a definition")
	case c != ')' && isBlank(p.peek()) && len(p.frames) > 1:
		p.fail("a blank in a definition must be quoted or escaped")
	case !p.accept(")"):
		p.failAt(at, errors.New("missing closing )"))
	}
	p.depth, p.mode = p.depth-1, outer
	return n
}

// Lengths returns the fewest and the most characters that n can match. The most is
// negative if there is no bound.
func Lengths(n *Node) (least, most int) {
	const huge = 1 << 30 // more than any token's length, and safe to add in 32 bits
	bounded := func(length int64) int { return int(min(length, huge-1)) }
	if n == nil {
		return 0, 0
	}
	if n.Op == Class {
		return 1, 1
	}
	for i, sub := range n.Sub {
		lo, hi := Lengths(sub)
		endless := most < 0 || hi < 0
		switch {
		case n.Op == Repeat:
			least, most = bounded(int64(lo)*int64(n.Min)), bounded(int64(hi)*int64(n.Max))
			endless = hi != 0 && n.Max != 0 && (hi < 0 || n.Max < 0)
		case n.Op == Alt && i > 0:
			least, most = min(least, lo), max(most, hi)
		default:
			least, most = bounded(int64(least+lo)), bounded(int64(most+hi))
		}
		if endless {
			most = -1
		}
	}
	return least, most
}
