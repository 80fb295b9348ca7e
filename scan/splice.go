package scan

import (
	"iter"
	"slices"

	"github.com/lexer/lexer/internal/bridge"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A splicer implements bridge.Splicer, where its methods are described.
type splicer[K comparable] struct {
	input  setting.Input
	raw    bool
	recent [32]Snapshot // of checkpoints, the last used first
}

func (sp *splicer[K]) Raw() bool { return sp.raw }

func (sp *splicer[K]) Decode(input string) (string, error) {
	return source.Decode(input, &sp.input, sp.raw)
}

func (sp *splicer[K]) Abandon(s bridge.Scanner) {
	if c := s.(*Scanner[K]).c; c.queue != nil && !c.ended {
		c.queue.giveBack(&c.program.zero)
	}
}

func (sp *splicer[K]) Whole(text string, at setting.Origin) Token[K] {
	input := sp.input
	input.Origin = &at
	var kind K
	return tokenAt(kind, source.Whole(text, &input, sp.raw).Extent(0, len(text)))
}

func (sp *splicer[K]) Part(t Token[K], kind K, start, end int) Token[K] {
	return tokenAt(kind, t.extent().Sub(start, end))
}

func (sp *splicer[K]) Verbatim(t Token[K]) bool { return t.extent().Text() == t.Text }

// A checkpoint implements bridge.Checkpoint.
type checkpoint struct {
	shot *snapshot // its openers are nowhere

	// An opener is a token that pushed a state, or a layout's outermost bracket. An
	// error at the end of input names it. These are the ones that the stretch left open.
	pushed  []opener // for the top of the stack, from the top down
	bracket *opener
}

type opener struct{ start, length int }

// nowhere lies before any text.
var nowhere = source.Whole("", &setting.Input{Origin: &setting.Origin{Offset: -1}}, true).Extent(0, 0)

func (c *checkpoint) Same(other bridge.Checkpoint) bool {
	return other != nil && Snapshot{c.shot}.Same(Snapshot{other.(*checkpoint).shot})
}

func (sp *splicer[K]) Checkpoint(s Snapshot, previous bridge.Checkpoint, start, end int) bridge.Checkpoint {
	if s.s == nil || s.s.pos.Offset != end || s.s.resumption != (resumption{}) || s.s.found != nil || s.s.lines.Pending() {
		return nil
	}
	c, shot := new(checkpoint), s.s
	if x := shot.lines.Bracket(); x.Chunk != nil {
		if x.Offset() >= int64(start) {
			c.bracket = &opener{int(x.Offset()) - start, shot.bracketLength}
		}
		shot.lines.SetBracket(nowhere)
	}

	var states []int
	kept := shot.Stack
	for ; kept != nil && kept.Token.Offset() >= int64(start); kept = kept.Below {
		states = append(states, kept.Start)
		c.pushed = append(c.pushed, opener{int(kept.Token.Offset()) - start, len(kept.Token.Text())})
	}
	shot.Stack = nil
	if previous != nil {
		shot.Stack = previous.(*checkpoint).shot.Stack
	}
	for shot.Stack.Depth() > kept.Depth() {
		shot.Stack = shot.Stack.Below
	}
	for _, state := range slices.Backward(states) {
		shot.Stack = shot.Stack.Push(state, nowhere)
	}
	shot.Stack = shot.Stack.Isolate()
	c.shot = sp.share(shot)
	return c
}

// share returns a recent snapshot that is the same as shot, or else shot. Most are
// like an earlier one, and so need no memory of their own.
func (sp *splicer[K]) share(shot *snapshot) *snapshot {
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

func (sp *splicer[K]) At(c bridge.Checkpoint, origin setting.Origin) Snapshot {
	shot := *c.(*checkpoint).shot
	origin.Before = shot.origin.Before
	shot.origin = origin
	shot.pos = Position{shot.pos.Filename, origin.Offset, origin.Line, origin.Column}
	return Snapshot{&shot}
}

func (sp *splicer[K]) Reopen(s Snapshot, stretches iter.Seq2[int, bridge.Checkpoint], token func(start, end int) Token[K]) {
	shot := s.s
	extent := func(start int, o opener) source.Extent { return token(start+o.start, start+o.start+o.length).extent() }
	var found []match.Frame // from the top down
	missing := shot.Stack
	for start, each := range stretches {
		if missing == nil && shot.lines.Bracket() != nowhere {
			break
		}
		c := each.(*checkpoint)
		if c.bracket != nil && shot.lines.Bracket() == nowhere {
			shot.lines.SetBracket(extent(start, *c.bracket))
		}
		// Those above the missing frame have been popped since.
		for i := c.shot.Stack.Depth() - missing.Depth(); i < len(c.pushed); i++ {
			found = append(found, match.Frame{Start: missing.Start, Token: extent(start, c.pushed[i])})
			missing = missing.Below
		}
	}
	shot.Stack = nil
	for _, f := range slices.Backward(found) {
		shot.Stack = shot.Stack.Push(f.Start, f.Token)
	}
}
