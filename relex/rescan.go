package relex

import (
	"errors"
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/scan"
)

// A grain says how finely a Document divides its text, in bytes.
type grain struct {
	block int // the usual size of a block, and so of a keystroke's scan; each costs about 300 bytes more
	read  int // the size of a read, and so the most by which a lookahead is overestimated
}

var usualGrain = grain{block: 512, read: 128}

// apply makes an edit. Nothing changes until the scan is over, so an action that
// panics leaves the Document as it was.
func (d *Document[K]) apply(e edit) Change {
	var r *rescan[K]
	if !d.usedData {
		r = d.rescanFrom(d.firstAffected(e.start), e, false)
	}
	if r == nil || r.usedData() {
		r = d.rescanFrom(d.blockAt(0), e, true)
	}
	change := d.compare(r.first.before, r.removed, r.added, e)

	d.replace(r.first.before.blocks, len(r.removed), r.added)
	d.extendLookahead(r.start, r.reach)
	usedData, usedPos := d.splicer.Uses(r.scanner)
	d.usedData = usedData
	d.usedPos = usedPos || d.usedPos && r.first.before.blocks > 0 // an action in an earlier block may have asked
	if r.start == d.Size() {
		d.stopped = r.faults.stop != nil
	}
	d.page.Store(nil)
	d.faults.Store(nil)
	if d.usedData { // the actions cannot be run again to find the faults
		d.faults.Store(&r.faults)
	}
	return change
}

// firstAffected returns the first block whose tokens may depend on the text at offset.
func (d *Document[K]) firstAffected(offset int) located[K] {
	first := d.blockAt(offset)
	for b := range d.walk(d.neighbour(first, -1), -1) {
		if b.end()+b.lookahead <= offset {
			break
		}
		first = b
	}
	return first
}

// extendLookahead makes the blocks from offset on look at least as far as reach, so
// that firstAffected can stop at the first block that does not reach an edit.
func (d *Document[K]) extendLookahead(offset, reach int) {
	for b := range d.walk(d.blockAt(offset), 1) {
		if b.end()+b.lookahead >= reach {
			break
		}
		b.lookahead = reach - b.end()
	}
}

// A rescan makes the blocks that an edit calls for. Its offsets index the
// text after the edit.
type rescan[K lexer.Kind] struct {
	d       *Document[K]
	edit    edit
	whole   bool // the rescan takes all of the text, as one string
	scanner *lexer.Scanner[K]
	input   meter[K]
	faults  faults // the list is kept only if whole

	first          located[K] // the block at which the scan starts
	old            located[K] // the first old block that is not among the removed
	removed, added []*block[K]

	// Where divisibleAt last looked.
	probe   textReader[K]
	probed  int
	afterCR bool

	// The block under way.
	block    block[K]
	before   size
	start    int
	text     textReader[K]    // from start on
	entry    *scan.Checkpoint // at start
	furthest int              // where its tokens end
	reach    int              // the offset at which the lookahead of the previous block ends
}

// rescanFrom scans from the start of a block until the old blocks are good again.
// Unless it is to scan the whole text, it gives up when an action asks for Data.
func (d *Document[K]) rescanFrom(first located[K], e edit, whole bool) *rescan[K] {
	r := &rescan[K]{d: d, edit: e, whole: whole, first: first, old: first, before: first.before, start: first.before.bytes}
	r.block.items = make([]item, 0, d.grain.block/2)
	r.text = textReader[K]{d: d, edit: &r.edit, next: r.start}
	r.input = meter[K]{textReader: r.text, offset: r.start}
	r.probe, r.probed = r.text, r.start
	options := d.optionsAt(first, r.addFault)
	if previous := d.neighbour(first, -1); previous.block != nil {
		r.entry, r.reach = previous.exit, r.start+previous.lookahead
	}
	option := func(s *settings) { *s = options }
	if whole {
		r.input.offset, r.input.ended = r.size(), true
		r.scanner = d.lex.ScanString(r.input.take(r.size()), option)
	} else {
		r.scanner = d.lex.Scan(&r.input, option)
	}
	r.run()
	d.splicer.Abandon(r.scanner)
	return r
}

// optionsAt returns the options for a scan from the start of the block b, which passes its faults
// to report.
func (d *Document[K]) optionsAt(b located[K], report func(*lexer.ScanError)) settings {
	options := d.options
	options.Recover = report
	if previous := d.neighbour(b, -1); previous.block != nil {
		options.Origin, options.Resume = nil, new(d.splicer.At(previous.exit, d.originAfter(b.before)))
	}
	return options
}

// size returns the length of the text after the edit.
func (r *rescan[K]) size() int { return r.d.Size() + r.edit.shift() }

// usedData reports whether an action has asked for Data so far.
func (r *rescan[K]) usedData() bool {
	used, _ := r.d.splicer.Uses(r.scanner)
	return used
}

func (r *rescan[K]) run() {
	s := r.scanner
	for s.Next() {
		if r.usedData() && !r.whole {
			return
		}
		r.addHidden()
		start, end := r.add(s.Token(), false)
		if start < end && end == r.furthest && end-r.start >= r.d.grain.block/4 && r.offer(end) {
			return
		}
	}
	r.addHidden()
	if err, ok := errors.AsType[*lexer.ScanError](s.Err()); ok {
		r.addFault(err)
		r.faults.stop = err
	}
	r.removeUpTo(r.size() + 1)
	text := r.text.take(r.size() - r.start)
	r.finishBlock(text, r.d.splicer.Whole(text, r.d.originAfter(r.before)).End())
}

func (r *rescan[K]) addHidden() {
	for _, t := range r.scanner.Hidden() {
		r.add(t, true)
	}
}

// add puts a token in the block, and returns its offsets.
func (r *rescan[K]) add(t lexer.Token[K], hidden bool) (start, end int) {
	start, end = t.Span()
	start, end = start-r.d.origin.Offset, end-r.d.origin.Offset
	r.block.add(entry[K]{t.Kind, start - r.start, end - r.start, t.Text, hidden}, r.d.splicer.Verbatim(t), &r.d.kinds)
	r.furthest = max(r.furthest, end)
	return start, end
}

func (r *rescan[K]) addFault(err *lexer.ScanError) {
	r.block.size.faults++
	r.block.unclosed = r.block.unclosed || errors.Is(err, lexer.ErrUnclosed)
	if r.whole {
		r.faults.list = append(r.faults.list, err)
	}
}

// removeUpTo gives up the old blocks that end before offset, or before the end of the edit.
func (r *rescan[K]) removeUpTo(offset int) {
	for r.old.block != nil && r.old.end() < max(offset-r.edit.shift(), r.edit.end) {
		r.removed = append(r.removed, r.old.block)
		r.old = r.d.neighbour(r.old, 1)
	}
}

// offer ends the block under way after the current token, which ends at the offset end, if a block
// may and should end there. It reports whether the old blocks from there on are still right, so
// that the scan can stop.
func (r *rescan[K]) offer(end int) (inStep bool) {
	d := r.d
	r.removeUpTo(end)
	left := r.size() - end // up to where an old block ends
	if r.old.block != nil {
		left = r.old.end() + r.edit.shift() - end
	}
	full := end-r.start >= d.grain.block && left >= d.grain.block/2
	if left > 0 && !full || !r.divisibleAt(end) {
		return false
	}
	snapshot := r.scanner.Snapshot()
	position := snapshot.Pos()
	exit := d.splicer.Checkpoint(snapshot, r.entry, d.origin.Offset+r.start, d.origin.Offset+end)
	if exit == nil {
		return false
	}
	r.entry, r.block.exit = exit, exit
	r.finishBlock(r.text.take(end-r.start), position)
	if left > 0 || r.whole || d.usedPos || !exit.Same(r.old.exit) {
		return false
	}
	r.removed = append(r.removed, r.old.block)
	return true
}

// divisibleAt reports whether text follows offset, and no character or CRLF straddles it.
func (r *rescan[K]) divisibleAt(offset int) bool {
	for r.probed < offset {
		piece := r.probe.advance(offset - r.probed)
		r.probed += len(piece)
		r.afterCR = piece[len(piece)-1] == '\r'
	}
	next := r.probe.peek()
	return next != "" && (utf8.RuneStart(next[0]) || r.d.splicer.Raw()) && !(r.afterCR && next[0] == '\n')
}

// finishBlock appends the block under way to r.added, given its text and the position of its end.
func (r *rescan[K]) finishBlock(text string, end lexer.Position) {
	b := new(r.block)
	r.block = block[K]{items: b.items[:0]}
	b.items = slices.Clone(b.items)
	b.setText(text)
	b.size.measure(r.d.originAfter(r.before), end)

	r.start += len(text)
	r.reach = max(r.reach, r.input.reach(), r.start+1) // the next byte decided that a block may end here
	b.lookahead = r.reach - r.start
	r.before = r.before.plus(b.size)
	r.added = append(r.added, b)
}
