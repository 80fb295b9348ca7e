package source

import (
	"bytes"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"unicode/utf8"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/setting"
)

// An Input is a window that slides over a reader or a string:
//
//	           cut      keep       len(Text)
//	Chunk      |--------|==========|..........|   room for the next Read
//	successor  |--------|==========|......................|
//	            context   token so far
//
// More never drops Text[keep:]. It fills the chunk, and when the chunk is full
// it repeats the chunk's end at the start of a new one.
//
// Invariant: Text is Chunk.text[:Chunk.filled], so Text[i] is at offset Chunk.Offset+i of the
// input. An index into Text is valid only while Chunk stays the same.
type Input struct {
	Text  string // the valid part of Chunk
	Chunk *Chunk
	Err   error // why More last failed
	First int64 // the offset of the first character: after a byte order mark

	options *setting.Input
	r       io.Reader // nil for a string
	pending error     // the error that r returned with its last bytes
	buf     []byte    // the buffer of a reader's newest chunk
	whole   string    // the whole input, if that is a string
	base    int64     // the offset of the input's first byte
	link    *link     // the link of Chunk, once there has been a Mark on a reader
	sniffed bool      // sniff has done the first read

	UTF16 bool // the input starts with a byte order mark of UTF-16
}

// A reader's chunks start small, for the sake of short inputs, and grow to
// chunkSize. Only a longer token makes one longer.
const (
	firstSize = 120
	smallSize = 4 << 10
	chunkSize = 64 << 10

	stringChunkSize = 256 << 10 // a string's chunks are slices of it, so only their groups take memory
)

// OpenReader sets up in to read from r, but does not read yet. Here and in the other functions that
// open an Input, raw says that the rules were compiled with RawBytes.
func (in *Input) OpenReader(r io.Reader, options *setting.Input, raw bool) {
	first := new(struct {
		Chunk
		buf [firstSize]byte
	})
	in.open(first.init(), options, raw)
	in.r, in.buf = r, first.buf[:]
	in.Chunk.text = view(in.buf)
	if r == nil {
		in.r, in.pending = failing{}, fault.Misuse("the reader is nil")
	}
}

// OpenString sets up in to read from s.
func (in *Input) OpenString(s string, options *setting.Input, raw bool) {
	// Most strings need no decoding, and their first byte and the options show that.
	plain := s != "" && s[0] < utf8.RuneSelf && options.Encoding == nil && options.Origin == nil && !options.Validated()
	if !plain && !raw && needsDecoding(s, options) {
		in.OpenReader(strings.NewReader(s), options, raw)
		return
	}
	c, text := new(Chunk).init(), s[:min(len(s), chunkSize)]
	in.open(c, options, raw)
	c.text, c.filled, c.last = text, uint32(len(text)), len(s) <= chunkSize
	in.whole, in.Text = s, text
	if !plain {
		in.begin(s)
	}
}

// OpenEnd puts in at the end of a finished input, whose last chunk is a's chunk. That end must not
// also be the start of the input, unless it is at offset 0 and there is no Origin. OpenEnd sets
// options.Columns to the chunk's unit, since the options of the finished scan are gone.
func (in *Input) OpenEnd(a *Anchor, options *setting.Input) {
	c := a.chunk
	*in = Input{Text: c.valid(), Chunk: c, Err: io.EOF, options: options, whole: c.valid(), base: c.Offset}
	options.Columns = c.unit
}

func (in *Input) open(c *Chunk, options *setting.Input, raw bool) {
	c.Filename, c.line, c.column = options.Filename, 1, 1
	c.unit, c.marked, c.first = options.Columns, options.Marked(raw), true
	if raw {
		c.unit = setting.Bytes
	}
	if o := options.Origin; o != nil {
		c.Offset, c.line, c.column = int64(o.Offset), o.Line, o.Column
	}
	in.Chunk, in.options = c, options
	in.base, in.First = c.Offset, c.Offset
}

// begin sets First, and corrects the first chunk's line and column for a byte order mark, or for a
// CR just before the input. Head is the first bytes of the input, in UTF-8.
func (in *Input) begin(head string) {
	c, origin := in.Chunk, in.options.Origin
	switch {
	case origin != nil && origin.AtCR && !strings.HasPrefix(head, "\n"):
		c.line, c.column = c.line+1, 1
	case !c.marked || !strings.HasPrefix(head, bom):
	case c.unit == setting.Bytes:
		in.First += int64(len(bom))
		c.column -= len(bom)
	default:
		in.First += int64(len(bom))
		c.column--
	}
}

// Before returns the byte before Text[at], or false at the start of the input.
func (in *Input) Before(at int) (byte, bool) { return in.before(in.Chunk, at) }

func (in *Input) before(c *Chunk, at int) (byte, bool) {
	if c.Offset+int64(at) > in.First {
		return c.text[at-1], true
	}
	if o := in.options.Origin; o != nil {
		return o.Before, o.Inside
	}
	return 0, false
}

// Origin returns the Origin that a separate scan needs, to give the same positions to the text from
// the start of x on.
func (in *Input) Origin(x Extent) setting.Origin {
	if o := in.options.Origin; o != nil && x.Offset() <= in.First {
		return *o
	}
	at := int(x.Start)
	before, inside := in.before(x.Chunk, at)
	if !inside {
		return setting.Origin{Line: 1, Column: 1}
	}
	o := setting.Origin{Offset: int(x.Offset()), Inside: true, Before: before, AtCR: before == '\r'}
	if o.AtCR {
		at--
	}
	o.Line, o.Column = x.Chunk.Locate(at)
	return o
}

// publish makes the first n bytes of the chunk valid.
func (in *Input) publish(n int) {
	atomic.StoreUint32(&in.Chunk.filled, uint32(n))
	in.Text = in.Chunk.text[:n]
}

// Ended reports whether the input is known to end where Text does.
func (in *Input) Ended() bool {
	if in.r == nil {
		return in.Unread() == 0
	}
	return in.pending == io.EOF && in.sniffed && (in.link == nil || in.link.next == nil)
}

// Unread returns how many bytes of a string lie beyond Text, or -1 for a reader.
func (in *Input) Unread() int64 {
	if in.r != nil {
		return -1
	}
	return in.base + int64(len(in.whole)) - in.end()
}

// end returns the offset in the input at which Text ends.
func (in *Input) end() int64 { return in.Chunk.Offset + int64(len(in.Text)) }

// More extends Text by at least a byte, or sets Err and returns false. Either
// way it may move to another chunk, which holds the old Text[keep:].
func (in *Input) More(keep int) bool {
	old, oldText, end := in.Chunk, in.Text, in.end()
	from := old.Offset + int64(keep)
	switch {
	case in.r == nil:
		in.slide(keep)
	case !in.sniffed:
		in.sniff()
	default:
		for in.end() == end && in.link != nil && in.link.next != nil {
			in.catchUp(int(from - in.Chunk.Offset))
		}
		if in.end() == end {
			in.read(int(from - in.Chunk.Offset))
		}
	}
	if in.end() == end {
		return false
	}
	if in.Chunk != old && oldText != "" && oldText[len(oldText)-1] == '\r' && in.Text[end-in.Chunk.Offset] == '\n' {
		old.lfNext.Store(true)
	}
	return true
}

// nextSize returns the size of the next chunk, which repeats kept bytes of this chunk. The size
// exceeds most only for a long token. Doubling keeps the copying of a long token linear.
func (in *Input) nextSize(kept, most int) int {
	usual := min(max(4*min(len(in.Text), most), smallSize), most)
	return max(usual, kept+min(kept, max(in.options.MaxTokenSize-kept, 0)+chunkSize))
}

// readSize is nextSize for a reader. If the reader can tell how many bytes it has, the second chunk
// is made to fit them, which spares a file of the usual size two more chunks.
func (in *Input) readSize(kept int) int {
	size := in.nextSize(kept, chunkSize)
	if len(in.buf) != firstSize {
		return size
	}
	var left int64
	switch r := in.r.(type) {
	case *strings.Reader, *bytes.Reader, *bytes.Buffer:
		left = int64(r.(interface{ Len() int }).Len())
	case *os.File:
		if info, err := r.Stat(); err == nil && info.Mode().IsRegular() {
			left = info.Size()
		}
	}
	if left <= 0 {
		return size
	}
	return kept + int(min(left+1, chunkSize-firstSize)) // with room to find the end of input
}

// slide is More for a string: it moves to a chunk that is a later slice of the string.
func (in *Input) slide(keep int) {
	if in.end()-in.base == int64(len(in.whole)) {
		in.Err = io.EOF
		return
	}
	cut := in.Chunk.cut(keep)
	size := in.nextSize(len(in.Text)-cut, stringChunkSize)
	in.Chunk = in.Chunk.successor(cut)
	rest := in.whole[in.Chunk.Offset-in.base:]
	in.Chunk.text = rest[:min(len(rest), size)]
	in.publish(len(in.Chunk.text))
}

// read is More for a reader: it reads into the newest chunk, or into a new one if that is full.
func (in *Input) read(keep int) {
	if in.pending == nil && len(in.Text) == len(in.buf) {
		cut := in.Chunk.cut(keep)
		in.buf = in.move(cut, in.readSize(len(in.Text)-cut))
		if in.link != nil {
			in.link.next = &link{chunk: in.Chunk}
			in.link = in.link.next
		}
	}
	n := 0
	if in.pending == nil {
		n, in.pending = readSome(in.r, in.buf[len(in.Text):])
		in.publish(len(in.Text) + n)
	}
	if n == 0 {
		in.Err = in.pending
	}
}

// move goes on to a new chunk of the given size that starts with Text[cut:],
// and returns its buffer.
func (in *Input) move(cut, size int) []byte {
	buf := make([]byte, size)
	n := copy(buf, in.Text[cut:])
	in.Chunk = in.Chunk.successor(cut)
	in.Chunk.origin() // now, so that the new chunk lets go of the previous chunk
	in.Chunk.text = view(buf)
	in.publish(n)
	return buf
}
