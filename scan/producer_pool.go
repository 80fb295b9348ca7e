package scan

import "github.com/lexer/lexer/scan/internal/layout"

// newBatch returns an empty batch.
func (p *producer[K]) newBatch() *batch[K] {
	b := p.spare
	if b == nil {
		b, _ = p.program.batches.Get().(*batch[K])
	}
	if b == nil {
		b = new(batch[K])
	}
	p.spare, b.next = b.next, nil
	return b
}

// The batches that a producer keeps for reuse go to other scans in the end, so they are
// bounded.
const (
	mostSpares  = 4                  // batches
	mostEntries = 2 * layout.Longest // in any list of a batch
)

// discard ends the use of a batch that is not in the queue. If it keeps the batch for
// reuse, it leaves nothing of the scan in it.
func (p *producer[K]) discard(b *batch[K]) {
	b.next = nil
	if b.owner != 0 || p.spare != nil && p.spare.spares == mostSpares ||
		max(cap(b.Matches), cap(b.Tokens), cap(b.events), cap(b.Far), cap(b.texts)) > mostEntries {
		return
	}
	if len(b.events)+len(b.Far) > 0 {
		clear(b.events)
		clear(b.Far)
	}
	if b.single() || b.ending == truncated {
		clear(b.texts)
		clear(b.ownKinds)
		b.end, b.texts, b.groups, b.laterCodes = savepoint[K]{}, b.texts[:0], nil, nil
	}
	if own := len(p.program.kinds); len(b.moreKinds) > own {
		clear(b.moreKinds[own:])
		b.moreKinds = b.moreKinds[:own]
	}
	b.retracer.reset()
	b.ready, b.count, b.used, b.acted, b.switched, b.spares = 0, 0, 0, 0, 0, 1
	b.events, b.actions, b.expected, b.Matches, b.Far = b.events[:0], b.actions[:0], b.expected[:0], b.Matches[:0], b.Far[:0]
	b.form, b.ending, b.dropped, b.maySkip = inBulk, goesOn, false, false
	b.Chunk, b.Text, b.Faults, b.hidden = nil, "", nil, nil
	b.from = savepoint[K]{}
	if p.spare != nil {
		b.spares += p.spare.spares
	}
	b.next, p.spare = p.spare, b
}
