package machine

import (
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
)

// A Table is a DFA laid out for scanning. A state is the index of its row in
// Cells, so a move is one addition and one load:
//
//	Cells[state]           the state's Outcome
//	Cells[state+Column[c]] the state after symbol c; 0 is dead
type Table struct {
	Cells  []uint32
	Entry  []uint32 // the states that the DFA starts from: see New
	Column [alphabet.Size]uint16
	Width  int  // of a row
	Tails  int  // how many rows, at the end, spelling the DFA in UTF-8 has added
	Bytes  bool // every byte is a character; otherwise the text is UTF-8
}

// An Outcome is what a match that ends in some state means: a rule and flags.
// It is 0 if the state does not accept.
type Outcome uint32

const (
	Accepts  Outcome = 1 << iota
	Dropped          // nobody wants the text
	Special          // the fast loops must stop, for trailing context, a switch, or a Slow rule
	Opened           // the text is only the opener of a rule with Then
	Unseen           // the rule is Skip or Hidden
	Involved         // Lexer.Match must ask the scanner
	flagBits = iota
)

// Accepting returns the outcome of a match of rule, before it has any other flag.
func Accepting(rule int) Outcome { return Outcome(rule)<<flagBits | Accepts }

// Rule returns the index of the rule that matched.
func (o Outcome) Rule() int { return int(o >> flagBits) }

// States returns the number of rows, with the dead state's.
func (t *Table) States() int { return len(t.Cells) / t.Width }

// Row returns the number of a state's row.
func (t *Table) Row(state uint32) int { return int(state / uint32(t.Width)) }

// Character returns the first character of text, which is not empty.
func (t *Table) Character(text string) string {
	if t.Bytes {
		return text[:1]
	}
	_, size := utf8.DecodeRuneInString(text)
	return text[:size]
}

// Outcome returns what a match that ends in state means.
func (t *Table) Outcome(state uint32) Outcome { return Outcome(t.Cells[state]) }

// Move returns the state after one symbol.
func (t *Table) Move(state uint32, symbol int) uint32 {
	return t.Cells[state+uint32(t.Column[symbol])]
}

// Step returns the state after the first character of text, and that character's size. A byte
// that does not begin a whole character counts as an invalid character.
func (t *Table) Step(state uint32, text string) (next uint32, size int) {
	if text[0] < utf8.RuneSelf || t.Bytes {
		return t.Move(state, int(text[0])), 1
	}
	if _, size = utf8.DecodeRuneInString(text); size == 1 {
		return t.Move(state, alphabet.Invalid), 1
	}
	return t.Run(state, text[:size]), size
}

// Run returns the state after the bytes of text, which may end inside a character.
func (t *Table) Run(state uint32, text string) uint32 {
	for i := range len(text) {
		state = t.Move(state, int(text[i]))
	}
	return state
}

// Whole reports whether more input cannot change the first character of text.
func (t *Table) Whole(text string) bool {
	return len(text) >= utf8.UTFMax || text != "" && t.Bytes || utf8.FullRuneInString(text)
}

// Final reports whether state dies whatever follows partial, which is nothing
// or the beginning of a character.
func (t *Table) Final(state uint32, partial string) bool {
	if partial == "" {
		return !slices.ContainsFunc(t.Cells[state+1:][:t.Width-1], func(to uint32) bool { return to != 0 })
	}
	return !t.TakesInvalid(state) && t.Run(state, partial) == 0
}

// TakesInvalid reports whether state moves on an invalid byte of UTF-8 text.
// If it does, having no move on a byte beyond ASCII settles nothing until the
// character is known to be valid.
func (t *Table) TakesInvalid(state uint32) bool {
	return !t.Bytes && t.Move(state, alphabet.Invalid) != 0
}

// BackUp returns the longest match within text, which the DFA got through
// without accepting all of it, or no outcome if it cannot be sure. Going over
// the text again keeps the first pass lean.
func (t *Table) BackUp(state uint32, text string) (outcome Outcome, length int) {
	if text == "" || text[len(text)-1] >= utf8.RuneSelf && !t.Bytes {
		return 0, 0 // the last character may be invalid, and match as such
	}
	for i := range len(text) {
		state = t.Move(state, int(text[i]))
		if t.Outcome(state) != 0 {
			outcome, length = t.Outcome(state), i+1
		}
	}
	if len(text)-length > ShortWay {
		return 0, 0 // for the careful loop to remember
	}
	return outcome, length
}
