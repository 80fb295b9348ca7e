package source

import (
	"cmp"
	"io"

	"golang.org/x/text/encoding"
	"golang.org/x/text/transform"
)

// A transcoder reads through a decoder, or through the validator of UTF-8.
//
// A transform.Reader would wait for the rest of a character before it returned the text
// before that. A transcoder reads only when it has nothing to return.
type transcoder struct {
	decode transform.Transformer
	r      io.Reader
	ended  error // the error that r returned with its last bytes
	err    error // why there will be no more output

	src, dst         []byte // not yet decoded, and not yet returned
	srcRoom, dstRoom [4096]byte

	truncated bool  // the input ends inside a character
	whole     int64 // how many bytes of output were decoded from whole characters
}

// newTranscoder returns a transcoder of head and then r. If ended is not nil, r has
// returned that error already.
func newTranscoder(decode transform.Transformer, head string, r io.Reader, ended error) *transcoder {
	t := &transcoder{decode: decode, r: r, ended: ended}
	t.src = append(t.srcRoom[:0], head...)
	decode.Reset()
	return t
}

func (t *transcoder) Read(p []byte) (int, error) {
	for len(t.dst) == 0 && t.err == nil {
		t.advance()
	}
	n := copy(p, t.dst)
	t.dst = t.dst[n:]
	if len(t.dst) > 0 {
		return n, nil
	}
	return n, t.err
}

// advance decodes what it can, or else reads on, or sets t.err.
func (t *transcoder) advance() {
	progress := t.transform(false)
	t.whole += int64(len(t.dst))
	switch {
	case progress || t.err != nil:
	case t.ended == io.EOF:
		t.truncated = len(t.src) > 0
		t.transform(true)
		t.err = cmp.Or(t.err, io.EOF)
	case t.ended != nil:
		t.err = t.ended
	case len(t.src) == len(t.srcRoom):
		t.err = transform.ErrShortSrc
	default:
		kept, more := copy(t.srcRoom[:], t.src), 0
		more, t.ended = readSome(t.r, t.srcRoom[kept:])
		t.src = t.srcRoom[:kept+more]
	}
}

// transform decodes from t.src to t.dst, which is empty, and reports whether it has
// taken or given any bytes. It may set t.err.
func (t *transcoder) transform(atEOF bool) (progress bool) {
	written, read, err := t.decode.Transform(t.dstRoom[:], t.src, atEOF)
	t.src, t.dst = t.src[read:], t.dstRoom[:written]
	progress = written+read > 0
	switch {
	case err == encoding.ErrInvalidUTF8 && atEOF:
		t.err = ErrTruncated
	case err == encoding.ErrInvalidUTF8:
		t.err = ErrInvalid
	case atEOF || err != transform.ErrShortSrc && (err != transform.ErrShortDst || !progress):
		t.err = err
	}
	return progress
}
