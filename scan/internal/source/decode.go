package source

import (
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

var errInvalid = fault.Say(fault.ErrInvalidUTF8,
	"invalid UTF-8 (if the input is in another encoding, such as Windows-1252, name it with the option Encoding)")

func needsDecoding(s string, options *setting.Input) bool {
	return options.Encoding != nil || strings.HasPrefix(s, bomLE) || strings.HasPrefix(s, bomBE) ||
		options.Strict && !utf8.ValidString(s)
}

func (in *Input) skipBOM(head string) {
	if strings.HasPrefix(head, bom) {
		in.First, in.Chunk.column = len(bom), 0 // the mark is one character
	}
}

// sniff does the first read, and more only while what has come could be the
// start of a byte order mark. A mark overrides the option Encoding.
func (in *Input) sniff() {
	in.sniffed = true
	n := 0
	partOf := func(mark string) bool { return n < len(mark) && string(in.buf[:n]) == mark[:n] }
	named := in.options.Encoding != nil
	for in.pending == nil && (partOf(bom) || partOf(bomLE) || partOf(bomBE) || named && partOf(bomLE32)) {
		var more int
		more, in.pending = readSome(in.r, in.buf[n:])
		n += more
	}
	head := view(in.buf[:n]) // not kept: decoding overwrites it

	var decoder transform.Transformer
	switch {
	case strings.HasPrefix(head, bomLE) && !(named && strings.HasPrefix(head, bomLE32)):
		decoder, head, in.UTF16 = unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder(), head[2:], true
	case strings.HasPrefix(head, bomBE):
		decoder, head, in.UTF16 = unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder(), head[2:], true
	case named && !strings.HasPrefix(head, bom):
		decoder = in.options.Encoding.NewDecoder()
	default:
		if in.skipBOM(head); in.options.Strict {
			decoder = encoding.UTF8Validator
		}
	}
	if decoder == nil {
		if in.publish(n); n == 0 {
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

// readSome reads until it has a byte or an error.
func readSome(r io.Reader, p []byte) (int, error) {
	for range maxEmpty {
		n, err := r.Read(p)
		if n < 0 || n > len(p) {
			return 0, fmt.Errorf("the reader returned the count %d for a buffer of %d bytes", n, len(p))
		}
		if n > 0 || err != nil {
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
		err = errInvalid
	}
	return n, err
}
