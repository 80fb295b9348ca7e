package scan

import (
	"unsafe"

	"github.com/lexer/lexer/scan/internal/kernel"
)

// A cursor is the address of the current item in the Scanner's batch, and that
// after the last. An index would make a whole scan 7% slower, and a pointer, for
// its write barrier, 20%.
//
// Safe: the batch's own slice keeps the items alive, and they do not move. They
// are on the heap, in a block or in the Scanner, which points to itself.
type cursor struct{ at, limit uintptr }

const itemSize = unsafe.Sizeof(kernel.Item{})

func (s *Scanner[K]) firstItem() uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(s.items))) }

// index returns which of s.items is the current token.
func (s *Scanner[K]) index() int { return int((s.at - s.firstItem()) / itemSize) }

// seek makes s.items[i] the current token. It must follow any change to s.items.
func (s *Scanner[K]) seek(i int) {
	s.cursor = cursor{s.firstItem() + uintptr(i)*itemSize, s.firstItem() + uintptr(len(s.items))*itemSize}
}

// A header is how a string is laid out. Unlike unsafe.String, it checks nothing.
type header struct {
	data unsafe.Pointer
	len  int
}

// Token returns the current token: the one that Next, Accept or Expect last
// advanced to. Once the scan has ended it is empty and of the zero kind, and stands
// at the end of input or at the error.
func (s *Scanner[K]) Token() Token[K] {
	// This is s.token(s.index()) without its four bounds checks, which would be half
	// of what a caller pays for a token. It is written out so that it inlines.
	//
	// Safe: the cursor is within s.items, and whatever fills a batch keeps its items
	// within s.text and their codes within s.kinds. Only a batch of one has an empty
	// item, at 0, so no pointer goes past the end of the text.
	item := *(**kernel.Item)(unsafe.Pointer(&s.at))
	return Token[K]{
		*(*K)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s.kinds)), uintptr(item.Code)*unsafe.Sizeof(s.oneKind))),
		*(*string)(unsafe.Pointer(&header{unsafe.Add(unsafe.Pointer(unsafe.StringData(s.text)), item.Start), int(item.Len)})),
		s.chunk,
	}
}
