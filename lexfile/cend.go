package lexfile

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/lexer/lexer/lexfile/internal/ccode"
)

// This file is about the ways in which an action can end without a return in its text.

// Calls of names that the file does not define. The patterns match words joined by spaces.
var (
	cMacro     = regexp.MustCompile(`^[A-Z][A-Z\d_]*( |$)`)
	cReturning = regexp.MustCompile(`(?i)^(return|ret(\b|_))`) // by its name, it returns a token
)

// noteUnseen judges, by name and arguments, a statement's calls of what the file does not define.
func (in *cInterpreter) noteUnseen(statement []word) {
	for _, call := range in.c.Unseen(statement) {
		text := ccode.Join(call)
		namesState := len(call) > 2 && in.declared[call[2].Text]
		switch {
		case namesState || cReturning.MatchString(text):
			in.doubts = append(in.doubts, placeOf(statement))
		case cMacro.MatchString(text):
			in.macros = append(in.macros, placeOf(statement))
		default:
			continue
		}
		in.action.mayReturn = append(in.action.mayReturn, in.c.Constants(call)...)
	}
}

// exit notes a statement that leaves the scanner for good. The words are the whole action.
func (in *cInterpreter) exit(place span, ending ccode.Ending, words []word) {
	a := in.action
	if a.atEOF {
		a.switches = nil
	}
	switch {
	case ending == ccode.Fails && !a.unknown && in.mayLeave == nil:
		a.failure, a.steps = &failure{place, cMessage(words)}, nil
		in.doubts = nil
	case ending != ccode.Fails && !a.atEOF:
		a.passOver(place, true)
	case ending != ccode.Quits:
		a.doubt(place)
	}
}

// cMessage returns the first string literal in words that is neither blank nor a format.
func cMessage(words []word) string {
	for _, w := range words {
		text, err := strconv.Unquote(w.Text)
		if err == nil && w.Text[0] == '"' && !strings.Contains(text, "%") && strings.TrimSpace(text) != "" {
			return strings.TrimSpace(text)
		}
	}
	return ""
}

// runOffEnd judges an action whose code may reach its end without a return.
func (in *cInterpreter) runOffEnd(words []word) {
	a := in.action
	// Flex repeats an <<EOF>> action that neither returns nor switches state, so one of its calls must exit.
	endless := a.atEOF && a.notRun != nil && a.switches == nil && !a.unknown && !ccode.Has(words, "return", "yyterminate")
	switch {
	case in.macros != nil:
		in.doubts = append(in.doubts, in.macros...)
	case endless && ccode.CallsError(words) && in.c.Traits(words)&ccode.Redirects == 0:
		in.exit(placeOf(words), ccode.Fails, words)
	case endless:
		in.doubts = append(in.doubts, a.notRun[len(a.notRun)-1].span)
	}
}
