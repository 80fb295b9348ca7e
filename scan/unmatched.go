package scan

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/lexer/lexer/internal/fault"
)

// unmatched returns the error for the character at e.pos. The rules got through
// so many bytes from there before they all failed.
func (e *engine) unmatched(reach int) *Error {
	text := e.in.Text[e.pos:]
	char := e.m.Character(text)
	message := "unexpected " + quote(char)
	if e.start != 0 {
		message += fmt.Sprintf(" in state %q", e.m.Starts[e.start].Name)
	}
	hint := e.hint(e.pos)
	switch {
	case reach == len(text) && e.in.Err != nil:
		message += fmt.Sprintf(": the input ends before %s is a token", quote(text))
	case reach > 0 && reach < len(text):
		message += fmt.Sprintf(": no token goes on from %s with %s", quote(text[:reach]), quote(e.m.Character(text[reach:])))
		if hint == "" {
			hint = e.hint(e.pos + reach)
		}
	}
	if hint != "" {
		message += " (" + hint + ")"
	}
	return e.errorAt(e.pos, e.pos+len(char), fault.Say(fault.ErrUnmatched, message))
}

// lookalikes describes characters that pass for ASCII, or cannot be seen.
var lookalikes = map[rune]string{
	'\u00a0': "a no-break space, not a plain one",
	'\u202f': "a narrow no-break space, not a plain one",
	'\u00ad': "an invisible soft hyphen",
	'\u200b': "an invisible zero-width space",
	'\ufeff': "an invisible byte order mark, as where two files were joined",
	'\u2018': "a curly quote, not '",
	'\u2019': "a curly quote, not '",
	'\u201a': "a curly quote, not '",
	'\u201c': `a curly quote, not "`,
	'\u201d': `a curly quote, not "`,
	'\u201e': `a curly quote, not "`,
	'\u2010': "a typographic hyphen, not -",
	'\u2011': "a no-break hyphen, not -",
	'\u2013': "an en dash, not -",
	'\u2014': "an em dash, not -",
	'\u2212': "a minus sign, not -",
	'\u2026': "an ellipsis, not ...",
	'\u037e': "a Greek question mark, not ;",
	'\u00d7': "a multiplication sign, not x or *",
	'\u2028': "an invisible line separator, not a newline",
	'\u2029': "an invisible paragraph separator, not a newline",
	'\ufffd': "the replacement character, left where text was decoded wrongly",
}

// Cyrillic and Greek letters that look like Latin ones, and those, in order.
const (
	foreignTwins = "аеорсухіѕјАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ"
	latinTwins   = "aeopcyxisjABEKMHOPCTXoABEZHIKMNOPTYX"
)

// hint says what is odd about the character at e.in.Text[at], if anything is.
func (e *engine) hint(at int) string {
	if e.m.Raw {
		return ""
	}
	text := e.in.Text[at:]
	r, size := utf8.DecodeRuneInString(text)
	offset := e.in.Chunk.Offset + int64(at)
	switch {
	case r == 0 && offset == 0 && e.in.UTF16:
		return "the input looks like UTF-32; name its encoding with the option Encoding"
	case r == 0 && strings.Contains(e.in.Text[max(at-2, 0):min(at+3, len(e.in.Text))], "\x00\x00") && !e.in.UTF16:
		return "NUL bytes: the input looks like UTF-32, or is not text; name its encoding with the option Encoding"
	case r == 0 && !e.in.UTF16:
		return "a NUL byte: the input may be UTF-16 or UTF-32 without a byte order mark; name its encoding with the option Encoding"
	case r == '\r':
		return "a carriage return: the input may have CRLF or CR line endings, which the rules do not allow here"
	case r == utf8.RuneError && size == 1 && (utf8.FullRuneInString(text) || e.in.Err != nil):
		return fmt.Sprintf("invalid UTF-8: in Windows-1252 this byte is %q; name the input's encoding with the option Encoding",
			charmap.Windows1252.DecodeByte(text[0]))
	case r < utf8.RuneSelf && (unicode.IsPrint(r) || r == '\n' || r == '\t'), r == utf8.RuneError && size == 1:
		return ""
	}
	what := lookalikes[r]
	switch twin := strings.IndexRune(foreignTwins, r); {
	case what != "":
	case twin >= 0:
		what = fmt.Sprintf("a letter that looks like the Latin %c", latinTwins[twin/2])
	case unicode.Is(unicode.Zs, r):
		what = "a special space, not a plain one"
	case !unicode.IsGraphic(r) || unicode.In(r, unicode.Variation_Selector, unicode.Other_Default_Ignorable_Code_Point):
		what = "an invisible character"
	case '！' <= r && r <= '～':
		what = fmt.Sprintf("a full-width form, not %c", r-'！'+'!')
	default:
		return ""
	}
	return fmt.Sprintf("%U is %s", r, what)
}
