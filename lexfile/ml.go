package lexfile

import (
	"regexp"
	"strings"
	"sync"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/machine"
)

var (
	mlName = regexp.MustCompile(`^[A-Za-z][\w']*`)

	// mlRule matches the start of a section whose first rule is ML-Lex's: a pattern
	// and an arrow that is not in a string, a class, or a comment of C.
	mlRule = regexp.MustCompile(`^\s*(\(\*(?s:.)*?\*\)\s*)*("(\\.|[^"\\\n])*"|\\.|\[(\\.|[^\]\\])*\]|/[^*/]|[^";\\\[/])+=>\s*\(`)

	// The plain expressions, as words with a space between.
	mlBegin    = regexp.MustCompile(`^YYBEGIN (?:\( )?([\w']+)(?: \))?$`)
	mlContinue = regexp.MustCompile(`^(?:continue|lex) \( \)$`)
	mlToken    = regexp.MustCompile(`^(?:[\w']+\.)*([A-Z][\w']*)((?: [\w'.]+| ".*| #.*| \(.* \))?)$`)
	mlTrivial  = regexp.MustCompile(`^( ([(),+!-]|\d+|yytext|yypos|yylineno|(String\.)?size))*$`)
)

var mlWords = sync.OnceValue(func() *lexer.Lexer[string] {
	return lexer.MustCompile(lexer.NewRules[string]().
		Skip(`\s+`).
		Token("word", `[\w'.]+|"([^"\\\n]|\\(?s:.))*"`).
		Skip(`\(\*`).Push("comment").
		Unmatched("word").
		In("comment").Skip(`\(\*`).Push("comment").Skip(`\*\)`).Pop().Skip(`(?s:.)`), lexer.RawBytes())
})

// mlDefinitions returns where the definitions start, if the file is ML-Lex's. The
// declarations before them may be left out, with their %%.
func (r *reader) mlDefinitions() (at int, isML bool) {
	first := strings.Index(r.text, "%%")
	if first < 0 {
		return 0, false
	}
	if second := strings.Index(r.text[first+2:], "%%"); second >= 0 && mlRule.MatchString(r.text[first+second+4:]) {
		return first + 2, true
	}
	return 0, mlRule.MatchString(r.text[first+2:])
}

func (r *reader) readML(definitions int) {
	r.patterns.ML = true
	if r.at = definitions; r.at > 0 {
		for token := range mlWords().ScanString(r.text[:r.at-2]).All() {
			r.report(token.Pos().Offset, r.at-2, "")
			break
		}
	}
	for r.skipML(); !r.accept("%%") && r.err == nil; r.skipML() {
		r.mlDefinition()
	}
	for r.skipML(); r.rest() != ""; r.skipML() {
		h := headed{states: r.states}
		if r.accept("<") {
			h.states = r.stateList(mlName)
		}
		r.skipML()
		h.rule = r.pattern()
		r.expectML("=>")
		r.skipML()
		start := r.at
		words := r.mlGroup()
		r.addAll([]headed{h}, start, func(a *action) { r.interpretML(a, words) })
		r.expectML(";")
	}
}

// skipML passes over blanks and comments.
func (r *reader) skipML() {
	for r.skip(" \t\n"); r.accept("(*"); r.skip(" \t\n") {
		for depth, opened := 1, r.at-2; depth > 0 && r.err == nil; depth-- {
			depth += strings.Count(r.through("*)", opened), "(*")
		}
	}
}

func (r *reader) expectML(text string) {
	if r.skipML(); !r.accept(text) {
		r.unexpected(text)
	}
}

func (r *reader) mlDefinition() {
	start := r.at
	if !r.accept("%") {
		name := r.match(mlName)
		if name == "" {
			r.unexpected("a name and its definition, a % directive, or %%")
		}
		r.expectML("=")
		r.patterns.Definitions[name] = r.pattern().Text
		r.expectML(";")
		return
	}
	switch word := r.match(directive); word {
	case "s", "S":
		for r.skipML(); !r.accept(";") && r.err == nil; r.skipML() {
			name := r.match(mlName)
			if name == "" {
				r.unexpected("the name of a start state, or ;")
			}
			r.declare(name, true)
		}
		return
	case "header", "arg":
		r.skipML()
		r.mlGroup()
	case "structure":
		r.skipML()
		r.match(mlName)
	case "full", "count", "reject", "posarg":
	default:
		r.failAt(start, "unknown directive %%%s", word)
	}
	r.skipML()
	r.accept(";")
}

// mlGroup reads code in parentheses, and returns its words without them.
func (r *reader) mlGroup() (words []word) {
	start, depth := r.at, 0
	if !strings.HasPrefix(r.rest(), "(") {
		r.unexpected("(")
	}
	for s := mlWords().ScanString(r.rest()); s.Next(); {
		w := word{s.Token().Text, start + s.Token().Pos().Offset}
		if w.text == "(" {
			depth++
		} else if w.text == ")" {
			depth--
		}
		if words = append(words, w); depth <= 0 && len(words) > 1 {
			r.at = w.end()
			return words[1 : len(words)-1]
		}
	}
	r.failAt(start, "no ) closes this")
	return nil
}

// mlExpression splits off the first of a sequence of expressions.
func mlExpression(words []word) (first, rest []word) {
	depth := 0
	for i, w := range words {
		if depth += nesting[w.text]; depth == 0 && w.text == ";" {
			return words[:i], words[i+1:]
		}
	}
	return words, nil
}

// mlUnwrap returns what is inside parentheses that enclose all of words.
func mlUnwrap(words []word) ([]word, bool) {
	depth := 0
	for i, w := range words {
		if depth += nesting[w.text]; depth <= 0 {
			return words[min(1, i):i], i > 1 && i == len(words)-1 && w.text == ")"
		}
	}
	return nil, false
}

// maxUnwrapped keeps deep parentheses from taking quadratic time.
const maxUnwrapped = 8

var nesting = map[string]int{"(": 1, ")": -1, "let": 1, "end": -1}

// interpretML fills in a from the words of an action. The last expression is its
// value: a token, or whatever scanning on gives.
func (r *reader) interpretML(a *action, words []word) {
	for unwrapped := 0; len(words) > 0; {
		var expression []word
		expression, words = mlExpression(words)
		if inner, ok := mlUnwrap(expression); ok && len(words) == 0 && unwrapped < maxUnwrapped {
			words, unwrapped = inner, unwrapped+1
			continue
		}
		text, last := joinWords(expression), len(words) == 0
		begin, token := mlBegin.FindStringSubmatch(text), mlToken.FindStringSubmatch(text)
		switch {
		case text == "" || text == "( )":
		case begin != nil && r.declared[begin[1]]:
			a.begin(machine.Begin, begin[1])
		case last && mlContinue.MatchString(text):
		case last && token != nil && token[1] != "REJECT" && token[1] != "YYBEGIN":
			if a.kind = token[1]; !mlTrivial.MatchString(token[2]) {
				r.passOver(a, expression[1:])
			}
		default:
			if r.passOver(a, expression); last {
				a.kind = Unknown
			}
		}
	}
}
