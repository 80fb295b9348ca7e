package regex

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode"

	"github.com/lexer/lexer/internal/limit"
)

var errInvalidUTF8 = errors.New("invalid UTF-8 (to match bytes, write \\xNN and compile with RawBytes)")

// goFlags is the syntax of package regexp, but with ^ and $ as line anchors.
const goFlags = syntax.Perl &^ syntax.OneLine

var foldFlag = regexp.MustCompile(`\(\?[msU]*i`)

// maxNesting bounds a chain of definitions, and with it the parser's stack.
const maxNesting = 1000

// tableCost is the bytes that regexp/syntax takes for a \p class.
const tableCost = 24 << 10

// A Parser parses patterns in Go's dialect that share a set of definitions. The zero
// value has none, and is like NewParser(nil, false, nil).
type Parser struct {
	defs      map[string]string
	bytes     bool
	ascii     bool               // ignoring case applies only to A to Z
	classes   map[string][]Range // for \p{name}: the classes from DefineClass, and the properties met so far
	budget    *limit.Budget
	parsed    map[use]result
	additions map[addition]result
	open      map[string]bool // the definitions being parsed
}

// A mode is the flags in force at a place in a pattern.
type mode struct {
	flags syntax.Flags
	ascii bool // the case of A to Z is ignored, for which regexp/syntax has no flag
}

// A use is a definition with the mode of the place where it is named.
type use struct {
	name string
	mode
}

type result struct {
	tree *Node
	err  error
}

// NewParser returns a parser that reads {name} as the pattern defs[name].
// If bytes is set, the characters of its trees stand for bytes. A nil budget is
// the default of lexer.Compile, for all that the parser reads.
func NewParser(defs map[string]string, bytes bool, budget *limit.Budget) *Parser {
	return &Parser{
		defs: defs, bytes: bytes, budget: limit.OrDefault(budget),
		classes: map[string][]Range{}, parsed: map[use]result{}, additions: map[addition]result{}, open: map[string]bool{},
	}
}

// ready makes the zero Parser usable.
func (p *Parser) ready() {
	if p.budget == nil {
		*p = *NewParser(nil, false, nil)
	}
}

// ASCIICase returns a parser that shares p's definitions and budget, but which, when told to
// ignore case, ignores only the case of A to Z. In a pattern, (?i) keeps its meaning.
func (p *Parser) ASCIICase() *Parser {
	p.ready()
	other := *p
	other.ascii = true
	return &other
}

// Check returns the first fault in a definition, if it has one.
func (p *Parser) Check(name string) error {
	p.ready()
	_, err := p.definition(use{name, p.mode(false)})
	return err
}

// Parse parses the pattern of a rule, ignoring case if fold is set.
// A fault in the text is an *Error.
func (p *Parser) Parse(text string, fold bool) (Pattern, error) {
	n, err := p.parse(text, p.mode(fold))
	if err != nil {
		return Pattern{}, err
	}
	pattern, err := liftAnchors(n, text)
	if n.groups {
		pattern.groups = &Groups{tree: n, bytes: p.bytes}
	}
	return pattern, err
}

func (p *Parser) mode(fold bool) mode {
	if fold && !p.ascii {
		return mode{flags: goFlags | syntax.FoldCase}
	}
	return mode{flags: goFlags, ascii: fold}
}

func (p *Parser) definition(u use) (*Node, error) {
	r, ok := p.parsed[u]
	if !ok {
		p.open[u.name] = true
		r.tree, r.err = p.parse(p.defs[u.name], u.mode)
		delete(p.open, u.name)
		if e, ok := errors.AsType[*Error](r.err); ok && e.Definition == "" {
			e.Definition = u.name
		}
		p.parsed[u] = r
	}
	return r.tree, r.err
}

func (p *Parser) parse(text string, m mode) (*Node, error) {
	p.ready()
	w, err := p.rewrite(text, m.ascii)
	if err != nil {
		return nil, err
	}
	// regexp/syntax writes out the table of each \p class, and folds the case of a
	// range one character at a time.
	const foldSteps = 400_000
	cost := len(text)*nodeCost + (strings.Count(text, `\p`)+strings.Count(text, `\P`))*tableCost
	steps := int64(cost / 16)
	if w.wide > 0 && (m.flags&syntax.FoldCase != 0 || foldFlag.MatchString(text)) {
		steps += int64(w.wide) * foldSteps
	}
	if err := p.budget.Spend(cost, int(min(steps, math.MaxInt32))); err != nil {
		return nil, err
	}
	re, err := syntax.Parse(w.out.String(), m.flags)
	if err != nil {
		return nil, w.explain(err, m.flags)
	}
	n, err := p.convert(re, w)
	if err != nil {
		return nil, err
	}
	// Sharing makes a tree cheap to build however large it is: definitions
	// that double at each level stop here, before anything walks them.
	return n, p.budget.Afford(n.size * nodeCost)
}

// convert translates the tree of regexp/syntax, and fills in w's marks.
func (p *Parser) convert(re *syntax.Regexp, w *rewriter) (*Node, error) {
	if number, ok := strings.CutPrefix(re.Name, w.prefix); ok {
		i, _ := strconv.Atoi(number)
		if m := &w.marks[i]; m.class != nil {
			return p.finishClass(m, re, w)
		}
		return p.resolve(&w.marks[i], re.Flags, w)
	}
	sub := make([]*Node, len(re.Sub))
	for i, s := range re.Sub {
		var err error
		if sub[i], err = p.convert(s, w); err != nil {
			return nil, err
		}
	}
	lazy := re.Flags&syntax.NonGreedy != 0
	switch re.Op {
	case syntax.OpNoMatch:
		return class(), nil
	case syntax.OpLiteral:
		sub = make([]*Node, 0, len(re.Rune))
		for _, r := range re.Rune {
			if re.Flags&syntax.FoldCase != 0 {
				sub = append(sub, anyCase(r))
			} else {
				sub = append(sub, char(r))
			}
		}
		return join(Concat, sub...), nil
	case syntax.OpCharClass:
		ranges := make([]Range, len(re.Rune)/2)
		for i := range ranges {
			ranges[i] = Range{re.Rune[2*i], re.Rune[2*i+1]}
		}
		return class(ranges...), nil
	case syntax.OpAnyCharNotNL:
		return class(Range{0, '\n' - 1}, Range{'\n' + 1, unicode.MaxRune}), nil
	case syntax.OpAnyChar:
		return class(Range{0, unicode.MaxRune}), nil
	case syntax.OpCapture:
		return capture(re.Name, sub[0]), nil
	case syntax.OpEmptyMatch, syntax.OpConcat:
		return join(Concat, sub...), nil
	case syntax.OpAlternate:
		return join(Alt, sub...), nil
	case syntax.OpStar:
		return repeat(sub[0], 0, -1, lazy), nil
	case syntax.OpPlus:
		return repeat(sub[0], 1, -1, lazy), nil
	case syntax.OpQuest:
		return repeat(sub[0], 0, 1, lazy), nil
	case syntax.OpRepeat:
		return repeat(sub[0], re.Min, re.Max, lazy), nil
	}
	return nil, w.fault(0, fmt.Errorf("`%v` is not supported", re))
}

// resolve returns the tree of a mark that stands where flags are in force.
func (p *Parser) resolve(m *mark, flags syntax.Flags, w *rewriter) (*Node, error) {
	if m.anchor != "" {
		m.oneLine = flags&syntax.OneLine != 0
		return &Node{Op: anchor, size: 1, anchors: true, mark: m}, nil
	}
	switch _, defined := p.defs[m.name]; {
	case !defined:
		return nil, w.fault(m.offset, fmt.Errorf("no definition %q", m.name))
	case p.open[m.name]:
		return nil, w.fault(m.offset, fmt.Errorf("definition %q is circular", m.name))
	case len(p.open) >= maxNesting:
		return nil, w.fault(m.offset, fmt.Errorf("definitions nest more than %d deep", maxNesting))
	}
	n, err := p.definition(use{m.name, mode{flags, m.ascii}})
	if err != nil {
		return nil, err
	}
	return withMark(n, m), nil
}
