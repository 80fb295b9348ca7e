package ccode

import (
	"regexp"
	"slices"
	"strings"
)

// An Ending says whether code leaves the scanner for good, and how.
type Ending uint8

const (
	GoesOn Ending = iota // the scan may go on
	Quits                // the program ends with success, as by exit(0)
	Fails                // the program ends with an error
	Stops                // the program ends, with success or an error
)

const (
	takesStatus = `(exit|_exit|_Exit|quick_exit|errx|verrx?|v?errc|ExitProcess) \( `
	badStatus   = `((- )?[1-9]\d*|EXIT_FAILURE|EX_[A-Z]{3,}) `
)

// endings has the calls that never return. The first pattern that matches counts.
var endings = []struct {
	call   *regexp.Regexp
	ending Ending
}{
	{regexp.MustCompile(`^(throw |(abort|_?longjmp|siglongjmp|__builtin_trap|rethrow_exception) \(|std::terminate \()`), Fails},
	{regexp.MustCompile(`^(YY_FATAL_ERROR|yy_fatal_error|LexerError) \(`), Fails},
	{regexp.MustCompile(`^(ereport|elog) \( (ERROR|FATAL|PANIC) ,`), Fails}, // PostgreSQL and its extensions
	{regexp.MustCompile(`^` + takesStatus + badStatus + `[,)]`), Fails},
	{regexp.MustCompile(`^err \( ` + badStatus + `,|^error(_at_line)? \( ` + badStatus + `, (0|errno) ,`), Fails}, // common names, so the arguments must fit
	{regexp.MustCompile(`^` + takesStatus + `(0|EXIT_SUCCESS|EX_OK) [,)]`), Quits},
	{regexp.MustCompile(`^` + takesStatus + `|^(pthread|thrd)_exit \(`), Stops},
}

// callHead is how many words of a call are enough to tell its ending.
const callHead = 12

// Ending returns the ending that a statement is sure to have. An if takes its else
// from rest, the statements that follow.
func (p *Program) Ending(statement []Word, rest [][]Word) Ending {
	for _, prefix := range []string{"( void )", ": :"} {
		n := len(strings.Fields(prefix))
		if len(statement) > n && Join(statement[:n]) == prefix {
			statement = statement[n:]
		}
	}
	if statement[0].Text == "if" {
		return p.choiceEnding(statement, rest)
	}
	if f := p.functions[unqualified(statement[0].Text)]; f != nil && textAt(statement, 1) == "(" && f.ending != GoesOn {
		return f.ending
	} else if f != nil && f.name.Text == statement[0].Text {
		return GoesOn // the file has its own function of this name
	}
	call := Join(p.Evaluate(statement[:min(len(statement), callHead)]))
	for _, e := range endings {
		if e.call.MatchString(call) || e.call.MatchString(strings.TrimPrefix(call, "std::")) {
			return e.ending
		}
	}
	return GoesOn
}

// choiceEnding returns the ending of an if statement, which is GoesOn if either branch goes on.
func (p *Program) choiceEnding(statement []Word, rest [][]Word) Ending {
	if len(statement) < 2 || len(rest) == 0 || len(rest[0]) < 2 || rest[0][0].Text != "else" {
		return GoesOn
	}
	first := p.blockEnding(statement[max(partners(statement)[1], 1)+1:])
	if first == GoesOn {
		return GoesOn
	}
	otherwise := rest[0][1:]
	second := p.blockEnding(otherwise)
	if otherwise[0].Text == "if" {
		second = p.choiceEnding(otherwise, rest[1:])
	}
	if second == GoesOn || second == first {
		return second
	}
	return Stops
}

func (p *Program) blockEnding(body []Word) Ending {
	statements := Statements(body)
	for i, statement := range statements {
		p.spend(len(statement), statement[0].At)
		if p.Err != nil || Has(statement, "return", "goto", "yyterminate") || Leaves(statement) {
			break
		}
		if ending := p.Ending(statement, statements[i+1:]); ending != GoesOn {
			return ending
		}
	}
	return GoesOn
}

// arguments matches a list in parentheses, which may nest five deep.
var arguments = strings.Repeat(`\((?:[^()]|`, 5) + strings.Repeat(`)*\)`, 5)

// allocation matches a call that gives NULL only when memory runs out, with its cast.
var allocation = `(\( [\w: *]+\) )?(yyalloc|(std::|yy|x|_)?([mc]alloc|realloc|reallocarray|strn?dup)) ` + arguments

var (
	null           = `(?:\( [\w: ]+\* \) )?(?:NULL|nullptr|0)`
	nullTest       = regexp.MustCompile(`^(?:! \( (.*) ! = ` + null + ` \)|! (.*)|(.*) = = ` + null + `|` + null + ` = = (.*))$`)
	allocatesHere  = regexp.MustCompile(`^\( [^=?&|,]+ = ` + allocation + ` \)$`)
	allocatedFirst = regexp.MustCompile(`^((\w[\w:]* )+(\* )*)?@ = ` + allocation + `$`) // @ is the tested variable
)

// checksMemory reports whether a condition only tests for NULL what an allocation has
// returned, in the condition itself or in the previous statement.
func checksMemory(previous, condition []Word) bool {
	tested := nullTest.ReplaceAllString(Join(condition), "$1$2$3$4")
	assignment := strings.Replace(Join(previous), strings.Trim(tested, "( )")+" = ", "@ = ", 1)
	isFresh := allocatesHere.MatchString(tested) || allocatedFirst.MatchString(assignment) && !Has(previous, "else")
	return isFresh && tested != Join(condition) && !strings.Contains(tested, "+ +")
}

// withEnoughMemory returns words with an empty statement for the branch of each if
// that is taken only when memory runs out.
func withEnoughMemory(words []Word) (kept []Word) {
	partner := partners(words)
	var previous []Word // the statement that runs just before the one at words[start]
	for start, i := 0, 0; i < len(words); i++ {
		kept = append(kept, words[i])
		switch text := words[i].Text; {
		case text == "{" && textAt(words, i-1) == "do" && textAt(words, partner[i]+3) == "0": // do { } while (0)
			start = i + 1
		case text == ";" || text == "{" || text == "}":
			previous, start = words[start:i], i+1
		case words[start].Text == "if" && i > start+1 && i == partner[start+1] && i+1 < len(words) && checksMemory(previous, words[start+2:i]):
			previous, start = nil, statementEnd(words, partner, i+1)
			i = start - 1
			kept = append(kept, Word{Text: ";", At: words[i].At, End: words[i].End})
		}
	}
	return kept
}

var errorName = regexp.MustCompile(`(?i)err(or|x|\b|_)|fatal|panic|abort|fail|\bdie\b`)

// CallsError reports whether code calls a function that is named after an error.
func CallsError(words []Word) bool {
	return slices.ContainsFunc(calls(words), func(name Word) bool { return errorName.MatchString(name.Text) })
}

var noReturn = regexp.MustCompile(`(?i)^\w*no_?return|^__dead2?$`)

// noteNoReturn notes the function in a declaration that says it never returns.
func (p *Program) noteNoReturn(declaration []Word) {
	names := slices.DeleteFunc(calls(declaration), func(w Word) bool { return noReturn.MatchString(w.Text) || strings.HasPrefix(w.Text, "__") })
	if len(names) == 0 || !slices.ContainsFunc(declaration, func(w Word) bool { return noReturn.MatchString(w.Text) }) {
		return
	}
	f := p.function(names[0], names[0].End)
	f.ending = Stops
	if errorName.MatchString(names[0].Text) {
		f.ending = Fails
	}
}
