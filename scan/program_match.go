package scan

import (
	"io"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/message"
	"github.com/lexer/lexer/scan/internal/source"
)

// Match is lexer.Lexer.MatchIn, for the cases that its loop leaves to the scanner. It
// returns the kind of the token, and the offsets of its start and its end.
func (p *Program[K]) Match(state, text string, at int) (kind K, from, to int, err error) {
	from = min(max(at, 0), len(text))
	if p.m == nil {
		return kind, 0, 0, errZeroScanner
	}
	start, known := p.m.Find(state)
	switch {
	case !known:
		return kind, from, from, p.errorIn(text, from, from, unknownState(state))
	case p.laidOut():
		return kind, from, from, p.errorIn(text, from, from, fault.Misuse("Match cannot apply a layout: use a Scanner"))
	case from != at:
		cause := fault.Misuse("cannot match at offset %d of a text of %d bytes", at, len(text))
		return kind, from, from, p.errorIn(text, from, from, cause)
	}

	m, from := p.shared.First(start, text, at)
	to = from + m.Length
	switch {
	case from == len(text):
		return kind, from, from, io.EOF
	case m.Rule < 0:
		return kind, from, from + len(p.m.Character(text[from:])), p.firstFault(start, text, at)
	}
	switch rule := &p.m.Rules[m.Rule]; {
	case rule.HasEffect():
		return kind, from, to, p.errorIn(text, from, to, effectError(rule, text[from:to]))
	case m.Broken || rule.Fail != nil:
		return kind, from, to, p.firstFault(start, text, at)
	}
	return p.kindOf[m.Rule], from, to, nil
}

// effectError returns the cause of the error for a match of a rule with an action or a switch.
func effectError(rule *machine.Rule, text string) error {
	effect := "switch state"
	if rule.Acts {
		effect = "run an action"
	}
	return fault.Misuse("Match cannot %s, as the rule for %s does: do that in the parser, or use a Scanner", effect, message.Quote(text))
}

// firstFault returns the error of a scan from text[at] on, which meets a fault before any token.
func (p *Program[K]) firstFault(start int, text string, at int) error {
	s, _ := p.scannerAt(start, text, at, at)
	s.Next()
	err := s.Err()
	s.c.queue.giveBack(&p.zero)
	return err
}

// errorIn returns an error at text[from:to].
func (p *Program[K]) errorIn(text string, from, to int, cause error) error {
	s, x := p.scannerAt(0, text, from, to)
	s.c.queue.giveBack(&p.zero)
	return errorAt(x, cause)
}

// scannerAt returns a scan that takes text as it is, and stands at text[from] in a start
// state. It also returns the extent of text[from:to].
func (p *Program[K]) scannerAt(start int, text string, from, to int) (*Scanner[K], source.Extent) {
	s := p.NewScanner()
	s.ResetString(text, func(o *settings) { o.KeepBOM, o.MaxTokenSize = true, setting.LargestTokenSize })
	return s, s.c.queue.producer.skipTo(int64(from), start, to-from)
}
