package ccode

import (
	"regexp"
	"slices"
	"strings"
)

// This file is about the code that flex or the parser runs, and no action calls.

// Decides reports whether code that runs within the scanner, but in no action, may
// change the tokens.
func (p *Program) Decides(words []Word) bool {
	readings, _ := p.Expand(words)
	all := slices.Concat(readings...)
	return p.Traits(all)&^(Unnests|Redirects|Exits) != 0 || Has(all, "return", "yyterminate") ||
		slices.ContainsFunc(Statements(all), p.MayExit)
}

// Unbidden returns the places of code that may change the tokens although no
// action calls for it: flex's hooks, and functions that switch state for the
// parser or for main. Ask once Traits has seen every action.
func (p *Program) Unbidden(end int) (places [][2]int) {
	mayBeZero := func(value []Word) bool { return !nonZero.MatchString(Join(value)) }
	// A use of each macro that flex runs by itself, and the test of whether its body decides.
	for hook, decides := range map[string]func(body []Word) bool{
		"YY_USER_INIT":                   p.Decides,
		"YY_USER_ACTION":                 func(body []Word) bool { return p.Decides(body) || Leaves(body) },
		"YY_BREAK":                       func(body []Word) bool { return p.Decides(body) || !Leaves(body) },
		"YY_INPUT(buffer, result, size)": p.mayChangeBytes,
		"yywrap()":                       mayBeZero,
		p.yywrap + "()":                  mayBeZero,
	} {
		use := Place(hook, end, end)
		line, defined := p.Definition(use[0].Text, end)
		if !defined {
			continue
		}
		readings, _ := p.Expand(use)
		if slices.ContainsFunc(readings, func(body []Word) bool { return decides(p.Evaluate(body)) }) {
			places = append(places, [2]int{line.At, line.End})
		}
	}
	for name, f := range p.functions {
		wraps := name == "yywrap" || name == p.yywrap
		if !f.called && switchesAway(f.body) || wraps && p.mayGoOn(f) || name == "LexerInput" && p.mayChangeBytes(f.body) {
			places = append(places, [2]int{f.name.At, f.end})
		}
	}
	return places
}

var backToInitial = regexp.MustCompile(`\bBEGIN (\( )?(INITIAL|0) `)

// switchesAway reports whether code switches state, other than to reset the scanner.
func switchesAway(words []Word) bool {
	return Has(Words(backToInitial.ReplaceAllString(Join(words), ""), 0), "BEGIN", "yy_push_state")
}

var (
	nonZero     = regexp.MustCompile(`^(\( )*((- )?[1-9]\d*|true|TRUE|EOF)( \))*$`)
	returnValue = regexp.MustCompile(`\breturn ([^;]+) ;`)
)

// mayGoOn reports whether a yywrap may do other than end the input.
func (p *Program) mayGoOn(yywrap *function) bool {
	values := returnValue.FindAllStringSubmatch(Join(p.Evaluate(yywrap.body)), -1)
	return yywrap.traits&Exits != 0 || slices.ContainsFunc(values, func(m []string) bool { return !nonZero.MatchString(m[1]) })
}

var (
	copying = set(`fread read gzread fgets getc fgetc getchar getc_unlocked memcpy memmove strncpy strlen fileno feof ferror
		clearerr gcount eof fail bad min MIN YY_FATAL_ERROR`)
	store      = regexp.MustCompile(`(\]|\)|\* \w+|\+ \+) ([-+|&^] )?= [^=]|\] (\+ \+|- -)`)
	arithmetic = set("+ - ^ & | ~ / %")
)

// mayChangeBytes reports whether code that fills flex's buffer may do more than copy.
// To copy, it calls only what C has for that, names no byte by its value, and does no
// arithmetic if it stores the bytes itself.
func (p *Program) mayChangeBytes(body []Word) bool {
	words := p.withCallees(body)
	stores := store.MatchString(Join(words))
	for i, w := range words {
		name := unqualified(w.Text)
		isCall := isName(w.Text) && textAt(words, i+1) == "("
		isByte := w.Text[0] == '\'' || '0' <= w.Text[0] && w.Text[0] <= '9' && w.Text != "0" && w.Text != "1"
		if isCall && !copying[name] && p.functions[name] == nil || isByte || stores && arithmetic[w.Text] {
			return true
		}
	}
	return false
}

// keepEcho forgets the file's definition of ECHO if that only sends the text
// somewhere, as flex's does.
func (p *Program) keepEcho(end int) {
	readings, _ := p.Expand(Place("ECHO", end, end))
	for _, body := range readings {
		if !Has(body, "yytext") || Has(body, "stderr", "cerr", "std::cerr") || CallsError(body) || p.Decides(body) {
			return
		}
	}
	delete(p.macros, "ECHO")
}
