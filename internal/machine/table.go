package machine

import (
	"math"
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
)

// A Table is a DFA laid out for scanning. A state is the index of its row in
// Cells, so a move is one addition and one load:
//
//	Cells[state]           the state's Outcome
//	Cells[state+Column[c]] the state after symbol c; 0 is dead
type Table struct {
	Cells  []uint32
	Entry  []uint32 // those of the DFA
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
	Special          // there is more to do than to hand the text over
	Opened           // the text is only the opener of a rule with Then
	Unseen           // the rule is Skip or Hidden
	Involved         // the rule is Fail or Otherwise, or has an action or a switch
	flagBits = iota
)

// Rule returns the rule that matched.
func (o Outcome) Rule() int { return int(o >> flagBits) }

// NewTable lays out d. If p is not nil, d reads its symbols, and the table has more
// states to read them as UTF-8. An error says that there are too many of those.
func NewTable(d *dfa.DFA, p *alphabet.Partition, bytes bool, budget *limit.Budget) (Table, error) {
	s, err := spell(d, p, budget)
	if err != nil {
		return Table{}, err
	}
	class, source := s.classify()
	t := Table{Width: len(source) + 1, Tails: s.tails.Len(), Bytes: bytes}
	for c := range class {
		t.Column[c] = class[c] + 1
	}
	rows := len(d.Next) + s.tails.Len()
	if rows > limit.MaxStates {
		return Table{}, limit.ErrStates
	}
	// The subset construction has paid for as many cells as it had.
	unpaid := int64(rows*len(source)-len(d.Next)*d.Classes) * cellCost
	if err := budget.Spend(int(min(max(unpaid, 0), math.MaxInt)), 0); err != nil {
		return Table{}, err
	}

	t.Cells = make([]uint32, rows*t.Width)
	for state, row := range d.Next {
		cells := t.Cells[state*t.Width:][:t.Width]
		if rule := d.Accept[state]; rule >= 0 {
			cells[0] = uint32(Outcome(rule)<<flagBits | Accepts)
		}
		for column, class := range source {
			cells[column+1] = uint32(row[class]) * uint32(t.Width)
		}
	}
	for state, lead := range s.leadOf {
		s.write(&t, state, alphabet.FirstLead, s.leads[lead])
	}
	for i, arms := range s.tails.All() {
		s.write(&t, len(d.Next)+i, alphabet.FirstContinuation, arms)
	}
	t.Entry = make([]uint32, len(d.Entry))
	for i, state := range d.Entry {
		t.Entry[i] = uint32(state) * uint32(t.Width)
	}
	return t, nil
}

// States returns the number of rows, that of the dead state included.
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

// Step returns the state after the first character of text, and its size.
// A byte that does not begin a whole character is an invalid one.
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
