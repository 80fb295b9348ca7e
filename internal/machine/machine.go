// Package machine holds compiled rules as plain data, in the form that a scanner runs.
// Package compile builds them.
package machine

import (
	"slices"
	"sync"

	"github.com/lexer/lexer/regex"
)

// A Machine is compiled rules: their DFA, and what to do with a match of each. It is immutable
// once built.
//
// Invariants. State 0 is dead: it does not accept, and all its moves lead to itself. Each cell
// but the first of a row is the index of a row's first cell. No entry of a start state
// accepts, so a match is never empty. Only a state between two characters accepts.
type Machine struct {
	Table
	Text
	Rules    []Rule
	Starts   []Start // Starts[0] is the initial state
	Contexts Contexts

	Lines    bool // a layout wants the skipped text that has a line break, and no other
	Switches bool // some rule has a switch
	Anchored bool // some start state is Anchored
	Joins    bool // some rule is Otherwise

	byName  map[string]int
	hopeful func() []bool // by row: whether the state leads to a match that is no error
}

// Text says how the rules see their input.
type Text struct {
	Raw    bool // nothing is decoded, and columns count bytes
	OnlyLF bool // ^ holds after LF alone, as in flex
}

// A Rule says what to do with a match.
type Rule struct {
	Switches []Switch
	Literal  string // its pattern, if that is plain text
	Skip     bool
	Acts     bool   // it has an action
	Context  bool   // the match includes trailing context
	Commits  bool   // where it matches, later rules are out
	Then     bool   // its own pattern is only an opener
	then     uint32 // the state that the pattern of Then starts from by itself
	Hidden   bool   // its tokens are for Scanner.Hidden, not for Next
	Fail     error  // if set, a match is an error with this cause
	OrFail   error  // if set, the message for a Then that cannot match

	// Otherwise says that a match is only a piece of a token, which goes on for as long as
	// the next match is of this rule too.
	Otherwise bool

	LikeBefore int // how many rules earlier the result of Alike is

	// Group returns the span that a named group took of head, a match of the rule
	// without its trailing context. It is nil if the pattern has no named group.
	Group func(head, name string) (start, end int, ok bool)
}

// HasEffect reports whether the rule has an action or a switch.
func (r *Rule) HasEffect() bool { return r.Acts || len(r.Switches) > 0 }

// Intervenes reports whether a match of the rule may do more than make a token or drop text: it
// may be a fault, or has an effect. Nothing may pass over such a match.
func (r *Rule) Intervenes() bool { return r.Fail != nil || r.HasEffect() }

// Makes reports whether the rule has a switch of the given sort.
func (r *Rule) Makes(op Op) bool {
	return slices.ContainsFunc(r.Switches, func(sw Switch) bool { return sw.Op == op })
}

// MaxQueued is the number of rules whose matches fit in a batch. An item has 16
// bits for its code, and some codes are kept for the kinds that actions set.
const MaxQueued = 60_000

// ShortWay is how many bytes the DFA may read beyond a match before that is worth
// remembering, to keep the time linear.
const ShortWay = 16

// Slow reports whether the scanner must handle a match of the rule by itself,
// rather than in a batch. The switches of Otherwise apply only after its last piece.
func (m *Machine) Slow(rule int) bool {
	r := &m.Rules[rule]
	return rule >= MaxQueued || r.Fail != nil || r.Otherwise && len(r.Switches) > 0
}

// A Switch is a change of start state.
type Switch struct {
	Op    Op
	Start int // not for Pop
}

// An Op is a way to change the start state.
type Op uint8

const (
	Begin Op = iota
	Push
	Pop
)

// A Start is a start state.
type Start struct {
	Name     string
	Entry    [Places]uint32 // by the regex.Place of the token
	Anchored bool           // the entries differ
	EOF      int            // the rule for the end of input, or -1
	blanks   [256]bool      // see PassBlanks
}

// Places is the number of entries that each start state has in the DFA.
const Places = int(regex.InputStart) + 1

// New finishes m, whose Text, Rules and Starts are set, but for the entries of its Starts. The
// table accepts m's rules. Its Entry has Places states for each start state, and after those a
// state for each rule with Then. If keepSkipped is set, skipped text goes into a batch like
// tokens, for a layout to see.
func New(m Machine, t Table, keepSkipped bool) *Machine {
	m.Table = t
	for state := 0; state < len(t.Cells); state += t.Width {
		if outcome := t.Outcome(uint32(state)); outcome != 0 {
			t.Cells[state] |= uint32(m.flags(outcome, keepSkipped))
		}
	}
	m.byName = make(map[string]int, len(m.Starts))
	for i := range m.Starts {
		s := &m.Starts[i]
		copy(s.Entry[:], t.Entry[i*Places:])
		s.Anchored = s.Entry[regex.LineStart] != s.Entry[regex.Anywhere] || s.Entry[regex.InputStart] != s.Entry[regex.Anywhere]
		s.blanks = m.findBlanks(s)
		m.byName[s.Name] = i
		m.Anchored = m.Anchored || s.Anchored
	}
	entries := t.Entry[len(m.Starts)*Places:]
	for i := range m.Rules {
		if m.Rules[i].Then {
			m.Rules[i].then, entries = entries[0], entries[1:]
		}
	}
	m.Switches = slices.ContainsFunc(m.Rules, func(r Rule) bool { return len(r.Switches) > 0 })
	m.Joins = slices.ContainsFunc(m.Rules, func(r Rule) bool { return r.Otherwise })
	m.hopeful = sync.OnceValue(m.findHopeful)
	return &m
}

// EOFRules returns the set of the rules that some start state has for the end of input.
func (m *Machine) EOFRules() map[int]bool {
	rules := map[int]bool{}
	for _, start := range m.Starts {
		if start.EOF >= 0 {
			rules[start.EOF] = true
		}
	}
	return rules
}

// flags returns the flags that an outcome of the table has yet to get from its rule.
func (m *Machine) flags(outcome Outcome, keepSkipped bool) (flags Outcome) {
	if outcome&Opened != 0 {
		return Special | Involved
	}
	r := &m.Rules[outcome.Rule()]
	if r.Skip && !keepSkipped && !r.HasEffect() {
		flags |= Dropped
	}
	if m.Slow(outcome.Rule()) || r.Context || len(r.Switches) > 0 {
		flags |= Special
	}
	if r.Skip || r.Hidden {
		flags |= Unseen
	}
	if r.Intervenes() || r.Otherwise {
		flags |= Involved
	}
	return flags
}

// fewStarts is how many names it is faster to compare than to hash one.
const fewStarts = 8

// Find returns the index of the start state with the given name.
func (m *Machine) Find(name string) (int, bool) {
	if len(m.Starts) > fewStarts {
		i, ok := m.byName[name]
		return i, ok
	}
	for i := range m.Starts {
		if m.Starts[i].Name == name {
			return i, true
		}
	}
	return 0, false
}

// EntryAt returns the DFA state that a match at text[at] begins in, for a start state.
func (m *Machine) EntryAt(s *Start, text string, at int) uint32 {
	switch {
	case !s.Anchored:
		return s.Entry[regex.Anywhere]
	case at == 0:
		return s.Entry[regex.InputStart]
	}
	return s.Entry[m.Between(text[at-1], text[at])]
}

// Between returns the place between two bytes of the input.
func (t Text) Between(before, after byte) regex.Place {
	if before == '\n' || before == '\r' && after != '\n' && !t.OnlyLF {
		return regex.LineStart
	}
	return regex.Anywhere
}

// Alike returns the first rule whose matches mean the same as those of rule.
func (m *Machine) Alike(rule int) int { return rule - m.Rules[rule].LikeBefore }
