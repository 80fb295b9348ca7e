package lexfile

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/lexfile/internal/ccode"
)

// The plain statements, which the reader can run. The patterns match words joined by spaces, without the semicolon.
var (
	cBegin     = regexp.MustCompile(`^BEGIN (?:\( )*(\w+)(?: \))*$`)
	cPush      = regexp.MustCompile(`^yy_push_state \( (?:\( )*(\w+)(?: \))*(?: , \w+)? \)$`)
	cPop       = regexp.MustCompile(`^yy_pop_state \( (?:\w+ )?\)$`)
	cLess      = regexp.MustCompile(`^yyless \( (?:\( )*(yyleng - (?:\( )*)?(0|[1-9]\d{0,8})(?: \))+$`)
	cFirstByte = regexp.MustCompile(`^return (?:\( )*(?:(?:int|char|unsigned char) \) (?:\( )*)?(?:\* yytext|yytext \[ 0 \])(?: \))*$`)
	cReturn    = regexp.MustCompile(`^return (?:\( )*(?:int \) (?:\( )*)?(- )?([\w:]+|'(?:[^'\\]|\\.)+')(?: \))*$`)

	cSetsFirstByte = regexp.MustCompile(`(\* yytext|yytext \[ 0 \]) ([-+|&^] )?= [^=]`)
	cReturnsZero   = regexp.MustCompile(`\breturn (?:\( )*(?:0|YY_NULL)(?: \))* ;`)
	cStateNumber   = regexp.MustCompile(`\b(?:BEGIN|yy_push_state) (?:\( )*(\d+)\b`)
)

// interpretC returns the action that words of C stand for. If #if chooses among
// the definitions of a macro, and the choice matters, the action decides the tokens.
func (r *reader) interpretC(words []word, atEOF bool) *action {
	readings, expanded := r.c.Expand(words)
	var first *action
	for _, reading := range readings {
		in := cInterpreter{reader: r, action: &action{atEOF: atEOF, expanded: expanded}, variables: ccode.Locals(reading)}
		if !in.follow(reading) {
			in.runOffEnd(reading)
		}
		for _, place := range in.doubts {
			in.action.doubt(place)
		}
		if first == nil {
			first = in.action
			continue
		}
		whole := placeOf(words)
		if !first.sameAs(in.action) {
			first.passOver(whole, true)
		}
		if (first.failure == nil) != (in.action.failure == nil) {
			first.doubt(whole)
		}
		first.absorb(in.action)
	}
	if _, decides := first.decider(); decides {
		first.failure = nil
		for _, reading := range readings {
			first.mayReturn = append(first.mayReturn, r.c.Returned(reading)...)
		}
	}
	return first
}

// A cInterpreter fills in an action from one reading of its code.
type cInterpreter struct {
	*reader
	action *action

	// What the statements that are not run may have done so far.
	variables   map[string]bool // the names that those statements may have set
	changedText bool
	mayLeave    []span // statements that may end the action, which matters if a plain statement follows
	doubts      []span // statements that may decide the tokens, unless a fatal error follows
	macros      []span // statements that use a macro from a header, which matters if no return follows
}

// follow goes through the statements, and reports whether they are sure to return or exit.
func (in *cInterpreter) follow(words []word) (returns bool) {
	statements := ccode.Statements(words)
	for i, statement := range statements {
		plain, last := in.plain(statement)
		if !plain {
			last = in.other(statement)
		} else if in.action.doesSomething() { // a statement that left the action early would pass over this one
			for _, place := range in.mayLeave {
				in.action.passOver(place, true)
			}
			in.mayLeave = nil
		}
		if last {
			return !ccode.Leaves(statement)
		}
		if ending := in.c.Ending(statement, statements[i+1:]); ending != ccode.GoesOn {
			in.exit(placeOf(statement), ending, words)
			return true
		}
	}
	return false
}

// plain adds a statement to the action if the reader can run it. It reports whether it
// did, and whether the statement ends the action.
func (in *cInterpreter) plain(statement []word) (plain, last bool) {
	if slices.Contains([]string{"BEGIN", "yy_push_state", "yyless"}, statement[0].Text) {
		statement = in.c.Evaluate(statement)
	}
	text := strings.TrimSuffix(ccode.Join(statement), " ;")
	var m []string
	is := func(re *regexp.Regexp) bool {
		m = re.FindStringSubmatch(text)
		return m != nil
	}
	switch a := in.action; {
	case text == "break" || text == "continue" || text == "YY_BREAK":
		in.mayLeave = nil
		return true, true
	case text == "ECHO":
		a.steps = append(a.steps, step{op: echo})
	case text == "yymore ( )":
		a.steps = append(a.steps, step{op: join})
	case is(cLess):
		n, _ := strconv.Atoi(m[2])
		a.steps = append(a.steps, step{keep, n, m[1] != ""})
	case is(cBegin) && in.cState(m[1]) != "":
		a.begin(machine.Begin, in.cState(m[1]))
	case is(cPush) && in.cState(m[1]) != "":
		a.begin(machine.Push, in.cState(m[1]))
	case is(cPop):
		a.begin(machine.Pop, "")
	case a.atEOF && (text == "yyterminate ( )" || is(cReturn) && in.c.IsZero(m[2], statement[0].At)):
		a.switches = nil // the scan is over, whatever the state
		return true, true
	case is(cFirstByte) && !in.changedText:
		a.byText = true
		return true, true
	case is(cReturn) && !in.variables[m[2]] && !in.c.IsVariable(m[2]):
		a.kind = strings.TrimSpace(m[1]) + m[2]
		if a.kind != "0" && in.c.IsZero(m[2], statement[0].At) {
			in.doubts = append(in.doubts, placeOf(statement)) // the name hides that the caller sees the end
		}
		return true, true
	default:
		return false, false
	}
	return true, false
}

// other notes a statement that is not run, and reports whether that statement
// would end the action.
func (in *cInterpreter) other(statement []word) (last bool) {
	a, text, first := in.action, ccode.Join(statement), statement[0].Text
	place, traits := placeOf(statement), in.c.Traits(statement)
	returns := ccode.Has(statement, "return", "yyterminate")
	leaves := ccode.Leaves(statement)
	if a.atEOF {
		// The end of input stops the scan anyway. And if there is a buffer to go back to,
		// the code that pushed it has been reported already.
		traits &^= ccode.Unnests | ccode.Finishes
		leaves = leaves || returns
		returns = slices.Contains(strings.Fields(cReturnsZero.ReplaceAllString(text, "")), "return") && returns
	}
	const doubtful = ccode.Resizes | ccode.Redirects | ccode.Exits | ccode.Finishes
	a.passOver(place, traits&^doubtful != 0 || returns)
	if traits&doubtful != 0 {
		in.doubts = append(in.doubts, place)
	}
	in.noteUnseen(statement)
	if leaves {
		in.mayLeave = append(in.mayLeave, place)
	}
	a.rejects = a.rejects || traits&ccode.Rejects != 0
	a.maySwitch = a.maySwitch || traits&ccode.Switches != 0
	a.enters = append(a.enters, in.statesIn(in.c.Evaluate(statement))...)

	in.changedText = in.changedText || cSetsFirstByte.MatchString(text)
	for i, w := range statement {
		if 'a' <= w.Text[0] && w.Text[0] <= 'z' && !strings.Contains(w.Text, "::") && !ccode.IsMember(statement, i) {
			in.variables[w.Text] = true
		}
	}
	if first == "return" || first == "yyterminate" {
		a.kind = Unknown
	}
	return slices.Contains([]string{"return", "yyterminate", "REJECT", "goto"}, first)
}

func placeOf(words []word) span { return span{words[0].At, words[len(words)-1].End} }

// cState returns the start condition that a word of C names, or "" if the word is
// something else, such as a variable.
func (r *reader) cState(name string) string {
	if name == "0" {
		return lexer.Initial
	}
	if r.declared[name] {
		return name
	}
	return ""
}

// statesIn returns the start conditions that code names, or switches to by number.
func (r *reader) statesIn(words []word) (states []string) {
	for _, w := range words {
		if r.declared[w.Text] {
			states = append(states, w.Text)
		}
	}
	for _, m := range cStateNumber.FindAllStringSubmatch(ccode.Join(words), -1) {
		n, err := strconv.Atoi(m[1])
		if err == nil && n < len(r.states) {
			states = append(states, r.states[n])
		}
	}
	return states
}
