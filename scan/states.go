package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// Begin switches to a start state, leaving the stack as it is.
//
// Like Push and Pop, it applies right after the current token: what Peek has
// seen beyond that is scanned again. An unknown state ends the scan with an
// error.
func (s *Scanner[K]) Begin(state string) {
	if !s.c.beginExpected(state) {
		s.c.switchTo("Begin", machine.Begin, state)
	}
}

// Push switches to a start state, and stacks the current one for Pop.
func (s *Scanner[K]) Push(state string) { s.c.switchTo("Push", machine.Push, state) }

// Pop returns to the state that was last stacked. If there is none, it ends the
// scan with an error, or with the option RecoverAll reports one.
func (s *Scanner[K]) Pop() { s.c.switchTo("Pop", machine.Pop, "") }

// State returns the start state that is in force right after the current token.
func (s *Scanner[K]) State() string {
	switch c := s.c; {
	case c == nil || c.program.m == nil:
		return ""
	case c.batch == nil:
		return c.stateName()
	case c.batch.single == nil && c.batch.switched == 0 && c.batch.turn.matches == 0 && !c.program.m.Switches:
		return c.program.m.Starts[c.batch.from.Start].Name
	default:
		var p place[K]
		c.returnPlace(c.batch, c.index(), &p)
		return c.program.m.Starts[p.Start].Name
	}
}

// stateName returns the start state where the engine stands.
func (c *core[K]) stateName() string { return c.program.m.Starts[c.engine.Start()].Name }

func (c *core[K]) switchTo(method string, op machine.Op, state string) {
	if c == nil || c.err != nil || !c.idle(method) {
		return
	}
	rule, from := c.standAlone()
	c.pace.begins = op == machine.Begin
	token := c.engine.Ahead(0)
	if op != machine.Begin {
		token = c.tokenExtent()
	}
	sw, err := c.lookUp(op, state)
	if err == nil {
		err = c.engine.Switch(sw, token)
	}
	if err != nil {
		c.failSwitch(err, token)
		return
	}
	if b := c.batch; b != nil { // the rest of one match's tokens come first
		b.single.after.Start, b.single.after.Stack = c.engine.Start(), c.engine.Stack()
	} else if rule >= 0 {
		c.noteSwitch(rule, from)
	}
}

// standAlone takes the layers below back to right after the current token. It
// returns the token's rule, or -1, and the start state that it was likely matched in.
func (c *core[K]) standAlone() (rule, from int) {
	b := c.batch
	if b == nil {
		return -1, 0
	}
	i, used := c.index(), b.used
	token, hidden, groups := c.token(0), c.hidden(), c.groups()
	if b.single == nil && c.lines == nil && len(b.expected) == 0 && b.next == nil && c.stop == nil && c.pending == nil && i == b.count-1 &&
		c.engine.Offset() == b.Extent(b.Matches[i]).Offset()+int64(b.Matches[i].Len) {
		// The layers below are there already, as they mostly are once the engine has learnt.
	} else if !c.retreat(b, i) {
		c.fork()
		return -1, 0
	}
	rule = -1
	if b.single == nil && !b.inserted(i) {
		rule = b.rule(b.used - 1)
	}
	if b.used < used {
		c.pace.cutShort(b.used)
	}
	c.empty()
	c.showAlone(token)
	c.lone.setExtras(hidden, groups)
	return rule, c.engine.Start()
}

// fork replaces the current batch, a single one, by a copy that no Mark refers to.
func (c *core[K]) fork() {
	c.batch.pinned, c.marked = true, true // the two share their items
	b := *c.batch
	b.single, b.replica = new(*b.single), nil
	c.last = &b
	c.show(&b, c.index())
}

// noteSwitch notes that the scan has gone another way after a match of rule, in
// the start state from.
func (c *core[K]) noteSwitch(rule, from int) {
	c.engine.Switched(rule, from, c.engine.Start())
	c.pace.calm = 0
}

// failSwitch deals with a switch of the caller's that failed.
func (c *core[K]) failSwitch(cause error, token source.Extent) {
	err := c.errorAtToken(c.switchError(cause, token))
	if cause != match.ErrEmptyStack || !c.options.RecoverAll {
		c.finish(err)
		return
	}
	b, at := c.batch, c.at
	c.enter("Pop")
	c.report(&report{err: err, key: key{c.engine.Offset(), token.Offset(), unopened}})
	c.busy = c.broken
	if b != nil && !c.broken {
		c.show(b, indexOf(b.Tokens, at))
	}
}

func (c *core[K]) lookUp(op machine.Op, state string) (machine.Switch, error) {
	if op == machine.Pop {
		return machine.Switch{Op: op}, nil
	}
	start, ok := c.program.m.Find(state)
	if !ok {
		message := fmt.Sprintf("unknown state %q", state)
		return machine.Switch{}, fault.Explain(fault.ErrUnknownState, message, "the scanner cannot go on from here")
	}
	return machine.Switch{Op: op, Start: start}, nil
}

// switchFor makes a switch for a token of the single batch b. It returns an error
// if that fails, and the scan cannot recover.
func (c *core[K]) switchFor(b *batch[K], sw machine.Switch, token source.Extent) *Error {
	cause := c.engine.Switch(sw, token)
	if cause == nil {
		return nil
	}
	err := errorAt(token, c.switchError(cause, token))
	if cause != match.ErrEmptyStack || !c.options.RecoverAll {
		return err
	}
	c.fault(b, err, unopened)
	return nil
}

// switchAll is switchFor, for each of switches. On an error it sets c.stop.
func (c *core[K]) switchAll(b *batch[K], switches []machine.Switch, token source.Extent) {
	for _, sw := range switches {
		if err := c.switchFor(b, sw, token); err != nil {
			c.stop = err
			return
		}
	}
}

// switchError puts in words why a switch failed.
func (c *core[K]) switchError(cause error, token source.Extent) error {
	switch cause {
	case match.ErrEmptyStack:
		plain := "nothing is open here"
		if token.Text() != "" {
			plain = "unexpected " + quote(token.Text()) + ": there is nothing for it to close"
		}
		return fault.Explain(fault.ErrEmptyStack, fmt.Sprintf("nothing to pop in state %q", c.stateName()), plain)
	case match.ErrTooDeep:
		over := &limit.Error{Option: "MaxStackDepth", Limit: int64(c.options.MaxStackDepth)}
		return fault.Explain(over, "states nest too deep: "+over.Error(), "this is nested too deeply")
	}
	return cause
}
