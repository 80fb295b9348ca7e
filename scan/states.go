package scan

import (
	"fmt"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/limit"
	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/source"
)

// Begin switches to a start state, leaving the stack as it is.
//
// Like Push and Pop, it applies right after the current token: what Peek has
// seen beyond that is scanned again. An unknown state ends the scan with an
// error.
func (s *Scanner[K]) Begin(state string) {
	// If the engine stands right after the current token, this is all there is to do.
	// See refill for what a batch from a block rules out.
	if s.origin == fromBlock && s.route == nil && s.at+itemSize == s.limit && s.pos == s.end(s.index()) {
		if start, ok := s.m.Find(state); ok {
			s.start, s.found.outcome = start, 0
			return
		}
	}
	s.switchTo(machine.Begin, state)
}

// Push switches to a start state, and stacks the current one for Pop.
func (s *Scanner[K]) Push(state string) { s.switchTo(machine.Push, state) }

// Pop returns to the state that was last stacked. If there is none, it ends the
// scan with an error.
func (s *Scanner[K]) Pop() { s.switchTo(machine.Pop, "") }

// State returns the start state that is in force right after the current token.
func (s *Scanner[K]) State() string {
	switch {
	case s.m == nil:
		return ""
	case s.isAhead():
		return s.m.Starts[s.ahead.current().start].Name
	}
	return s.m.Starts[s.start].Name
}

func (s *Scanner[K]) switchTo(op machine.Op, state string) {
	if s.err != nil {
		return
	}
	s.retreat()
	sw, err := s.lookUp(op, state)
	chunk, at, from := s.in.Chunk, s.pos, s.start
	if op == machine.Push && s.chunk != nil {
		var span source.Span
		chunk, span = s.chunk.Find(s.Token().Text)
		at = int(span.Start)
	}
	if err == nil {
		err = s.apply(sw, chunk, at)
	}
	switch {
	case err != nil && s.chunk == nil:
		s.finish(s.errorAt(s.pos, s.pos, err))
	case err != nil:
		s.finish(s.Token().fail(err))
	case s.isAhead():
		s.save(s.ahead.current(), &s.batch, 0)
	case s.route != nil && s.origin != alone:
		s.watch(s.rule(&s.batch, s.index()), from)
	}
}

// retreat brings the engine back to the end of the current token.
func (s *Scanner[K]) retreat() {
	s.found.outcome = 0
	if s.isAhead() {
		s.restore(s.ahead.current())
		return
	}
	if s.origin == alone {
		return
	}
	i := s.index()
	end := s.end(i)
	if s.origin == fromPlain {
		s.cues.add(int(s.items[i].Code))
	} else if end < s.pos {
		s.pace.credit(end-s.pos, i+1-len(s.items))
	}
	s.pos, s.items = end, s.items[:i+1]
	s.seek(i)
}

// A frame is an entry of the state stack. The stack is a linked list so that a
// Mark can share it.
type frame struct {
	below  *frame
	start  int // the state to return to
	depth  int
	shared bool // a saved place refers to it or to one above, so it cannot be reused

	// Where it was pushed.
	chunk    *source.Chunk
	at       int
	detached bool // detachFrames has seen to this frame and those below
}

func (e *engine) lookUp(op machine.Op, state string) (machine.Switch, error) {
	if op == machine.Pop {
		return machine.Switch{Op: op}, nil
	}
	start, ok := e.m.Find(state)
	if !ok {
		return machine.Switch{}, fault.Say(fault.ErrUnknownState, fmt.Sprintf("unknown state %q", state))
	}
	return machine.Switch{Op: op, Start: start}, nil
}

// apply makes a switch for a token that starts at the given place.
func (e *engine) apply(sw machine.Switch, chunk *source.Chunk, at int) error {
	switch top := e.stack; sw.Op {
	case machine.Push:
		depth := 1
		if top != nil {
			depth += top.depth
		}
		if depth > e.options.MaxStackDepth {
			over := &limit.Error{Option: "MaxStackDepth", Limit: int64(e.options.MaxStackDepth)}
			return fmt.Errorf("states nest too deep: %w", over)
		}
		if e.spare == nil {
			e.spare = new(frame)
		}
		f := e.spare
		e.stack, e.spare = f, f.below
		f.below, f.start, f.depth, f.chunk, f.at, f.detached = top, e.start, depth, chunk, at, false
	case machine.Pop:
		if top == nil {
			return fault.Say(fault.ErrEmptyStack, fmt.Sprintf("nothing to pop in state %q", e.m.Starts[e.start].Name))
		}
		sw.Start, e.stack = top.start, top.below
		if !top.shared {
			top.below, top.chunk, e.spare = e.spare, nil, top
		} else if e.stack != nil {
			e.stack.shared = true
		}
	}
	e.start = sw.Start
	return nil
}

// follow makes the switches of a rule that matched e.in.Text[start:end].
// If one fails, it sets e.stop and returns false.
func (e *engine) follow(switches []machine.Switch, start, end int) bool {
	for _, sw := range switches {
		if err := e.apply(sw, e.in.Chunk, start); err != nil {
			e.stop = e.errorAt(start, end, err)
			return false
		}
	}
	return true
}

// detachFrames keeps the stack from holding on to a chunk for each frame. That is
// costly, so the lowest few frames may keep chunks of the usual size.
func (e *engine) detachFrames() {
	const few = 4
	for f := e.stack; f != nil && !f.detached; f = f.below {
		if f.detached = true; f.depth > few || f.chunk.Oversized() {
			f.chunk, f.at = f.chunk.Detach(f.at)
		}
	}
}

// unclosed returns the error for the end of input inside a pushed state.
func (e *engine) unclosed() *Error {
	message := fmt.Sprintf("unexpected end of input in state %q, entered at %v",
		e.m.Starts[e.start].Name, position(e.stack.chunk, e.stack.at))
	return e.errorAt(e.pos, e.pos, fault.Say(fault.ErrUnclosed, message))
}
