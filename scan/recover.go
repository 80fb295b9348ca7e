package scan

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A scan that recovers from a fault makes a report of it. The caller hears of that
// only on getting to it: what Peek found wrong may yet be right in another state.
//
// Reports that have been made form a list, in order of where they were found, so
// that none is made again after going back.
type report struct {
	key
	err   *Error // until it is made
	index int    // the token of its batch that it comes before; -1 for that of its match
	next  *report
}

// A key tells one fault from another.
type key struct {
	found, start int64 // offsets
	class        class
}

// A class is a sort of fault.
type class uint8

const (
	unmatchedText class = iota
	invalidText
	failed
	unopened
	unclosed
	misplaced
)

// pending is what has turned up since the last batch with a token.
type pending[K comparable] struct {
	hidden []Token[K]
	faults []*report
	lead   *place[K] // before the text that has been passed since the last match
}

func (c *core[K]) held() *pending[K] {
	if c.pending == nil {
		c.pending = new(pending[K])
	}
	return c.pending
}

// fault deals with one in the match of the single batch b, or if that is nil, before
// the next batch. It sets c.stop, or else returns the report that it will make.
func (c *core[K]) fault(b *batch[K], err *Error, class class) *report {
	if !c.options.RecoverAll && class != unmatchedText {
		c.stop = err
		return nil
	}
	r := &report{key: key{c.engine.Offset(), err.at.Offset(), class}, err: err}
	if class == unclosed {
		r.start = 0 // the input ends only once, whatever is open there
	}
	switch {
	case c.probing:
	case b != nil:
		r.index, r.found = -1, b.from.Input.Extent().Offset()
		b.faults = append(b.faults, r)
	case c.peeking || c.last != nil:
		c.held().faults = append(c.held().faults, r)
		c.limitDeferred()
	default:
		c.reportPending()
		c.report(r)
	}
	return r
}

// placeFaults puts the reports of a single batch before the tokens that they are about.
func (b *batch[K]) placeFaults() {
	if len(b.faults) == 0 {
		return
	}
	own := 0
	for own < b.count && b.inserted(own) {
		own++
	}
	for _, r := range b.faults {
		if r.index < 0 && own < b.count {
			r.index = own
		}
		r.index = max(r.index, 0)
	}
	slices.SortStableFunc(b.faults, func(x, y *report) int {
		return cmp.Or(x.index-y.index, cmp.Compare(x.start, y.start))
	})
}

// maxDeferred bounds the reports that wait for one token. Beyond it they are
// made at once, for the sake of memory.
const maxDeferred = 1000

func (c *core[K]) limitDeferred() {
	if len(c.pending.faults) > maxDeferred && !c.tokensAhead() {
		c.reportPending()
	}
}

func (c *core[K]) reportPending() {
	if c.pending == nil {
		return
	}
	faults := c.pending.faults
	c.pending.faults = nil
	for _, r := range faults {
		c.report(r)
	}
}

// reportUpTo makes the reports of b that come before its i'th token.
func (c *core[K]) reportUpTo(b *batch[K], i int) {
	for len(b.faults) > 0 && b.faults[0].index <= i {
		r := b.faults[0]
		b.faults = b.faults[1:]
		c.report(r)
	}
}

// upTo returns the last report from r on that was found before offset, or else r.
func (r *report) upTo(offset int64) *report {
	for r != nil && r.next != nil && r.next.found < offset {
		r = r.next
	}
	return r
}

// report hands a fault to the caller, unless it has had it.
func (c *core[K]) report(r *report) {
	before := c.reported.upTo(r.found)
	c.reported = before
	for old := before.next; old != nil && old.found == r.found; old = old.next {
		if old.key == r.key {
			return
		}
	}
	err := r.err
	r.err, r.next, before.next = nil, before.next, r
	if !c.broken {
		c.options.Recover(err)
	}
}

// passOver adds the character where the engine stands to a run of unmatched text.
func (c *core[K]) passOver(run *Error, reach int) *Error {
	const longestText = 256
	e := &c.engine
	char := c.program.m.Character(e.Ahead(0).Rest())
	switch {
	case run == nil && c.invalidAhead():
		run = errorAt(e.Ahead(1), source.ErrInvalid)
	case run == nil:
		run = c.unmatched(reach)
	case len(run.Text)+len(char) <= longestText && run.at.Offset()+int64(len(run.Text)) == e.Offset():
		run.Text += char
	}
	e.Advance(e.Held()+len(char), e.Held() > 0)
	if e.Held() > c.options.MaxTokenSize {
		c.stop = c.inputError(match.ErrTooLong)
	}
	return run
}

// invalidAhead reports whether the engine stands at invalid UTF-8, and that is a fault.
func (c *core[K]) invalidAhead() bool {
	return c.options.Strict && c.options.RecoverAll && firstInvalid(c.program.m.Character(c.engine.Ahead(0).Rest())) == 0
}

// endsRun reports whether the unmatched character where the engine stands has
// another fault than the run before it.
func (c *core[K]) endsRun(run *Error) bool {
	return c.options.Strict && c.invalidAhead() != errors.Is(run.Err, fault.ErrInvalidUTF8)
}

// endRun deals with the run that ends where the engine stands.
func (c *core[K]) endRun(run *Error) {
	run.End = startOf(c.engine.Ahead(0))
	if c.lines != nil {
		c.lines.Interrupt()
	}
	c.fault(nil, run, unmatchedText)
}

// firstInvalid returns the index of the first byte of text that is not UTF-8, or -1.
func firstInvalid(text string) int {
	for i, r := range text {
		if r == utf8.RuneError && !strings.HasPrefix(text[i:], string(utf8.RuneError)) {
			return i
		}
	}
	return -1
}

// stopAtInvalid cuts a batch before any match with invalid UTF-8, for step to report.
func (c *core[K]) stopAtInvalid(b *batch[K]) {
	start := int(b.from.Input.Extent().Start)
	text := b.Chunk.Extent(start, int(c.engine.Ahead(0).Start)).Text()
	if utf8.ValidString(text) {
		return
	}
	at := start + firstInvalid(text)
	n := 0
	for n < len(b.Matches) && b.Base+b.Matches[n].End() <= at {
		n++
	}
	p := b.from
	c.follow(b, n, &p.Place)
	c.restore(&p)
	c.pace.cutShort(n)
	c.pace.careful = b.Chunk.Offset + int64(at) + 1
	b.Matches = b.Matches[:n]
	if b.replica != nil {
		b.replica.reset()
	}
}

// findInvalid reports each run of invalid UTF-8 in x, the text of a single batch.
func (c *core[K]) findInvalid(b *batch[K], x source.Extent) {
	text := x.Text()
	for end := 0; !utf8.ValidString(text[end:]); {
		start := end + firstInvalid(text[end:])
		end = start + 1
		for firstInvalid(text[end:min(end+utf8.UTFMax, len(text))]) == 0 {
			end++
		}
		c.fault(b, errorAt(x.Sub(start, end), source.ErrInvalid), invalidText)
	}
}
