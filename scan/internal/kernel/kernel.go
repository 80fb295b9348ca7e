// Package kernel holds the scanner's innermost loops.
//
// Each loop has a version in Go. On amd64, unless the build tag purego or checked is set, it also
// has a version in assembly, which runs if the processor has AVX2. Collect has a third version, for
// AVX-512.
package kernel

// A block is cut into lanes that are stepped side by side. The lanes are not a
// power of two apart, so that they do not compete for the same cache sets.
const (
	Lanes     = 8
	LaneSize  = 2048 + 64
	BlockSize = Lanes * LaneSize

	stride = 16 // the bytes of each lane that a kernel steps over at a time
)

// An Item is a match or a token in a batch: Len bytes from Start. Start counts from a base in the
// chunk, which whoever holds the items knows.
type Item struct {
	Code, Start uint16
	Len         uint32
}

// End returns where the item ends.
func (it Item) End() int { return int(it.Start) + int(it.Len) }

// Each state has a tag of one byte. Its low bits are a code, which says what a
// token is if it ends in that state.
const (
	NoMatch   = iota // not a token at all
	Special          // a match that is left to the plain loop
	Dropped          // a match that nobody wants, such as skipped blanks
	FirstCode        // this code and the higher codes are the caller's to define

	Twin     = 0x80 // the last byte began a new token
	CodeMask = Twin - 1
)

// slack is room at the end of an array for a kernel to use whole vectors.
const slack = 64

// Work is the memory that one block is scanned in.
type Work struct {
	// tags[lead+i] is the tag of the state after byte i. tags[lead-1] is the tag of the first state.
	tags []byte

	// Every token, dropped or not: the i'th goes from ends[i] to ends[1+i]. For the
	// assembly, finals[i] is the tag that it ends with.
	ends   []uint16
	finals []byte

	Items []Item // the tokens that are not dropped

	spread *[2][BlockSize]byte // for a text shorter than a block: its lanes, LaneSize apart, and their tags
}

// Short is the length of text above which eight lanes are faster than the four lanes of stepFour.
const Short = 1024

// NewWork returns the memory to scan a text of up to size bytes. The size must be a multiple of 64.
func NewWork(size int) *Work {
	w := &Work{
		tags: make([]byte, lead+size+slack), ends: make([]uint16, 1+size+slack),
		finals: make([]byte, size+slack), Items: make([]Item, size+slack),
	}
	if size > Short {
		w.spread = new([2][BlockSize]byte)
	}
	return w
}

// Size returns the length of the longest text that w can take.
func (w *Work) Size() int { return len(w.finals) - slack }

// lead keeps the tags of a block aligned.
const lead = 64

// Tags returns the tags of the states after each of the first n bytes.
func (w *Work) Tags(n int) []byte { return w.tags[lead:][:n] }
