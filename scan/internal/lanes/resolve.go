package lanes

import (
	"slices"

	"github.com/lexer/lexer/scan/internal/kernel"
)

// A resolver turns the code in a tag into the code of an item. They differ where a match has
// trailing context of one byte, so that the next byte decides, and in a Direct grid whose tags
// cannot have the codes of a batch.
type resolver struct {
	codes []uint16    // a row for each class of next byte, and in that by the tag's code
	rows  [256]uint32 // by byte: where its row starts
}

// newResolver returns the resolver for meanings. The code of a state with trailing context is
// peeks[Meaning.peek][next byte]. With renumber, the resolver gives the codes of a batch.
func newResolver(meanings []Meaning, peeks [][256]uint16, renumber bool) *resolver {
	r := new(resolver)
	var samples []int
	for next := range r.rows {
		class := slices.IndexFunc(samples, func(sample int) bool { return sameColumn(peeks, sample, next) })
		if class < 0 {
			class = len(samples)
			samples = append(samples, next)
		}
		r.rows[next] = uint32(class * len(meanings))
	}
	for _, next := range samples {
		for i, m := range meanings {
			code := uint16(i)
			if m.peek != 0 {
				code = peeks[m.peek][next]
			}
			if renumber && code != large {
				code = meanings[code].Code
			}
			r.codes = append(r.codes, code)
		}
	}
	return r
}

func sameColumn(rows [][256]uint16, a, b int) bool {
	for i := range rows {
		if rows[i][a] != rows[i][b] {
			return false
		}
	}
	return true
}

// code returns the code of an item, given the code in its last tag and the byte after it.
func (r *resolver) code(code uint16, next byte) uint16 { return r.codes[r.rows[next]+uint32(code)] }

// resolve gives the items of text their final codes, and reports whether any is special.
// A byte of text must follow the last item.
//
// Bounds checks would cost rules with trailing context 23%. Safe: each row has an element for
// each code of a tag.
func (r *resolver) resolve(items []kernel.Item, text string) (special bool) {
	codes, least := r.codes, uint16(FirstRule)
	for i, item := range items {
		code := *kernel.At(codes, int(r.rows[kernel.ByteAt(text, item.End())])+int(item.Code))
		items[i].Code, least = code, min(least, code)
	}
	return least < FirstRule
}
