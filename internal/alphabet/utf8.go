package alphabet

import (
	"math"
	"slices"
	"unicode"
	"unicode/utf8"

	"github.com/lexer/lexer/regex"
)

// A Tree is the smallest automaton that reads a character beyond ASCII and leads to
// its class. The lead byte picks a block of characters, and each later byte picks a
// 64th of the block.
type Tree struct {
	Leads []Arm
	Tails
}

// Encode returns the tree that leads to class 1 on the characters of ranges.
func Encode(ranges []regex.Range) *Tree {
	return newTree(refine(oneClass, ranges, func(_ rune, _, inside int32) int32 { return inside }))
}

// encodings lists the characters that take 2, 3 and 4 bytes.
var encodings = [...]struct {
	lead    int // the lead byte that the block starting at U+0000 would have
	lo, end rune
}{
	{0xc0, 0x80, 0x800},
	{0xe0, 0x800, 0x10000},
	{0xf0, 0x10000, unicode.MaxRune + 1},
}

func newTree(spans []span) *Tree {
	t := new(Tree)
	w := &treeWalk{tails: &t.Tails, spans: spans}
	for i, e := range encodings {
		w.lo, w.end = e.lo, e.end
		t.Leads = w.arms(t.Leads, 0, i+1, e.lead-FirstLead)
	}
	return t
}

// A treeWalk goes through the characters whose UTF-8 has one length, in order.
type treeWalk struct {
	tails   *Tails
	spans   []span // the spans that the walk has not passed
	lo, end rune
	room    [utf8.UTFMax - 1][64]Arm // for the tail being built at each depth
}

// arms appends the moves on one byte of a character; after is the number of bytes that
// follow it. Bit first+i of an Arm's Bytes picks the i'th block of characters from base.
func (w *treeWalk) arms(arms []Arm, base rune, after, first int) []Arm {
	shift := 6 * after
	for i := max(w.lo-base, 0) >> shift; i < 64 && base+i<<shift < w.end; {
		lo := base + i<<shift
		for w.spans[1].lo <= lo {
			w.spans = w.spans[1:]
		}
		// Count the whole blocks from lo on that are in one span, and so in one class.
		blocks := min((min(w.spans[1].lo, w.end)-lo)>>shift, 64-i)
		var to int32
		if blocks > 0 && lo >= w.lo {
			to = w.tails.Any(after, w.spans[0].class)
		} else {
			blocks = 1
			to = w.tails.Add(w.arms(w.room[after-1][:0], lo, after-1, 0))
		}
		arms = AddArm(arms, (1<<blocks-1)<<(first+int(i)), to)
		i += blocks
	}
	return arms
}

// ByteClasses returns the number of sets of bytes that t tells apart.
func (t *Tree) ByteClasses() int { return len(t.Leads) + len(SplitBytes(t.Arms)) }

// Reach returns, for each tail, how many bytes it reads and the symbols of the classes
// that it leads to. Class 0 is among them if the tail lacks a move on some byte.
func (t *Tree) Reach() (lengths []int, symbols []Set) {
	lengths = slices.Repeat([]int{1}, t.Len())
	symbols = make([]Set, t.Len())
	for i, arms := range t.All() {
		var bytes uint64
		for _, a := range arms {
			bytes |= a.Bytes
			if a.To > 0 {
				symbols[i].Add(Symbol(a.To), Symbol(a.To))
				continue
			}
			lengths[i] = 1 + lengths[^a.To]
			for word, bits := range symbols[^a.To] {
				symbols[i][word] |= bits
			}
		}
		if bytes != math.MaxUint64 {
			symbols[i].Add(Symbol(0), Symbol(0))
		}
	}
	return lengths, symbols
}

// CharacterAt returns where the character that has text[at] starts and ends, if at is inside
// one. Otherwise it returns at for both. An invalid byte is a character.
func CharacterAt(text string, at int) (start, end int) {
	for start := max(at-(utf8.UTFMax-1), 0); start < at; start++ {
		if _, size := utf8.DecodeRuneInString(text[start:]); start+size > at {
			return start, start + size
		}
	}
	return at, at
}
