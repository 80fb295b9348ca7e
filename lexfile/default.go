package lexfile

import (
	"regexp"
	"slices"

	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/lexfile/internal/ccode"
)

// Lex has default rules, for text that no rule matches and for the end of input. If a
// file changes what these rules do, they become entries, after the file's own rules.

// addCDefaults adds the default rules that use ECHO or yyterminate, if the file defines those macros.
func (r *reader) addCDefaults() {
	if line, defined := r.c.Definition("ECHO", r.rulesEnd); defined && r.echoes {
		const anyByte = `.|\n`
		tree, _, err := r.patterns.Parse(anyByte)
		if err != nil {
			r.failAt(line.At, "%w", err)
		}
		rule := specRule{Form: spec.Parsed, Tree: tree, Text: anyByte}
		a := r.interpretC(ccode.Place("ECHO;", r.rulesEnd, r.rulesEnd), false)
		r.addDefault(rule, r.states, span{line.At, line.End}, a)
		r.echoes = false
	}
	if line, defined := r.c.Definition("yyterminate", r.rulesEnd); defined {
		a := r.interpretC(ccode.Place("yyterminate();", r.rulesEnd, r.rulesEnd), true)
		r.addDefaultEOF(span{line.At, line.End}, a)
	}
}

// mlEnd matches the constructors that stand for the end of input, as 0 does in C.
var mlEnd = regexp.MustCompile(`(?i)eof|^NONE$`)

// addMLDefault adds the rule that calls the file's function eof.
func (r *reader) addMLDefault() {
	body := mlFunction(r.declarations, "eof")
	if len(body) == 0 {
		return
	}
	place := placeOf(body)
	a := r.interpretML(body, true)
	a.atEOF = true
	if mlEnd.MatchString(a.kind) {
		a.kind = ""
	}
	raises := mlRaisers(r.declarations)
	if slices.ContainsFunc(body, func(w word) bool { return raises[w.Text] }) {
		a.doubt(place)
	}
	r.addDefaultEOF(place, a)
}

// addDefaultEOF adds an action for the states that have no <<EOF>> rule, unless it
// only ends the scan.
func (r *reader) addDefaultEOF(place span, a *action) {
	covered := map[string]bool{}
	for _, e := range r.entries {
		for _, h := range e.heads {
			for _, state := range h.states {
				covered[state] = covered[state] || h.atEOF()
			}
		}
	}
	states := slices.DeleteFunc(slices.Clone(r.states), func(state string) bool { return covered[state] })
	if a.unknown { // most likely the code makes the parser's value for the end of input
		a.unknown, a.kind = false, ""
	}
	if _, decides := a.decider(); len(states) > 0 && (decides || a.doesSomething()) {
		r.addDefault(specRule{Form: spec.EOF, Text: "<<EOF>>"}, states, place, a)
	}
}

// addDefault adds a rule whose action is the code at a place outside the actions.
func (r *reader) addDefault(rule specRule, states []string, place span, a *action) {
	_, decides := a.decider()
	a.notRun = nil // the macro has been listed with the code around it
	if decides {
		a.doubt(place)
	}
	if a.failure != nil {
		a.failure.span = place
	}
	rule.Implicit, rule.Where = true, r.position(place.start).String()
	r.joins = r.joins || a.joins()
	r.at = r.rulesEnd
	r.addHeads([]head{{span: span{start: r.at}, rule: rule, states: states, action: a}}, r.at, nil)
	if r.err == nil {
		r.entries[len(r.entries)-1].span = place
	}
}
