// Package compile turns a list of rules into a machine. Resolve parses the rules into a
// Grammar, whose methods are the stages that lexer.Compile calls in turn.
package compile

import (
	"reflect"

	"github.com/lexer/lexer/internal/alphabet"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/spec"
	"github.com/lexer/lexer/regex"
)

// A Grammar is a List with its patterns parsed and its names resolved.
//
// A clause is one rank of a rule in the order of priority. A rule has a clause for
// where it is written, and another for each Include that splices it in elsewhere.
// The automata are built from clauses.
type Grammar struct {
	machine.Machine // but for its tables
	Bytes           bool
	HasLayout       bool
	Indents         bool  // the rules have Indentation
	Entered         []int // start states that the parser or an action is said to enter
	Faults          []spec.Fault

	// By rule.
	Patterns []regex.Pattern // without a Head for EOF, and after a fault
	Implicit []bool          // it is for unmatched text, or nobody wrote it
	Enters   [][]int         // start states that its action may switch to
	Numbers  []int           // see Rule.Number
	Label    func(rule int) spec.Label
	Rejects  func(rule int) bool
	Plain    func(rule int) *spec.Plain
	Kind     func(rule int) reflect.Value

	Declared []spec.Call // by start state: the first In that names it

	// Foreign returns a Fault, which is only a warning, for each class in a
	// definition or a rule that seems written for another dialect.
	Foreign func() []spec.Fault

	// Openings returns, by rule, the ways to cut a pattern that could be written with Then.
	Openings func() [][]regex.Opening

	Clauses  []int     // by clause: the rule
	Owners   []int     // by rule of the NFA: the rule; after the clauses come the patterns of their Thens
	Members  [][]int32 // by start state: the clauses, in order
	Includes [][]int   // by start state: the states whose rules it has through Include

	// Set by Narrow.
	Partition *alphabet.Partition // nil if the automata are built over bytes
	Symbolic  []regex.Pattern     // Patterns, over its symbols
}
