package ccode

import (
	"regexp"
	"slices"
)

// Traits are the ways in which code can change the tokens.
type Traits uint8

const (
	Switches Traits = 1 << iota // it changes the start condition
	Moves                       // it reads input, gives some back, or changes buffers
	Rejects                     // it passes the text to the next best rule
	Jumps                       // it goes to a label
	Unnests                     // it returns to a buffer that other code has left
)

// traitsOf has the words of flex and C that have traits.
var traitsOf = func() map[string]Traits {
	table := map[string]Traits{"REJECT": Rejects, "goto": Jumps, "yypop_buffer_state": Unnests}
	for word := range set("BEGIN yy_push_state yy_pop_state yy_start") {
		table[word] = Switches
	}
	for word := range set(`input yyinput unput yyunput yyless yymore yylex yyrestart yy_set_bol yy_switch_to_buffer
		yypush_buffer_state yy_scan_string yy_scan_bytes yy_scan_buffer yy_flush_buffer YY_FLUSH_BUFFER YY_NEW_FILE
		switch_streams`) {
		table[word] = Moves
	}
	return table
}()

func ownTraits(words []Word) (traits Traits) {
	for i, w := range words {
		// These are common names for other things.
		if w.Text == "input" && IsMember(words, i) || (w.Text == "input" || w.Text == "yylex") && textAt(words, i+1) != "(" {
			continue
		}
		traits |= traitsOf[w.Text]
	}
	return traits
}

// Traits returns what a statement of an action can do, by itself or through the
// file's functions.
func (p *Program) Traits(statement []Word) Traits {
	traits := ownTraits(statement)
	for _, f := range p.callees(statement) {
		traits |= f.traits
		p.markCalled(f)
	}
	return traits
}

func (p *Program) markCalled(f *function) {
	for queue := []*function{f}; len(queue) > 0; queue = queue[1:] {
		if !queue[0].called {
			queue[0].called = true
			queue = append(queue, p.callees(queue[0].body)...)
		}
	}
}

var exits = set("exit _exit _Exit abort longjmp siglongjmp YY_FATAL_ERROR yy_fatal_error")

// Exits reports whether a statement is sure to leave the scanner for good.
func (p *Program) Exits(statement []Word) bool {
	name := unqualified(statement[0].Text)
	f := p.functions[name]
	return name == "throw" || textAt(statement, 1) == "(" && (exits[name] || f != nil && f.exits)
}

func (p *Program) alwaysExits(body []Word) bool {
	for _, statement := range Statements(body) {
		p.spend(len(statement), statement[0].At)
		if Has(statement, "return", "goto") {
			return false
		}
		if p.Exits(statement) {
			return true
		}
	}
	return false
}

var returned = regexp.MustCompile(`\breturn (?:\( )*([A-Z]\w*)(?: \))* ;`)

// Returned lists the constants that a statement may return, by itself or from a
// function that it calls.
func (p *Program) Returned(statement []Word) (names []string) {
	texts := []string{Join(statement)}
	for i, w := range statement {
		if w.Text != "return" {
			continue
		}
		for _, f := range p.callees(statement[i:min(i+4, len(statement))]) {
			p.spend(len(f.body), w.At)
			if p.Err == nil {
				texts = append(texts, Join(f.body))
			}
		}
	}
	for _, text := range texts {
		for _, m := range returned.FindAllStringSubmatch(text, -1) {
			if !p.IsVariable(m[1]) && m[1] != "YY_NULL" && m[1] != "NULL" {
				names = append(names, m[1])
			}
		}
	}
	return names
}

// hooks are the macros that flex runs by itself.
var hooks = []string{"YY_USER_ACTION", "YY_USER_INIT", "YY_BREAK"}

// Decides reports whether code that runs within the scanner, but in no action, may
// change the tokens.
func (p *Program) Decides(words []Word) bool {
	readings, _ := p.Expand(words)
	all := slices.Concat(readings...)
	return p.Traits(all)&^Unnests != 0 || Has(all, "return", "yyterminate")
}

// Unbidden returns the places of code that may change the tokens although no
// action calls for it: flex's hooks, and functions that switch state for the
// parser or for main. Ask once Traits has seen every action.
func (p *Program) Unbidden(end int) (places [][2]int) {
	for _, name := range hooks {
		list := p.definitions(name, end)
		if list != nil && p.Decides([]Word{{Text: name, At: end, End: end}}) {
			line := list[len(list)-1].line
			places = append(places, [2]int{line.At, line.End})
		}
	}
	for _, f := range p.functions {
		if !f.called && switchesAway(f.body) {
			places = append(places, [2]int{f.name.At, f.end})
		}
	}
	return places
}

var backToInitial = regexp.MustCompile(`^BEGIN (\( )?(INITIAL|0) `)

// switchesAway reports whether code switches state, other than to reset the scanner.
func switchesAway(words []Word) bool {
	for i, w := range words {
		if w.Text == "yy_push_state" || w.Text == "BEGIN" && !backToInitial.MatchString(Join(words[i:min(i+4, len(words))])) {
			return true
		}
	}
	return false
}
