package source

import (
	"bytes"
	"io"
	"strings"

	"golang.org/x/text/encoding"
)

// Rest returns a reader of the input from Text[at] on, where at is what Seek has just returned. At
// the first character, the reader includes any byte order mark of UTF-8. Decoded text stays
// decoded, but nothing is validated. The Input must not read again.
func (in *Input) Rest(at int) io.Reader {
	offset := in.Chunk.Offset + int64(at)
	if offset <= in.First {
		offset = in.base
	}
	switch {
	case in.r == nil:
		return strings.NewReader(in.whole[offset-in.base:])
	case !in.sniffed:
		return in.unsniffed()
	}
	var parts []io.Reader
	for l := in.link; l != nil; l = l.next {
		if text, skip := l.chunk.valid(), offset-l.chunk.Offset; skip < int64(len(text)) {
			parts = append(parts, strings.NewReader(text[skip:]))
			offset = l.chunk.Offset + int64(len(text))
		}
	}
	if t, ok := in.r.(*transcoder); ok && t.decode == encoding.UTF8Validator {
		return io.MultiReader(append(parts, bytes.NewReader(t.dst), bytes.NewReader(t.src), unread(t.r, t.ended))...)
	}
	return io.MultiReader(append(parts, unread(in.r, in.pending))...)
}

// unread returns a reader of what is left of r. If r has already returned an error, ended is that
// error, and the result only repeats it.
func unread(r io.Reader, ended error) io.Reader {
	if ended != nil {
		return failing{ended}
	}
	return r
}

// unsniffed is Rest before the first read, which has yet to show whether to decode.
func (in *Input) unsniffed() io.Reader {
	fresh := new(Input)
	fresh.OpenReader(unread(in.r, in.pending), new(*in.options), !in.Chunk.marked)
	return &lazy{open: func() io.Reader {
		fresh.Mark(0)
		fresh.sniff()
		return fresh.Rest(0)
	}}
}

// A lazy is a reader that is opened by its first Read.
type lazy struct {
	open func() io.Reader
	r    io.Reader
}

func (l *lazy) Read(p []byte) (int, error) {
	if l.r == nil {
		l.r = l.open()
	}
	return l.r.Read(p)
}

// Failing returns a reader whose every Read returns err.
func Failing(err error) io.Reader { return failing{err} }
