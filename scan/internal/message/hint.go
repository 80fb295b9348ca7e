package message

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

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

// foreignTwins are Cyrillic and Greek letters that look like Latin letters. latinTwins are those
// Latin letters, in the same order.
const (
	foreignTwins = "аеорсухіѕјАВЕКМНОРСТХοΑΒΕΖΗΙΚΜΝΟΡΤΥΧ"
	latinTwins   = "aeopcyxisjABEKMHOPCTXoABEZHIKMNOPTYX"
)

// hint says what is odd about the character at u.text[at], if anything is.
func (u *unmatched) hint(at int) string {
	if u.m.Raw {
		return ""
	}
	text := u.text[at:]
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case r == 0 && at == 0 && u.first && u.utf16:
		return "the input looks like UTF-32; name its encoding with the option Encoding"
	case r == 0 && strings.Contains(u.text[max(at-2, 0):min(at+3, len(u.text))], "\x00\x00") && !u.utf16:
		return "NUL bytes: the input looks like UTF-32, or is not text; name its encoding with the option Encoding"
	case r == 0 && !u.utf16:
		return "a NUL byte: the input may be UTF-16 or UTF-32 without a byte order mark; name its encoding with the option Encoding"
	case r == '\r':
		return "a carriage return: the input may have CRLF or CR line endings" + notAllowed
	case r == utf8.RuneError && size == 1 && (utf8.FullRuneInString(text) || u.ended):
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
