package source

import (
	"bytes"
	"errors"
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

// marked reports whether the input may start with a byte order mark.
func marked(options *setting.Input, raw bool) bool {
	return !raw && (options.Origin == nil || !options.Origin.Inside)
}

// marked16 reports whether that may be the mark of UTF-16.
func marked16(options *setting.Input, raw bool) bool {
	return marked(options, raw) && !options.OnlyUTF8 && !options.NoDecoding
}

// validated reports whether the input ends at invalid UTF-8. With RecoverAll it
// does not, and the scanner looks for that itself.
func validated(options *setting.Input) bool { return options.Strict && !options.RecoverAll }

func needsDecoding(s string, options *setting.Input) bool {
	return options.Encoding != nil ||
		marked16(options, false) && (strings.HasPrefix(s, bomLE) || strings.HasPrefix(s, bomBE)) ||
		validated(options) && !utf8.ValidString(s)
}

// sniff does the first read, and more only while what has come could be the
// start of a byte order mark. A mark overrides the option Encoding.
func (in *Input) sniff() {
	in.sniffed = true
	named := in.options.Encoding != nil
	mark8 := marked(in.options, in.Chunk.raw)
	mark16 := marked16(in.options, in.Chunk.raw)
	n := 0
	partOf := func(mark string) bool { return n < len(mark) && string(in.buf[:n]) == mark[:n] }
	for in.pending == nil && (n == 0 || mark8 && partOf(bom) || mark16 && (partOf(bomLE) || partOf(bomBE) || named && partOf(bomLE32))) {
		var more int
		more, in.pending = readSome(in.r, in.buf[n:])
		n += more
	}
	head := view(in.buf[:n]) // not kept: decoding overwrites it

	var decoder transform.Transformer
	switch {
	case mark16 && strings.HasPrefix(head, bomLE) && !(named && strings.HasPrefix(head, bomLE32)):
		decoder, head, in.UTF16 = &utf16Decoder{order: unicode.LittleEndian}, head[2:], true
	case mark16 && strings.HasPrefix(head, bomBE):
		decoder, head, in.UTF16 = &utf16Decoder{order: unicode.BigEndian}, head[2:], true
	case named && !mark8:
		decoder = newDecoder(in.options.Encoding)
	case named && !strings.HasPrefix(head, bom):
		// The unmarker drops the encoding's own mark, such as GB18030's.
		decoder = transform.Chain(newDecoder(in.options.Encoding), new(unmarker))
	case validated(in.options):
		decoder = encoding.UTF8Validator
	}
	if decoder == nil || decoder == encoding.UTF8Validator || !mark8 {
		in.begin(head)
	}
	if decoder == nil {
		in.publish(n)
		if n == 0 {
			in.Err = in.pending
		}
		return
	}
	rest := in.r
	if in.pending != nil {
		rest = failing{in.pending}
	}
	in.r, in.pending = decoded{transform.NewReader(&prefixed{strings.Clone(head), rest}, decoder)}, nil
	in.read(0)
}

// An unmarker passes decoded text on, without a byte order mark at its start.
type unmarker struct{ begun bool }

func (u *unmarker) Reset() { u.begun = false }

func (u *unmarker) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	if !u.begun && bytes.HasPrefix(src, []byte(bom)) {
		read = len(bom)
	}
	u.begun = u.begun || len(src) > 0
	written, _, err = transform.Nop.Transform(dst, src[read:], atEOF)
	return written, read + written, err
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

// A prefixed reads head and then rest. It never returns 0 and no error, on
// which a transform.Reader would spin.
type prefixed struct {
	head string
	rest io.Reader
}

func (r *prefixed) Read(p []byte) (int, error) {
	if r.head == "" {
		return readSome(r.rest, p)
	}
	n := copy(p, r.head)
	r.head = r.head[n:]
	return n, nil
}

type failing struct{ err error }

func (r failing) Read([]byte) (int, error) { return 0, r.err }

// A decoded gives the validator's complaint our own name.
type decoded struct{ r io.Reader }

func (d decoded) Read(p []byte) (int, error) {
	n, err := d.r.Read(p)
	if errors.Is(err, encoding.ErrInvalidUTF8) {
		err = ErrInvalid
	}
	return n, err
}
