package ccode

import (
	"regexp"
	"slices"
	"strings"
)

var (
	zero = regexp.MustCompile(`^(\( )*(0[xX]?0*[uUlL]*|'\\x?0+'|YY_NULL|NULL|YYEOF|false)( \))*$`)

	// zeroName finds the first name of an enum, and any name that is given the value 0.
	zeroName = regexp.MustCompile(`\benum [^{;]*\{ (\w+) [,}]|(\w+) = 0 [,;}]`)
)

// IsZero reports whether a constant is known to be 0 at an offset in the file.
func (p *Program) IsZero(constant string, at int) bool {
	value := Join(p.Evaluate(Place(constant, at, at)))
	return zero.MatchString(value) || p.zeros[value]
}

// Returned lists the constants that code may return: directly, through a variable, or
// from a function that it calls for the value.
func (p *Program) Returned(words []Word) (names []string) {
	values := resultWords(words)
	called := p.withCallees(values)[len(values):]
	locals := Locals(slices.Concat(words, called))
	return slices.DeleteFunc(p.Constants(slices.Concat(values, resultWords(called))), func(name string) bool { return locals[name] })
}

// resultWords returns the return statements in words, and what is assigned to the
// variables that they return.
func resultWords(words []Word) (results []Word) {
	returned := map[string]bool{}
	for _, m := range returnValue.FindAllStringSubmatch(Join(words), -1) {
		returned[strings.Trim(m[1], "( )")] = true
	}
	inside := false
	for i, w := range words {
		assigned := w.Text == "=" && returned[textAt(words, i-1)] && textAt(words, i+1) != "="
		inside = inside || w.Text == "return" || assigned
		if inside {
			results = append(results, w)
		}
		inside = inside && w.Text != ";"
	}
	return results
}

var (
	notKind      = regexp.MustCompile(`^(YY_\w+|NULL|INITIAL|true|false)$`)
	beforeResult = set("return ? : =")
	afterResult  = set("; :")
	afterValue   = set("; : , )")
)

// Constants lists the names in expressions that look like kinds of token: a name that is
// a whole returned or assigned value, or an argument with a capital letter.
func (p *Program) Constants(words []Word) (names []string) {
	for i, w := range words {
		before, after := textAt(words, i-1), textAt(words, i+1)
		compared := before == "=" && strings.Contains("=!<>", textAt(words, i-2)) && i > 1
		isResult := beforeResult[before] && afterResult[after] && !compared || textAt(words, i-2) == "return" && before+after == "()"
		isArgument := (before == "(" || before == "," || beforeResult[before]) && afterValue[after] && !compared
		switch {
		case p.IsVariable(w.Text) || notKind.MatchString(w.Text):
		case isResult && (isName(w.Text) || w.Text[0] == '\''), isArgument && isName(w.Text) && w.Text != strings.ToLower(w.Text):
			names = append(names, w.Text)
		}
	}
	return names
}
