package source

// A Mark is the Input's part of a savepoint: a byte to which Seek can return. While a Mark on a
// reader is reachable, so is everything read since; the garbage collector releases it.
type Mark struct {
	chunk *Chunk
	link  *link
	at    int
}

// A link chains a reader's chunks from older to newer. It is apart from the
// chunk so that tokens, which refer to chunks, do not hold the chain.
type link struct {
	chunk *Chunk
	next  *link
}

// Mark returns a Mark at Text[at].
func (in *Input) Mark(at int) Mark {
	if in.link == nil && in.r != nil {
		in.link = &link{chunk: in.Chunk}
	}
	return Mark{in.Chunk, in.link, at}
}

// Seek returns to m, and returns its index in Text.
func (in *Input) Seek(m Mark) int {
	in.Chunk, in.Text, in.link = m.chunk, m.chunk.valid(), m.link
	return int(max(int64(m.at), in.First-in.Chunk.Offset))
}

// Extent returns the empty extent at m.
func (m Mark) Extent() Extent { return m.chunk.Extent(m.at, m.at) }

// MoveTo moves m to another index of its chunk.
func (m *Mark) MoveTo(at int) { m.at = at }

// catchUp is More after a Seek: it moves on to text that has been read already, keeping Text[keep:].
func (in *Input) catchUp(keep int) {
	cut, last := in.Chunk.cut(keep), in.link.next
	if last.chunk.Offset <= in.Chunk.Offset+int64(cut) {
		in.Seek(Mark{chunk: last.chunk, link: last})
		return
	}

	// In another start state the token began earlier than it did the first time,
	// and the next chunk lacks its start. Join the chunks, at least doubling the text that is kept.
	first, kept := last, len(in.Text)-cut
	added := func() int { return int(last.chunk.Offset + int64(len(last.chunk.valid())) - in.end()) }
	for last.next != nil && added() < kept {
		last = last.next
	}
	size := kept + max(added(), 0)
	if last.next == nil {
		size += smallSize
	}
	buf := in.move(cut, size)
	for l := first; l != last.next; l = l.next {
		if text, skip := l.chunk.valid(), in.end()-l.chunk.Offset; skip < int64(len(text)) {
			in.publish(len(in.Text) + copy(buf[len(in.Text):], text[skip:]))
		}
	}
	in.link = &link{in.Chunk, last.next}
	if last.next == nil { // the joined chunk is now the newest
		last.next, in.buf = in.link, buf
	}
}
