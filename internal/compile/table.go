package compile

import (
	"math"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
)

// NewTable lays out d. If p is not nil, d reads p's symbols, and the table has more states to
// read them as UTF-8. An error says that those states are too many.
func NewTable(d *dfa.DFA, p *alphabet.Partition, bytes bool, budget *limit.Budget) (machine.Table, error) {
	s, err := spell(d, p, budget)
	if err != nil {
		return machine.Table{}, err
	}
	class, source := s.classify()
	t := machine.Table{Width: len(source) + 1, Tails: s.tails.Len(), Bytes: bytes}
	for c := range class {
		t.Column[c] = class[c] + 1
	}
	rows := len(d.Next) + s.tails.Len()
	if rows > limit.MaxStates {
		return machine.Table{}, limit.ErrStates
	}
	// The subset construction has paid for as many cells as it had.
	unpaid := int64(rows*len(source)-len(d.Next)*d.Classes) * cellCost
	if err := budget.Spend(int(min(max(unpaid, 0), math.MaxInt)), 0); err != nil {
		return machine.Table{}, err
	}

	t.Cells = make([]uint32, rows*t.Width)
	for state, row := range d.Next {
		cells := t.Cells[state*t.Width:][:t.Width]
		if rule := d.Accept[state]; rule >= 0 {
			cells[0] = uint32(machine.Accepting(int(rule)))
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

// markOpened finishes a table whose states accept the number rules + r for the opener of rule
// r.
func markOpened(t *machine.Table, rules int) {
	for state := 0; state < len(t.Cells); state += t.Width {
		if outcome := t.Outcome(uint32(state)); outcome != 0 && outcome.Rule() >= rules {
			t.Cells[state] = uint32(machine.Accepting(outcome.Rule()-rules) | machine.Opened)
		}
	}
}
