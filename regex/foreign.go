package regex

import (
	"fmt"
	"strings"
)

// ForeignClasses returns a warning for each class in text that seems written for
// another dialect, and means something else in Go's: a class with another class or a
// {name} inside it, or with the operators of Java, .NET, JavaScript or flex. Each warning
// shows the form that works.
func (p *Parser) ForeignClasses(text string) (warnings []*Error) {
	for at := 0; at < len(text); {
		r := &foreignReader{defs: p.defs, rest: text[at:]}
		set := r.expression()
		if set != nil && r.reason != "" {
			written := text[at : len(text)-len(r.rest)]
			err := fmt.Errorf("in `%s`, %s: %s", written, r.reason, p.advice(set))
			warnings = append(warnings, &Error{Pattern: text, Offset: at, Err: err})
			at += len(written)
		} else {
			at += goItemLen(text[at:])
		}
	}
	return warnings
}

// goItemLen measures the item, or whole class, that s starts with.
func goItemLen(s string) int {
	if s[0] != '[' {
		return len(nextItem(s, false))
	}
	opening, items, _ := splitClass(s)
	return len(opening) + len(strings.Join(items, "")) + len("]")
}

// A setExpr is a class as another dialect would read it.
type setExpr struct {
	op   setOp
	text string // setMembers: as between brackets; setReference: the {name}
	sub  []*setExpr
}

type setOp uint8

const (
	setMembers setOp = iota
	setReference
	setUnion
	setIntersection
	setComplement
)

func combine(op setOp, sub ...*setExpr) *setExpr { return &setExpr{op: op, sub: sub} }

// A foreignReader reads a setExpr. Its methods return nil where the text is more
// likely an ordinary class, such as [ -[\]] or [+&&].
type foreignReader struct {
	defs   map[string]string
	rest   string
	depth  int
	reason string // how Go's dialect takes the first thing that is foreign
}

// maxSetDepth keeps the reading linear. People nest classes two or three deep.
const maxSetDepth = 8

func (r *foreignReader) accept(prefix string) (ok bool) {
	r.rest, ok = strings.CutPrefix(r.rest, prefix)
	return ok
}

func (r *foreignReader) foreign(reason string) {
	if r.reason == "" {
		r.reason = reason
	}
}

// expression reads a class, and any classes that flex's {-} and {+} join to it.
func (r *foreignReader) expression() *setExpr {
	set := r.operand()
	for set != nil {
		before := *r
		if !r.accept("{-}") && !r.accept("{+}") {
			break
		}
		operator := before.rest[:len("{-}")]
		r.foreign(operator + " is no operator, but text to match")
		switch right := r.operand(); {
		case right == nil:
			*r = before
			return set
		case operator == "{-}":
			set = combine(setIntersection, set, combine(setComplement, right))
		default:
			set = combine(setUnion, set, right)
		}
	}
	return set
}

// operand reads what may stand beside {-}.
func (r *foreignReader) operand() *setExpr {
	if r.rest == "" {
		return nil
	}
	switch item := nextItem(r.rest, false); {
	case item == "[" && isNamedClass(nextItem(r.rest, true)):
		r.foreign("the name needs a second pair of brackets")
		item = nextItem(r.rest, true)
		r.accept(item)
		return &setExpr{text: item}
	case item == "[":
		return r.brackets()
	case isNamedClass(item):
		r.accept(item)
		return &setExpr{text: item}
	}
	return r.reference()
}

// isNamedClass reports whether item is like \d, \pL or [:alpha:].
func isNamedClass(item string) bool {
	return isProperty(item) || len(item) == 2 && item[0] == '\\' && strings.Contains("dDsSwW", item[1:]) ||
		strings.HasPrefix(item, "[:") && len(item) > len("[:^:]")
}

// nextReference returns the {name} of a definition if one is next, or else "".
func (r *foreignReader) nextReference() string {
	if !strings.HasPrefix(r.rest, "{") {
		return ""
	}
	item := nextItem(r.rest, false)
	if _, defined := r.defs[strings.Trim(item, "{}")]; !defined || !isReference(item) {
		return ""
	}
	return item
}

func (r *foreignReader) reference() *setExpr {
	item := r.nextReference()
	if item == "" {
		return nil
	}
	r.accept(item)
	return &setExpr{op: setReference, text: item}
}

// brackets reads a class in brackets, with the operators in it.
func (r *foreignReader) brackets() *setExpr {
	r.accept("[")
	negated := r.accept("^")
	if r.depth == maxSetDepth || r.depth > 0 && strings.HasPrefix(r.rest, `\]`) {
		return nil
	}
	r.depth++
	set := r.union()
	for set != nil && !r.accept("]") {
		operator := r.nextOperator()
		if operator == "" {
			return nil
		}
		r.accept(operator)
		r.reason = operator + " is no operator, and the first ] ends the class"
		right := r.union()
		if right == nil {
			return nil
		}
		if operator != "&&" {
			right = combine(setComplement, right)
		}
		set = combine(setIntersection, set, right)
	}
	r.depth--
	if negated && set != nil {
		return combine(setComplement, set)
	}
	return set
}

// nextOperator returns the &&, -- or - that is next, if what follows it looks like
// an operand, or else "".
func (r *foreignReader) nextOperator() string {
	for _, operator := range [...]string{"&&", "--", "-"} {
		after, ok := strings.CutPrefix(r.rest, operator)
		if !ok || after == "" {
			continue
		}
		item := nextItem(after, true)
		if item == "[" || operator != "-" && (isNamedClass(item) || isWordByte(rune(item[0]))) {
			return operator
		}
	}
	return ""
}

// union reads members, classes and references, up to an operator or a ].
func (r *foreignReader) union() *setExpr {
	set := combine(setUnion)
	for r.rest != "" && r.rest[0] != ']' && r.nextOperator() == "" {
		var next *setExpr
		switch reference := r.nextReference(); {
		case reference != "":
			r.foreign(reference + " is not the definition, but its characters")
			next = r.reference()
		case nextItem(r.rest, true) == "[":
			r.foreign("classes do not nest, and the first ] ends the class")
			next = r.brackets()
			if !strings.HasPrefix(r.rest, "]") && !strings.HasPrefix(r.rest, "[") && r.nextOperator() == "" {
				return nil
			}
		default:
			next = r.members()
		}
		if next == nil {
			return nil
		}
		set.sub = append(set.sub, next)
	}
	if len(set.sub) == 0 {
		return nil
	}
	return set
}

// members reads a run of characters, ranges and named classes.
func (r *foreignReader) members() *setExpr {
	var text strings.Builder
	for r.rest != "" && r.nextOperator() == "" && r.nextReference() == "" {
		item := nextItem(r.rest, true)
		if item == "[" || item == "]" {
			break
		}
		r.accept(item)
		// The run may be put beside another, so its ends must not be special there.
		if item == "^" && text.Len() == 0 || item == "-" && (text.Len() == 0 || r.endsRun()) {
			text.WriteByte('\\')
		}
		text.WriteString(item)
	}
	return &setExpr{text: text.String()}
}

func (r *foreignReader) endsRun() bool {
	return strings.HasPrefix(r.rest, "]") || r.nextOperator() != "" || r.nextReference() != ""
}
