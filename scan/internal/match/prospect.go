package match

import (
	"github.com/lexer/lexer/internal/machine"
)

// A prospect is what more input could make of a match that has run into the end of input. It
// decides whether an error is ErrIncomplete. The zero prospect means that more input would not
// change the match.
type prospect struct {
	state    uint32          // of the DFA at the end of input
	fallback machine.Outcome // what would win instead, if the match needs the input to end
	open     bool            // more input could turn the match into any other
}

// hopeful reports whether more input could give a match that is no error.
func (p *prospect) hopeful(m *machine.Machine) bool {
	return p.open || p.fallback != 0 && m.Rules[p.fallback.Rule()].Fail == nil || p.state != 0 && m.Hopeful(p.state)
}

// Unfinished reports whether more input could have changed the last match of Next, or
// an earlier one, to a match that is no error.
func (e *Engine) Unfinished() bool { return e.unfinished > 0 || e.prospect.hopeful(e.m) }

// CouldBecome is like Unfinished, for a fault that only certain rules would avoid. Avoids reports
// whether a match of a rule would.
func (e *Engine) CouldBecome(avoids func(rule int) bool) bool {
	p := &e.prospect
	cures := func(rule int) bool { return e.m.Rules[rule].Fail == nil && avoids(rule) }
	return e.unfinished > 0 || p.open || p.fallback != 0 && cures(p.fallback.Rule()) || e.m.Leads(p.state, cures)
}

// SawEnd tells e that the token where it stands depends on where the input ends.
func (e *Engine) SawEnd() { e.prospect.open = true }

// leaveProspect is called when the scan goes on from before the end of input, after a match that
// ran into that end. More input could have avoided any fault that the scan finds from here on, so
// that is noted in e.unfinished.
func (e *Engine) leaveProspect() {
	if e.Unfinished() {
		e.unfinished = e.in.Chunk.Offset + int64(len(e.in.Text))
	}
	e.prospect = prospect{}
}
