package scan

import (
	"fmt"
	"slices"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/machine"
)

// An actor runs a scan's actions, once each.
//
// When the engine may have to go back, after Peek or Mark, it keeps a log of
// what each action decided. Going over the same text again replays the log
// instead. If the text is now scanned in another way, the log cannot be
// honoured, and that is an error.
type actor[K comparable] struct {
	action Action[K]
	log    *record[K] // the last that was written or replayed

	// What the last match has still to deliver, if it made more than one token.
	// The slice is never changed, so a saved place can share it.
	owed []delivery[K]

	// For finding loops.
	token    int64 // where the token of the last action began
	furthest int64 // where the furthest of its matches began
	stalls   int   // how many more actions may consume nothing there
}

type delivery[K comparable] struct {
	token Token[K]
	role  machine.Role
}

type record[K comparable] struct {
	next *record[K]

	rule, length, held int // the match
	offset             int64
	pos                Position

	verdict  verdict[K]
	switches []machine.Switch
	err      *Error
}

// maxStalls is how many actions in a row may consume nothing, beyond those that
// it takes to empty the stack. No bound is exact, for actions have data.
const maxStalls = 1000

func (s *Scanner[K]) needActor() *actor[K] {
	if s.actor == nil {
		s.actor = &actor[K]{action: Action[K]{s: s}, log: new(record[K]), token: -1}
	}
	return s.actor
}

// replaying reports whether some action has run beyond s.pos.
func (s *Scanner[K]) replaying() bool { return s.actor != nil && s.actor.log.next != nil }

// pay puts the next token that is owed in b, if there is one.
func (s *Scanner[K]) pay(b *batch[K]) bool {
	if s.actor == nil || len(s.actor.owed) == 0 {
		return false
	}
	next := s.actor.owed[0]
	s.hold(b, next.token)
	b.role, s.actor.owed = next.role, s.actor.owed[1:]
	return true
}

// mayPass reports whether the match at s.pos agrees with the log, and sets
// s.stop if it does not.
func (s *Scanner[K]) mayPass(rule, length int) bool {
	if !s.replaying() {
		return true
	}
	r := s.actor.log.next
	if r.rule == rule && r.offset == s.offset() && r.length == length && r.held == s.held ||
		!s.m.Rules[rule].Acts && length > 0 && s.offset()+int64(length) <= r.offset {
		return true
	}
	s.stop = s.undone()
	return false
}

func (s *Scanner[K]) undone() *Error {
	return s.errorAt(s.pos, s.pos, fault.Say(fault.ErrActionUndone, fmt.Sprintf(
		"in state %q the text is scanned another way, but the action for %v has already run: switch state before looking that far ahead",
		s.m.Starts[s.start].Name, s.actor.log.next.pos)))
}

// act runs or replays the actions of a rule that matched at s.pos, and returns
// what they made of v. On an error it sets s.stop.
func (s *Scanner[K]) act(rule int, v verdict[K]) verdict[K] {
	actor := s.needActor()
	if s.replaying() {
		return s.replay()
	}
	a := &actor.action
	a.verdict, a.switches, a.err = v, a.switches[:0], nil
	if token := s.offset() - int64(s.held); token != actor.token || s.offset() > actor.furthest {
		if actor.token, actor.furthest, actor.stalls = token, s.offset(), maxStalls; s.stack != nil {
			actor.stalls += s.stack.depth
		}
	}
	for _, do := range s.program.actions[rule] {
		if a.err == nil {
			do(a)
		}
	}
	if a.length <= s.held {
		if actor.stalls--; actor.stalls < 0 {
			a.Fail(fault.Say(fault.ErrActionLoop, fmt.Sprintf("actions are in a loop that consumes no input, in state %q", a.State())))
		}
	}
	if s.ahead != nil && (s.ahead.active || s.ahead.marked) {
		actor.log.next = &record[K]{
			rule: rule, length: v.length - s.held, held: s.held, offset: s.offset(), pos: position(s.in.Chunk, s.pos),
			verdict: a.verdict, switches: slices.Clone(a.switches), err: a.err,
		}
		actor.log = actor.log.next
	}
	if a.err != nil {
		s.stop = a.err
	}
	return a.verdict
}

func (s *Scanner[K]) replay() verdict[K] {
	r := s.actor.log.next
	if s.actor.log = r; r.err != nil {
		s.stop = r.err
		return r.verdict
	}
	for s.pos-s.held+r.verdict.length > len(s.in.Text) && s.more() {
		// The action read on. That text is still there.
	}
	s.follow(r.switches, s.pos-s.held, s.pos-s.held+r.verdict.length)
	return r.verdict
}
