package lexfile

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/regex"
)

// An entry is the code of an action, and the rules that share it.
type entry struct {
	span
	words  []word
	heads  []head
	states string // the states of all the heads, with a space between
}

// A specRule is a rule as a lexer.Rules records it.
type specRule = spec.Rule[string, func(*lexer.Action[string])]

// A head is a rule of the file.
type head struct {
	span            // from its pattern to the end of its action, or of its |
	rule   specRule // without an action
	states []string
	action *action // set by interpret
	empty  bool    // the rule matches the trailing context alone, and its action's first step gives that text back
}

func (h *head) atEOF() bool { return h.rule.Form == spec.EOF }

// finish interprets the actions, now that all the code is known, and makes the rules.
func (r *reader) finish() (*File, error) {
	if r.err == nil {
		r.interpret()
	}
	if r.err != nil {
		return nil, r.err
	}
	for _, p := range r.outside {
		code := r.code(p.span)
		code.Decides = p.decides
		r.notRun = append(r.notRun, code)
	}
	for i := range r.entries {
		r.addEntry(&r.entries[i])
	}
	slices.SortStableFunc(r.notRun, func(a, b Code) int { return cmp.Compare(a.Pos.Offset, b.Pos.Offset) })

	// Add the rules that a specification leaves unsaid. Without an EOF rule, the end of
	// input in a pushed state would be an error, and in lex it is none.
	list := r.rules.List()
	list.In(r.states...)
	if r.echoes {
		list.Add(specRule{Form: spec.Unmatched, Kind: Echo, Text: "(any other byte)"})
	}
	list.Add(withAction(specRule{Form: spec.EOF, Implicit: true}, &action{atEOF: true}))
	list.Flex = true
	if r.entered != nil {
		list.Enter(r.entered...)
	}
	list.In(lexer.Initial)
	return &File{Rules: (*lexer.Rules[string])(&r.rules), NotRun: r.notRun, source: r}, nil
}

// interpret gives each head its action.
func (r *reader) interpret() {
	interpret := r.interpretML
	if !r.patterns.ML {
		interpret = r.interpretC
		r.linkC()
	}
	for _, e := range r.entries {
		actions := map[bool]*action{} // by atEOF, since the same code means something else in an <<EOF>> rule
		for i := range e.heads {
			h := &e.heads[i]
			if actions[h.atEOF()] == nil {
				actions[h.atEOF()] = interpret(e.words, h.atEOF())
			}
			h.action = actions[h.atEOF()]
			r.joins = r.joins || h.action.joins()
		}
	}
	if r.patterns.ML {
		r.addMLDefault()
	} else {
		r.addCDefaults()
		r.judgeBlocks()
	}
}

// shared returns the action to report for all of e's rules. It prefers a rule with a
// pattern, since less of the same code is doubted in an <<EOF>> rule.
func (e *entry) shared() *action {
	i := slices.IndexFunc(e.heads, func(h head) bool { return !h.atEOF() })
	return e.heads[max(i, 0)].action
}

// describe returns a piece of e's code for the caller.
func (r *reader) describe(e *entry, p piece) Code {
	code := r.code(p.span)
	code.Pattern, code.Decides, code.Kind = e.heads[len(e.heads)-1].rule.Text, p.decides, e.shared().fixedKind()
	code.states = e.states
	return code
}

// addEntry adds the rules that share an action.
func (r *reader) addEntry(e *entry) {
	a := e.shared()
	_, decides := a.decider()
	decides = decides || a.failure != nil // the caller's Go takes the place of a fatal error too
	var replacement, addition func(*lexer.Action[string])
	if r.replace != nil && (a.notRun != nil || a.expanded) {
		replacement = r.replace(r.describe(e, piece{e.span, decides}))
	}
	if r.extend != nil && a.notRun != nil && replacement == nil {
		addition = r.extend(r.describe(e, piece{e.span, decides}))
	}
	if replacement == nil && addition == nil {
		for _, p := range a.notRun {
			r.notRun = append(r.notRun, r.describe(e, p))
		}
	}

	list := r.rules.List()
	for _, written := range e.heads {
		heads := r.splitEmpty(written)
		rules := make([]specRule, len(heads))
		for i, h := range heads {
			switch {
			case replacement != nil:
				rules[i] = replaced(h, replacement)
			case addition != nil:
				rules[i] = withAction(h.rule, h.action)
				rules[i].Actions, rules[i].Plain = append(rules[i].Actions, addition), nil
			default:
				rules[i] = r.asWritten(e, h)
			}
		}
		list.In(written.states...)
		rules[len(rules)-1].States = heads[len(heads)-1].states
		list.Add(rules...)
	}
}

// withAction returns a rule that does what the plain statements of a do.
func withAction(rule specRule, a *action) specRule {
	rule.Switches, rule.Enters, rule.Rejects, rule.Plain = a.switches, a.enters, a.rejects, a.plain()
	rule.Vague = a.kind == "" || a.kind == Unknown
	if !a.needsCode() {
		rule.Kind = a.fixedKind()
		rule.Skip = rule.Kind == ""
		return rule
	}
	rule.Skip, rule.Name = true, cmp.Or(a.kind, "Skip")
	if a.byText {
		rule.Name = "yytext[0]"
	}
	rule.Actions = append(rule.Actions, a.run)
	return rule
}

// replaced returns a rule that runs the caller's function in place of its action.
func replaced(h head, replacement func(*lexer.Action[string])) specRule {
	rule := h.rule
	if h.empty {
		rule.Actions = append(rule.Actions, (&action{steps: h.action.steps[:1]}).run)
	}
	rule.Skip, rule.Name, rule.Enters = true, "Go action", h.action.targets()
	rule.Vague, rule.Rejects = true, h.action.rejects
	rule.Actions = append(rule.Actions, replacement)
	return rule
}

// asWritten returns a rule for which the caller has supplied nothing.
func (r *reader) asWritten(e *entry, h head) specRule {
	if h.action.failure != nil {
		return failing(h, errors.New(r.cause(h.action.failure)))
	}
	p, decides := h.action.decider()
	if !decides {
		return withAction(h.rule, h.action)
	}
	code := r.describe(e, p)
	if p.span == h.span { // no part of the action: see splitEmpty
		r.notRun = append(r.notRun, code)
	}
	if report := r.onUnknown; report != nil {
		h.rule.Actions = append(h.rule.Actions, func(match *lexer.Action[string]) { report(code, match) })
	}
	return withAction(h.rule, h.action.undecided())
}

// cause returns the text of the scan error that stands for a fatal error in C.
func (r *reader) cause(f *failure) string {
	if f.message == "" {
		return "fatal error at " + r.where(f.span)
	}
	return f.message
}

// failing returns a rule whose match is an error.
func failing(h head, cause error) specRule {
	rule := h.rule
	rule.Skip, rule.Vague, rule.Name, rule.Switches = true, true, "Fail", h.action.switches
	if h.atEOF() { // a Fail rule needs a pattern
		rule.Plain = &spec.Plain{Fail: cause.Error()}
		rule.Actions = append(rule.Actions, func(match *lexer.Action[string]) { match.Fail(cause) })
	} else {
		rule.Fails, rule.Cause = true, cause
	}
	return rule
}

// splitEmpty returns the rules that stand for h. Our matches are never empty, but in flex
// the r of r/s can match no text. That is of use if the action switches state. It then
// takes a second rule, which matches s alone and gives the text back.
func (r *reader) splitEmpty(h head) []head {
	tree, a := h.rule.Tree, h.action
	if tree.Context == nil || a.switches == nil && !a.maySwitch {
		return []head{h}
	}
	shortest, longest := regex.Lengths(tree.Head)
	least, most := regex.Lengths(tree.Context)
	states := slices.DeleteFunc(slices.Clone(h.states), func(state string) bool {
		return !a.maySwitch && slices.Equal(a.switches, []spec.Switch{{Op: machine.Begin, State: state}})
	})
	if shortest > 0 || most == 0 || len(states) == 0 {
		return []head{h}
	}

	empty := h
	empty.empty, empty.states, empty.action = true, states, new(*a)
	empty.rule.Tree = regex.Pattern{Place: tree.Place, Head: tree.Context}
	giveBack := step{op: keep}
	if r.joins {
		giveBack = step{keep, most, true} // but not what yymore holds
	}
	if r.joins && least != most {
		// There is no telling where the text that yymore holds ends, and s starts.
		giveBack.n = 0
		empty.action.notRun, empty.action.unknown, empty.action.failure = []piece{{h.span, true}}, true, nil
	}
	empty.action.steps = slices.Concat([]step{giveBack}, a.steps)
	if longest == 0 {
		return []head{empty}
	}
	empty.rule.Implicit = true
	return []head{h, empty}
}

// addHeads notes rules that share the action from start to r.at.
func (r *reader) addHeads(heads []head, start int, words []word) {
	const stateCost = 64
	var states []string
	for _, h := range heads {
		if err := r.patterns.Budget.Spend(len(h.states)*stateCost, len(h.states)); err != nil {
			r.failAt(r.at, "too many rules and start conditions: %w", err)
			return
		}
		states = append(states, h.states...)
	}
	slices.Sort(states)
	heads[len(heads)-1].end = r.at
	r.entries = append(r.entries, entry{span{start, r.at}, words, heads, strings.Join(slices.Compact(states), " ")})
}
