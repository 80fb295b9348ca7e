package scan

import (
	"slices"
	"sync"

	"github.com/lexer/lexer/internal/bridge"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/replay"
)

// A program is compiled rules, with their kinds and actions. All scans of a Lexer share it.
type program[K comparable] struct {
	m       *machine.Machine
	err     error
	zero    K
	kindOf  []K                // by rule
	actions []func(*Action[K]) // by rule, if any has one
	kinds   []K                // by the code of an item
	roles   []machine.Role     // likewise
	traits  []layout.Trait     // likewise
	roleOf  map[K]machine.Role
	layout  layout.Rules
	hides   bool // some rule is Hidden

	tables    *match.Tables
	spellings func() map[K]string
	queues    sync.Pool
	batches   sync.Pool // of lists of them, from scans that keep their queue
}

// endCode is that of the match for the end of input, where no rule has it.
const endCode = 0

func init() {
	bridge.Ask = func(s bridge.Scanner, r bridge.Request) { s.(interface{ answer(bridge.Request) }).answer(r) }
}

func (s *Scanner[K]) answer(request bridge.Request) {
	switch r := request.(type) {
	case *bridge.Load[K, *Action[K], *Scanner[K]]:
		r.New = newProgram(r).newScanner
	case *bridge.Splice[K, Token[K], *Error, Snapshot]:
		r.Options = s.c.queue.producer.options
		r.Splicer = &splicer[K]{input: r.Options.Input, raw: s.c.program.m != nil && s.c.program.m.Raw}
	}
}

func newProgram[K comparable](from *bridge.Load[K, *Action[K], *Scanner[K]]) *program[K] {
	if from.Err != nil {
		return &program[K]{err: from.Err}
	}
	m := from.Machine
	p := &program[K]{m: m, kindOf: from.Kinds, tables: match.NewTables(m)}
	p.spellings = sync.OnceValue(p.spell)
	queued := min(len(p.kindOf), machine.MaxQueued)
	p.kinds = slices.Clip(append(make([]K, match.FirstRule, match.FirstRule+queued), p.kindOf[:queued]...))
	p.layout.Keeps = from.Layout == nil
	if from.Layout != nil {
		p.setLayout(from.Layout)
	}
	p.setRoles()

	acts := false
	for _, r := range m.Rules {
		p.layout.Keeps = p.layout.Keeps && !r.Hidden && !(r.Skip && (r.Acts || len(r.Switches) > 0))
		acts, p.hides = acts || r.Acts, p.hides || r.Hidden
	}
	p.layout.Shares = p.layout.Keeps && !acts
	if !p.layout.Shares {
		p.traits = p.layout.Traits(p.roles)
	}
	for i := 0; acts && i < len(from.Actions); i++ {
		p.actions = append(p.actions, chain(from.Actions[i]))
	}
	return p
}

func (p *program[K]) setLayout(l *machine.Layout[K]) {
	p.layout = layout.Rules{Style: layout.Semicolons, Blank: l.Blank != nil, TabWidth: l.TabWidth}
	if l.Indents {
		p.layout.Style = layout.Indentation
	}
	p.kinds[layout.Newline], p.kinds[layout.Indent], p.kinds[layout.Dedent] = l.Newline, l.Indent, l.Dedent
	if l.Blank != nil {
		p.kinds[layout.Blank] = *l.Blank
	}
	p.roleOf = l.Roles
	for _, role := range l.Roles {
		p.layout.Unless = p.layout.Unless || role&machine.Continuer != 0
		p.layout.Nests = p.layout.Nests || role&(machine.Open|machine.Close|machine.BlockOpen|machine.BlockClose) != 0
	}
}

// setRoles gives each code the role that its match has if no action changes it.
func (p *program[K]) setRoles() {
	p.roles = make([]machine.Role, len(p.kinds))
	p.roles[endCode] = machine.EOF | machine.Skipped
	byRule := p.roles[match.FirstRule:]
	for rule := range byRule {
		byRule[rule] = p.role(rule, &replay.Verdict[K]{Kind: p.kindOf[rule], Skip: p.m.Rules[rule].Skip})
		if p.m.Rules[rule].Acts {
			byRule[rule] |= machine.Unsure
		}
	}
	for _, start := range p.m.Starts {
		if 0 <= start.EOF && start.EOF < len(byRule) {
			byRule[start.EOF] = machine.EOF
		}
	}
}

// role returns that of a match of rule with the verdict v.
func (p *program[K]) role(rule int, v *replay.Verdict[K]) machine.Role {
	var role machine.Role
	r := &p.m.Rules[rule]
	if p.roleOf != nil && (!r.Skip || v.KindSet) {
		role = p.roleOf[v.Kind]
	}
	switch {
	case v.Skip:
		return machine.Skipped | machine.Comment | role&machine.Joiner
	case r.Hidden:
		return machine.Hidden | machine.Skipped | machine.Comment | role&machine.Joiner
	}
	return role
}

// mayNotBeCode reports whether a line that starts with a match of rule may have no
// indentation to check.
func (p *program[K]) mayNotBeCode(rule int) bool {
	r := &p.m.Rules[rule]
	return r.Acts || r.Skip || r.Hidden || p.roleOf[p.kindOf[rule]]&(machine.Comment|machine.Newline) != 0
}

func (p *program[K]) laidOut() bool { return p.layout.Style != layout.None }

// newScanner returns one that is ready for Reset.
func (p *program[K]) newScanner() *Scanner[K] {
	s := new(struct {
		Scanner[K]
		own core[K]
	})
	s.c, s.own.program, s.own.action.c = &s.own, p, &s.own
	return &s.Scanner
}
