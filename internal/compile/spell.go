package compile

import (
	"encoding/binary"
	"math/bits"
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/dfa"
	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
)

// A speller writes out in UTF-8 the moves of a DFA on the classes of a partition. For
// each state it copies the partition's tree, with the state's targets for the classes.
//
// Equal tails are shared, and only a tail moves on a continuation byte. So if the DFA
// is minimal, the result is too.
type speller struct {
	d         *dfa.DFA
	partition *alphabet.Partition
	lengths   []int          // by tail of the tree: see Tree.Reach
	symbols   []alphabet.Set // by tail of the tree too

	tails  alphabet.Tails
	leads  [][]alphabet.Arm // the moves on a lead byte that any state has
	leadOf []int32          // by state: the index of its moves in leads

	row    []int32                           // of the state being spelled
	copies map[string]int32                  // by a part of the tree, and the targets of its classes
	room   [utf8.UTFMax - 1][64]alphabet.Arm // for the tail being built of each length
	keys   [utf8.UTFMax][]byte               // for the key of each of those tails
	work   int                               // not yet charged to the budget
	paid   int                               // how many tails have been charged
}

// What a tail costs while it is being found, and a cell of the table. Neither may be more
// than the subset construction asks for them, or narrowing would refuse rules that fit without it.
const (
	tailCost = 400
	cellCost = 4
)

// spell finds the tails and the leads of d. A nil partition has none.
func spell(d *dfa.DFA, p *alphabet.Partition, budget *limit.Budget) (*speller, error) {
	s := &speller{d: d, partition: p}
	if p == nil {
		return s, nil
	}
	s.lengths, s.symbols = p.Tree.Reach()
	s.copies = map[string]int32{}
	s.leadOf = make([]int32, len(d.Next))
	all := alphabet.Of(alphabet.Symbol(1), alphabet.Symbol(int32(p.Classes-1)))
	var key []byte
	for state, row := range d.Next {
		s.row = row
		key, _ = s.key(key[:0], 0, all)
		lead, known := s.copies[string(key)]
		if !known {
			lead = int32(len(s.leads))
			s.copies[string(key)] = lead
			s.leads = append(s.leads, s.arms(make([]alphabet.Arm, 0, len(p.Tree.Leads)), p.Tree.Leads))
			if err := s.charge(budget); err != nil {
				return nil, err
			}
		}
		s.leadOf[state] = lead
	}
	return s, nil
}

// charge pays for the work and the tails since the last call. The cost of a state covers its
// leads, and the cost of a tail covers one entry of s.copies.
func (s *speller) charge(budget *limit.Budget) error {
	tails := max(s.tails.Len(), len(s.copies)-len(s.leads))
	err := budget.Spend((tails-s.paid)*tailCost, s.work)
	s.paid, s.work = tails, 0
	return err
}

// move returns where the state moves on a symbol.
func (s *speller) move(symbol int) int32 { return s.row[s.d.Class[symbol]] }

// key appends a part of the tree, and where the state moves on each of the symbols that the
// part leads to. It also returns the state that all those symbols move to, or -1 if they
// differ.
func (s *speller) key(key []byte, part int32, symbols alphabet.Set) (_ []byte, common int32) {
	key = binary.LittleEndian.AppendUint32(key, uint32(part))
	first := true
	for symbol := range symbols.All() {
		to := s.move(symbol)
		key = binary.LittleEndian.AppendUint32(key, uint32(to))
		if first {
			common, first = to, false
		} else if to != common {
			common = -1
		}
	}
	return key, common
}

// arms appends the copies of some arms of the tree.
func (s *speller) arms(copies, arms []alphabet.Arm) []alphabet.Arm {
	for _, a := range arms {
		copies = alphabet.AddArm(copies, a.Bytes, s.target(a.To))
	}
	return copies
}

// target returns the copy of an Arm.To of the tree.
func (s *speller) target(to int32) int32 {
	if to > 0 {
		return s.move(alphabet.Symbol(to))
	}
	if s.lengths[^to] == 1 {
		return s.tail(^to)
	}
	key, common := s.key(s.keys[s.lengths[^to]][:0], to, s.symbols[^to])
	s.keys[s.lengths[^to]] = key
	if common >= 0 {
		return s.tails.Any(s.lengths[^to], common)
	}
	tail, known := s.copies[string(key)]
	if !known {
		tail = s.tail(^to)
		s.copies[string(key)] = tail
	}
	return tail
}

// tail copies the tree's i'th tail, and returns the Arm.To that leads to the copy.
func (s *speller) tail(i int32) int32 {
	arms := s.partition.Tree.At(i)
	s.work += len(arms)
	return s.tails.Add(s.arms(s.room[s.lengths[i]-1][:0], arms))
}

// symbol returns the symbol of the DFA that c moves as, unless an arm has c.
func (s *speller) symbol(c int) int {
	switch {
	case s.partition == nil || c < utf8.RuneSelf || c == alphabet.End:
		return c
	case c == alphabet.Invalid:
		return alphabet.Symbol(s.partition.Invalid)
	}
	return alphabet.Symbol(0)
}

// classify returns the table's class of each byte, and the DFA's class for each of the
// table's.
func (s *speller) classify() (class [alphabet.Size]uint16, source []uint16) {
	sets := make([]alphabet.Set, s.d.Classes)
	for c := range alphabet.Size {
		sets[s.d.Class[s.symbol(c)]].Add(c, c)
	}
	for _, bytes := range alphabet.SplitBytes(slices.Concat(s.leads...)) {
		sets = append(sets, alphabet.Bytes(alphabet.FirstLead, bytes))
	}
	for _, bytes := range alphabet.SplitBytes(s.tails.Arms) {
		sets = append(sets, alphabet.Bytes(alphabet.FirstContinuation, bytes))
	}
	class, count := alphabet.Classify(sets)
	source = make([]uint16, count)
	for c := range alphabet.Size {
		source[class[c]] = s.d.Class[s.symbol(c)]
	}
	return class, source
}

// write puts arms, whose bytes count from first, in a row of t. The tails have the rows
// after the DFA's own rows.
func (s *speller) write(t *machine.Table, row int, first int, arms []alphabet.Arm) {
	cells, columns := t.Cells[row*t.Width:][:t.Width], (*[64]uint16)(t.Column[first:])
	for _, a := range arms {
		to := int(a.To)
		if to < 0 {
			to = len(s.d.Next) + ^to
		}
		state := uint32(to * t.Width)
		for bytes := a.Bytes; bytes != 0; bytes &= bytes - 1 {
			cells[columns[bits.TrailingZeros64(bytes)%64]] = state
		}
	}
}
