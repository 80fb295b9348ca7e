package kernel

import (
	"encoding/binary"
	"math/bits"
	"strings"
)

// Masks describes the first 64 bytes of text, or all if there are fewer: bit i
// of a mask is set if text[i] is LF, is CR, or is beyond ASCII.
func Masks(text string) (lf, cr, high uint64) {
	if len(text) < 64 {
		return masksGo(text)
	}
	return masks(text)
}

// MasksAt is Masks of text[at:]. It is faster for the last bytes of a long text.
func MasksAt(text string, at int) (lf, cr, high uint64) {
	from := max(min(at, len(text)-64), 0)
	lf, cr, high = Masks(text[from:])
	early := uint(at - from)
	return lf >> early, cr >> early, high >> early
}

// Survey counts the line breaks in text, which are LF, CRLF and a lone CR, and
// reports whether it is simple: all ASCII, and with no line break.
func Survey(text string) (breaks int, simple bool) {
	whole := max(len(text)-1, 0) &^ 63
	breaks, simple = survey(text, whole)
	moreBreaks, moreSimple := surveyGo(text[whole:], len(text)-whole)
	return breaks + moreBreaks, simple && moreSimple
}

const (
	ones  = 0x0101010101010101
	highs = 0x80 * ones
)

func word(text string) uint64 { return binary.LittleEndian.Uint64([]byte(text[:8])) }

// equal sets the top bit of each byte of w that is c.
func equal(w uint64, c byte) uint64 {
	w ^= uint64(c) * ones
	return ^((w | highs) - ones | w)
}

// tops gathers the top bits of the bytes of w.
func tops(w uint64) uint64 { return w & highs * 0x0002040810204081 >> 56 }

func masksGo(text string) (lf, cr, high uint64) {
	text = text[:min(len(text), 64)]
	i := 0
	for ; i+8 <= len(text); i += 8 {
		w := word(text[i:])
		lf |= tops(equal(w, '\n')) << (i & 63)
		cr |= tops(equal(w, '\r')) << (i & 63)
		high |= tops(w) << (i & 63)
	}
	for ; i < len(text); i++ {
		lf |= uint64(ToInt(text[i] == '\n')) << (i & 63)
		cr |= uint64(ToInt(text[i] == '\r')) << (i & 63)
		high |= uint64(text[i]>>7) << (i & 63)
	}
	return lf, cr, high
}

// surveyGo is Survey for text[:n]. It looks at the byte after, if there is one.
func surveyGo(text string, n int) (breaks int, simple bool) {
	breaks = strings.Count(text[:n], "\n")
	if i := strings.IndexByte(text[:n], '\r'); i >= 0 {
		for ; i+8 < n; i += 8 {
			breaks += bits.OnesCount64(equal(word(text[i:]), '\r') &^ equal(word(text[i+1:]), '\n') & highs)
		}
		for ; i < n; i++ {
			breaks += ToInt(text[i] == '\r' && !strings.HasPrefix(text[i+1:], "\n"))
		}
	}
	return breaks, breaks == 0 && isASCII(text[:n])
}

func isASCII(text string) bool {
	var all uint64
	for ; len(text) >= 32 && all&highs == 0; text = text[32:] {
		all = word(text) | word(text[8:]) | word(text[16:]) | word(text[24:])
	}
	for i := 0; i < len(text) && all&highs == 0; i++ {
		all = uint64(text[i])
	}
	return all&highs == 0
}
