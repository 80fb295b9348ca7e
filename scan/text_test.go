package scan_test

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/lexertest"
	"github.com/lexer/lexer/relex"
)

func encode(t *testing.T, e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	require.NoError(t, err)
	return encoded
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	l := compile(t, words().Token("String", `"[^"\r\n]*"`).Skip(`#[^\r\n]*`))
	clean := strings.Repeat("été 12 # c\n\n  \"€😀\" (𝒳)\n", 400)
	want := lexertest.Positioned(l.ScanString(clean))
	assert.Equal(t, []string{`1:1 Word "été"`, `1:5 Int "12"`, `3:3 String "\"€😀\""`, `3:8 Open "("`, `3:9 Word "𝒳"`, `3:10 Close ")"`}, want[:6])

	for _, ending := range []string{"\n", "\r\n", "\r"} {
		text := strings.ReplaceAll(clean, "\n", ending)
		for _, input := range []string{
			text, strings.TrimSuffix(text, ending), "\ufeff" + text,
			encode(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), text),
			encode(t, unicode.UTF16(unicode.BigEndian, unicode.UseBOM), text),
		} {
			eachWay(l, input, nil, func(s *scanner, way string) {
				require.Equal(t, want, lexertest.Positioned(s), "%.20q (%s)", input, way)
			})
		}
	}
}

func TestOffsets(t *testing.T) {
	l := compile(t, words())
	for input, want := range map[string]int{"é a": 3, "\ufeffé a": 6, "\xff\xfe\xe9\x00 \x00a\x00": 3} {
		eachWay(l, input, nil, func(s *scanner, way string) {
			token, _ := s.Peek(2)
			assert.Equal(t, lexer.Position{Offset: want, Line: 1, Column: 3}, token.Pos(), way)
		})
	}
	for _, empty := range []string{"\ufeff", "\xff\xfe", "\xfe\xff"} {
		expectAt(t, words().EOF("EOF"), empty, `1:1 EOF ""`)
	}
}

// Both bytes of a CRLF stand where the LF of the clean file would, wherever a
// chunk ends.
func TestInsideCRLF(t *testing.T) {
	l := compile(t, newRules().Token("T", `(?s:.)`))
	for _, prefix := range []string{"", "x"} {
		eachWay(l, prefix+strings.Repeat("\r\n", 35_000), nil, func(s *scanner, way string) {
			tokens, err := s.Collect()
			require.NoError(t, err)
			for i := len(prefix) + 2; i < len(tokens); i += 2 {
				want := lexer.Position{Offset: i + 1, Line: i/2 + 1, Column: 1}
				if tokens[i].End() != want || tokens[i+1].Pos() != want {
					require.Fail(t, "wrong position", "want %v, got %v and %v (%s)", want, tokens[i].End(), tokens[i+1].Pos(), way)
				}
			}
		})
	}
}

func TestInvalidUTF8(t *testing.T) {
	r := words().Token("String", `"[^"]*"`).Token("Comment", `#.*`).Literal("NUL", "\x00")
	expectAt(t, r, "\"caf\xe9\" \x00 # \xe2\x82 \xff\nx #\xf0\x9f",
		`1:1 String "\"caf\xe9\""`, `1:8 NUL "\x00"`, `1:10 Comment "# \xe2\x82 \xff"`, `2:1 Word "x"`, `2:3 Comment "#\xf0\x9f"`)
	expect(t, newRules().Token("A", `a\x{FFFD}?`).Unmatched("?"), "a\xe9aé", `A "a\xe9"`, `A "a"`, `? "é"`)
	expect(t, newRules().Unmatched("?"), "\xef\xbb", `? "\xef"`, `? "\xbb"`)

	strict := []lexer.ScanOption{lexer.StrictUTF8()}
	for _, input := range []string{"é\n1 \"caf\xe9\"", "\ufeffé\n1 \"caf\xe2\x82"} {
		eachWay(compile(t, r), input, strict, func(s *scanner, way string) {
			assert.Equal(t, `Word "é" Int "1"`, next(t, s)+" "+next(t, s))
			assert.False(t, s.Next())
			assert.Equal(t, "2:7", failure(t, s, lexer.ErrInvalidUTF8).Pos.String(), way)
		})
	}
	eachWay(compile(t, r), "\ufeff#\ufffd", strict, func(s *scanner, way string) {
		assert.Equal(t, []string{"1:1 Comment \"#\ufffd\""}, lexertest.Positioned(s), way)
	})
}

func TestNamedEncoding(t *testing.T) {
	l, le32 := compile(t, words()), utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	for _, c := range []struct {
		encoding encoding.Encoding
		input    string
	}{
		{charmap.Windows1252, "caf\xe9 1"},
		{charmap.Windows1252, "\ufeffcafé 1"}, // the mark knows better
		{unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "\x00c\x00a\x00f\x00\xe9\x00 \x001"},
		{simplifiedchinese.GB18030, encode(t, simplifiedchinese.GB18030, "\ufeffcafé 1")},
		{le32, encode(t, le32, "café 1")}, // its mark begins like that of UTF-16
	} {
		eachWay(l, c.input, []lexer.ScanOption{lexer.Encoding(c.encoding)}, func(s *scanner, way string) {
			assert.Equal(t, []string{`1:1 Word "café"`, `1:6 Int "1"`}, lexertest.Positioned(s), "%q (%s)", c.input, way)
		})
	}
}

func TestOnlyUTF8(t *testing.T) {
	l, only := compile(t, words()), []lexer.ScanOption{lexer.OnlyUTF8()}
	for _, input := range []string{"\xfe\xff\x00a", "\xff\xfea\x00", "\xe9"} {
		eachWay(l, input, only, func(s *scanner, way string) {
			assert.Equal(t, "1:1", failure(t, s, lexer.ErrInvalidUTF8).Pos.String(), way)
		})
	}
	eachWay(l, "\ufeffé", only, func(s *scanner, way string) { assert.Equal(t, []string{`1:1 Word "é"`}, lexertest.Positioned(s), way) })
	assert.ErrorContains(t, l.ScanString("", lexer.OnlyUTF8(), lexer.Encoding(charmap.Windows1252)).Err(), "not UTF-8")

	for _, utf8 := range []encoding.Encoding{unicode.UTF8, unicode.UTF8BOM} {
		eachWay(l, "a \xe9", []lexer.ScanOption{lexer.StrictUTF8(), lexer.Encoding(utf8)}, func(s *scanner, way string) {
			failure(t, s, lexer.ErrInvalidUTF8)
		})
	}
}

func TestRawBytes(t *testing.T) {
	r := newRules().Literal("Magic", "\xff\xfe").Token("High", `[\x80-\xff]`).Token("E", `é+`).Token("Record", `\x00(?s:.){2}`).
		Token("Tag", `\xe9k`).IgnoreCase()
	l := compile(t, r, lexer.RawBytes())
	eachWay(l, "\xff\xfe\xef\xbb\xbféé\x00€\xe9K\xc9", nil, func(s *scanner, way string) {
		assert.Equal(t, []string{`1:1 Magic "\xff\xfe"`, `1:3 High "\xef"`, `1:4 High "\xbb"`, `1:5 High "\xbf"`, `1:6 E "éé"`,
			`1:10 Record "\x00\xe2\x82"`, `1:13 High "\xac"`, `1:14 Tag "\xe9K"`, `1:16 High "\xc9"`}, lexertest.Positioned(s), way)
	})
	assert.Len(t, lexertest.Tokens(l.ScanString("\ufeff")), 3)
	assert.ErrorContains(t, l.ScanString("", lexer.StrictUTF8()).Err(), "RawBytes")
	for _, pattern := range []string{`\pL`, `[é]`, `\x{100}`} {
		assert.ErrorContains(t, lexer.Compile(newRules().Token("T", pattern), lexer.RawBytes()).Err(), "is not a byte")
	}
}

func TestHints(t *testing.T) {
	l := compile(t, newRules().Skip(`[ \n]`).Token("Word", `[a-z]+`).Token("String", `"[a-z]*"`))
	for input, want := range map[string]string{
		"a\x00b\x00":                    "UTF-16",
		"\x00a\x00b":                    "UTF-16",
		"a\x00\x00\x00":                 "UTF-32",
		"\xff\xfe\x00\x00a\x00\x00\x00": "looks like UTF-32",
		"\x00\x00\xfe\xff\x00\x00\x00a": "UTF-32",
		"caf\xe9 ":                      `1:4: unexpected "\xe9" (invalid UTF-8: in Windows-1252 this byte is 'é'`,
		"\"caf\xe9\"":                   `in Windows-1252 this byte is 'é'`,
		"\x93a\x94":                     `in Windows-1252 this byte is '“'`,
		"a\u00a0b":                      "U+00A0 is a no-break space",
		"“a”":                           `U+201C is a curly quote, not "`,
		"a\r\n":                         "a carriage return",
		"a\ufeff":                       "byte order mark",
		"a\u202e":                       "U+202E is an invisible character",
		"a\ufe0f":                       "U+FE0F is an invisible character",
		"a\u2003":                       "U+2003 is a special space",
		"cаt":                           "U+0430 is a letter that looks like the Latin a",
		"a；":                            "U+FF1B is a full-width form, not ;",
		`a "bc`:                         `1:3: unexpected "\"": the input ends before "\"bc" is a token`,
		"\"bc\n":                        `1:1: unexpected "\"": no token goes on from "\"bc" with "\n"`,
	} {
		eachWay(l, input, nil, func(s *scanner, way string) {
			assert.ErrorContains(t, failure(t, s, lexer.ErrUnmatched), want, way)
		})
	}
	assert.EqualError(t, failure(t, l.ScanString("é"), lexer.ErrUnmatched), `1:1: unexpected "é"`)
}

func TestNoByteOrderMark(t *testing.T) {
	l := compile(t, newRules().Token("Any", `(?s:.)`))
	for option, offset := range map[*lexer.ScanOption]int{new(lexer.KeepBOM()): 0, new(lexer.StartAt(lexer.Position{Offset: 9})): 9} {
		for input, want := range map[string][]string{
			"\ufeffa":  {`1:1 Any "\ufeff"`, `1:2 Any "a"`},
			"\xff\xfe": {`1:1 Any "\xff"`, `1:2 Any "\xfe"`},
		} {
			eachWay(l, input, []lexer.ScanOption{*option}, func(s *scanner, way string) {
				first, _ := s.Peek(1)
				assert.Equal(t, offset, first.Pos().Offset, way)
				assert.Equal(t, want, lexertest.Positioned(s), way)
			})
		}
		doc := relex.New(l, "\ufeffa", *option)
		assert.Equal(t, 2, doc.Len())
		assert.Equal(t, relex.Point{Character: 1}, doc.Point(3))
		at, err := doc.OffsetOf(relex.Point{Character: 1})
		assert.NoError(t, err)
		assert.Equal(t, 3, at)
	}
	assert.Equal(t, "\ufffda\n^", failure(t, compile(t, words()).ScanString("\ufeffa", lexer.KeepBOM()), nil).Excerpt())
	assert.ErrorContains(t, l.ScanString("", lexer.KeepBOM(), lexer.Encoding(charmap.ISO8859_1)).Err(), "KeepBOM is given with an Encoding")
}
