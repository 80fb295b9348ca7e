package compile

import (
	"sync"

	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/nfa"
)

// A Compiled is what rules were compiled to, for packages inspect and gen.
type Compiled struct {
	Grammar *Grammar
	Machine *machine.Machine
	Budget  limit.Budget    // unspent
	NFA     func() *nfa.NFA // built again when it is first wanted
}

// A Handle is the underlying type of inspect.Inspector. As with a Box, other packages of
// this module reach its contents by converting a pointer.
type Handle struct{ compiled Compiled }

// NewHandle returns the handle of a grammar that has compiled to m within the budget.
func NewHandle(g *Grammar, m *machine.Machine, budget limit.Budget) *Handle {
	return &Handle{Compiled{g, m, budget, sync.OnceValue(func() *nfa.NFA { return g.NFA(new(budget)) })}}
}

// Compiled returns the contents of h.
func (h *Handle) Compiled() Compiled { return h.compiled }
