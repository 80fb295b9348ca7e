package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"sort"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A rewriter prepares a pattern for regexp/syntax, which knows no definitions
// and records no offsets. Each {name} and each anchor becomes an empty named
// group, a mark, that can be found again in the tree.
type rewriter struct {
	text   string
	bytes  bool
	out    strings.Builder
	origin []int32 // for each byte of out, where in text it came from
	prefix string  // starts the name of every mark, and is not in text
	marks  []mark
	wide   int // ranges in classes that may end far beyond ASCII
}

type mark struct {
	offset  int
	name    string // of a definition, or
	anchor  string // as written
	oneLine bool   // (?-m) is in force
}

func (w *rewriter) fault(offset int, err error) *Error {
	return &Error{Pattern: w.text, Offset: offset, Err: err}
}

func (w *rewriter) emit(s string, offset int) {
	w.out.WriteString(s)
	for range len(s) {
		w.origin = append(w.origin, int32(offset))
	}
}

func (w *rewriter) mark(m mark) {
	w.emit("(?P<"+w.prefix+strconv.Itoa(len(w.marks))+">)", m.offset)
	w.marks = append(w.marks, m)
}

func rewrite(text string, bytes bool) (*rewriter, error) {
	w := &rewriter{text: text, bytes: bytes, prefix: "mark_"}
	for strings.Contains(text, w.prefix) {
		w.prefix += w.prefix
	}
	var parens []int // offsets of the open ones
	class := -1      // offset of the open [
	for i := 0; i < len(text); {
		item := nextItem(text[i:], class >= 0)
		var err error
		switch {
		case !utf8.ValidString(item):
			err = errInvalidUTF8
		case item == `\b` || item == `\B`:
			err = fmt.Errorf("%s is not supported: the longest match makes it unnecessary after a keyword; to test what follows a token, use FollowedBy", item)
		case class >= 0:
			if item == "]" && i > class+1 && text[class:i] != "[^" {
				class = -1
			}
			if text[i-1] == '-' && (item[0] >= utf8.RuneSelf || escapeValue(item) > 0xff) {
				w.wide++
			}
			err = w.copy(item, i, true)
		case item == "^" || item == "$" || item == `\A` || item == `\z`:
			w.mark(mark{offset: i, anchor: item})
		case item[0] == '{' && len(item) > 1:
			w.mark(mark{offset: i, name: item[1 : len(item)-1]})
		case item == ")" && len(parens) == 0:
			err = errors.New(string(syntax.ErrUnexpectedParen))
		default:
			switch item {
			case "[":
				class = i
			case "(":
				parens = append(parens, i)
				err = lookaround(text[i:])
			case ")":
				parens = parens[:len(parens)-1]
			}
			err = errors.Join(err, w.copy(item, i, false))
		}
		if err != nil {
			return nil, w.fault(i, err)
		}
		i += len(item)
	}
	switch {
	case class >= 0:
		return nil, w.fault(class, errors.New(string(syntax.ErrMissingBracket)))
	case len(parens) > 0:
		return nil, w.fault(parens[len(parens)-1], errors.New(string(syntax.ErrMissingParen)))
	}
	return w, nil
}

// nextItem returns the character, escape, {name} or [:name:] that s starts with.
func nextItem(s string, inClass bool) string {
	through := func(end string) string {
		if i := strings.Index(s[2:], end); i >= 0 {
			return s[:2+i+len(end)]
		}
		return s
	}
	_, n := utf8.DecodeRuneInString(s)
	switch {
	case strings.HasPrefix(s, `\Q`) && !inClass:
		return through(`\E`)
	case strings.HasPrefix(s, `\p{`), strings.HasPrefix(s, `\P{`), strings.HasPrefix(s, `\x{`):
		return through("}")
	case s[0] == '\\':
		return s[:escapeLen(s)]
	case inClass && strings.HasPrefix(s, "[:"):
		if name := strings.TrimLeft(s[2:], "^abcdefghijklmnopqrstuvwxyz"); strings.HasPrefix(name, ":]") {
			return through(":]")
		}
	case !inClass && s[0] == '{':
		if n := nameLen(s[1:]); n > 0 && strings.HasPrefix(s[1+n:], "}") {
			return s[:n+2]
		}
	}
	return s[:n]
}

// escapeLen measures the escape without braces that s starts with.
func escapeLen(s string) int {
	digits := func(set string) int { return min(len(s)-len(strings.TrimLeft(s[2:], set)), 4) }
	switch {
	case strings.HasPrefix(s, `\x`):
		return digits("0123456789abcdefABCDEF")
	case len(s) > 1 && '0' <= s[1] && s[1] <= '7':
		return digits("01234567")
	}
	_, n := utf8.DecodeRuneInString(s[1:])
	return 1 + n
}

// nameLen measures the name of a definition that s starts with.
func nameLen(s string) int {
	for i, r := range s {
		if !unicode.IsLetter(r) && r != '_' && (i == 0 || !unicode.IsDigit(r) && r != '-') {
			return i
		}
	}
	return len(s)
}

// ValidName reports whether a pattern can refer to a definition of this name.
func ValidName(name string) bool { return name != "" && nameLen(name) == len(name) }

func lookaround(s string) error {
	for _, prefix := range []string{"(?=", "(?!", "(?<=", "(?<!"} {
		if strings.HasPrefix(s, prefix) {
			return fmt.Errorf("%s is not supported: use FollowedBy to look ahead, and a start state to look behind", prefix)
		}
	}
	return nil
}

// copy passes an item on. In a pattern over bytes, a character beyond ASCII
// stands for its UTF-8 encoding, and \xNN for a byte that has no case.
func (w *rewriter) copy(item string, offset int, inClass bool) error {
	if !w.bytes {
		w.emit(item, offset)
		return nil
	}
	if quoted, ok := strings.CutPrefix(item, `\Q`); ok {
		for _, r := range strings.TrimSuffix(quoted, `\E`) {
			w.emit(exactBytes(r), offset)
		}
		return nil
	}
	r, _ := utf8.DecodeRuneInString(item)
	switch code := escapeValue(item); {
	case strings.HasPrefix(item, `\p`), strings.HasPrefix(item, `\P`), code > 0xff, r >= utf8.RuneSelf && inClass:
		return fmt.Errorf("`%s` is not a byte, and these rules match bytes", item)
	case r >= utf8.RuneSelf:
		item = exactBytes(r)
	case code >= utf8.RuneSelf && !inClass:
		item = "(?-i:" + item + ")"
	}
	w.emit(item, offset)
	return nil
}

// exactBytes returns a pattern for the UTF-8 encoding of r.
func exactBytes(r rune) string {
	if r < utf8.RuneSelf {
		return fmt.Sprintf(`\x%02x`, r)
	}
	s := "(?-i:"
	for _, b := range utf8.AppendRune(nil, r) {
		s += fmt.Sprintf(`\x%02x`, b)
	}
	return s + ")"
}

// escapeValue returns the value of a hex or octal escape, or else 0.
func escapeValue(item string) uint64 {
	var v uint64
	if digits, ok := strings.CutPrefix(item, `\x`); ok {
		v, _ = strconv.ParseUint(strings.Trim(digits, "{}"), 16, 32)
	} else if item[0] == '\\' {
		v, _ = strconv.ParseUint(item[1:], 8, 32)
	}
	return v
}

// explain gives an error from regexp/syntax its offset. The error quotes the
// text at fault, which may stand in several places: the culprit is the first
// one where the pattern, cut off after it, fails in the same way.
func (w *rewriter) explain(err error, flags syntax.Flags) *Error {
	e, ok := errors.AsType[*syntax.Error](err)
	out := w.out.String()
	switch {
	case !ok:
		return w.fault(0, err)
	case e.Code == syntax.ErrTrailingBackslash:
		return w.fault(len(w.text)-1, errors.New(string(e.Code)))
	case e.Code == syntax.ErrLarge || e.Code == syntax.ErrNestingDepth || e.Expr == "":
		return w.fault(0, errors.New(string(e.Code)))
	}
	var places []int
	for at := 0; strings.Contains(out[at:], e.Expr); at++ {
		at += strings.Index(out[at:], e.Expr)
		places = append(places, at)
	}
	at := 0
	if len(places) > 0 {
		at = places[sort.Search(len(places)-1, func(i int) bool {
			_, err := syntax.Parse(out[:places[i]+len(e.Expr)], flags)
			again, ok := errors.AsType[*syntax.Error](err)
			return ok && *again == *e
		})]
	}
	start, end := int(w.origin[at]), len(w.text)
	if after := at + len(e.Expr); after < len(out) && int(w.origin[after]) > start {
		end = int(w.origin[after])
	}
	return w.fault(start, fmt.Errorf("%s `%s`", e.Code, w.text[start:end]))
}
