package scan

import (
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/replay"
)

// An actor runs a scan's actions, once each.
//
// When the scan may have to go back, it keeps a log of what each action asked for.
// Going over the same text again replays the log instead. If the text is now scanned
// in another way, the log cannot be honoured, and that is an error.
//
// Invariant. An action runs only where the log has nothing left to replay, so never twice on
// one match. A running action's calls only change the verdict, but for those that read on.
type actor[K comparable] struct {
	action *Action[K] // what the caller's functions are given

	// The action that is running.
	replay.Verdict[K]
	running bool
	touched bool       // it has changed the verdict
	emitted map[K]bool // the kinds that it has emitted, once there are many calls

	// The states after Calls[:followed]. They are valid if followed is more than 0.
	states   match.States
	followed int

	// The action's match is batch.Matches[index], until the action does more than amend can
	// apply. From then on index is -1, the batch is single, and match is its match.
	batch *batch[K]
	index int
	match singleMatch

	log     replay.Log[K]
	rewinds bool // the scan may go back over any text
	indents bool // the scan may go back over the first token of a line

	// For finding loops.
	token    int64 // where the token of the last action began
	furthest int64 // where the furthest of its matches began
	stalls   int   // how many more actions may consume nothing there
}

// maxStalls is how many actions in a row may consume nothing, beyond those that
// it takes to empty the stack. No bound is exact, for actions have data.
const maxStalls = 1000

// clear readies a for another scan.
func (a *actor[K]) clear(indents bool) {
	const usualCalls = 8
	calls := a.Calls[:0]
	if cap(calls) > usualCalls {
		calls = nil
	}
	clear(calls[:cap(calls)])
	a.log.Clear(a.rewinds)
	a.Verdict, a.emitted, a.states = replay.Verdict[K]{Calls: calls}, nil, match.States{}
	a.batch, a.rewinds, a.indents, a.token = nil, false, indents, -1
	a.match.before.Stack = nil
}

// start readies a for the action of b's match with the given index, which has this text. Kind
// and skip are the verdict if the action changes nothing.
func (a *actor[K]) start(b *batch[K], index int, text string, kind K, skip bool) {
	a.Kind, a.Length, a.Calls, a.followed = kind, len(text), a.Calls[:0], 0
	a.KindSet, a.Skip, a.More, a.Failed = false, skip, false, false
	a.running, a.touched, a.TextSet = true, false, false
	a.Text, a.batch, a.index = text, b, index
}

// add records a call of the running action, and returns it to be filled in.
func (a *actor[K]) add(op replay.Op) *replay.Call[K] {
	a.touched, a.Failed = true, op >= replay.Fail
	a.Calls = append(a.Calls, replay.Call[K]{Op: op, Length: int32(a.Length)})
	return &a.Calls[len(a.Calls)-1]
}

// abort ends the scan with an error that is no fault of the input, so that RecoverAll does not
// apply.
func (a *actor[K]) abort(err *Error) { a.add(replay.Abort).Err = err }

// chain returns a function that calls actions in order, until one fails.
func chain[K comparable](actions []func(*Action[K])) func(*Action[K]) {
	if len(actions) == 1 {
		return actions[0]
	}
	return func(a *Action[K]) {
		p := &a.c.queue.producer
		for _, do := range actions {
			if !p.actor.Failed && !p.halted {
				do(a)
			}
		}
	}
}
