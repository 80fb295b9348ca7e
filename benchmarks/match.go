package main

import (
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"regexp"
	"strings"
	"unicode/utf8"

	sqllexer "github.com/DataDog/go-sqllexer"
	gqllexer "github.com/vektah/gqlparser/v2/lexer"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/benchmarks/ports"
	"github.com/lexer/lexer/internal/workload"
)

// matchName is the name of the contestant that calls Lexer.Match.
const matchName = "Match"

// sumMatches is sum, by Match.
func sumMatches(lex *lexer.Lexer[int], text string) (total uint64) {
	m, err := lex.Match(text, 0)
	for ; err == nil; m, err = lex.Match(text, m.End) {
		total += uint64((m.Kind+1)*(m.End-m.Start)) + uint64(text[m.Start])
	}
	checkEnd(err)
	return total
}

// sumMatchesIn is sumMatches, by MatchIn in the state "code".
func sumMatchesIn(lex *lexer.Lexer[int], text string) (total uint64) {
	m, err := lex.MatchIn("code", text, 0)
	for ; err == nil; m, err = lex.MatchIn("code", text, m.End) {
		total += uint64((m.Kind+1)*(m.End-m.Start)) + uint64(text[m.Start])
	}
	checkEnd(err)
	return total
}

// checkEnd stops the run unless err is the end of input.
func checkEnd(err error) {
	if err != io.EOF {
		log.Fatal(err)
	}
}

// sameMatchesAsGoScanner stops the run unless both sides find as many tokens in each text.
func sameMatchesAsGoScanner(lex *lexer.Lexer[int], c corpus) {
	for _, text := range c.texts {
		ours := 0
		for m, err := lex.Match(text, 0); err == nil; m, err = lex.Match(text, m.End) {
			ours++
		}
		if theirs, _ := theirGoTokens(text, noSemicolons); ours != len(theirs) {
			log.Fatalf("%.200q has %d matches, but go/scanner finds %d tokens", text, ours, len(theirs))
		}
	}
}

// matchSQL returns a function that sums the tokens of a text, and does the work of the action.
func matchSQL(lex *lexer.Lexer[sqllexer.TokenType]) func(text string) uint64 {
	return func(text string) (total uint64) {
		m, err := lex.Match(text, 0)
		for ; err == nil; m, err = lex.Match(text, m.End) {
			if m.Kind == sqllexer.DOLLAR_QUOTED_STRING {
				opener := text[m.Start:m.End]
				body := strings.Index(text[m.End:], opener)
				if body < 0 {
					log.Fatalf("%s is not closed", opener)
				}
				m.Kind = ports.SQLDollarKind(opener)
				m.End += body + len(opener)
			}
			total += uint64((int(m.Kind)+1)*(m.End-m.Start)) + uint64(text[m.Start])
		}
		checkEnd(err)
		return total
	}
}

// matchGraphQL returns a function that sums the tokens of a text, with their values, lines
// and columns.
func matchGraphQL(lex *lexer.Lexer[gqllexer.Type]) func(text string) uint64 {
	return func(text string) (total uint64) {
		lines := lineCounter{line: 1}
		for at := 0; ; {
			m, err := lex.Match(text, at)
			lines.pass(text, at, m.Start)
			total += uint64(m.Start + lines.line + m.Start - lines.origin + 1 + m.End)
			if err != nil {
				checkEnd(err)
				return total
			}
			value := text[m.Start:m.End]
			switch m.Kind {
			case gqllexer.String, gqllexer.BlockString:
				value, err = ports.GraphQLValue(m.Kind, value)
				check(err)
				fallthrough
			case gqllexer.Comment: // no other token has a line break, or a character beyond ASCII
				lines.pass(text, m.Start, m.End)
			}
			total += uint64(int(m.Kind) * len(value))
			at = m.End
		}
	}
}

// A lineCounter follows the lines and columns of a text, as a caller of Match does.
type lineCounter struct {
	line   int
	origin int // an offset of the line, less this, is the number of characters before it
}

// pass moves c over text[from:to].
func (c *lineCounter) pass(text string, from, to int) {
	for i := from; i < to; i++ {
		switch b := text[i]; {
		case b == '\n' || b == '\r' && !strings.HasPrefix(text[i+1:], "\n"):
			c.line++
			c.origin = i + 1
		case !utf8.RuneStart(b):
			c.origin++
		}
	}
}

// matchContests races Match against regexp on whole strings, and MatchIn against Match.
func matchContests() []contest {
	return []contest{
		numberContest("numbers, and text that starts like one", 0),
		numberContest("the same, and one in four with no number at its start", 4),
		statesContest(),
	}
}

// numberContest asks of each string whether it is one number. One string in wordsOneIn, if
// that is not 0, does not even start with a number.
func numberContest(title string, wordsOneIn int) contest {
	const pattern = `-?(0|[1-9]\d*)(\.\d+)?([eE][-+]?\d+)?`
	const number, other = 1, 2
	r := random{rand.New(rand.NewPCG(5, 6))}
	var c corpus
	for c.size < 1<<20 {
		text := r.pick(fmt.Sprint(r.IntN(1<<r.IntN(30))), fmt.Sprintf("%.*f", 1+r.IntN(6), r.NormFloat64()*1000), fmt.Sprintf("%.3e", r.NormFloat64()))
		text += r.pick("", "", "", r.pick("px", "%", ".", "e"))
		if wordsOneIn > 0 && r.IntN(wordsOneIn) == 0 {
			text = r.word(2, 9)
		}
		c.add(text)
	}

	re := regexp.MustCompile(`^(?:` + pattern + `)$`)
	counting := func(name string, isNumber func(text string) bool) contestant {
		return inProcess(name, c.size, true, func() (count uint64) {
			for _, text := range c.texts {
				if isNumber(text) {
					count++
				}
			}
			return count
		})
	}
	matching := func(name string, rules *lexer.Rules[int]) contestant {
		lex := lexer.MustCompile(rules)
		return counting(name, func(text string) bool {
			m, err := lex.Match(text, 0)
			return err == nil && m.Kind == number && m.End == len(text)
		})
	}
	rules := lexer.NewRules[int]().Token(number, pattern)
	return contest{title, []contestant{
		counting("regexp.MatchString", re.MatchString),
		matching(matchName, rules),
		matching("Match, with Unmatched", rules.Clone().Unmatched(other)),
	}}
}

// statesContest has Go's rules in Initial, and again in the last of several start states.
func statesContest() contest {
	rules := workload.Rules(workload.Go())
	for _, state := range []string{"text", "string", "tag", "code"} {
		rules.In(state).Include(lexer.Initial)
	}
	lex, c := lexer.MustCompile(rules), goPieces(goLexer(), newCorpus(workload.GoFiles()), 60)
	return contest{"Go, 60 bytes", []contestant{
		each(matchName, c, c.texts, func(text string) uint64 { return sumMatches(lex, text) }),
		each("MatchIn", c, c.texts, func(text string) uint64 { return sumMatchesIn(lex, text) }),
	}}
}
