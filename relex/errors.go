package relex

import (
	"errors"
	"slices"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/scan"
)

// A faults holds the errors of the text, once they have been asked for.
//
// An error quotes its line and may name other positions, so an edit anywhere can change it. A block
// therefore only counts its faults, and is scanned again when they are asked for.
type faults struct {
	list []*lexer.ScanError
	stop *lexer.ScanError // the last of list, if that error ended the scan
}

// margin is more bytes than an error's excerpt shows on either side of the error.
const margin = 256

// Errors returns the faults of the text, in the order that [lexer.RecoverAll] would
// report them. If one ended the scan (see Err), it is the last. The first call after
// an edit scans the text around each.
func (d *Document[K]) Errors() []*lexer.ScanError { return slices.Clone(d.findFaults().list) }

// Err returns nil if all of the text has been scanned, with faults or without.
// Otherwise it returns the fault in the rules or the options, or the
// [*lexer.ScanError] that ended the scan: a limit, or an action's own mistake. The
// text after that has no tokens until an edit removes the cause.
func (d *Document[K]) Err() error {
	switch {
	case d.root == nil:
		return errZeroDocument
	case d.broken != nil:
		return d.broken
	case !d.stopped:
		return nil
	}
	return d.findFaults().stop
}

func (d *Document[K]) findFaults() *faults {
	if known := d.faults.Load(); known != nil {
		return known
	}
	f := new(faults)
	for found := 0; found < d.root.sum().faults; {
		first := d.faultyBlock(found)
		last := first
		unclosed := false
		for {
			// Take in the next faulty block as well if it is near, so that no text is scanned twice.
			unclosed = unclosed || last.unclosed
			found += last.size.faults
			next := d.faultyBlock(found)
			if found == d.root.total.faults || next.before.bytes > last.end()+last.lookahead+margin {
				break
			}
			last = next
		}
		d.collect(f, first, last, unclosed)
	}
	d.faults.Store(f)
	return f
}

// faultyBlock returns the block of the i'th fault.
func (d *Document[K]) faultyBlock(i int) located[K] {
	return d.find(func(s size) bool { return s.faults > i })
}

// collect adds the faults of the blocks from first through last to f. Unclosed says that one of
// them is an ErrUnclosed.
func (d *Document[K]) collect(f *faults, first, last located[K], unclosed bool) {
	from := d.blockAt(first.before.bytes - margin)
	found := d.replay(from, first, last, unclosed)
	earliest := first.before.bytes
	for _, err := range found.list {
		if at := err.Pos.Offset - d.origin.Offset; at >= from.before.bytes {
			earliest = min(earliest, at)
		}
	}
	if earliest < first.before.bytes { // a bracket in the margin needs a margin of its own
		found = d.replay(d.blockAt(earliest-margin), first, last, unclosed)
	}
	f.list, f.stop = append(f.list, found.list...), found.stop
}

// replay scans from the block from on, and returns the faults of the blocks from first through last.
func (d *Document[K]) replay(from, first, last located[K], unclosed bool) faults {
	var f faults
	options := d.optionsAt(from, func(err *lexer.ScanError) { f.list = append(f.list, err) })
	if unclosed && options.Resume != nil {
		d.reopen(*options.Resume, d.neighbour(from, -1))
	}
	text := d.slice(from.before.bytes, min(last.end()+last.lookahead+margin, d.Size()))
	s := d.lex.ScanString(text, func(s *settings) { *s = options })
	for range first.before.tokens - from.before.tokens {
		s.Next()
	}
	f.list = nil // the faults so far were in the margin
	for range last.before.tokens + last.size.tokens - first.before.tokens {
		s.Next()
	}
	if last.before.blocks < d.root.total.blocks-1 {
		return f
	}
	s.Next()
	if err, ok := errors.AsType[*lexer.ScanError](s.Err()); ok {
		f.list, f.stop = append(f.list, err), err
	}
	return f
}

// reopen tells s, the snapshot after the block last, where the tokens that opened its pushed states
// and its bracket now stand.
func (d *Document[K]) reopen(s lexer.Snapshot, last located[K]) {
	stretches := func(yield func(int, *scan.Checkpoint) bool) {
		for b := range d.walk(last, -1) {
			if !yield(b.before.bytes, b.exit) {
				return
			}
		}
	}
	d.splicer.Reopen(s, stretches, func(start, end int) lexer.Token[K] {
		before := d.blockAt(start - margin).before
		whole := d.splicer.Whole(d.slice(before.bytes, min(end+margin, d.Size())), d.originAfter(before))
		return d.splicer.Part(whole, whole.Kind, start-before.bytes, end-before.bytes)
	})
}
