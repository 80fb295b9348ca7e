package regex

import (
	"errors"
	"fmt"
	"regexp/syntax"
	"sort"
	"strings"
)

// explain gives an error from regexp/syntax its offset. The error quotes the
// text at fault, which may stand in several places: the culprit is the first
// place where the pattern, cut off after it, fails in the same way.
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
	if e.Code == syntax.ErrInvalidCharRange && isProperty(e.Expr) {
		return w.fault(start, unknownProperty(w.text[start:end]))
	}
	return w.fault(start, fmt.Errorf("%s `%s`", e.Code, w.text[start:end]))
}

func unknownProperty(item string) error {
	if strings.HasPrefix(item[2:], "{") && !strings.HasSuffix(item, "}") {
		return errors.New("missing closing }")
	}
	return fmt.Errorf("unknown Unicode property `%s` (DefineClass can add it)", item)
}
