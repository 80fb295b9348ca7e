package scan

import (
	"unsafe"

	"github.com/lexer/lexer/internal/checked"
	"github.com/lexer/lexer/scan/internal/match"
	"github.com/lexer/lexer/scan/internal/source"
)

// A cursor is the current token, and how far Next can go on by adding to an address. Its field
// at is the address of the current token's item, and limit is the address of the first later
// item that needs more than to be handed over. An index would make a whole scan 7% slower, and
// a pointer, for its write barrier, 20%.
//
// Safe: the items are on the heap or static, where nothing moves, and are kept alive by the
// current batch or through kinds. Whatever fills a batch keeps the items that lie before a
// limit within its text, and their codes within its kinds.
type cursor[K comparable] struct {
	at, limit uintptr
	kinds     *K    // the kind of code 0
	text      *byte // the byte that an item's Start counts from
	anchor    *source.Anchor
}

const itemSize = unsafe.Sizeof(match.Item{})

// point sets the two arrays that an item's Code and Start index, and the anchor of the text.
func (c *cursor[K]) point(kinds []K, text string, anchor *source.Anchor) {
	c.kinds, c.text, c.anchor = unsafe.SliceData(kinds), unsafe.StringData(text), anchor
}

// emptyItem is the item of every empty token that is in no batch.
var emptyItem [1]match.Item

// showEmpty makes an empty token, which is in no batch, the current token.
func (c *cursor[K]) showEmpty(kind *K, text string, anchor *source.Anchor) {
	*c = cursor[K]{address(emptyItem[:], 0), 0, kind, unsafe.StringData(text), anchor}
}

// showCopy makes a copy of t, which is in no batch, the current token.
func (c *cursor[K]) showCopy(t Token[K]) {
	own := &struct {
		item [1]match.Item
		kind K
	}{[1]match.Item{{Len: uint32(len(t.Text))}}, t.Kind}
	*c = cursor[K]{address(own.item[:], 0), 0, &own.kind, unsafe.StringData(t.Text), t.anchor}
}

// address returns the address of items[i]. The index may be len(items).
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

// parts returns the kind and text of the token whose item lies distance bytes after the
// current token's. Their four bounds checks would be half of what a caller pays for a token.
func (c *core[K]) parts(distance uintptr) (K, string) {
	if checked.On {
		c.check(distance)
	}
	item := (*match.Item)(unsafe.Add(*(*unsafe.Pointer)(unsafe.Pointer(&c.at)), distance))
	return *(*K)(unsafe.Add(unsafe.Pointer(c.kinds), uintptr(item.Code)*unsafe.Sizeof(*c.kinds))),
		*(*string)(unsafe.Pointer(&header{unsafe.Add(unsafe.Pointer(c.text), item.Start), int(item.Len)}))
}

func (c *core[K]) token(distance uintptr) Token[K] {
	kind, text := c.parts(distance)
	return Token[K]{kind, text, c.anchor}
}

// check panics unless parts is about to find the kind and text that the batch has for that
// token.
func (c *core[K]) check(distance uintptr) {
	if c.queue == nil || c.queue.batch == nil {
		_ = emptyItem[distance]
		return
	}
	b := c.queue.batch
	i := indexOf(b.Tokens, c.at+distance)
	item, want := b.Tokens[:b.count][i], b.token(i)
	if unsafe.Add(unsafe.Pointer(c.text), item.Start) != unsafe.Pointer(unsafe.StringData(want.Text)) ||
		int(item.Len) != len(want.Text) || unsafe.Slice(c.kinds, item.Code+1)[item.Code] != want.Kind {
		panic("scan: the cursor is out of step with its batch")
	}
}

// textOf is text[item.Start:item.End()], but an empty result keeps its address,
// which is what gives a token its position.
func textOf(text string, item match.Item) string {
	if item.Len > 0 {
		return text[item.Start:item.End()]
	}
	// Safe: slicing has checked that there is a byte at this address.
	return unsafe.String(unsafe.StringData(text[item.Start:][:1]), 0)
}
