package ccode

import (
	"errors"
	"regexp"
	"slices"
	"strings"
)

// A Program is all the C of one file. Give it the code in the order of the file,
// then call Link, and then ask about actions.
type Program struct {
	Err   error // the first fault
	ErrAt int

	macros          map[string][]*macro
	depth, skipping int // how many #if are open, and the depth of the #if 0 in force, or 0
	fuel            int // how many more words may be looked at

	yywrap    string // the name of yywrap under the file's prefix
	outside   []Word
	functions map[string]*function
	variables map[string]bool
	zeros     map[string]bool // the constants, other than macros, that are 0
}

// A function stands for all the definitions that have one name.
type function struct {
	name    Word // in its first definition
	end     int  // the offset where the first definition ends
	body    []Word
	traits  Traits
	callers []*function
	called  bool // an action calls the function, directly or not
	queued  bool // Link has to look at the function again
	ending  Ending
}

// NewProgram returns an empty program, given the file's size in bytes and its %option prefix.
func NewProgram(size int, prefix string) *Program {
	// Macros that double at each level must stop within some 50 MB.
	fuel := 500_000 + 20*size
	p := &Program{macros: map[string][]*macro{}, fuel: fuel, yywrap: prefix + "wrap", functions: map[string]*function{}}
	p.variables, p.zeros = map[string]bool{}, map[string]bool{}
	for _, definition := range synonyms {
		p.define(Word{}, definition, false)
	}
	for name := range prefixed {
		if prefix != "yy" {
			p.define(Word{}, prefix+name+" yy"+name, false)
		}
	}
	return p
}

var errTooLarge = errors.New("the code is too large, once its macros are expanded")

func (p *Program) spend(words, at int) {
	p.fuel -= words
	if p.fuel < 0 {
		p.fail(errTooLarge, at)
	}
}

func (p *Program) fail(err error, at int) {
	if p.Err == nil {
		p.Err, p.ErrAt = err, at
	}
}

// AddOutside adds code that is in no action.
func (p *Program) AddOutside(words []Word) { p.outside = append(p.outside, p.preprocess(words)...) }

// AddAction adds the code of an action.
func (p *Program) AddAction(words []Word) { p.noteAssignments(p.preprocess(words), nil) }

// Link finds the functions and variables, and works out what each function can do.
// The rules section ends at the offset rulesEnd.
func (p *Program) Link(rulesEnd int) {
	p.findFunctions()
	var changed []*function
	for _, f := range p.functions {
		readings, _ := p.Expand(f.body)
		f.body = slices.Concat(readings...)
		f.traits = p.ownTraits(f.body)&^Jumps | endTraits[f.ending]
		for _, callee := range p.callees(f.body) {
			callee.callers = append(callee.callers, f)
		}
		f.queued = true
		changed = append(changed, f)
	}
	for ; len(changed) > 0 && p.Err == nil; changed = changed[1:] {
		f := changed[0]
		f.queued = false
		before := f.ending
		if before == GoesOn {
			f.ending = p.blockEnding(f.body)
		}
		for _, caller := range f.callers {
			grows := caller.traits|f.traits != caller.traits
			caller.traits |= f.traits
			if (grows || f.ending != before) && !caller.queued {
				caller.queued = true
				changed = append(changed, caller)
			}
		}
	}
	p.keepEcho(rulesEnd)
}

func (p *Program) findFunctions() {
	words, partner := p.outside, partners(p.outside)
	var declarations []Word
	end := -1 // the index of the last word of the functions found so far
	for i, name := range words {
		open := bodyAfter(words, partner, i)
		if open >= 0 && p.Err == nil {
			// A function may seem to be inside another, where #if has left braces unpaired.
			end = max(end, partner[open])
			f := p.function(name, words[partner[open]].End)
			f.body = append(f.body, words[open:partner[open]+1]...)
			p.spend(partner[open]-i, name.At)
			p.noteAssignments(words[i+1:partner[open]+1], nil)
			declarations = append(declarations, Word{Text: "}"})
		} else if i > end {
			declarations = append(declarations, name)
		}
	}
	p.noteDeclarations(declarations)
}

// bodyAfter returns the index of the brace that opens the body, if words[i] is the
// name in a function's definition, or else -1.
func bodyAfter(words []Word, partner []int, i int) int {
	if !isName(words[i].Text) || textAt(words, i+1) != "(" {
		return -1
	}
	open := partner[i+1] + 1
	qualified := isName(textAt(words, open)) // const, or the parameters of old C, come before the body
	for qualified && open < len(words) && nesting[words[open].Text] == 0 {
		open++
	}
	if textAt(words, open) != "{" {
		return -1
	}
	return open
}

// function returns the function with a name, and adds it at its first mention.
func (p *Program) function(name Word, end int) *function {
	key := unqualified(name.Text)
	if p.functions[key] == nil {
		p.functions[key] = &function{name: name, end: end}
		p.macros[key] = slices.DeleteFunc(p.macros[key], func(m *macro) bool { return m.line == Word{} }) // it hides a predefined macro
	}
	return p.functions[key]
}

func unqualified(name string) string { return name[strings.LastIndexByte(name, ':')+1:] }

// callees returns the function for each call in words, if the file defines that function.
func (p *Program) callees(words []Word) (list []*function) {
	for _, name := range calls(words) {
		if f := p.functions[unqualified(name.Text)]; f != nil {
			list = append(list, f)
		}
	}
	return list
}

// noteDeclarations notes what code outside functions declares.
func (p *Program) noteDeclarations(words []Word) {
	for _, statement := range Statements(words) {
		p.noteNoReturn(statement)
		if Has(statement, "const", "constexpr", "typedef", "enum", "using") {
			for _, m := range zeroName.FindAllStringSubmatch(Join(statement), -1) {
				p.zeros[m[1]+m[2]] = true
			}
			continue
		}
		partner := partners(statement)
		initial := false // within an initial value
		for i := 0; i < len(statement); i++ {
			switch text := statement[i].Text; {
			case nesting[text] > 0:
				i = partner[i]
			case text == "=" || text == "," || text == "return": // a return may come before the first rule
				initial = text != ","
			case isName(text) && !initial && slices.Contains([]string{";", ",", "="}, textAt(statement, i+1)):
				p.variables[text] = true
			}
		}
	}
}

// noteAssignments notes the variables that code assigns to, except its locals and the names in own.
func (p *Program) noteAssignments(words []Word, own []string) {
	if Has(words, "enum") {
		return
	}
	local := Locals(words)
	for i, w := range words {
		if isName(w.Text) && !IsMember(words, i) && !local[w.Text] && !slices.Contains(own, w.Text) && mayBeSet(words, i) {
			p.variables[w.Text] = true
		}
	}
}

// setting matches the words around a variable, @, that is assigned to or whose address is taken.
var setting = regexp.MustCompile(`[^*] @ (([-+*/%|&^] |< < |> > )?= [^=]|\+ \+|- -)|(\+ \+|- -|[(,=] &) @ ([^[.(-]|- [^>])`)

// mayBeSet reports whether the variable at words[i] may get a new value there.
func mayBeSet(words []Word, i int) bool {
	before, after := words[max(i-3, 0):i], words[i+1:min(i+6, len(words))]
	if head := textAt(words, i-2); textAt(words, i-1)+textAt(words, i+1) == "()" && !isName(head) && head != "if" && head != "while" {
		before, after = before[:len(before)-1], after[1:] // as a macro writes its argument
	}
	return setting.MatchString(";" + Join(before) + " @ " + Join(after) + " ;")
}

// Locals returns the names that the code of a function or an action declares.
func Locals(words []Word) map[string]bool {
	local := map[string]bool{}
	for i, w := range words {
		before := textAt(words, i-1)
		afterType := isName(before) && before != "BEGIN" || before == "*" && isName(textAt(words, i-2))
		if afterType && isName(w.Text) && slices.Contains([]string{";", ",", "=", ")"}, textAt(words, i+1)) {
			local[w.Text] = true
		}
	}
	return local
}

var flexVariable = regexp.MustCompile(`^(yy[a-z]+|YY_START|YYSTATE)$`) // such as yyleng

// IsVariable reports whether flex or the file has a variable of this name.
func (p *Program) IsVariable(name string) bool {
	return p.variables[name] || flexVariable.MatchString(name)
}
