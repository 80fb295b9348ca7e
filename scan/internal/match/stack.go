package match

import (
	"errors"
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/scan/internal/source"
)

// A Frame is an entry of the stack of start states. The stack is a linked list
// whose states never change, so that savepoints can share it.
type Frame struct {
	Below *Frame
	Start int           // the state to return to
	Token source.Extent // the token that pushed the frame

	depth    int
	detached bool   // detach has seen to this frame and those below
	isolated *Frame // see Isolate
}

// Depth returns the number of frames from f down.
func (f *Frame) Depth() int {
	if f == nil {
		return 0
	}
	return f.depth
}

// above returns a frame to go on top of f.
func (f *Frame) above(start int, token source.Extent) Frame {
	return Frame{Below: f, Start: start, Token: token, depth: f.Depth() + 1}
}

// Push returns f with a frame on top, which token pushed and which returns to start.
func (f *Frame) Push(start int, token source.Extent) *Frame { return new(f.above(start, token)) }

// Same reports whether two stacks have the same states.
func (f *Frame) Same(g *Frame) bool {
	for f != g && f.Depth() == g.Depth() && f.Start == g.Start {
		f, g = f.Below, g.Below
	}
	return f == g
}

// fewFrames is how many of the lowest frames may keep chunks of the usual size.
const fewFrames = 4

// detach keeps the stack from holding a whole chunk in memory for each frame, by copying the
// frames' tokens to small chunks. That is costly, so it spares the lowest fewFrames frames, unless
// their chunks are oversized.
func (f *Frame) detach() {
	for ; f != nil && !f.detached; f = f.Below {
		f.detached = true
		if f.depth > fewFrames || f.Token.Oversized() {
			f.Token = f.Token.Detach()
		}
	}
}

// Isolate returns a stack like f that holds no input but the starts of the tokens
// that pushed it. Nothing ever writes to it, so any number of scans can share it.
func (f *Frame) Isolate() *Frame {
	var missing []*Frame
	for ; f != nil && f.isolated == nil; f = f.Below {
		missing = append(missing, f)
	}
	if f != nil {
		f = f.isolated
	}
	for _, old := range slices.Backward(missing) {
		f = f.Push(old.Start, old.Token.Head().Isolate())
		f.detached, f.isolated, old.isolated = true, f, f
	}
	return f
}

// The ways in which a switch fails.
var (
	ErrEmptyStack = errors.New("nothing to pop")
	ErrTooDeep    = errors.New("states nest too deep")
)

// States are the start state and the stack.
type States struct {
	Start int
	Stack *Frame
}

// Switch applies sw, which token asked for, to s. The stack may have at most maxDepth frames.
func (s *States) Switch(sw machine.Switch, token source.Extent, maxDepth int) error {
	switch top := s.Stack; {
	case sw.Op == machine.Push && top.Depth() >= maxDepth:
		return ErrTooDeep
	case sw.Op == machine.Push:
		s.Stack = top.Push(s.Start, token)
	case sw.Op == machine.Pop && top == nil:
		return ErrEmptyStack
	case sw.Op == machine.Pop:
		sw.Start, s.Stack = top.Start, top.Below
	}
	s.Start = sw.Start
	return nil
}

// Same reports whether s and t have the same states, whatever tokens pushed them.
func (s States) Same(t States) bool { return s.Start == t.Start && s.Stack.Same(t.Stack) }

// States returns e's start state and stack.
func (e *Engine) States() States { return States{e.start, e.stack} }

// SetStates sets e's start state and stack.
func (e *Engine) SetStates(s States) { e.start, e.stack = s.Start, s.Stack }

// Switch applies sw, which token asked for, to e's start state and stack.
func (e *Engine) Switch(sw machine.Switch, token source.Extent) error {
	s := e.States()
	err := s.Switch(sw, token, e.options.MaxStackDepth)
	e.SetStates(s)
	return err
}

// A pushed is a Push for which Fill has not yet allocated a Frame. Most are popped before Fill returns.
type pushed struct {
	token Item
	start int
}

// follow makes the switches of a rule that matched in Fill. If one would fail it
// makes none, and returns false.
func (e *Engine) follow(switches []machine.Switch, token Item) bool {
	depth := e.stack.Depth() + len(e.pushed)
	for _, sw := range switches {
		switch sw.Op {
		case machine.Push:
			depth++
		case machine.Pop:
			depth--
		}
		if depth < 0 || depth > e.options.MaxStackDepth {
			return false
		}
	}
	for _, sw := range switches {
		switch top := len(e.pushed) - 1; {
		case sw.Op == machine.Push:
			e.pushed = append(slices.Grow(e.pushed, 8), pushed{token, e.start})
		case sw.Op == machine.Pop && top >= 0:
			sw.Start, e.pushed = e.pushed[top].start, e.pushed[:top]
		case sw.Op == machine.Pop:
			sw.Start, e.stack = e.stack.Start, e.stack.Below
		}
		e.start = sw.Start
	}
	return true
}

// commit moves e.pushed, whose tokens count from base, onto the stack. The frames that detach
// spares are allocated together, since the lowest of them would hold the chunk in any case.
func (e *Engine) commit(base int) {
	var frames []Frame
	for i, p := range e.pushed {
		token := e.in.Chunk.Extent(base+int(p.token.Start), base+p.token.End())
		if len(frames) == 0 {
			together := min(len(e.pushed)-i, fewFrames-e.stack.Depth())
			if token.Oversized() {
				together = 1
			}
			frames = make([]Frame, max(together, 1))
		}
		frames[0] = e.stack.above(p.start, token)
		e.stack, frames = &frames[0], frames[1:]
	}
	e.pushed = e.pushed[:0]
}
