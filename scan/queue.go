package scan

import (
	"errors"
	"io"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/scan/internal/source"
)

// A queue moves a scan's cursor over the batches that its producer makes.
//
//	behind -> batch -> ... -> last | producer
//	           ^ cursor
//
// Invariants. The cursor is at a ready token of batch, and the producer stands after the last
// batch of the list, which only Peek makes longer. If batch is nil, as at the start and at the
// end, the list is empty and the producer stands right after the current token. While busy is
// set the cursor's limit is 0, so any method that would move it takes its slow path, and
// is refused there.
type queue[K comparable] struct {
	core   *core[K]
	batch  *batch[K]
	behind *batch[K]  // the batch before batch, if a Mark may return to it
	hidden []Token[K] // the Hidden tokens before the current token, if batch is nil
	peeked peeked[K]
	rest   *remainder // nil until Rest is called

	id       uint64 // tells the scan's marks from all others; 0 until the first Mark
	busy     bool   // the cursor is moving, and the caller's code may be running
	sawError bool   // Peek has met the error that stops the producer
	err      error  // why the scan has ended, unless at the end of input

	producer producer[K]
}

// index returns the index of the current token in q.batch.
func (q *queue[K]) index() int { return indexOf(q.batch.Tokens, q.core.at) }

// show makes the i'th token of b the current token, and sets the cursor's limit to the next
// token that has an event or is not ready.
func (q *queue[K]) show(b *batch[K], i int) {
	limit, text, anchor := b.ready, b.Text, b.Chunk.Anchor()
	for n := b.firstEvent(i); n < len(b.events); n++ {
		e := &b.events[n]
		if e.index > i {
			limit = min(limit, e.index)
			break
		}
		if e.setsText() { // the next token has another text
			limit, text, anchor = i, e.text, e.anchor
		}
	}
	if q.batch != b {
		q.batch = b
	}
	q.core.point(b.kinds, text, anchor)
	q.core.at, q.core.limit = address(b.Tokens, i), address(b.Tokens, limit)
}

// current returns q.batch. If the current token is in no batch, it first makes a batch of it.
func (q *queue[K]) current() *batch[K] {
	if q.batch == nil {
		b := q.producer.batchOf(q.core.token(0), q.core.ended)
		b.hidden, q.hidden = q.hidden, nil
		q.show(b, 0)
	}
	return q.batch
}

// idle reports whether the cursor is at rest. If not, the caller's code has called the named
// method in the middle of a move, and idle ends the scan.
func (q *queue[K]) idle(method string) bool {
	if q.busy {
		q.misuse(reentered(method))
	}
	return !q.busy
}

// reentered returns the message for a method that was called while the cursor was moving.
func reentered(method string) string {
	return method + " was called from an action, a Recover function or a reader, or after a panic in one"
}

// enter readies the cursor to move, and reports whether it may. A call of leave follows.
func (q *queue[K]) enter(method string) bool {
	if !q.idle(method) {
		return false
	}
	q.busy, q.core.limit = true, 0
	return true
}

// leave ends the move that enter began. It returns false if the caller's code has misused the
// scanner meanwhile.
func (q *queue[K]) leave() bool {
	q.busy = q.producer.isHalted()
	if q.busy && q.core.queue != q {
		q.core.wake().halt(q.err) // that code has called Reset
	}
	return !q.busy
}

// misuse ends the scan for good. It may be in the middle of anything, so it frees
// nothing, and the queue stays busy.
func (q *queue[K]) misuse(text string) {
	if !q.producer.isHalted() {
		q.halt(q.errorAtToken(fault.Say(fault.ErrMisuse, text)))
	}
}

// halt ends the scan with err, and leaves q busy for good.
func (q *queue[K]) halt(err error) {
	q.producer.halt(err)
	q.busy, q.batch = true, nil
	q.end(err)
}

// after returns the batch that follows b, from the list or else from the producer, or nil if
// no batch will follow. A nil b stands for the start of an empty list.
func (q *queue[K]) after(b *batch[K], peeking bool) *batch[K] {
	if b != nil && b.next != nil {
		return b.next
	}
	next := q.producer.fill(peeking)
	if next != nil && b != nil {
		b.next = next
		if q.core.program.hides {
			next.hidden = b.hiddenAfter()
		}
	}
	return next
}

// farBehind bounds the input, in bytes, that a scan holds behind it while it passes text that
// makes no token. Each batch of such text counts as batchWeight more bytes, for the receipts
// of its faults.
const (
	farBehind   = 64 << 10
	batchWeight = 128
)

// pass moves on from b, which has no more tokens, to next. Skipped is the number of bytes
// since the current token. That token's batch stays in the list, so that the caller's code can
// look at it. But the batch holds all that has been read since, so beyond farBehind the token
// is copied, and the batch let go.
func (q *queue[K]) pass(b, next *batch[K], skipped int64) {
	if b != nil && b != q.batch {
		q.producer.discard(b)
	}
	if q.batch == nil {
		return
	}
	q.batch.next = next
	if skipped > farBehind && b != q.batch {
		q.core.start = int32(q.start())
		q.core.showCopy(q.core.token(0))
		q.batch.next = nil
		q.empty()
	}
}

// dropCurrent takes q.batch out of the queue, as the cursor moves on to next.
func (q *queue[K]) dropCurrent(next *batch[K]) {
	b := q.batch
	if q.id == 0 {
		q.producer.recycleLog(b, next)
	}
	if q.behind != nil {
		q.producer.discard(q.behind)
		q.behind = nil
	}
	q.peeked.batch = nil
	if b.owner != 0 {
		q.behind = b
	} else {
		q.producer.discard(b)
	}
}

// empty discards all batches. The current token must be shown anew.
func (q *queue[K]) empty() {
	if q.behind != nil {
		q.producer.discard(q.behind)
	}
	for b := q.batch; b != nil; {
		next := b.next
		q.producer.discard(b)
		b = next
	}
	q.batch, q.behind, q.peeked.batch = nil, nil, nil
}

// clear readies q for another scan.
func (q *queue[K]) clear() {
	q.empty()
	q.hidden, q.rest, q.id, q.sawError, q.err = nil, nil, 0, false, nil
	q.producer.clear()
}

// finishAfter ends the scan where the producer has stopped. b is the last batch that the
// producer made, or nil if the list is empty.
func (q *queue[K]) finishAfter(b *batch[K]) {
	if b != nil && q.core.program.hides {
		q.hidden = b.hiddenAfter()
	}
	if q.batch == nil {
		q.batch = b
	}
	q.finish(q.producer.stopped())
}

// finish ends the scan. The reason is io.EOF or an error.
func (q *queue[K]) finish(reason error) {
	if q.id == 0 && q.batch != nil {
		q.producer.recycleLog(q.batch, nil)
	}
	if c := q.core; reason == io.EOF && q.release(&c.program.zero) {
		c.ended = true
		return
	}
	q.empty()
	q.producer.stopWith(reason)
	q.end(reason)
	q.producer.release()
}

// end makes the cursor show the empty token of a scan that has ended, and records any error.
func (q *queue[K]) end(reason error) {
	c, t := q.core, q.endToken(reason)
	c.showEmpty(&c.program.zero, t.Text, t.anchor)
	c.ended, c.start = true, int32(q.producer.start())
	if reason != io.EOF {
		q.err = reason
	}
}

// endToken returns what stands in for a token once the scan has stopped.
func (q *queue[K]) endToken(reason error) Token[K] {
	if reason == io.EOF {
		return Token[K]{Text: source.EndText(0), anchor: q.producer.here().Chunk.Anchor()}
	}
	if e, ok := errors.AsType[*Error](reason); ok && e.at.Chunk != nil {
		return Token[K]{anchor: e.at.Sub(0, 0).Pin()}
	}
	return Token[K]{}
}

// tokenExtent returns the extent of the current token, or if there is no such token, the empty
// extent where the producer stands.
func (q *queue[K]) tokenExtent() source.Extent {
	if x := q.core.token(0).extent(); x.Chunk != nil {
		return x
	}
	return q.producer.here()
}

// errorAtToken returns an error at the current token.
func (q *queue[K]) errorAtToken(cause error) *Error {
	e := errorAt(q.tokenExtent(), cause)
	e.Text = q.core.token(0).Text
	return e
}
