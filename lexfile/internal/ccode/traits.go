package ccode

import (
	"regexp"
	"slices"
)

// Traits are the ways in which code can change the tokens.
type Traits uint16

const (
	Switches  Traits = 1 << iota // it changes the start condition
	Moves                        // it reads input, gives some back, or changes buffers
	Rejects                      // it passes the text to the next best rule
	Jumps                        // it goes to a label
	Unnests                      // it returns to a buffer that other code has left
	Resizes                      // it assigns to yyleng or yytext
	Redirects                    // it changes the file that is read next
	Exits                        // it may end with a fatal error
	Finishes                     // it may end the program with success
)

// traitsOf has the words of flex and C that have traits.
var traitsOf = func() map[string]Traits {
	table := map[string]Traits{
		"BEGIN": Switches, "yy_push_state": Switches, "yy_pop_state": Switches, "yy_start": Switches, "REJECT": Rejects, "goto": Jumps,
		"yypop_buffer_state": Unnests, "yy_delete_buffer": Unnests, "yyset_in": Redirects, "freopen": Redirects,
	}
	for word := range set(`input yyinput unput yyunput yyless yymore yylex yyrestart yy_set_bol yy_switch_to_buffer
		yypush_buffer_state yy_scan_string yy_scan_bytes yy_scan_buffer yy_flush_buffer YY_FLUSH_BUFFER YY_NEW_FILE
		yy_init_buffer yy_load_buffer_state switch_streams`) {
		table[word] = Moves
	}
	return table
}()

var (
	seeks     = set("rewind fseek fseeko fsetpos")
	bounds    = set("yyleng yytext yyleng_r yytext_r yytext_ptr yy_c_buf_p") // flex's variables for the ends of the match
	fatalName = regexp.MustCompile(`(?i)^(\w*_|yy)?(fatal|panic|abort|die(\b|_))`)
	endTraits = map[Ending]Traits{Quits: Finishes, Fails: Exits, Stops: Exits}
)

// ownTraits returns what words can do, apart from the bodies of the functions that they call.
func (p *Program) ownTraits(words []Word) (traits Traits) {
	if slices.ContainsFunc(p.Unseen(words), func(call []Word) bool { return fatalName.MatchString(call[0].Text) }) {
		traits = Exits
	}
	for i, w := range words {
		// Files often use input and yylex as the names of variables and members.
		if w.Text == "input" && IsMember(words, i) || (w.Text == "input" || w.Text == "yylex") && textAt(words, i+1) != "(" {
			continue
		}
		traits |= traitsOf[w.Text]
		switch {
		case bounds[w.Text] && (!IsMember(words, i) || textAt(words, i-3) == "yyg") && mayBeSet(words, i):
			traits |= Resizes
		case IsMember(words, i):
		case w.Text == "throw" || isName(w.Text) && textAt(words, i+1) == "(":
			traits |= endTraits[p.Ending(words[i:], nil)]
		case w.Text == "yyin" && (mayBeSet(words, i) || seeks[textAt(words, i-2)]):
			traits |= Redirects
		}
	}
	return traits
}

// Traits returns what a statement of an action can do, by itself or through the
// file's functions.
func (p *Program) Traits(statement []Word) Traits {
	traits := p.ownTraits(statement)
	for queue := p.callees(statement); len(queue) > 0; queue = queue[1:] {
		f := queue[0]
		traits |= f.traits
		if !f.called {
			f.called = true
			queue = append(queue, p.callees(f.body)...)
		}
	}
	return traits
}

// maxFollowed bounds the words that withCallees adds, since it may be called for every action.
const maxFollowed = 5000

// withCallees returns words, and after them the body of each function that they
// call, directly or not.
func (p *Program) withCallees(words []Word) []Word {
	words = slices.Clone(words)
	seen := map[*function]bool{}
	for queue := p.callees(words); len(queue) > 0; queue = queue[1:] {
		if f := queue[0]; !seen[f] && len(words) < maxFollowed {
			seen[f] = true
			body := f.body[:min(len(f.body), maxFollowed)]
			words = append(words, body...)
			queue = append(queue, p.callees(body)...)
		}
	}
	return words
}

// Unseen returns the calls that neither flex nor the file defines, and that stand as a statement
// or as a statement's branch. Such a call may be a macro from a header, so a name without
// arguments counts too.
func (p *Program) Unseen(statement []Word) (unseen [][]Word) {
	partner := partners(statement)
	starts := map[int]bool{0: true}
	for i, w := range statement {
		end := i + 1
		if textAt(statement, end) == "(" {
			end = partner[end] + 1
		}
		switch next := textAt(statement, end); {
		case w.Text == "if" || w.Text == "while" || w.Text == "for" || w.Text == "else" || w.Text == "do":
			starts[end] = true
		case w.Text == ";" || w.Text == "{" || w.Text == "}" || w.Text[0] == '#',
			w.Text == ":" && (textAt(statement, i-1) == "default" || textAt(statement, i-2) == "case"):
			starts[i+1] = true
		case !starts[i] || !isName(w.Text):
		case builtIn[w.Text] || w.Text == "YY_BREAK" || traitsOf[w.Text] != 0: // flex defines the name
		case p.macros[w.Text] != nil || p.functions[unqualified(w.Text)] != nil:
		case next == "" || next == ";" || next == "}" || keywords[next] || end > i+1 && isName(next):
			unseen = append(unseen, statement[i:end])
			starts[end] = true
		}
	}
	return unseen
}
