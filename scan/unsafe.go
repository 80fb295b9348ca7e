package scan

import (
	"unsafe"

	"github.com/lexer/lexer/internal/checked"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A cursor has the address of the current token's item, and that of the first
// after it which needs more than to be handed over. An index would make a whole
// scan 7% slower, and a pointer, for its write barrier, 20%.
//
// Safe: the items are on the heap, where nothing moves, and are kept alive by the
// current batch or the core. Whatever fills a batch keeps the items that lie
// before a limit within text, and their codes within kinds.
type cursor[K comparable] struct {
	at, limit uintptr
	kinds     []K
	text      string
	chunk     *source.Chunk
}

const itemSize = unsafe.Sizeof(match.Item{})

// address returns that of items[i], or that after the last.
func address(items []match.Item, i int) uintptr {
	return uintptr(unsafe.Pointer(unsafe.SliceData(items))) + uintptr(i)*itemSize
}

// indexOf is the inverse of address.
func indexOf(items []match.Item, at uintptr) int { return int((at - address(items, 0)) / itemSize) }

// A header is how a string is laid out. Unlike unsafe.String, it checks nothing.
type header struct {
	data unsafe.Pointer
	len  int
}

// parts returns the kind and text of the token so many bytes of items after the
// current one. Their four bounds checks would be half of what a caller pays for it.
func (c *core[K]) parts(distance uintptr) (K, string) {
	if checked.On {
		return c.checkedParts(distance)
	}
	item := (*match.Item)(unsafe.Add(*(*unsafe.Pointer)(unsafe.Pointer(&c.at)), distance))
	return *(*K)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(c.kinds)), uintptr(item.Code)*unsafe.Sizeof(c.kinds[0]))),
		*(*string)(unsafe.Pointer(&header{unsafe.Add(unsafe.Pointer(unsafe.StringData(c.text)), item.Start), int(item.Len)}))
}

func (c *core[K]) token(distance uintptr) Token[K] {
	kind, text := c.parts(distance)
	return Token[K]{kind, text, c.chunk}
}

func (c *core[K]) checkedParts(distance uintptr) (K, string) {
	items := c.lone.item[:]
	if c.batch != nil {
		items = c.batch.Tokens[:c.batch.count]
	}
	item := items[indexOf(items, c.at+distance)]
	return c.kinds[item.Code], textOf(c.text, item)
}

// textOf is text[item.Start:item.End()], but an empty result keeps its address,
// which is what gives a token its position.
func textOf(text string, item match.Item) string {
	if item.Len > 0 || text == "" {
		return text[item.Start:item.End()]
	}
	// Safe: slicing has checked that there is a byte at this address.
	return unsafe.String(unsafe.StringData(text[item.Start:][:1]), 0)
}
