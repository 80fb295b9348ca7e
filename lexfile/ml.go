package lexfile

import (
	"regexp"
	"strings"
	"sync"

	"github.com/lexer/lexer"
)

var (
	mlName = regexp.MustCompile(`^[A-Za-z][\w']*`)

	// mlRule matches the start of a section whose first rule is ML-Lex's: a pattern
	// and an arrow that is not in a string, a class, or a comment of C.
	mlRule = regexp.MustCompile(`^\s*(\(\*(?s:.)*?\*\)\s*)*("(\\.|[^"\\\n])*"|\\.|\[(\\.|[^\]\\])*\]|/[^*/]|[^";\\\[/])+=>\s*\(`)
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
		code := span{r.at - 2, r.at - 2}
		for token := range mlWords().ScanString(r.text[:r.at-2]).All() {
			r.declarations = append(r.declarations, word{Text: token.Text, At: token.Pos().Offset, End: token.End().Offset})
		}
		if r.declarations != nil {
			code.start = r.declarations[0].At
			r.outside = append(r.outside, piece{span: code})
		}
		r.mlComments(span{0, code.start})
	}
	for r.skipML(); !r.accept("%%") && r.err == nil; r.skipML() {
		r.mlDefinition()
	}
	for r.skipML(); r.rest() != ""; r.skipML() {
		h := head{span: span{start: r.at}, states: r.states}
		if r.accept("<") {
			h.states = r.stateList(mlName)
		}
		r.skipML()
		h.rule = r.pattern()
		r.expectML("=>")
		r.skipML()
		start := r.at
		words := r.mlGroup()
		r.addHeads([]head{h}, start, words)
		r.expectML(";")
	}
	r.rulesEnd = r.at
}

// skipML passes over blanks and comments.
func (r *reader) skipML() {
	for r.skip(" \t\n"); r.accept("(*"); r.skip(" \t\n") {
		opened := r.at - 2
		for depth := 1; depth > 0 && r.err == nil; depth-- {
			depth += strings.Count(r.through("*)", opened), "(*")
		}
		r.comment(opened)
	}
}

// mlComments notes the comments in a gap between words.
func (r *reader) mlComments(gap span) {
	if strings.TrimSpace(r.text[gap.start:gap.end]) != "" {
		r.comments = append(r.comments, gap)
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
		pattern := r.pattern().Text
		r.define(name, pattern, start)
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

// mlGroup reads code in parentheses, and returns the words between the parentheses.
func (r *reader) mlGroup() (words []word) {
	start, depth := r.at, 0
	if !strings.HasPrefix(r.rest(), "(") {
		r.unexpected("(")
	}
	for s := mlWords().ScanString(r.rest()); s.Next(); {
		w := word{Text: s.Token().Text, At: start + s.Token().Pos().Offset, End: start + s.Token().End().Offset}
		if w.Text == "(" {
			depth++
		} else if w.Text == ")" {
			depth--
		}
		if words != nil {
			r.mlComments(span{words[len(words)-1].End, w.At})
		}
		words = append(words, w)
		if depth <= 0 && len(words) > 1 {
			r.at = w.End
			return words[1 : len(words)-1]
		}
	}
	r.failAt(start, "no ) closes this")
	return nil
}
