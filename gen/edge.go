package gen

import (
	"slices"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/alphabet"
)

// An edge is all the bytes that lead from a state to another.
type edge struct {
	to    uint32
	bytes []byte
}

func (e edge) set() (set byteSet) {
	for _, c := range e.bytes {
		set[c] = true
	}
	return set
}

// edges returns the edges from a state to other states, and separately its edge to itself.
func (g *generator) edges(state uint32) (list []edge, loop edge) {
	wide := g.loopsBeyondASCII(state)
	for c := range 256 {
		to := g.m.Move(state, c)
		if wide && c >= utf8.RuneSelf {
			to = state
		}
		i := slices.IndexFunc(list, func(e edge) bool { return e.to == to })
		switch {
		case to == 0:
		case to == state:
			loop.bytes = append(loop.bytes, byte(c))
		case i < 0:
			list = append(list, edge{to, []byte{byte(c)}})
		default:
			list[i].bytes = append(list[i].bytes, byte(c))
		}
	}
	return list, loop
}

// loopsBeyondASCII reports whether every character beyond ASCII, valid or not, leads
// from a state back to it, as in most comments. Its bytes then need no decoding.
func (g *generator) loopsBeyondASCII(state uint32) bool {
	if g.m.Bytes || g.m.Move(state, alphabet.Invalid) != state {
		return false
	}
	const firstTail, lastTail = 0x80, 0xbf // the bytes that continue a character
	type rest struct {
		from  uint32
		tails int
	}
	seen := map[rest]bool{}
	var returns func(r rest) bool
	returns = func(r rest) bool {
		if r.tails == 0 {
			return r.from == state
		}
		for c := firstTail; c <= lastTail && !seen[r]; c++ {
			if !returns(rest{g.m.Move(r.from, c), r.tails - 1}) {
				return false
			}
		}
		seen[r] = true
		return true
	}
	// The first two bytes settle whether a character is valid.
	for first := lastTail + 1; first < 256; first++ {
		for second := firstTail; second <= lastTail; second++ {
			_, size := utf8.DecodeRune([]byte{byte(first), byte(second), firstTail, firstTail})
			if size > 1 && !returns(rest{g.m.Move(g.m.Move(state, first), second), size - 2}) {
				return false
			}
		}
	}
	return true
}

// checksUTF8 reports whether a state has to tell a character from an invalid byte.
func (g *generator) checksUTF8(state uint32) bool {
	return g.m.TakesInvalid(state) && !g.loopsBeyondASCII(state)
}

// byRange splits edges into those for ASCII and those for the other bytes.
func byRange(edges []edge) (low, high []edge) {
	for _, e := range edges {
		i, _ := slices.BinarySearch(e.bytes, utf8.RuneSelf)
		if i > 0 {
			low = append(low, edge{e.to, e.bytes[:i]})
		}
		if i < len(e.bytes) {
			high = append(high, edge{e.to, e.bytes[i:]})
		}
	}
	return low, high
}
