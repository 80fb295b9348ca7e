package kernel

// A Set is a set of ASCII bytes. The byte c is in it if bit c>>4 of element c&15 is set.
type Set [16]byte

// Add puts c, which is ASCII, in s.
func (s *Set) Add(c byte) { s[c&15] |= 1 << (c >> 4) }

// Skip returns the number of bytes at the start of text that are in s.
func (s *Set) Skip(text string) int {
	n := skip(s, text[:len(text)&^31])
	return n + skipGo(s, text[n:])
}

// highNibbles maps a byte's high nibble to its bit in a Set, and to 0 if the byte is beyond ASCII.
var highNibbles = [16]byte{1, 2, 4, 8, 16, 32, 64, 128}

func skipGo(s *Set, text string) int {
	for i := range len(text) {
		if c := text[i]; s[c&15]&highNibbles[c>>4] == 0 {
			return i
		}
	}
	return len(text)
}
