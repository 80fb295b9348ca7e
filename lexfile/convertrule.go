package lexfile

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"strings"

	"github.com/lexer/lexer/internal/gosource"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/regex"
)

// helpers are the functions that converted rules may use, by name.
var helpers = map[string]string{
	"firstByte": `// firstByte makes the first byte of the text the token's kind.
func firstByte(a *lexer.Action[Kind]) { a.SetKind(Kind(a.Text()[0])) }`,

	"echoHeld": `// echoHeld makes no token, but for any text that More was holding.
func echoHeld(a *lexer.Action[Kind]) {
	a.Skip()
	if a.Text() != "" {
		a.Emit(%s)
	}
}`,

	"noToken": `// noToken drops the token.
func noToken(a *lexer.Action[Kind]) { a.Skip() }`,

	"unconverted": `// unconverted stands in for an action that has still to be written in Go.
func unconverted(where string) func(*lexer.Action[Kind]) {
	return func(a *lexer.Action[Kind]) {
		a.Fail(fmt.Errorf("the action at %s has not been converted to Go", where))
	}
}`,
}

func (c *converter) helper(name string) string {
	c.functions[name] = helpers[name]
	if name == "echoHeld" {
		c.functions[name] = fmt.Sprintf(helpers[name], c.kinds.Named(Echo))
	}
	return name
}

// writeRule writes the calls for one rule.
func (c *converter) writeRule(h head) {
	a := h.action
	if h.empty {
		c.chain.WriteString("// Where nothing comes before the trailing context:\n")
	}
	c.enter(h.states)
	if p, decides := a.decider(); decides {
		kind := a.fixedKind()
		if kind == Unknown {
			kind = ""
		}
		c.declareKinds(a.mayReturn)
		c.kinds.Chars = c.kinds.Chars || a.byText
		c.call(c.match(h, kind), fmt.Sprintf("Do(%s(%s))", c.helper("unconverted"), gosource.String(c.where(p.span))))
		return
	}

	kind, do := c.goAction(h)
	calls := []string{c.match(h, kind)}
	for _, sw := range a.switches {
		switch sw.Op {
		case machine.Begin:
			calls = append(calls, "Begin("+stateName(sw.State)+")")
		case machine.Push:
			calls = append(calls, "Push("+stateName(sw.State)+")")
		case machine.Pop:
			calls = append(calls, "Pop()")
		}
	}
	if do != "" {
		calls = append(calls, "Do("+do+")")
	}
	c.call(calls...)
}

// declareKinds adds constants for the kinds that the Go for a TODO is likely to need.
func (c *converter) declareKinds(names []string) {
	for _, name := range names {
		if name != "" && name != Unknown && !c.declared[name] {
			c.kinds.Named(name)
		}
	}
}

// cause returns the Go expression for the scan error that stands for a fatal error in C.
func (c *converter) cause(f *failure) string {
	c.fails = true
	return "errors.New(" + gosource.String(c.reader.cause(f)) + ")"
}

// match returns the calls that add a rule with h's pattern, which skips if kind is "".
func (c *converter) match(h head, kind string) string {
	if kind != "" {
		kind = c.kinds.Named(kind)
	}
	if h.atEOF() && kind == "" {
		return "EOF(0)"
	}
	if h.atEOF() {
		return "EOF(" + kind + ")"
	}

	tree := h.rule.Tree
	if c.tooDeep(tree.Head, h.span) || tree.Context != nil && c.tooDeep(tree.Context, h.span) {
		return ""
	}
	text, folded, isLiteral := c.patterns.Literal(tree.Head)
	pattern := c.patterns.Write(tree.Head)
	if tree.Place == regex.LineStart {
		pattern = "^" + c.patterns.Write(&regex.Node{Op: regex.Concat, Sub: []*regex.Node{tree.Head}})
	}
	var calls string
	switch {
	case h.action.failure != nil:
		calls = "Fail(" + c.cause(h.action.failure) + ", " + c.checked(pattern, h.span) + ")"
	case kind == "":
		calls = "Skip(" + c.checked(pattern, h.span) + ")"
	case !isLiteral || tree.Place == regex.LineStart || folded && tree.Context != nil:
		calls = "Token(" + kind + ", " + c.checked(pattern, h.span) + ")"
	case folded:
		calls = "Literal(" + kind + ", " + gosource.String(text) + ").IgnoreCase()"
	default:
		calls = "Literal(" + kind + ", " + gosource.String(text) + ")"
	}
	if tree.Context != nil {
		calls += ".FollowedBy(" + c.checked(c.patterns.Write(tree.Context), h.span) + ")"
	}
	return calls
}

// tooDeep reports whether a tree nests more than Go's dialect allows, and notes the fault.
func (c *converter) tooDeep(tree *regex.Node, place span) bool {
	const deepest = 1000
	level := []*regex.Node{tree}
	for range deepest {
		var next []*regex.Node
		for _, n := range level {
			next = append(next, n.Sub...)
		}
		if next == nil {
			return false
		}
		level = next
	}
	c.refuse(errors.New(string(syntax.ErrNestingDepth)), place)
	return true
}

func (c *converter) refuse(err error, place span) {
	if c.fault == nil {
		c.fault = &Error{c.position(place.start), fmt.Errorf("the pattern cannot be written in Go: %w", err)}
	}
}

// checked returns a Go string literal for a pattern, and notes a fault if the library's
// parser refuses the pattern.
func (c *converter) checked(pattern string, place span) string {
	parser := regex.NewParser(c.patterns.Defined, true, new(limit.Default(len(pattern))))
	_, err := parser.Parse(pattern, false)
	if e, ok := errors.AsType[*regex.Error](err); ok {
		err = e.Err
	}
	if err != nil {
		c.refuse(err, place)
	}
	return gosource.Raw(pattern)
}

// goAction returns a rule's kind, or "" if the rule skips. It also returns the Go for a
// function that does the rest of what [action.run] would, or "" if none is needed.
func (c *converter) goAction(h head) (kind, function string) {
	a := h.action
	switch {
	case a.failure != nil && a.atEOF:
		return "", c.function("a.Fail("+c.cause(a.failure)+")", h.span)
	case a.failure != nil:
		return "", ""
	case !a.needsCode():
		return a.fixedKind(), ""
	case a.atEOF && a.kind != "" && a.steps == nil && !a.goesOn():
		return a.kind, ""
	case a.atEOF && a.kind == "" && a.steps == nil && !a.byText && c.joins:
		return "", c.helper("echoHeld")
	case a.atEOF && a.kind == "" && a.steps == nil && !a.byText:
		return "", c.helper("noToken")
	case a.byText && a.steps == nil && !a.atEOF:
		c.kinds.Chars = true
		return "", c.helper("firstByte")
	}

	ifText := func(statement string) string { return "if a.Text() != \"\" {\n" + statement + "\n}" }
	var body []string
	mayBeEmpty := a.atEOF
	for _, s := range a.steps {
		switch {
		case s.op == echo && mayBeEmpty:
			body = append(body, ifText("a.Emit("+c.kinds.Named(Echo)+")"))
		case s.op == echo:
			body = append(body, "a.Emit("+c.kinds.Named(Echo)+")")
		case s.op == keep && s.fromEnd:
			body = append(body, fmt.Sprintf("a.Less(len(a.Text()) - %d)", s.n))
		case s.op == keep:
			body = append(body, fmt.Sprintf("a.Less(%d)", s.n))
		case s.op == join:
			body = append(body, "a.More()")
		}
		mayBeEmpty = mayBeEmpty || s.op == keep && (s.fromEnd || s.n == 0)
	}
	if a.atEOF {
		body = append(body, "a.Skip()")
	}
	deliver := "a.SetKind"
	if a.goesOn() {
		deliver = "a.Emit"
	}
	switch {
	case a.byText:
		c.kinds.Chars = true
		body = append(body, ifText(deliver+"(Kind(a.Text()[0]))"))
	case a.kind != "" && !mayBeEmpty && !a.goesOn():
		kind = a.kind
	case a.kind != "":
		body = append(body, deliver+"("+c.kinds.Named(a.kind)+")")
	}
	return kind, c.function(strings.Join(body, "\n"), h.span)
}

// function returns the Go for a function with the given body, for the rule at a place. A
// body of several lines would break up the chain, so it goes into a named function.
func (c *converter) function(body string, place span) string {
	if !strings.Contains(body, "\n") {
		return "func(a *lexer.Action[Kind]) { " + body + " }"
	}
	if c.bodies[body] == "" {
		name := fmt.Sprint("action", len(c.bodies)+1)
		c.bodies[body] = name
		c.functions[name] = gosource.Comment(name+" was the action at "+c.where(place)+".") +
			"func " + name + "(a *lexer.Action[Kind]) {\n" + body + "\n}"
	}
	return c.bodies[body]
}
