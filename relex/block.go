package relex

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/scan"
)

// A block is a stretch of the text, and the tokens in it. Every block but the last ends with a
// token that is not hidden, after which a scan can be resumed from exit. No block ends inside a
// character or a CRLF.
type block[K lexer.Kind] struct {
	node[K]
	size size
	text string
	exit *scan.Checkpoint // the scanner's state at the end of text; nil for the last block

	// lookahead is how many bytes beyond text the scan had read when it got to exit; the end of
	// input counts as one. No block's lookahead ends before the previous block's lookahead does.
	lookahead int

	items    []item      // the tokens, hidden or not, in the order of the scan
	escapes  []escape[K] // in order of their indices
	hidden   []int32     // for each hidden token, how many tokens that are not hidden come before it
	unclosed bool        // one of its faults is an ErrUnclosed
}

// An entry is a token, with offsets from the start of its block.
type entry[K lexer.Kind] struct {
	kind       K
	start, end int
	text       string
	hidden     bool
}

// An item is an entry in four bytes, so that tokens take less memory than text.
type item struct {
	start  uint16
	length uint8
	code   uint8 // in the palette, or escaped
}

const escaped = math.MaxUint8

func (it item) end() int { return int(it.start) + int(it.length) }

// An escape is an entry that does not fit in its item.
type escape[K lexer.Kind] struct {
	index int
	entry[K]
}

// A palette numbers the first kinds that a Document meets.
type palette[K lexer.Kind] struct {
	classes []class[K]
	codes   [2]map[K]uint8 // by kind: [0] for tokens that are not hidden, [1] for hidden tokens
}

type class[K lexer.Kind] struct {
	kind   K
	hidden bool
}

// code returns the code for a kind, which it adds if it is new, or escaped if the palette is full.
func (p *palette[K]) code(kind K, hidden bool) uint8 {
	codes := &p.codes[0]
	if hidden {
		codes = &p.codes[1]
	}
	if code, ok := (*codes)[kind]; ok {
		return code
	}
	code := uint8(len(p.classes))
	if code == escaped {
		return escaped
	}
	if *codes == nil {
		*codes = map[K]uint8{}
	}
	(*codes)[kind] = code
	p.classes = append(p.classes, class[K]{kind, hidden})
	return code
}

// add appends a token. Verbatim says that its text is the block's text from e.start up to e.end.
func (b *block[K]) add(e entry[K], verbatim bool, kinds *palette[K]) {
	it := item{uint16(e.start), uint8(e.end - e.start), kinds.code(e.kind, e.hidden)}
	if !verbatim || it.code == escaped || e.start > math.MaxUint16 || e.end-e.start > math.MaxUint8 {
		it.code = escaped
		e.text = strings.Clone(e.text) // or it would keep the scanner's buffer
		b.escapes = append(b.escapes, escape[K]{len(b.items), e})
	}
	b.items = append(b.items, it)
	if e.hidden {
		b.hidden = append(b.hidden, int32(b.size.tokens))
	} else {
		b.size.tokens++
	}
}

// setText completes a block whose tokens have been added.
func (b *block[K]) setText(text string) {
	b.text, b.size.bytes, b.size.blocks = text, len(text), 1
	for i := range b.escapes {
		if e := &b.escapes[i]; e.text == text[e.start:e.end] {
			e.text = text[e.start:e.end] // a long token is then in memory once
		}
	}
}

// entry returns the token of the i'th item.
func (b *block[K]) entry(i int, kinds *palette[K]) entry[K] {
	it := b.items[i]
	if it.code == escaped {
		at, _ := slices.BinarySearchFunc(b.escapes, i, func(e escape[K], i int) int { return cmp.Compare(e.index, i) })
		return b.escapes[at].entry
	}
	c := kinds.classes[it.code]
	start, end := int(it.start), it.end()
	return entry[K]{c.kind, start, end, b.text[start:end], c.hidden}
}

// itemOf returns the index in items of the i'th token that is not hidden. If i is the number of
// such tokens, it returns len(items).
func (b *block[K]) itemOf(i int) int {
	hidden, _ := slices.BinarySearch(b.hidden, int32(i+1))
	return i + hidden
}

// tokensBefore returns how many of the first n items are not hidden.
func (b *block[K]) tokensBefore(n int) int {
	return n - sort.Search(len(b.hidden), func(i int) bool { return int(b.hidden[i])+i >= n })
}
