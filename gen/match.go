package gen

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/lexer/lexer/internal/gosource"
	"github.com/lexer/lexer/internal/machine"
)

// kind returns the Go expression for the kind of a rule's token, or "" if the rule makes no token.
func (g *generator) kind(rule int) string {
	kind := g.grammar.Kind(rule)
	name := fmt.Sprint(kind)
	switch plain := g.grammar.Plain(rule); {
	case plain != nil && plain.FirstByte:
		g.kinds.Chars = true
		return "Kind(text[s.start])"
	case plain != nil && plain.Kind != "":
		return g.kinds.Named(plain.Kind)
	case g.m.Rules[rule].Skip:
		return ""
	case kind.CanInt():
		return g.kinds.Numbered(name, strconv.FormatInt(kind.Int(), 10))
	case kind.CanUint():
		return g.kinds.Numbered(name, strconv.FormatUint(kind.Uint(), 10))
	}
	return g.kinds.Named(name)
}

// failIf returns the code that ends the scan at the token if a condition holds.
func (g *generator) failIf(condition, message string) string {
	g.uses["fail"] = true
	return fmt.Sprintf("if %s {\nreturn s.fail(%s)\n}\n", condition, strconv.Quote(message))
}

func (g *generator) failIfLoops(condition string) string {
	g.uses["stall"] = true
	return g.failIf(condition+"s.loops()", "the rules are in a loop that consumes no input")
}

// matched returns the code for a match from s.start to p.
func (g *generator) matched(m match) string {
	r, plain := &g.m.Rules[m.rule], g.grammar.Plain(m.rule)
	if m.opened && r.OrFail != nil {
		g.uses["fail"] = true
		return fmt.Sprintf("return s.fail(%s)\n", gosource.String(r.OrFail.Error()))
	}
	if m.opened {
		g.uses["fail"] = true
		return `return s.fail(fmt.Sprintf("%q is not closed", text[s.start:p]))` + "\n"
	}
	if r.Fail != nil {
		g.uses["fail"] = true
		return fmt.Sprintf("return s.fail(%s)\n", gosource.String(r.Fail.Error()))
	}
	var split split
	if r.Context {
		split, _ = splitOf(g.grammar.Patterns[m.rule])
	}
	code := g.giveBack(split, m.atEnd) + g.switches(r.Switches)
	if plain != nil && plain.Less {
		if plain.N > 0 {
			code += g.failIf(fmt.Sprintf("p-s.start < %d", plain.N), "yyless goes beyond the text")
		}
		if plain.FromEnd {
			code += fmt.Sprintf("p -= %d\n", plain.N)
		} else {
			code += fmt.Sprintf("p = s.start + %d\n", plain.N)
		}
		code += g.failIfLoops("p == s.start && ")
		if plain.FirstByte {
			g.uses["again"] = true
			code += "if p == s.start {\ngoto again\n}\n"
		}
	}
	kind := g.kind(m.rule)
	if kind == "" {
		g.uses["again"] = true
		return code + "goto again\n"
	}
	return code + fmt.Sprintf("s.end, s.kind = p, %s\nreturn true\n", kind)
}

func (g *generator) switches(list []machine.Switch) string {
	var out strings.Builder
	for _, sw := range list {
		g.uses["stack"] = g.uses["stack"] || sw.Op != machine.Begin
		if sw.Op == machine.Pop {
			out.WriteString(g.failIf("len(s.stack) == 0", "there is no state to pop"))
			out.WriteString("s.state = s.stack[len(s.stack)-1]\ns.stack = s.stack[:len(s.stack)-1]\n")
			continue
		}
		if sw.Op == machine.Push {
			out.WriteString("s.stack = append(s.stack, s.state)\n")
		}
		fmt.Fprintf(&out, "s.state = %d\n", sw.Start)
	}
	return out.String()
}

// ends returns the code for the end of input in each start state.
func (g *generator) ends() string {
	var cases strings.Builder
	var without []string // the states that have no rule for it
	for i, start := range g.m.Starts {
		if start.EOF < 0 {
			without = append(without, strconv.Itoa(i))
		} else if code := g.end(start.EOF, i); code != "" {
			fmt.Fprintf(&cases, "case %d:\n%s", i, code)
		}
	}
	if without != nil && g.uses["stack"] {
		fmt.Fprintf(&cases, "case %s:\n%s", strings.Join(without, ", "), g.failIf("len(s.stack) > 0", "unexpected end of input in a pushed state"))
	}
	if cases.Len() == 0 {
		return ""
	}
	return "switch s.state {\n" + cases.String() + "}\n"
}

// end returns the code of a rule for the end of input in a start state.
func (g *generator) end(rule, state int) string {
	if plain := g.grammar.Plain(rule); plain != nil && plain.Fail != "" {
		g.uses["fail"] = true
		return fmt.Sprintf("return s.fail(%s)\n", gosource.String(plain.Fail))
	}
	r := &g.m.Rules[rule]
	code := g.switches(r.Switches)
	if r.Skip && r.Switches != nil { // as in lex, the new state's rule is next
		depth := 0
		for _, sw := range r.Switches {
			depth += map[machine.Op]int{machine.Push: 1, machine.Pop: -1}[sw.Op]
		}
		done := "false"
		if depth == 0 {
			done = fmt.Sprint("s.state == ", state)
		}
		code += g.failIfLoops("") + "s.done = " + done + "\n"
	}
	if plain := g.grammar.Plain(rule); plain != nil && plain.FirstByte {
		return code // there is no such byte
	}
	if kind := g.kind(rule); kind != "" {
		code += "s.kind = " + kind + "\nreturn true\n"
	}
	return code
}
