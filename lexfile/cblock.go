package lexfile

import (
	"cmp"
	"slices"
	"strings"

	"github.com/lexer/lexer/lexfile/internal/ccode"
)

// A word is a token of C or ML, and its offsets in reader.text.
type word = ccode.Word

// cAction reads C up to the end of a line that no braces enclose.
func (r *reader) cAction() (words []word) {
	start, depth, verbatim := r.at, 0, false
	for w := range ccode.Scan(r.rest(), start) {
		switch {
		case w.Text == "\n" && depth <= 0 && !verbatim:
			r.at = w.At
			return words
		case w.Text == "\n":
			continue
		case w.IsComment():
			r.comments = append(r.comments, span{w.At, w.End})
			continue
		case w.Text == "%{" && words == nil || w.Text == "%}" && verbatim:
			verbatim, depth = w.Text == "%{", 0
			continue
		case w.Text == "/*":
			r.failAt(w.At, "no */ closes this")
			return nil
		case w.Text == "{":
			depth++
		case w.Text == "}":
			depth--
		}
		words = append(words, w)
	}
	if depth > 0 || verbatim {
		r.failAt(start, "no } closes this action")
	}
	r.at = len(r.text)
	return words
}

// addBlock notes text[start:end] as C that is in no action.
func (r *reader) addBlock(start, end int) {
	for w := range ccode.Scan(r.text[start:end], start) {
		if w.IsComment() {
			r.comments = append(r.comments, span{w.At, w.End})
		} else if w.Text != "\n" {
			r.outside = append(r.outside, piece{span: span{w.At, end}})
			break
		}
	}
	// Indented code comes a line at a time.
	last := len(r.blocks) - 1
	if last >= 0 && strings.TrimSpace(r.text[r.blocks[last].end:start]) == "" {
		r.blocks[last].end = end
	} else {
		r.blocks = append(r.blocks, span{start, end})
	}
}

// linkC gives r.c all the code, in the order of the file.
func (r *reader) linkC() {
	r.c = ccode.NewProgram(len(r.text), r.prefix)
	entries := r.entries
	addActionsBefore := func(at int) {
		for ; len(entries) > 0 && entries[0].start < at; entries = entries[1:] {
			r.c.AddAction(entries[0].words)
		}
	}
	for _, b := range r.blocks {
		addActionsBefore(b.start)
		r.c.AddOutside(ccode.Words(r.text[b.start:b.end], b.start))
	}
	addActionsBefore(len(r.text) + 1)
	r.c.Link(r.rulesEnd)
}

// judgeBlocks finds what the C outside the actions can do to the tokens, once the
// actions have been interpreted.
func (r *reader) judgeBlocks() {
	for _, b := range r.blocks {
		words := ccode.Words(r.text[b.start:b.end], b.start)
		r.entered = append(r.entered, r.statesIn(r.c.Evaluate(words))...)
		if b.start < r.prologue.start || b.start >= r.prologue.end {
			continue
		}
		// Code before the first rule runs each time that the scanner is called.
		for _, statement := range ccode.Statements(words) {
			if r.c.Decides(statement) {
				r.addDeciding(placeOf(statement))
				r.mayReturn = append(r.mayReturn, r.c.Returned(statement)...)
			}
		}
	}
	places := r.c.Unbidden(r.prologue.end)
	slices.SortFunc(places, func(a, b [2]int) int { return cmp.Compare(a[0], b[0]) })
	for _, place := range places {
		r.addDeciding(span{place[0], place[1]})
	}
	hooks, _ := r.c.Expand(ccode.Place("YY_USER_INIT; YY_USER_ACTION; YY_BREAK;", r.prologue.end, r.prologue.end))
	r.mayReturn = append(r.mayReturn, r.c.Returned(slices.Concat(hooks...))...)
	if r.c.Err != nil {
		r.failAt(r.c.ErrAt, "%w", r.c.Err)
	}
}

// addDeciding notes code outside the actions that may decide the tokens.
func (r *reader) addDeciding(place span) {
	i, found := slices.BinarySearchFunc(r.outside, place.start, func(p piece, at int) int { return p.start - at })
	if !found {
		r.outside = slices.Insert(r.outside, i, piece{span: place})
	}
	r.outside[i].decides = true
}
