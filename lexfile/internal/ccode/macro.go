package ccode

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A macro is one #define, or one #undef.
type macro struct {
	line        Word
	parameters  []string
	function    bool // the macro has a list of parameters, which may be empty
	body        []Word
	undefines   bool
	conditional bool // the directive is inside #if
}

var (
	directive = regexp.MustCompile(`^#\s*([a-z]+)\s*((?s:.)*)`)
	never     = regexp.MustCompile(`^0\s*($|/)`)

	// builtIn has flex's macros whose definition in the file is ignored. For ECHO, see keepEcho.
	builtIn = set("BEGIN ECHO REJECT YY_NULL input unput yyinput yyleng yyless yymore yytext yy_push_state yy_pop_state")
)

// synonyms defines C's assert, and the names that versions of flex after 2.6.4 have for its macros.
var synonyms = []string{
	"yybegin(state) BEGIN(state)", "yystart() YY_START", "yyecho() ECHO", "yyreject() REJECT",
	"yysetbol(on) yy_set_bol(on)", "yypanic(message) YY_FATAL_ERROR(message)", "assert(test) if (!(test)) abort()",
}

// prefixed has the names that %option prefix changes and that matter to the tokens, without their yy.
var prefixed = set(`in out text leng lineno lex restart set_in alloc realloc push_buffer_state pop_buffer_state
	_switch_to_buffer _init_buffer _delete_buffer _load_buffer_state _flush_buffer _scan_string _scan_bytes _scan_buffer`)

// preprocess notes the macros that words define. It returns the words that are neither
// directives nor under #if 0.
func (p *Program) preprocess(words []Word) (rest []Word) {
	for _, w := range words {
		m := directive.FindStringSubmatch(w.Text)
		switch {
		case m == nil && p.skipping == 0:
			rest = append(rest, w)
		case m == nil:
		case strings.HasPrefix(m[1], "if"):
			p.depth++
			if p.skipping == 0 && m[1] == "if" && never.MatchString(m[2]) {
				p.skipping = p.depth
			}
		case m[1] == "else" || m[1] == "elif" || m[1] == "endif":
			if p.skipping == p.depth {
				p.skipping = 0
			}
			if m[1] == "endif" {
				p.depth = max(p.depth-1, 0)
			}
		case p.skipping == 0 && (m[1] == "define" || m[1] == "undef"):
			p.define(w, strings.ReplaceAll(m[2], "\\\n", " "), m[1] == "undef")
		}
	}
	return rest
}

// define notes a #define or an #undef, given its text from the macro's name on.
func (p *Program) define(line Word, text string, undefines bool) {
	words := Words(text, 0)
	if len(words) == 0 || builtIn[words[0].Text] && words[0].Text != "ECHO" {
		return
	}
	name := words[0]
	m := &macro{line: line, body: words[1:], undefines: undefines, conditional: p.depth > 0}
	if textAt(words, 1) == "(" && words[1].At == name.End {
		end := partners(words)[1]
		m.function, m.body = true, words[end+1:]
		for parameter := range strings.SplitSeq(strings.ReplaceAll(Join(words[2:max(end, 2)]), " ", ""), ",") {
			m.parameters = append(m.parameters, cmp.Or(strings.TrimSuffix(parameter, "..."), "__VA_ARGS__"))
		}
	}
	p.macros[name.Text] = append(p.macros[name.Text], m)
	p.noteAssignments(m.body, m.parameters)
}

// definitions returns the definitions that a macro may have at an offset: several, if #if
// chooses among them.
func (p *Program) definitions(name string, at int) (list []*macro) {
	for _, m := range p.macros[name] {
		p.spend(1, at)
		if m.line.At > at {
			break
		}
		if !m.conditional {
			list = nil
		}
		if !m.undefines {
			list = append(list, m)
		}
	}
	return list
}

// Definition returns the last #define of a macro that may be in force at an offset.
func (p *Program) Definition(name string, at int) (line Word, defined bool) {
	list := p.definitions(name, at)
	if list == nil {
		return Word{}, false
	}
	return list[len(list)-1].line, true
}

// An expansion is the use of a macro, linked to the uses of macros that produced it.
// A macro is not expanded again in the words that it produces.
type expansion struct {
	name  string
	outer *expansion
	depth int
}

func (e *expansion) includes(name string) bool {
	return e != nil && (e.name == name || e.outer.includes(name))
}

// maxDepth bounds how far macros and their arguments nest, and with it the stack.
const maxDepth = 200

var errTooDeep = errors.New("macros nest more than " + strconv.Itoa(maxDepth) + " deep")

// An expander expands macros by one choice among their definitions.
type expander struct {
	*Program
	values   bool // expand the names of constants too
	choice   int  // the index of the definition to take; a macro with fewer gives its last
	choices  int  // the largest number of definitions that any macro had
	depth    int  // how many calls of expand are in progress
	expanded bool
}

// Expand returns a reading of words for each choice among the macros' definitions, and whether
// words use any macro. A macro that only names a constant, as in #define NUMBER 257, is left
// as it is. Code that runs only when memory runs out is dropped.
func (p *Program) Expand(words []Word) (readings [][]Word, expanded bool) {
	e := expander{Program: p, choices: 1}
	for ; e.choice < e.choices && p.Err == nil; e.choice++ {
		readings = append(readings, withEnoughMemory(e.expand(words)))
	}
	if p.Err != nil {
		return [][]Word{nil}, false
	}
	return readings, e.expanded
}

// Evaluate expands the macros in words, the names of constants included. If one of the
// macros has several definitions, it returns words unchanged.
func (p *Program) Evaluate(words []Word) []Word {
	e := expander{Program: p, values: true}
	result := e.expand(words)
	if e.choices > 1 {
		return words
	}
	return result
}

func (e *expander) expand(words []Word) (out []Word) {
	e.depth++
	defer func() { e.depth-- }()
	input := slices.Clone(words) // a stack: what a macro produces is read again
	slices.Reverse(input)
	for len(input) > 0 && e.Err == nil {
		w := input[len(input)-1]
		input = input[:len(input)-1]
		called := textAt(input, len(input)-1) == "("
		list := e.definitions(w.Text, w.At)
		if len(list) == 0 || w.from.includes(w.Text) {
			out = append(out, w)
			continue
		}
		m := list[min(e.choice, len(list)-1)]
		e.choices = max(e.choices, len(list))
		if m.function && !called {
			out = append(out, w)
			continue
		}
		var arguments [][]Word
		if m.function {
			arguments, input, w.End = popArguments(input, len(m.parameters))
		}
		body := e.substitute(m, w, arguments)
		if !called && !e.values && w.Text != "ECHO" && e.isConstant(body) {
			out = append(out, w)
			continue
		}
		e.expanded = true
		slices.Reverse(body)
		input = append(input, body...)
	}
	return out
}

// popArguments takes a list in parentheses off the stack, and also returns the offset of its
// end. The last parameter takes all the remaining arguments.
func popArguments(input []Word, parameters int) (arguments [][]Word, rest []Word, end int) {
	arguments = make([][]Word, parameters)
	depth, n := 0, 0
	for len(input) > 0 {
		w := input[len(input)-1]
		input, end = input[:len(input)-1], w.End
		depth += parentheses[w.Text]
		switch {
		case depth == 0:
			return arguments, input, end
		case w.Text == "," && depth == 1 && n < parameters-1:
			n++
		case depth > 1 || w.Text != "(":
			arguments[n] = append(arguments[n], w)
		}
	}
	return arguments, input, end
}

// substitute returns the body of m for one use of the macro, with # and ## applied.
func (e *expander) substitute(m *macro, use Word, arguments [][]Word) (body []Word) {
	from := &expansion{name: use.Text, outer: use.from}
	if use.from != nil {
		from.depth = use.from.depth + 1
	}
	if max(from.depth, e.depth) > maxDepth {
		e.fail(errTooDeep, use.At)
	}
	pastesAt := func(i int) bool { return textAt(m.body, i) == "#" && textAt(m.body, i+1) == "#" }
	joins := false // the last item left a word for ## to add to
	for i := 0; i < len(m.body) && e.Err == nil; i++ {
		pastes := pastesAt(i) && i+2 < len(m.body)
		if pastes {
			i += 2
		}
		quotes := m.body[i].Text == "#" && i+1 < len(m.body) && slices.Contains(m.parameters, textAt(m.body, i+1))
		if quotes {
			i++
		}
		item := m.body[i : i+1]
		switch parameter := slices.Index(m.parameters, m.body[i].Text); {
		case quotes:
			item = []Word{{Text: `""`}} // no action's tokens depend on what a string holds
		case parameter >= 0 && (pastes || pastesAt(i+1)):
			item = arguments[parameter]
		case parameter >= 0:
			item = e.expand(arguments[parameter])
		}
		e.spend(1+len(item)+len(m.parameters), use.At)
		for j, w := range item {
			if j == 0 && pastes && joins && body[len(body)-1].Text != "," {
				body[len(body)-1].Text += w.Text
				e.spend(len(body[len(body)-1].Text), use.At)
			} else {
				body = append(body, Word{w.Text, use.At, use.End, from})
			}
		}
		joins = len(item) > 0 || pastes && joins
	}
	return body
}

// isConstant reports whether the body of a macro is an expression whose value
// never changes.
func (e *expander) isConstant(body []Word) bool {
	inner := expander{Program: e.Program, values: true, choice: e.choice, depth: e.depth}
	words := inner.expand(body)
	return len(words) > 0 && calls(words) == nil && !slices.ContainsFunc(words, func(w Word) bool {
		return keywords[w.Text] || builtIn[w.Text] || strings.Contains(";{}=", w.Text) || e.IsVariable(w.Text) || traitsOf[w.Text] != 0
	})
}
