package scan

import (
	"iter"
	"slices"

	"github.com/lexer/lexer/internal/machine"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A Checkpoint is a snapshot that no edit before it makes stale. It ends a stretch
// of text, and has no position but from the start of that. Like a [Splicer], it
// serves package relex alone.
type Checkpoint struct {
	shot *snapshot // its openers are nowhere

	// An opener is a token that pushed a state, or a layout's outermost bracket. An
	// error at the end of input names it. These are the ones that the stretch left open.
	pushed  []opener // for the top of the stack, from the top down
	bracket *opener
}

type opener struct{ start, length int }

// nowhere lies before any text.
var nowhere = source.Whole("", &setting.Input{Origin: &setting.Origin{Offset: -1}}, true).Extent(0, 0)

// Checkpoint returns that of s for the stretch from the offset start up to end, and
// the position of end. Previous is the checkpoint at start, or zero. The result is
// false unless s stands at end with no token under way.
func (sp *Splicer[K]) Checkpoint(s *Scanner[K], previous Checkpoint, start, end int) (Checkpoint, Position, bool) {
	shot := s.Snapshot().s
	if shot == nil || shot.pos.Offset != end || shot.held > 0 || shot.passed > 0 || shot.over || shot.lines.Pending() {
		return Checkpoint{}, Position{}, false
	}
	var c Checkpoint
	if x := shot.lines.Bracket(); x.Chunk != nil {
		if x.Offset() >= int64(start) {
			c.bracket = &opener{int(x.Offset()) - start, shot.bracketLength}
		}
		shot.lines.SetBracket(nowhere)
	}

	var states []int
	kept := shot.stack
	for ; kept != nil && kept.Token.Offset() >= int64(start); kept = kept.Below {
		states = append(states, kept.Start)
		c.pushed = append(c.pushed, opener{int(kept.Token.Offset()) - start, len(kept.Token.Text())})
	}
	shot.stack = nil
	if previous.shot != nil {
		shot.stack = previous.shot.stack
	}
	for shot.stack.Depth() > kept.Depth() {
		shot.stack = shot.stack.Below
	}
	for _, state := range slices.Backward(states) {
		shot.stack = pushFrame(shot.stack, state, nowhere)
	}
	shot.stack = shot.stack.Isolate()
	c.shot = sp.share(shot)
	return c, shot.pos, true
}

// share returns a recent snapshot that is the same as shot, or else shot. Most are
// like an earlier one, and so need no memory of their own.
func (sp *Splicer[K]) share(shot *snapshot) *snapshot {
	i := slices.IndexFunc(sp.recent[:], Snapshot{shot}.Same)
	if i < 0 {
		i = len(sp.recent) - 1
	} else {
		shot = sp.recent[i].s
	}
	copy(sp.recent[1:], sp.recent[:i])
	sp.recent[0].s = shot
	return shot
}

// Same is like [Snapshot.Same].
func (c Checkpoint) Same(other Checkpoint) bool { return Snapshot{c.shot}.Same(Snapshot{other.shot}) }

// At returns the snapshot of c where it now stands. That gives the right tokens,
// but an error that names an opener needs [Splicer.Reopen].
func (c Checkpoint) At(origin setting.Origin) Snapshot {
	shot := *c.shot
	origin.Before = shot.origin.Before
	shot.origin = origin
	shot.pos = Position{shot.pos.Filename, origin.Offset, origin.Line, origin.Column}
	return Snapshot{&shot}
}

// Reopen gives its openers back to s, which At has just returned. Stretches yields
// the start and the checkpoint of each stretch before s, from the nearest back.
// Token returns the text between two offsets.
func (sp *Splicer[K]) Reopen(s Snapshot, stretches iter.Seq2[int, Checkpoint], token func(start, end int) Token[K]) {
	shot := s.s
	extent := func(start int, o opener) source.Extent { return token(start+o.start, start+o.start+o.length).extent() }
	var found []match.Frame // from the top down
	missing := shot.stack
	for start, c := range stretches {
		if missing == nil && shot.lines.Bracket() != nowhere {
			break
		}
		if c.bracket != nil && shot.lines.Bracket() == nowhere {
			shot.lines.SetBracket(extent(start, *c.bracket))
		}
		// Those above the missing frame have been popped since.
		for i := c.shot.stack.Depth() - missing.Depth(); i < len(c.pushed); i++ {
			found = append(found, match.Frame{Start: missing.Start, Token: extent(start, c.pushed[i])})
			missing = missing.Below
		}
	}
	shot.stack = nil
	for _, f := range slices.Backward(found) {
		shot.stack = pushFrame(shot.stack, f.Start, f.Token)
	}
}

// pushFrame returns stack with a frame on top that returns to the given state.
func pushFrame(stack *match.Frame, state int, token source.Extent) *match.Frame {
	p := match.Place{Start: state, Stack: stack}
	_ = p.Switch(machine.Switch{Op: machine.Push}, token, stack.Depth()+1) // there is room, so it does not fail
	return p.Stack
}
