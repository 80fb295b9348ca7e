package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A rewriter prepares a pattern for regexp/syntax, which knows no definitions
// and records no offsets. Each {name}, each anchor, and each class that regexp/syntax
// cannot read becomes a named group, a mark, that can be found again in the tree.
type rewriter struct {
	*Parser
	text   string
	out    strings.Builder
	origin []int32 // for each byte of out, where in text it came from
	prefix string  // starts the name of every mark, and is not in text
	marks  []mark
	wide   int // ranges in classes that may end far beyond ASCII

	foldASCII bool    // the case of A to Z is ignored here
	parens    []paren // the parentheses that are open
}

type paren struct {
	offset    int
	foldASCII bool // the rewriter's foldASCII outside the parentheses
}

type mark struct {
	offset  int
	name    string     // of a definition, or
	anchor  string     // as written, or
	class   *classMark // the members that were left out of the class in the mark's group
	oneLine bool       // (?-m) is in force
	ascii   bool       // the case of A to Z is ignored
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

// pass emits an item of which an error may quote only a part.
func (w *rewriter) pass(item string, offset int) {
	for i := range len(item) {
		w.emit(item[i:i+1], offset+i)
	}
}

// openMark starts the group for m.
func (w *rewriter) openMark(m mark) {
	w.emit("(?P<"+w.prefix+strconv.Itoa(len(w.marks))+">", m.offset)
	m.ascii = w.foldASCII
	w.marks = append(w.marks, m)
}

// mark adds an empty group for m.
func (w *rewriter) mark(m mark) {
	w.openMark(m)
	w.emit(")", m.offset)
}

func (p *Parser) rewrite(text string, foldASCII bool) (*rewriter, error) {
	w := &rewriter{Parser: p, text: text, prefix: "mark_", foldASCII: foldASCII}
	w.out.Grow(len(text))
	w.origin = make([]int32, 0, len(text))
	for strings.Contains(text, w.prefix) {
		w.prefix += w.prefix
	}
	for at := 0; at < len(text); {
		item := nextItem(text[at:], false)
		if item == "[" {
			end, err := w.brackets(at)
			if err != nil {
				return nil, err
			}
			at = end
			continue
		}
		if err := w.item(item, at); err != nil {
			return nil, w.fault(at, err)
		}
		at += len(item)
	}
	if len(w.parens) > 0 {
		return nil, w.fault(w.parens[len(w.parens)-1].offset, errors.New(string(syntax.ErrMissingParen)))
	}
	return w, nil
}

// item rewrites an item that is not in brackets.
func (w *rewriter) item(item string, at int) error {
	if err := w.refuse(item, false); err != nil {
		return err
	}
	switch {
	case item == "^" || item == "$" || item == `\A` || item == `\z`:
		w.mark(mark{offset: at, anchor: item})
	case isReference(item):
		w.mark(mark{offset: at, name: item[1 : len(item)-1]})
	case item[0] == '(':
		return w.openParen(item, at)
	case item == ")":
		return w.closeParen(at)
	case isProperty(item):
		w.property(item, at)
	case w.foldASCII && strings.HasPrefix(item, `\Q`):
		for _, r := range strings.TrimSuffix(item[2:], `\E`) {
			w.character(`\Q`+string(r)+`\E`, r, at)
		}
	case w.foldASCII && len(item) == 1:
		w.character(item, rune(item[0]), at)
	case w.foldASCII:
		w.character(item, rune(escapeValue(item)), at)
	default:
		w.copy(item, at, false)
	}
	return nil
}

// refuse returns the fault in an item that these rules cannot have.
func (w *rewriter) refuse(item string, inClass bool) error {
	switch {
	case !utf8.ValidString(item):
		return errInvalidUTF8
	case item == `\b` || item == `\B`:
		return fmt.Errorf("%s is not supported: the longest match makes it unnecessary after a keyword; to test what follows a token, use FollowedBy", item)
	case !w.bytes:
		return nil
	case isProperty(item) && !strings.HasPrefix(item[2:], "{"):
		return notAByte(item[:2])
	case isProperty(item), escapeValue(item) > 0xff, item[0] >= utf8.RuneSelf && inClass:
		return notAByte(item)
	}
	return nil
}

func notAByte(item string) error {
	return fmt.Errorf("`%s` is not a byte, and these rules match bytes", item)
}

func (w *rewriter) openParen(item string, at int) error {
	w.pass(item, at)
	if !strings.HasSuffix(item, ")") {
		w.parens = append(w.parens, paren{at, w.foldASCII})
	}
	if !strings.HasSuffix(item, ">") && strings.Contains(item, "i") {
		w.foldASCII = false // (?i) or (?-i) takes over
	}
	if item == "(" && strings.HasPrefix(w.text[at:], "(?") {
		w.foldASCII = false // the opening is malformed: let the error quote it as it is
	}
	return lookaround(w.text[at:])
}

func (w *rewriter) closeParen(at int) error {
	last := len(w.parens) - 1
	if last < 0 {
		return errors.New(string(syntax.ErrUnexpectedParen))
	}
	w.foldASCII, w.parens = w.parens[last].foldASCII, w.parens[:last]
	w.emit(")", at)
	return nil
}

func lookaround(s string) error {
	for _, prefix := range []string{"(?=", "(?!", "(?<=", "(?<!"} {
		if strings.HasPrefix(s, prefix) {
			return fmt.Errorf("%s is not supported: use FollowedBy to look ahead, and a start state to look behind", prefix)
		}
	}
	return nil
}

// character passes on an item, in both cases if r, its value, is from A to Z.
func (w *rewriter) character(item string, r rune, at int) {
	if lower := r | asciiCase; 'a' <= lower && lower <= 'z' {
		item = string([]rune{'[', r, r ^ asciiCase, ']'})
	}
	w.copy(item, at, false)
}

// copy passes an item on. In a pattern over bytes, a character beyond ASCII
// stands for its UTF-8 encoding, and \xNN for a byte that has no case.
func (w *rewriter) copy(item string, at int, inClass bool) {
	switch {
	case !w.bytes:
		w.emit(item, at)
	case strings.HasPrefix(item, `\Q`):
		for _, r := range strings.TrimSuffix(item[2:], `\E`) {
			w.emit(exactBytes(r), at)
		}
	case item[0] >= utf8.RuneSelf:
		r, _ := utf8.DecodeRuneInString(item)
		w.emit(exactBytes(r), at)
	case escapeValue(item) >= utf8.RuneSelf && !inClass:
		w.emit("(?-i:"+item+")", at)
	default:
		w.emit(item, at)
	}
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
