// Package notation writes patterns in the syntax of package regexp: characters, classes,
// and the operators, with no more parentheses than they need.
//
// It knows no syntax tree, so that package regex can use it too.
package notation

import (
	"fmt"
	"strings"
)

// An Expr is the text of a pattern, and how tightly its outermost operator binds.
type Expr struct {
	Text    string
	Binding Binding
	count   int // the largest product of nested counts in Text, or 0
}

// A Binding is a level of precedence.
type Binding int

const (
	Atom Binding = iota
	Concatenation
	Alternation
)

// within returns the text of e, as an operand that may bind no more loosely than binding.
func (e Expr) within(binding Binding) string {
	if e.Binding > binding {
		return "(" + e.Text + ")"
	}
	return e.Text
}

// Concat returns the pattern for each of parts in turn.
func Concat(parts ...Expr) Expr { return join(parts, "", Concatenation) }

// Alt returns the pattern for any of parts.
func Alt(parts ...Expr) Expr { return join(parts, "|", Alternation) }

func join(parts []Expr, operator string, binding Binding) Expr {
	texts, count := make([]string, len(parts)), 0
	for i, e := range parts {
		texts[i], count = e.within(binding), max(count, e.count)
	}
	return Expr{strings.Join(texts, operator), binding, count}
}

// MaxCount is the most that package regexp allows for a product of nested counts.
const MaxCount = 1000

// Repeat returns the pattern for e from lo to hi times; hi < 0 is no bound. It splits a
// count that would pass MaxCount.
func Repeat(e Expr, lo, hi int) Expr {
	inner := max(e.count, 1)
	sub, most := e.within(Atom), max(MaxCount/inner, 1)
	count := inner * min(max(lo, hi, 1), most)
	var text strings.Builder
	for lo > most || hi > most {
		text.WriteString(sub + Quantifier(min(lo, most), most))
		lo = max(lo-most, 0)
		if hi > 0 {
			hi -= most
		}
	}
	return Expr{text.String() + sub + Quantifier(lo, hi), Concatenation, count}
}

// Quantifier returns the operator that repeats from lo to hi times; hi < 0 is no bound.
func Quantifier(lo, hi int) string {
	switch {
	case lo == 0 && hi < 0:
		return "*"
	case lo == 1 && hi < 0:
		return "+"
	case lo == 0 && hi == 1:
		return "?"
	case hi < 0:
		return fmt.Sprintf("{%d,}", lo)
	case lo == hi:
		return fmt.Sprintf("{%d}", lo)
	}
	return fmt.Sprintf("{%d,%d}", lo, hi)
}
