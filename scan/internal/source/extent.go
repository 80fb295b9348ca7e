package source

import "strings"

// An Extent is a span of some chunk. The zero Extent, whose Chunk is nil, stands for no text.
type Extent struct {
	Chunk *Chunk
	Span
}

// Extent returns the extent of c's text from start up to end.
func (c *Chunk) Extent(start, end int) Extent { return Extent{c, Span{uint32(start), uint32(end)}} }

// Text returns the text of x.
func (x Extent) Text() string {
	if x.Chunk == nil {
		return ""
	}
	return x.Chunk.text[x.Start:x.End]
}

// Rest returns what the chunk holds from the start of x on.
func (x Extent) Rest() string { return x.Chunk.valid()[x.Start:] }

// Offset returns where x starts in the input.
func (x Extent) Offset() int64 { return x.Chunk.Offset + int64(x.Start) }

// EndOffset returns where x ends in the input.
func (x Extent) EndOffset() int64 { return x.Chunk.Offset + int64(x.End) }

// Sub returns the part of x from start up to end, which count from the start of x.
func (x Extent) Sub(start, end int) Extent {
	return x.Chunk.Extent(int(x.Start)+start, int(x.Start)+end)
}

// Head returns x, cut short if it is longer than any message shows.
func (x Extent) Head() Extent {
	const longest = 64
	x.End = min(x.End, x.Start+longest)
	return x
}

// Oversized reports whether a long token has made x's chunk larger than usual.
func (x Extent) Oversized() bool { return len(x.Chunk.text) > stringChunkSize }

// Detach copies the start of x to a small new chunk, with enough text around it to show with an
// error, and returns its extent there. The result does not keep x's chunk in memory.
func (x Extent) Detach() Extent {
	cut := x.Chunk.cut(int(x.Start))
	end := min(len(x.Chunk.valid()), int(x.Start)+context)
	return x.Chunk.clone(cut, end).Extent(int(x.Start)-cut, min(int(x.End), end)-cut)
}

// Isolate returns an extent with the text and position of x, in a chunk that has no other text.
func (x Extent) Isolate() Extent {
	if x.Chunk == nil || int(x.End-x.Start) == len(x.Chunk.text) {
		return x
	}
	return x.Chunk.clone(int(x.Start), int(x.End)).Extent(0, int(x.End-x.Start))
}

// clone returns a new chunk with a copy of c.text[start:end], at the same position in the input.
func (c *Chunk) clone(start, end int) *Chunk {
	text := c.valid()
	small := c.from(start)
	small.text = strings.Clone(text[start:end])
	small.filled = uint32(end - start)
	small.line, small.column = c.Locate(start)
	small.lfNext.Store(strings.HasPrefix(text[end:], "\n") || end == len(text) && c.lfNext.Load())
	return small
}
