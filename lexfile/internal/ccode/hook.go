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
	return p.Traits(all)&^(Unnests|Redirects) != 0 || Has(all, "return", "yyterminate")
}

// Unbidden returns the offsets of code that may change the tokens although no action calls it:
// flex's hooks, and functions that switch state for the parser or for main. It takes the macros
// that are in force at the offset end. Call it once Traits has seen every action.
func (p *Program) Unbidden(end int) (places [][2]int) {
	mayBeZero := func(value []Word) bool { return !nonZero.MatchString(Join(value)) }
	// The keys are uses of the macros that flex runs by itself. The values report whether a body may change the tokens.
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

// Code that fills flex's buffer is reduced to an outline of markers, which must match copies.
// BLOCK reads or copies many bytes. READ gets one byte into the variable BYTE, and END tests for the
// end of input. PUT stores BYTE at the buffer's start, and APPEND further on. LIMIT works out how many
// bytes there are, which a copy does only before it reads.
var (
	copying = set(`fread read gzread fgets getc fgetc getchar getc_unlocked memcpy memmove strncpy strlen fileno feof ferror
		clearerr gcount eof fail bad min MIN YY_FATAL_ERROR`)
	operators = strings.NewReplacer(" - > ", ".", " . ", ".", "+ +", "++", "- -", "--", "= =", "==", "! =", "!=", "> =", ">=", "& &", "&&", "| |", "||")

	// Patterns and their replacements: accesses apply before the byte's variable is renamed BYTE, and flows after.
	accesses = [][2]string{
		{quoted + `|\( (unsigned )?(char|int|size_t)( \*)? \) |while \( 0 \)|\b(char|FILE) \* |& [\w.]+ \[ [\w.]+ \]`, ""},
		{`= (- 1|\( - 1 \)) ([;:?)&|])`, "= EOF $2"},
		{`if \( (! )?\* [\w.]+ \)|\* [\w.]+ [!=]= '\\0'`, "LIMIT"},
		{`(\W |else )\( (\w+) \)`, "$1$2"},
		{`(\* \w+ = )?\b(fread|read|gzread|fgets|memcpy|memmove|strncpy) ` + arguments, "BLOCK"},
		{`(\* \w+|\w+ \[ 0 \]) = `, "PUT= "},
		{`(\* \w+ \+\+|\w+ \[ [a-zA-Z_]\w*( \+\+)? \]) = `, "APPEND= "},
		{`\b(f?getc|getchar|getc_unlocked) \( [^()]*\)|\* [\w.]+ \+\+|[\w.]+ \[ [\w.]+( \+\+| \+ \w+)? \]`, "READ"},
	}
	flows = [][2]string{
		{`if \( BYTE == ['\d]\S* \) (;|\{[ ;]+\})( else (;|\{[ ;]+\}))?`, "; UNTESTED"}, // only counters were in this if; no else may remain
		{`(PUT|APPEND)= READ ([;,])`, "READ ; $1 $2"},
		{`(PUT|APPEND)= BYTE ([;,)])`, "$1 $2"},
		{`\( BYTE = READ \)`, "READ BYTE"},
		{`(int|[;,{}(]|else) BYTE = READ ([;,])`, "$1 READ $2"},
		{`\bint ([\w =]+, )*BYTE (= (0|EOF|'.') )?([;,])`, "$4"},
		{`BYTE ((!|=|< )= EOF|(<|>=) 0|> - 1)|(EOF|- 1) [!=]= BYTE|\b(feof|ferror)\b`, "END"},
		{`APPEND ; if \( BYTE == \S+ \) (break ;|\{ break ; \})`, "APPEND ;"},
		{`&& BYTE != '\\n' (; [\w +]+ )?\) APPEND ; if \( BYTE == '\\n' \) APPEND ;`, ") APPEND ;"}, // flex's way to read a line
		{`(\b(?:result =|return)[^;]*|\bresult) [-+/%^] |(- =|-) 1 ; result`, "$1 LIMIT "},
	}
	byteVariable = regexp.MustCompile(`(\w+) = READ`)
	counter      = regexp.MustCompile(`(?:\+\+|--) ([\w.]+) ;|([\w.]+) (?:\+\+|--|= [01]|\+ = BYTE == \S+) ;`)
	outlined     = regexp.MustCompile(`(\) )?APPEND=?|PUT=?|[?{}'[*]|&&|\|\||--|` +
		`\b(UNTESTED else|BLOCK|READ|BYTE|END|LIMIT|if|switch|for|while|break|continue|goto|errno|[2-9]\w*|[01]\w+)\b`)

	// In these outlines, ~ stands for any tests and blocks, but no loop. Few files need the large patterns here, so they are compiled at use.
	copies = strings.ReplaceAll(`^(~LIMIT )*~(`+strings.Join([]string{
		`BLOCK `,
		`(while ~)?BLOCK ~(while ~)?errno (errno |break |~)*`, // a read is tried again after a signal
		`READ ((if |\|\| )?END (\? )?|[{}] )*(PUT|(\) )?APPEND) `,
		`(for|while) (&& )*READ END (\) APPEND|\{ APPEND \}) `,
		`((for|while) (&& )*)?\{ (READ if|if READ) END (break |\{ break \} )?((\) )?APPEND|\{ APPEND \}) (break |\{ break \} )?\} (while )?`,
	}, "|")+`)~$`, "~", `((if|END|[?{}]|&&|\|\|) )*`)
)

func rewrite(text string, rules [][2]string) string {
	for _, rule := range rules {
		text = regexp.MustCompile(rule[0]).ReplaceAllString(text, rule[1])
	}
	return text
}

// mayChangeBytes reports whether code that fills flex's buffer may do more than copy.
func (p *Program) mayChangeBytes(body []Word) bool {
	words := p.withCallees(body)
	text := rewrite(operators.Replace("; "+Join(words)+" ;"), accesses)
	if m := byteVariable.FindStringSubmatch(text); m != nil {
		text = strings.ReplaceAll(text, " "+m[1]+" ", " BYTE ")
	}
	uses := set(counter.ReplaceAllString(text, ";") + " result BYTE READ") // a counter that the copy does not use is dropped
	text = counter.ReplaceAllStringFunc(text, func(statement string) string {
		if uses[counter.ReplaceAllString(statement, "$1$2")] {
			return statement
		}
		return ";"
	})
	isOther := func(w Word) bool { return !copying[unqualified(w.Text)] && p.functions[unqualified(w.Text)] == nil }
	outline := strings.Join(outlined.FindAllString(rewrite(text, flows), -1), " ")
	return slices.ContainsFunc(calls(words), isOther) || !regexp.MustCompile(copies).MatchString(outline+" ")
}

// keepEcho forgets the file's definition of ECHO if it only sends the text
// somewhere, as flex's own definition does.
func (p *Program) keepEcho(end int) {
	readings, _ := p.Expand(Place("ECHO", end, end))
	for _, body := range readings {
		if !Has(body, "yytext") || Has(body, "stderr", "cerr", "std::cerr") || CallsError(body) || p.Decides(body) {
			return
		}
	}
	delete(p.macros, "ECHO")
}
