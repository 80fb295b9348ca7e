package scan

import (
	"iter"
	"slices"

	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A Splicer lets package relex keep the pieces of a scan while their text moves. It is for
// this module alone, and may change.
type Splicer[K comparable] struct {
	input  setting.Input
	raw    bool
	recent [32]Snapshot // of checkpoints, the last used first
}

// NewSplicer returns a Splicer for scans like s, which has not yet advanced, and the options
// of s. It is for this module alone, and may change.
func NewSplicer[K comparable](s *Scanner[K]) (*Splicer[K], setting.Scan[*Error, Snapshot]) {
	if s.core() == nil || s.c.queue == nil {
		return new(Splicer[K]), settings{}
	}
	options, m := *s.c.queue.producer.settings(), s.c.program.m
	return &Splicer[K]{input: options.Input, raw: m != nil && m.Raw}, options
}

// core returns s.c, or nil if s is nil.
func (s *Scanner[K]) core() *core[K] {
	if s == nil {
		return nil
	}
	return s.c
}

// Raw reports whether the rules were compiled with RawBytes.
func (sp *Splicer[K]) Raw() bool { return sp.raw }

// Decode returns the text that the offsets of a scan of input refer to.
func (sp *Splicer[K]) Decode(input string) (string, error) {
	return source.Decode(input, &sp.input, sp.raw)
}

// Uses reports whether an action of s has called Data, and whether one has called Pos.
func (sp *Splicer[K]) Uses(s *Scanner[K]) (data, pos bool) {
	c := s.core()
	return c != nil && c.usedData, c != nil && c.usedPos
}

// Abandon lets another scan have the memory of s, unless s has ended. Next must
// have been called on s, and s is not to be advanced again.
func (sp *Splicer[K]) Abandon(s *Scanner[K]) {
	if c := s.core(); c != nil && c.queue != nil && !c.ended {
		c.queue.giveBack(&c.program.zero)
	}
}

// Whole returns all of text as a token that stands at the given origin.
func (sp *Splicer[K]) Whole(text string, at setting.Origin) Token[K] {
	input := sp.input
	input.Origin = &at
	var kind K
	return tokenAt(kind, source.Whole(text, &input, sp.raw).Extent(0, len(text)))
}

// Part returns a token of the bytes of t from start up to end.
func (sp *Splicer[K]) Part(t Token[K], kind K, start, end int) Token[K] {
	if t.anchor == nil {
		return t
	}
	return tokenAt(kind, t.extent().Sub(start, end))
}

// Verbatim reports whether t has the same text as the input has at t's place.
func (sp *Splicer[K]) Verbatim(t Token[K]) bool { return t.extent().Text() == t.Text }

// A Checkpoint is a snapshot that no edit before it makes stale. It ends a stretch of text,
// and knows positions only from the start of that stretch. It is for this module alone.
type Checkpoint struct {
	shot *snapshot // its openers are nowhere

	// An opener is a token that pushed a state, or a layout's outermost bracket. An
	// error at the end of input names it. These are the ones that the stretch left open.
	pushed  []opener // for the top of the stack, from the top down
	bracket *opener
}

type opener struct{ start, length int }

// nowhere is an extent that lies before any text.
var nowhere = source.Whole("", &setting.Input{Origin: &setting.Origin{Offset: -1}}, true).Extent(0, 0)

// Same is like [Snapshot.Same]. Other may be nil.
func (c *Checkpoint) Same(other *Checkpoint) bool {
	return other != nil && Snapshot{c.shot}.Same(Snapshot{other.shot})
}

// Checkpoint makes a checkpoint of s, for the stretch from the offset start up to end.
// Previous is the checkpoint at start, or nil. The result is nil unless s stands at end, with
// no token under way.
func (sp *Splicer[K]) Checkpoint(s Snapshot, previous *Checkpoint, start, end int) *Checkpoint {
	if s.s == nil || s.s.pos.Offset != end || s.s.resumption != (resumption{}) || s.s.found != nil || s.s.lines.Pending() {
		return nil
	}
	c, shot := new(Checkpoint), s.s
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
		shot.Stack = previous.shot.Stack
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

// share returns a recent snapshot that is the same as shot, or else shot. Most snapshots are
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

// At returns the snapshot of c, now that c stands at origin. That gives the right tokens,
// but an error that names an opener needs Reopen.
func (sp *Splicer[K]) At(c *Checkpoint, origin setting.Origin) Snapshot {
	if c == nil || c.shot == nil {
		return Snapshot{}
	}
	shot := *c.shot
	origin.Before = shot.origin.Before
	shot.origin = origin
	shot.pos = Position{shot.pos.Filename, origin.Offset, origin.Line, origin.Column}
	return Snapshot{&shot}
}

// Reopen gives its openers back to s, which At has just returned. Stretches yields the start
// and the checkpoint of each stretch before s, from the nearest back. Token returns the text
// between two offsets.
func (sp *Splicer[K]) Reopen(s Snapshot, stretches iter.Seq2[int, *Checkpoint], token func(start, end int) Token[K]) {
	shot := s.s
	if shot == nil {
		return
	}
	extent := func(start int, o opener) source.Extent { return token(start+o.start, start+o.start+o.length).extent() }
	var found []match.Frame // from the top down
	missing := shot.Stack
	for start, c := range stretches {
		if missing == nil && shot.lines.Bracket() != nowhere {
			break
		}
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
