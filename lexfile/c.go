package lexfile

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/machine"
)

// A word is a token of C or ML, and its place in reader.text.
type word struct {
	text string
	at   int
}

func (w word) end() int { return w.at + len(w.text) }

// cWords finds just enough of C to tell where statements end.
var cWords = sync.OnceValue(func() *lexer.Lexer[string] {
	return lexer.MustCompile(lexer.NewRules[string]().
		Skip(`[ \t\f\v]+|//.*|/\*(?s:.)*?\*/`).
		Token("word", `\w+(::\w+)*|"([^"\\\n]|\\(?s:.))*"|'([^'\\\n]|\\.)+'|/\*|%\{|%\}`).
		Token("word", `^[ \t]*#(.|\\\n)*`). // a line for the preprocessor
		Unmatched("word"), lexer.RawBytes())
})

// reportC notes text[start:end] as code that is not run, if it holds any.
func (r *reader) reportC(start, end int) {
	for token := range cWords().ScanString(r.text[start:end]).All() {
		if token.Text != "\n" {
			r.report(start+token.Pos().Offset, end, "")
			return
		}
	}
}

// cAction reads C up to the end of a line that no braces enclose.
func (r *reader) cAction() (words []word) {
	start, depth, verbatim := r.at, 0, false
	s := cWords().ScanString(r.rest())
	for s.Next() {
		w := word{text: strings.TrimLeft(s.Token().Text, " \t")}
		w.at = start + s.Token().End().Offset - len(w.text)
		switch {
		case w.text == "\n" && depth <= 0 && !verbatim:
			r.at = w.at
			return words
		case w.text == "\n":
			continue
		case w.text == "%{" && words == nil || w.text == "%}" && verbatim:
			verbatim, depth = w.text == "%{", 0
			continue
		case w.text == "/*":
			r.failAt(w.at, "no */ closes this")
			return nil
		case w.text == "{":
			depth++
		case w.text == "}":
			depth--
		}
		words = append(words, w)
	}
	if s.Err() != nil {
		r.failAt(start, "%w", s.Err())
	} else if depth > 0 || verbatim {
		r.failAt(start, "no } closes this action")
	}
	r.at = len(r.text)
	return words
}

// cStatement splits off the first statement. The braces of a plain block count as
// statements of their own, so that what is in it is seen.
func cStatement(words []word) (first, rest []word) {
	depth := 0
	if words[0].text[0] == '#' { // all from #if to its #endif
		for i, w := range words {
			if m := cConditional.FindStringSubmatch(w.text); m != nil && m[1] == "if" {
				depth++
			} else if m != nil {
				depth--
			}
			if depth <= 0 {
				return words[:i+1], words[i+1:]
			}
		}
		return words, nil
	}
	for i, w := range words {
		switch w.text {
		case "(", "{":
			depth++
		case ")", "}":
			depth--
		}
		if depth < 0 && i > 0 {
			return words[:i], words[i:]
		}
		if i == 0 && w.text == "{" || depth <= 0 && (w.text == ";" || w.text == "}") {
			return words[:i+1], words[i+1:]
		}
	}
	return words, nil
}

var cConditional = regexp.MustCompile(`^#\s*(if|endif)`)

// The plain statements, as words with a space between, and without the semicolon.
var (
	cNothing   = regexp.MustCompile(`^[{}]?$`)
	cBegin     = regexp.MustCompile(`^BEGIN (?:\( )*(\w+)(?: \))*$`)
	cPush      = regexp.MustCompile(`^yy_push_state \( (\w+)(?: , \w+)? \)$`)
	cPop       = regexp.MustCompile(`^yy_pop_state \( (?:\w+ )?\)$`)
	cLess      = regexp.MustCompile(`^yyless \( (yyleng - )?(0|[1-9]\d{0,8}) \)$`)
	cTerminate = regexp.MustCompile(`^yyterminate \( \)$|^return (?:\( )*(?:0|YY_NULL)(?: \))*$`)
	cFirstByte = regexp.MustCompile(`^return (?:\( )*(?:\* yytext|yytext \[ 0 \])(?: \))*$`)
	cVariable  = regexp.MustCompile(`^yy[a-z]+$`) // flex's own, such as yyleng
	cReturn    = regexp.MustCompile(`^return (?:\( )*(- )?([\w:]+|'(?:[^'\\]|\\.)+')(?: \))*$`)
)

func joinWords(words []word) string {
	texts := make([]string, len(words))
	for i, w := range words {
		texts[i] = w.text
	}
	return strings.Join(texts, " ")
}

// interpretC fills in a from the words of an action.
func (r *reader) interpretC(a *action, words []word) {
	mayHaveLeft := false           // by a statement that is not run
	variables := map[string]bool{} // what those statements mention
	returns := func(kind string) {
		if a.kind = kind; mayHaveLeft {
			a.kind = Unknown
		}
	}
	for len(words) > 0 {
		var statement []word
		statement, words = cStatement(words)
		text := strings.TrimSpace(strings.TrimSuffix(joinWords(statement), ";"))
		var m []string
		is := func(re *regexp.Regexp) bool {
			m = re.FindStringSubmatch(text)
			return m != nil
		}
		switch {
		case is(cNothing):
		case text == "break":
			return
		case text == "ECHO":
			a.steps = append(a.steps, step{op: echo})
		case text == "yymore ( )":
			a.steps = append(a.steps, step{op: join})
		case is(cLess):
			n, _ := strconv.Atoi(m[2])
			a.steps = append(a.steps, step{keep, n, m[1] != ""})
		case is(cBegin) && r.cState(m[1]) != "":
			a.begin(machine.Begin, r.cState(m[1]))
		case is(cPush) && r.cState(m[1]) != "":
			a.begin(machine.Push, r.cState(m[1]))
		case is(cPop):
			a.begin(machine.Pop, "")
		case is(cTerminate) && a.atEOF:
			a.switches = nil // the scan is over, whatever the state
			return
		case is(cFirstByte):
			a.byText = !mayHaveLeft
			returns("yytext[0]")
			return
		case is(cReturn) && !cVariable.MatchString(m[2]) && !(variables[m[2]] && 'a' <= m[2][0]):
			returns(strings.TrimSpace(m[1]) + m[2])
			return
		default:
			r.passOver(a, statement)
			has := func(texts ...string) bool {
				return slices.ContainsFunc(statement, func(w word) bool { return slices.Contains(texts, w.text) })
			}
			if has("return") || has("yyterminate") && !a.atEOF {
				a.kind = Unknown
			}
			mayHaveLeft = mayHaveLeft || a.kind != "" || has("goto") || has("break") && !has("for", "while", "switch")
			for _, w := range statement {
				variables[w.text] = true
			}
			if first := statement[0].text; first == "return" || first == "yyterminate" || first == "REJECT" {
				return
			}
		}
	}
}

// cState returns the start condition that a word of C names, or "". It may name
// a variable instead.
func (r *reader) cState(name string) string {
	if name == "0" {
		return lexer.Initial
	}
	if r.declared[name] {
		return name
	}
	return ""
}

// passOver notes a statement that is not run.
func (r *reader) passOver(a *action, statement []word) {
	a.notRun = append(a.notRun, [2]int{statement[0].at, statement[len(statement)-1].end()})
	for _, w := range statement {
		if r.declared[w.text] {
			a.enters = append(a.enters, w.text)
		}
	}
}

// charName returns a byte as a character constant of C.
func charName(c byte) string {
	if c >= 0x80 {
		return fmt.Sprintf(`'\x%02x'`, c)
	}
	return strconv.QuoteRune(rune(c))
}
