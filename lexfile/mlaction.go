package lexfile

import (
	"regexp"
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/lexfile/internal/ccode"
)

// The plain expressions, which the reader can run. The patterns match words joined by spaces.
var (
	mlBegin    = regexp.MustCompile(`^YYBEGIN (?:\( )?([\w']+)(?: \))?$`)
	mlContinue = regexp.MustCompile(`^(?:continue|lex) \( \)$`)
	mlToken    = regexp.MustCompile(`^(?:[\w']+\.)*([A-Z][\w']*)((?: [\w'.]+| ".*| #.*| \(.* \))?)$`)
	mlTrivial  = regexp.MustCompile(`^( ([(),+!-]|\d+|yytext|yypos|yylineno|(String\.)?size))*$`)

	mlScansOn   = regexp.MustCompile(`(^| )(continue( |$)|lex \( \))`)
	mlTokenName = regexp.MustCompile(`(?:\bTokens\.|(?:\bthen|\belse|\bin|= >|;) (?:\( )*(?:[\w']+\.)*)([A-Z][\w']*)(\.?)`)
)

// maxUnwrapped keeps deep nesting from taking quadratic time.
const maxUnwrapped = 16

var mlNesting = map[string]int{"(": 1, ")": -1, "let": 1, "end": -1, "[": 1, "]": -1, "{": 1, "}": -1}

// mlSplit splits words at each of the separators that no brackets enclose.
func mlSplit(words []word, separators ...string) (parts [][]word) {
	depth, start := 0, 0
	for i, w := range words {
		depth += mlNesting[w.Text]
		if depth == 0 && slices.Contains(separators, w.Text) {
			parts, start = append(parts, words[start:i]), i+1
		}
	}
	return append(parts, words[start:])
}

// mlUnwrap returns what is inside parentheses, or a let, that enclose all of words.
func mlUnwrap(words []word) (bindings, body []word, ok bool) {
	depth := 0
	for i, w := range words {
		depth += mlNesting[w.Text]
		if depth > 0 {
			continue
		}
		if i < 2 || i < len(words)-1 {
			break
		}
		parts := mlSplit(words[1:i], "in")
		if w.Text == "end" && len(parts) == 2 {
			return parts[0], parts[1], true
		}
		return nil, words[1:i], w.Text == ")"
	}
	return nil, nil, false
}

// mlFunction returns the body of a function that declarations define with fun, or with
// val and fn. If the name is defined in another way, it returns all that follows the =.
func mlFunction(declarations []word, name string) (body []word) {
	for i := len(declarations) - 1; i > 0 && body == nil; i-- {
		if keyword := declarations[i-1].Text; declarations[i].Text == name && (keyword == "fun" || keyword == "val" || keyword == "and") {
			body = declarations[i:]
		}
	}
	body = mlSplit(body, ";", "fun", "val", "and", "type", "datatype", "exception", "structure", "open", "local", "infix", "in")[0]
	depth := 0
	for i, w := range body {
		depth += mlNesting[w.Text]
		if depth < 0 { // the end of a local or a structure
			body = body[:i]
			break
		}
	}
	head := mlSplit(body, "=")[0]
	body = body[min(len(head)+1, len(body)):]
	if len(body) > 0 && body[0].Text == "fn" {
		body = body[min(mlArrow(body)+2, len(body)):]
	}
	return body
}

// mlRaisers returns the word raise, and the names of the functions that may raise an exception.
func mlRaisers(declarations []word) map[string]bool {
	raises := map[string]bool{"raise": true}
	function := ""
	for i, w := range declarations {
		switch {
		case i > 0 && declarations[i-1].Text == "fun":
			function = w.Text
		case i > 2 && w.Text == "fn" && declarations[i-3].Text == "val":
			function = declarations[i-2].Text
		case raises[w.Text]:
			raises[function] = true
		}
	}
	return raises
}

// interpretML returns the action that words of ML stand for.
func (r *reader) interpretML(words []word, _ bool) *action {
	a := new(action)
	r.mlSequence(a, words, true, maxUnwrapped)
	return a
}

// mlSequence adds to a the expressions that semicolons separate. If isValue is set, the
// last expression is the action's value: a token, or a call that goes on scanning.
func (r *reader) mlSequence(a *action, words []word, isValue bool, depth int) {
	expressions := mlSplit(words, ";")
	for i, expression := range expressions {
		last := isValue && i == len(expressions)-1
		if bindings, body, ok := mlUnwrap(expression); ok && depth > 0 {
			r.mlPassOver(a, bindings, false)
			r.mlSequence(a, body, last, depth-1)
			continue
		}
		text := ccode.Join(expression)
		begin, token := mlBegin.FindStringSubmatch(text), mlToken.FindStringSubmatch(text)
		switch {
		case text == "" || text == "( )":
		case begin != nil && r.declared[begin[1]]:
			a.begin(machine.Begin, begin[1])
		case !last:
			r.mlPassOver(a, expression, expression[0].Text == "raise")
		case mlContinue.MatchString(text):
		case token != nil && token[1] != "REJECT" && token[1] != "YYBEGIN" && len(mlSplit(expression, "handle")) == 1:
			a.kind = token[1]
			if !mlTrivial.MatchString(token[2]) {
				r.mlPassOver(a, expression[1:], false)
			}
		default:
			r.mlChoice(a, expression, depth-1)
		}
	}
}

// mlChoice adds an action's value that is not plain. The value decides the tokens, unless
// it is an if or a case whose branches all give the same token and state.
func (r *reader) mlChoice(a *action, expression []word, depth int) {
	var tests, branches [][]word
	switch first := expression[0].Text; {
	case depth <= 0:
	case first == "if" && len(mlSplit(expression, "case", "fn", "handle")) == 1:
		for _, part := range mlSplit(expression, "else") {
			halves := mlSplit(part, "then")
			tests = append(tests, halves[:len(halves)-1]...)
			branches = append(branches, halves[len(halves)-1])
		}
	case first == "case":
		for _, part := range mlSplit(expression, "|") {
			arrow := mlArrow(part)
			tests = append(tests, part[:arrow])
			branches = append(branches, part[min(arrow+2, len(part)):])
		}
	}

	var common *action
	agree := branches != nil && !mlDecides(slices.Concat(tests...))
	for _, words := range branches {
		branch := new(action)
		r.mlSequence(branch, words, true, depth)
		if common == nil {
			common = branch
		}
		_, decides := branch.decider()
		agree = agree && !decides && branch.sameAs(common)
	}
	if !agree {
		a.kind = Unknown
		r.mlPassOver(a, expression, true)
		return
	}
	a.kind, a.switches = common.kind, append(a.switches, common.switches...)
	a.passOver(placeOf(expression), false)
}

// mlArrow returns the index of the first => that no brackets enclose, or 0.
func mlArrow(words []word) int {
	depth := 0
	for i, w := range words[:max(len(words)-1, 0)] {
		depth += mlNesting[w.Text]
		if depth == 0 && w.Text == "=" && words[i+1].Text == ">" {
			return i
		}
	}
	return 0
}

// mlDecides reports whether code may switch state or scan. Only an action has YYBEGIN,
// REJECT and continue in scope, so a function of the file must be given them to do either.
func mlDecides(words []word) bool {
	return ccode.Has(words, "YYBEGIN", "REJECT") || mlScansOn.MatchString(ccode.Join(words))
}

// mlPassOver notes code that is not run.
func (r *reader) mlPassOver(a *action, words []word, decides bool) {
	if len(words) == 0 {
		return
	}
	a.passOver(placeOf(words), decides || mlDecides(words))
	a.enters = append(a.enters, r.statesIn(words)...)
	a.maySwitch = a.maySwitch || ccode.Has(words, "YYBEGIN")
	a.rejects = a.rejects || ccode.Has(words, "REJECT")
	for _, m := range mlTokenName.FindAllStringSubmatch(ccode.Join(words), -1) {
		if m[2] == "" && m[1] != "YYBEGIN" && m[1] != "REJECT" { // a dot comes after the name of a structure
			a.mayReturn = append(a.mayReturn, m[1])
		}
	}
}
