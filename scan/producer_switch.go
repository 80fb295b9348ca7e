package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// switchAfter makes the parser's switch at the end of b, where p stands. Rule is the rule of
// b's last match, or -1, and token is the extent of the current token. If the switch fails,
// it returns the cause, and whether the scan recovers from that.
func (p *producer[K]) switchAfter(b *batch[K], rule int, op machine.Op, state string, token source.Extent) (cause error, recovers bool) {
	sw, err := lookUp(p.program.m, op, state)
	if err != nil {
		return err, false
	}
	states := p.resume.states(p.engine.States())
	from := states.Start
	if err := states.Switch(sw, token, p.options.MaxStackDepth); err != nil {
		return p.switchError(err, token), err == match.ErrEmptyStack && p.options.RecoverAll
	}
	if p.resume != nil && p.resume.tokens > 0 {
		p.resume = new(*p.resume)
		p.resume.after = states
	} else {
		p.engine.SetStates(states)
	}
	b.end.States, b.end.resume = p.engine.States(), p.resume
	p.sizer.begins = sw.Op == machine.Begin
	if rule >= 0 {
		p.changedCourse(rule, from)
	}
	return nil, false
}

func lookUp(m *machine.Machine, op machine.Op, state string) (machine.Switch, error) {
	if op == machine.Pop {
		return machine.Switch{Op: op}, nil
	}
	start, ok := m.Find(state)
	if !ok {
		return machine.Switch{}, unknownState(state)
	}
	return machine.Switch{Op: op, Start: start}, nil
}

func unknownState(state string) error {
	return fault.Explain(fault.ErrUnknownState, fmt.Sprintf("unknown state %q", state), "the scanner cannot go on from here")
}
