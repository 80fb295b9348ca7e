// Package relex keeps the tokens of a text that is being edited.
//
// After any [Document.Edit], a [Document] has the tokens, positions and errors that
// a fresh scan of its text with [lexer.RecoverAll] would give, whatever the rules.
// It scans again only from the first token that looked at the edited bytes, until
// the scanner is back in step with the old tokens.
//
// Actions may run any number of times for one match, so they should depend on
// nothing but their Action. While any asks for its [lexer.Data], each edit scans
// the whole text. Once any has asked for its Pos, each edit scans to the end.
package relex

import (
	"fmt"
	"sync/atomic"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/setting"
	"github.com/lexer/lexer/scan"
)

type settings = setting.Scan[*lexer.ScanError, lexer.Snapshot]

// A Document is a text and its tokens. Get one from [New].
//
// Any number of goroutines may read a Document, but not during an Edit. The tokens
// and errors that it returns stay valid, with the positions that they had then.
//
// The offsets that its methods take and return are indices of Text. They differ
// from the offsets in positions only by the Offset of a [lexer.StartAt].
type Document[K lexer.Kind] struct {
	// Invariants: root is nil only in the zero Document. The texts of the blocks, in order, make up
	// the whole text. Unless broken is set, the blocks hold the tokens of a fresh scan, and every
	// block but the last has the checkpoint from which the next can be scanned. An edit resets page
	// and faults.
	lex     *lexer.Lexer[K]
	options settings
	splicer *scan.Splicer[K]
	origin  setting.Origin // of the text
	grain   grain
	broken  error // why nothing can be scanned

	root  *block[K] // see tree.go
	kinds palette[K]

	usedData, usedPos bool // some action has asked for its Data, or its Pos
	stopped           bool // an error ends the scan before the end of the text

	// Caches that the reading methods fill. They are atomic because readers may be concurrent.
	page   atomic.Pointer[page[K]]
	faults atomic.Pointer[faults]
}

var (
	errZeroDocument = fault.Misuse("the Document is a zero value: get one from New")
	errResume       = fault.Misuse("a Document cannot Resume: it scans its text from the initial state")
)

// New scans text, and returns it as a Document. The options are those of
// [lexer.Lexer.ScanString], but for these:
//
//   - With an Encoding or the byte order mark of UTF-16, text is decoded here, once.
//     Text returns UTF-8, and edits are in UTF-8.
//   - The function of Recover or RecoverAll is never called. See [Document.Errors].
//   - The value of WithData is shared by all scans, and is not reset between them.
//   - Resume is an error.
//
// If the rules or the options have a fault, the Document has no tokens, and Err and
// Edit return that fault.
func New[K lexer.Kind](lex *lexer.Lexer[K], text string, options ...lexer.ScanOption) *Document[K] {
	return newDocument(lex, text, usualGrain, options)
}

func newDocument[K lexer.Kind](lex *lexer.Lexer[K], text string, grain grain, options []lexer.ScanOption) *Document[K] {
	d := &Document[K]{lex: lex, grain: grain}
	text, d.broken = d.configure(text, options)
	if d.broken != nil {
		d.root = &block[K]{text: text, size: size{blocks: 1, bytes: len(text)}}
		d.root.update()
		return d
	}
	d.usedData = d.options.Data != nil // so that no action changes it twice
	d.apply(edit{text: text})
	return d
}

// configure settles the options of every scan, and returns the input decoded.
func (d *Document[K]) configure(input string, options []lexer.ScanOption) (string, error) {
	options = append(options[:len(options):len(options)], lexer.RecoverAll(func(*lexer.ScanError) {}))
	s := d.lex.ScanString("", options...)
	d.splicer, d.options = scan.NewSplicer(s)
	d.origin = setting.Origin{Line: 1, Column: 1}
	switch {
	case s.Err() != nil:
		return input, s.Err()
	case d.options.Resume != nil:
		return input, errResume
	case d.options.Origin != nil:
		d.origin = *d.options.Origin
	}
	d.options.Encoding = nil
	d.options.OnlyUTF8 = !d.splicer.Raw() // without Strict, it only ignores the marks of UTF-16
	text, err := d.splicer.Decode(input)
	if err != nil {
		return text, fmt.Errorf("cannot decode the text after %d bytes: %w", len(text), err)
	}
	return text, nil
}

// Edit replaces the bytes from start up to end with text, and returns what that did
// to the tokens. The offsets may lie inside a character or a CRLF.
//
// A range that is not in the text is an error, and changes nothing. A fault in the
// new text is not an error here: see [Document.Errors].
func (d *Document[K]) Edit(start, end int, text string) (Change, error) {
	switch {
	case d.root == nil:
		return Change{}, errZeroDocument
	case d.broken != nil:
		return Change{}, d.broken
	case start < 0 || end < start || end > d.Size():
		return Change{}, fault.Misuse("cannot edit from offset %d up to %d in a text of %d bytes", start, end, d.Size())
	}
	return d.apply(edit{start, end, text}.narrow(d.slice(start, end))), nil
}

// An edit replaces the bytes from start up to end with text.
type edit struct {
	start, end int
	text       string
}

// shift returns how far e moves the text after it.
func (e edit) shift() int { return len(e.text) - (e.end - e.start) }

// narrow returns e without the bytes at either end that it leaves as they are. Old is the text that
// e replaces.
func (e edit) narrow(old string) edit {
	for old != "" && e.text != "" && old[0] == e.text[0] {
		old, e.text = old[1:], e.text[1:]
		e.start++
	}
	for old != "" && e.text != "" && old[len(old)-1] == e.text[len(e.text)-1] {
		old, e.text = old[:len(old)-1], e.text[:len(e.text)-1]
		e.end--
	}
	return e
}
