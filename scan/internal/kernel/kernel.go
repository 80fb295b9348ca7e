// Package kernel holds the scanner's innermost loops.
//
// Each has a version in Go. On amd64, unless the build tag purego or checked is set, each
// also has one in assembly, which runs if the processor has AVX2. Collecting has
// another for AVX-512.
package kernel

// A block is cut into lanes that are stepped side by side. The lanes are not a
// power of two apart, so that they do not compete for the same cache sets.
const (
	Lanes     = 8
	LaneSize  = 2048 + 64
	BlockSize = Lanes * LaneSize

	stride = 16 // the bytes of each lane that a kernel steps over at a time
)

// An Item is a token in a queue: Len bytes from Start, which counts from a place
// that the queue's owner knows.
type Item struct {
	Code, Start uint16
	Len         uint32
}

// End returns where the item ends.
func (it Item) End() int { return int(it.Start) + int(it.Len) }

// Each state has a tag of one byte. Its low bits are a code, which says what a
// token is if it ends in that state.
const (
	NoMatch = iota // not a token at all
	Special        // a match that the plain loop must see to
	Dropped
	FirstCode // this and those after it are the caller's to define

	Twin     = 0x80 // the last byte began a new token
	CodeMask = Twin - 1
)

// slack is room at the end of an array for a kernel to use whole vectors.
const slack = 64

// Work is the memory that one block is scanned in.
type Work struct {
	// tags[lead+i] is that of the state after byte i. The one before is that of
	// the first state.
	tags []byte

	// Every token, dropped or not: the i'th goes from ends[i] to ends[1+i]. For the
	// assembly, finals[i] is the tag that it ends with.
	ends   []uint16
	finals []byte

	Items []Item // the tokens that are not dropped

	spread *[2][BlockSize]byte // a text shorter than a block, lane by lane, and its tags
}

// Short is the length from which the kernels' eight lanes are faster than four in Go.
const Short = 1024

// NewWork returns the memory for a text of so many bytes, a multiple of 64, or fewer.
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

// Size returns what w was made for.
func (w *Work) Size() int { return len(w.finals) - slack }

// lead keeps the tags of a block aligned.
const lead = 64

// Tags returns the tags of the states after each of the first n bytes.
func (w *Work) Tags(n int) []byte { return w.tags[lead:][:n] }
