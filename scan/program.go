package scan

import (
	"slices"
	"strconv"
	"sync"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/layout"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/message"
	"github.com/lexer/lexer/scan/internal/replay"
)

// A Program is compiled rules, with their kinds and actions. All scans of a Lexer share it.
// It is for this module alone, and may change.
type Program[K comparable] struct {
	m       *machine.Machine
	err     error
	zero    K
	kindOf  []K                // by rule
	actions []func(*Action[K]) // by rule; nil if no rule has an action
	kinds   []K                // by the code of an item
	roles   []machine.Role     // by code
	traits  []layout.Trait     // by code
	roleOf  map[K]machine.Role
	layout  layout.Rules
	hides   bool // some rule is Hidden

	shared    *match.Shared
	spellings func() map[K]string
	queues    sync.Pool
	batches   sync.Pool // of lists of batches, from scans that keep their queue
}

// endCode is the code of the match for the end of input, where no EOF rule applies.
const endCode = 0

// NewProgram returns the program of a machine. Kinds and actions are by rule, and the layout may
// be nil. It is for this module alone, and may change: get a Lexer from lexer.Compile instead.
func NewProgram[K comparable](m *machine.Machine, kinds []K, actions [][]func(*Action[K]), lines *machine.Layout[K]) *Program[K] {
	if m == nil || len(m.Starts) == 0 {
		return FailingProgram[K](errZeroScanner)
	}
	p := &Program[K]{m: m, kindOf: kinds, shared: match.NewShared(m)}
	p.spellings = sync.OnceValue(p.spell)
	queued := min(len(p.kindOf), machine.MaxQueued)
	p.kinds = slices.Clip(append(make([]K, match.FirstRule, match.FirstRule+queued), p.kindOf[:queued]...))
	p.layout.Keeps = lines == nil
	if lines != nil {
		p.setLayout(lines)
	}
	p.setRoles()

	acts := false
	for _, r := range m.Rules {
		p.layout.Keeps = p.layout.Keeps && !r.Hidden && !(r.Skip && r.HasEffect())
		acts, p.hides = acts || r.Acts, p.hides || r.Hidden
	}
	p.layout.Shares = p.layout.Keeps && !acts
	if !p.layout.Shares {
		p.traits = p.layout.Traits(p.roles)
	}
	for i := 0; acts && i < len(actions); i++ {
		p.actions = append(p.actions, chain(actions[i]))
	}
	return p
}

// FailingProgram returns a program whose scans all fail with err. It is for this module alone.
func FailingProgram[K comparable](err error) *Program[K] { return &Program[K]{err: err} }

// setLayout sets the rules that package layout follows, and the kinds that it inserts.
func (p *Program[K]) setLayout(l *machine.Layout[K]) {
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
func (p *Program[K]) setRoles() {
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

// role returns what a match of rule with the verdict v means to the layout.
func (p *Program[K]) role(rule int, v *replay.Verdict[K]) machine.Role {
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
func (p *Program[K]) mayNotBeCode(rule int) bool {
	r := &p.m.Rules[rule]
	return r.Acts || r.Skip || r.Hidden || p.roleOf[p.kindOf[rule]]&(machine.Comment|machine.Newline) != 0
}

func (p *Program[K]) laidOut() bool { return p.layout.Style != layout.None }

// NewScanner returns a Scanner of p that is ready for Reset.
func (p *Program[K]) NewScanner() *Scanner[K] {
	if p.m == nil && p.err == nil {
		p = FailingProgram[K](errZeroScanner)
	}
	s := new(struct {
		Scanner[K]
		own core[K]
	})
	s.c, s.own.program, s.own.action.c = &s.own, p, &s.own
	return &s.Scanner
}

// spell returns, for each kind that has only one text, how a message writes that text.
func (p *Program[K]) spell() map[K]string {
	eof := p.m.EOFRules()
	spellings := map[K]string{}
	for i, rule := range p.m.Rules {
		spelling := ""
		switch {
		case rule.Skip || rule.Hidden:
			continue
		case eof[i]:
			spelling = message.EndOfInput
		case rule.Literal != "" && !rule.Acts:
			spelling = strconv.Quote(rule.Literal)
		}
		if old, ok := spellings[p.kindOf[i]]; ok && old != spelling {
			spelling = ""
		}
		spellings[p.kindOf[i]] = spelling
	}
	return spellings
}
