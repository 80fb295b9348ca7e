package source_test

import (
	"encoding/binary"
	"io"
	"math/rand/v2"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/effort"
	"github.com/lexer/lexer/relex"
)

// characters makes a token of each character.
var characters = lexer.MustCompile(lexer.NewRules[int]().Token(1, `(?s:.)`))

// A slowReader is a reader that returns a few bytes at each read.
type slowReader struct {
	r      io.Reader
	random *rand.Rand
}

func (c slowReader) Read(p []byte) (int, error) {
	return c.r.Read(p[:min(len(p), 1+c.random.IntN(7))])
}

// scans returns a scanner of input for each way of reading it.
func scans(input string, options ...lexer.ScanOption) []*lexer.Scanner[int] {
	return []*lexer.Scanner[int]{
		characters.ScanString(input, options...),
		characters.Scan(strings.NewReader(input), options...),
		characters.Scan(iotest.OneByteReader(strings.NewReader(input)), options...),
		characters.Scan(iotest.DataErrReader(strings.NewReader(input)), options...),
		characters.Scan(slowReader{strings.NewReader(input), rand.New(rand.NewPCG(1, uint64(len(input))))}, options...),
	}
}

// joined returns the texts of all tokens.
func joined(s *lexer.Scanner[int]) (string, error) {
	var text strings.Builder
	for s.Next() {
		text.WriteString(s.Token().Text)
	}
	return text.String(), s.Err()
}

func TestUTF16AgainstTheStandardLibrary(t *testing.T) {
	alphabet := []uint16{'a', 0, 0xe9, 0xd7ff, 0xd800, 0xd83d, 0xdbff, 0xdc00, 0xde00, 0xdfff, 0xe000, 0xfeff, 0xfffd, 0xfffe}
	orders := []binary.AppendByteOrder{binary.BigEndian, binary.LittleEndian}
	named := []unicode.Endianness{unicode.BigEndian, unicode.LittleEndian}
	random := rand.New(rand.NewPCG(1, 2))
	for round := range effort.Cases(1000) {
		length := random.IntN(8)
		if round%100 == 0 {
			length = 5000 // more than the buffers of a transform.Reader
		}
		units := []uint16{alphabet[random.IntN(11)]} // not a mark
		for range length {
			units = append(units, alphabet[random.IntN(len(alphabet))])
		}
		want := string(utf16.Decode(units))

		order := random.IntN(2)
		mark := string(orders[order].AppendUint16(nil, 0xfeff))
		var data []byte
		for _, unit := range units {
			data = orders[order].AppendUint16(data, unit)
		}
		if random.IntN(3) == 0 {
			data, want = append(data, byte(random.Uint32())), want+"\ufffd"
		}

		for _, c := range []struct {
			mark     string
			encoding encoding.Encoding
		}{
			{mark, nil},
			{mark, unicode.UTF16(named[1-order], unicode.UseBOM)},
			{mark, unicode.UTF16(named[1-order], unicode.ExpectBOM)},
			{"", unicode.UTF16(named[order], unicode.UseBOM)},
			{"", unicode.UTF16(named[order], unicode.IgnoreBOM)},
		} {
			input := c.mark + string(data)
			for way, s := range scans(input, lexer.Encoding(c.encoding)) {
				got, err := joined(s)
				require.NoError(t, err)
				require.Equal(t, want, got, "%.40q as %v, way %d", input, c.encoding, way)
			}
		}
	}
}

func TestTwoLoneSurrogates(t *testing.T) {
	const input, want = "\xff\xfe\x00\xdc\x00\xdca\x00", "\ufffd\ufffda"
	got, err := joined(characters.ScanString(input))
	require.NoError(t, err)
	assert.Equal(t, want, got)
	assert.Equal(t, want, relex.New(characters, input).Text())
}

func TestMissingMark(t *testing.T) {
	for _, input := range []string{"", "a", "\x00a"} {
		for _, s := range scans(input, lexer.Encoding(unicode.UTF16(unicode.BigEndian, unicode.ExpectBOM))) {
			_, err := joined(s)
			assert.ErrorIs(t, err, unicode.ErrMissingBOM, "%q", input)
		}
	}
}

func TestNoDecodingKeepsOffsets(t *testing.T) {
	for _, input := range []string{"\xff\xfe", "\xff\xfea\x00", "\xfe\xff\x00a", "\xff\xfe\x00\x00é", "\xff", "a\xe9b", "\ufeffa\xff\xfe"} {
		for _, e := range []encoding.Encoding{nil, unicode.UTF8, unicode.UTF8BOM} {
			for way, s := range scans(input, lexer.NoDecoding(), lexer.Encoding(e)) {
				tokens, err := s.Collect()
				require.NoError(t, err)
				at := len(input) - len(strings.TrimPrefix(input, "\ufeff"))
				for i, token := range tokens {
					require.Equal(t, lexer.Position{Offset: at, Line: 1, Column: i + 1}, token.Pos(), "%q, way %d", input, way)
					require.Equal(t, input[at:token.End().Offset], token.Text)
					at = token.End().Offset
				}
				require.Equal(t, len(input), at)
			}
		}
	}
}

func TestNoDecodingWithOtherOptions(t *testing.T) {
	const input = "\xff\xfea\x00"
	for _, s := range scans(input, lexer.NoDecoding(), lexer.StrictUTF8()) {
		got, err := joined(s)
		assert.Empty(t, got)
		assert.ErrorIs(t, err, lexer.ErrInvalidUTF8)
	}
	for _, s := range scans(input, lexer.NoDecoding(), lexer.Encoding(charmap.Windows1252)) {
		_, err := joined(s)
		assert.EqualError(t, err, "1:1: NoDecoding is given with an Encoding that is not UTF-8: offsets cannot index input that is decoded")
	}

	raw := lexer.MustCompile(lexer.NewRules[int]().Token(1, `(?s:.)`), lexer.RawBytes())
	got, err := joined(raw.ScanString(input, lexer.NoDecoding()))
	require.NoError(t, err)
	assert.Equal(t, input, got)

	doc := relex.New(characters, input, lexer.NoDecoding())
	assert.Equal(t, input, doc.Text())
	assert.Equal(t, 4, doc.Len())
}
