package scan

import (
	"unsafe"

	"github.com/lexer/lexer/scan/internal/kernel"
)

// A header is how a string is laid out. Unlike unsafe.String, it checks nothing.
type header struct {
	data unsafe.Pointer
	len  int
}

// Token returns the current token: the one that Next, Accept or Expect last
// advanced to. Once the scan has ended it is empty and of the zero kind, and stands
// at the end of input or at the error.
func (s *Scanner[K]) Token() Token[K] {
	// This is s.token(s.i) without its five bounds checks, which would be half of
	// what a caller pays for a token. It is written out so that it inlines.
	//
	// Safe: 0 <= s.i < s.n, and whatever fills a batch gives it s.n spans within
	// s.text and s.n codes within s.kinds. Only a batch of one has an empty span,
	// at 0, so no pointer goes past the end of the text.
	span := (*kernel.Span)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s.spans)), 8*s.i))
	code := *(*uint16)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s.codes)), 2*s.i))
	return Token[K]{
		*(*K)(unsafe.Add(unsafe.Pointer(unsafe.SliceData(s.kinds)), uintptr(code)*unsafe.Sizeof(s.oneKind))),
		*(*string)(unsafe.Pointer(&header{unsafe.Add(unsafe.Pointer(unsafe.StringData(s.text)), span.Start), int(span.End) - int(span.Start)})),
		s.chunk,
	}
}
