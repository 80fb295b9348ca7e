package source

import (
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// newDecoder returns the decoder of e, or a utf16Decoder if e is UTF-16.
func newDecoder(e encoding.Encoding) transform.Transformer {
	for _, order := range []unicode.Endianness{unicode.BigEndian, unicode.LittleEndian} {
		for _, policy := range []unicode.BOMPolicy{unicode.IgnoreBOM, unicode.UseBOM, unicode.ExpectBOM} {
			if e == unicode.UTF16(order, policy) {
				return &utf16Decoder{order: order, policy: policy}
			}
		}
	}
	return e.NewDecoder()
}

// A utf16Decoder gives one U+FFFD for each surrogate that is not half of a pair, and
// one for an odd last byte. The decoder of x/text gives only one for two low surrogates in a row. A
// utf16Decoder cannot be reused for another input.
type utf16Decoder struct {
	transform.NopResetter
	order  unicode.Endianness
	policy unicode.BOMPolicy // becomes IgnoreBOM after the first two bytes
}

func (d *utf16Decoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if d.policy != unicode.IgnoreBOM {
		switch head := string(src[:min(len(src), 2)]); {
		case len(head) < 2 && !atEOF:
			return 0, 0, transform.ErrShortSrc
		case head == bomBE:
			d.order, read = unicode.BigEndian, 2
		case head == bomLE:
			d.order, read = unicode.LittleEndian, 2
		case d.policy == unicode.ExpectBOM:
			return 0, 0, unicode.ErrMissingBOM
		}
		d.policy = unicode.IgnoreBOM
	}
	for read < len(src) {
		r, size, whole := d.decode(src[read:])
		switch {
		case !whole && !atEOF:
			return written, read, transform.ErrShortSrc
		case utf8.RuneLen(r) > len(dst)-written:
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}

// decode returns the first character of src and its size, as if the input ended with
// src. Whole says that more input would change neither result.
func (d *utf16Decoder) decode(src []byte) (r rune, size int, whole bool) {
	const firstLow = 0xdc00 // the high surrogates come before it
	if len(src) < 2 {
		return utf8.RuneError, 1, false
	}
	r = d.unit(src)
	switch {
	case !utf16.IsSurrogate(r):
		return r, 2, true
	case len(src) < 4:
		return utf8.RuneError, 2, r >= firstLow
	}
	if r = utf16.DecodeRune(r, d.unit(src[2:])); r == utf8.RuneError {
		return r, 2, true
	}
	return r, 4, true
}

func (d *utf16Decoder) unit(src []byte) rune {
	if d.order == unicode.LittleEndian {
		return rune(binary.LittleEndian.Uint16(src))
	}
	return rune(binary.BigEndian.Uint16(src))
}
