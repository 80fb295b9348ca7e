package source

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/lexer/lexer/internal/fault"
	"github.com/lexer/lexer/internal/setting"
)

// The byte order marks.
const (
	bom      = "\xef\xbb\xbf"
	bomLE    = "\xff\xfe"
	bomLE32  = bomLE + "\x00\x00" // of UTF-32, which the caller has to name
	bomBE    = "\xfe\xff"
	maxEmpty = 100 // reads in a row that may return nothing, as in bufio
)

// ErrInvalid is the cause of an error at invalid UTF-8.
var ErrInvalid = fault.Explain(fault.ErrInvalidUTF8,
	"invalid UTF-8 (if the input is in another encoding, such as Windows-1252, name it with the option Encoding)",
	"the text is not valid UTF-8")

// ErrTruncated takes the place of ErrInvalid when the input ends inside a character.
var ErrTruncated = fault.Explain(fault.ErrInvalidUTF8, ErrInvalid.Error(), "the text is not valid UTF-8")

// marked16 reports whether the input may start with the byte order mark of UTF-16.
func marked16(options *setting.Input) bool {
	return options.Marked(false) && !options.OnlyUTF8 && !options.NoDecoding
}

func needsDecoding(s string, options *setting.Input) bool {
	return options.Encoding != nil ||
		marked16(options) && (strings.HasPrefix(s, bomLE) || strings.HasPrefix(s, bomBE)) ||
		options.Validated() && !utf8.ValidString(s)
}

// sniff does the first read, and chooses the decoder, if any. It reads again only while the bytes
// so far could be the start of a byte order mark, which overrides the option Encoding.
func (in *Input) sniff() {
	in.sniffed = true
	named := in.options.Encoding != nil
	mark8 := in.Chunk.marked
	mark16 := mark8 && marked16(in.options)
	n := 0
	partOf := func(mark string) bool { return n < len(mark) && string(in.buf[:n]) == mark[:n] }
	for in.pending == nil && (n == 0 || mark8 && partOf(bom) || mark16 && (partOf(bomLE) || partOf(bomBE) || named && partOf(bomLE32))) {
		var more int
		more, in.pending = readSome(in.r, in.buf[n:])
		n += more
	}
	head := view(in.buf[:n]) // not kept: decoding overwrites it

	var decode transform.Transformer
	switch {
	case mark16 && strings.HasPrefix(head, bomLE) && !(named && strings.HasPrefix(head, bomLE32)):
		decode, head, in.UTF16 = &utf16Decoder{order: unicode.LittleEndian}, head[2:], true
	case mark16 && strings.HasPrefix(head, bomBE):
		decode, head, in.UTF16 = &utf16Decoder{order: unicode.BigEndian}, head[2:], true
	case named && !mark8:
		decode = newDecoder(in.options.Encoding)
	case named && !strings.HasPrefix(head, bom):
		// The unmarker drops the encoding's own mark, such as GB18030's.
		decode = &unmarker{Transformer: newDecoder(in.options.Encoding)}
	case in.options.Validated():
		decode = encoding.UTF8Validator
	}
	if decode == nil || decode == encoding.UTF8Validator || !mark8 {
		in.begin(head)
	}
	if decode == nil {
		in.publish(n)
		if n == 0 {
			in.Err = in.pending
		}
		return
	}
	in.r, in.pending = newTranscoder(decode, head, in.r, in.pending), nil
	in.read(0)
}

// Truncated reports whether the input ends inside the character at Text[at], and Text
// does not show that: a decoder has put U+FFFD in its place, or it may be a byte order mark.
func (in *Input) Truncated(at int) bool {
	if t, ok := in.r.(*transcoder); ok {
		return t.truncated && in.Chunk.Offset+int64(at) >= in.base+t.whole
	}
	return len(in.Text) < len(bom) && in.Chunk.first && in.Chunk.marked && strings.HasPrefix(bom, in.Text)
}

// An unmarker is a decoder that drops a byte order mark from the start of its output.
type unmarker struct {
	transform.Transformer
	begun bool
}

func (u *unmarker) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	written, read, err = u.Transformer.Transform(dst, src, atEOF)
	if !u.begun && written > 0 {
		u.begun = true
		written = copy(dst, bytes.TrimPrefix(dst[:written], []byte(bom)))
	}
	return written, read, err
}

// readSome reads until it has a byte or an error.
func readSome(r io.Reader, p []byte) (int, error) {
	for range maxEmpty {
		n, err := r.Read(p)
		switch {
		case (n < 0 || n > len(p)) && (err == nil || err == io.EOF):
			return 0, fmt.Errorf("the reader returned the count %d for a buffer of %d bytes", n, len(p))
		case n < 0 || n > len(p):
			return 0, err
		case n > 0 || err != nil:
			return n, err
		}
	}
	return 0, io.ErrNoProgress
}

// A failing is a reader whose every Read returns err.
type failing struct{ err error }

func (r failing) Read([]byte) (int, error) { return 0, r.err }
