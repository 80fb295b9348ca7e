package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"go/scanner"
	"go/token"
	"io"
	"log"
	"slices"
	"strings"

	"github.com/tdewolff/parse/v2"
	theirjs "github.com/tdewolff/parse/v2/js"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/examples/javascript/js"
	"github.com/lexer/lexer/internal/workload"
)

// A contest is contestants that scan the same files. Each is compared with the first,
// unless it names another peer.
type contest struct {
	title       string
	contestants []contestant
}

// A corpus is files, as strings and as bytes.
type corpus struct {
	texts []string
	data  [][]byte
	size  int
}

func newCorpus(files []workload.File, err error) (c corpus) {
	check(err)
	for _, f := range files {
		c.add(f.Text)
	}
	return c
}

func (c *corpus) add(text string) {
	c.texts = append(c.texts, text)
	c.data = append(c.data, slices.Grow([]byte(text), 1)) // room for a sentinel spares tdewolff/parse a copy
	c.size += len(text)
}

func (c *corpus) meanSize() float64 { return float64(c.size) / float64(len(c.texts)) }

// each makes a contestant of a function that scans one file.
func each[T string | []byte](name string, c corpus, files []T, scan func(T) uint64) contestant {
	return inProcess(name, c.size, false, func() (total uint64) {
		for _, file := range files {
			total += scan(file)
		}
		return total
	})
}

// run races each contest, and prints a row for each contestant.
func run(contests []contest) (results []speeds) {
	header("work", "", "MB/s", "ratio", "to")
	for _, c := range contests {
		result := race(c.contestants...)
		for _, each := range c.contestants {
			peer := cmp.Or(each.peer, c.contestants[0].name)
			row(c.title, each.name, fmt.Sprintf("%.0f", result.of(each.name)), fmt.Sprintf("%.2f×", result.ratio(each.name, peer)), peer)
		}
		results = append(results, result)
	}
	return results
}

// racing makes a section of contests.
func racing(contests func() []contest) func() { return func() { run(contests()) } }

// wholeContests race whole lexers against the hand-written ones that do the same job,
// file by file.
func wholeContests() []contest {
	golang, lex := newCorpus(workload.GoFiles()), goLexer()
	sameTokensAsGoScanner(lex, golang)
	reader := new(strings.Reader)
	return []contest{
		{"Go, with semicolons", []contestant{
			each(goScanner, golang, golang.data, scanGo),
			each("go/scanner, positions", golang, golang.data, scanGoWithPositions),
			each(ourName, golang, golang.texts, func(text string) uint64 { return sum(lex.ScanString(text)) }),
			each("Scanner, reader, Pos, Peek", golang, golang.texts, func(text string) uint64 {
				reader.Reset(text)
				return sumAsAParser(lex.Scan(reader))
			}),
		}},
		javascript(),
		checkingJSON(),
	}
}

func withSemicolons(rules *lexer.Rules[int]) *lexer.Rules[int] {
	return rules.Semicolons(goSemicolons())
}

func goSemicolons() lexer.Semicolons[int] {
	list := workload.Go()
	return lexer.Semicolons[int]{
		Kind:     workload.Kinds(list, ";")[0],
		Comments: workload.Kinds(list, "comment", "block_comment"),
		After: workload.Kinds(list, "ident", "int", "float", "char", "string", "raw_string",
			"break", "continue", "fallthrough", "return", "++", "--", ")", "]", "}"),
	}
}

// sameTokensAsGoScanner stops the run unless both find as many in each file.
func sameTokensAsGoScanner(lex *lexer.Lexer[int], c corpus) {
	for i, text := range c.texts {
		ours, err := ourGoTokens(lex, text)
		check(err)
		if theirs, _ := theirGoTokens(text, scanner.ScanComments); len(ours) != len(theirs) {
			log.Fatalf("file %d has %d tokens, but go/scanner finds %d", i, len(ours), len(theirs))
		}
	}
}

// scanGoWithPositions is scanGo, and asks for the line and column of each token.
func scanGoWithPositions(input []byte) (sum uint64) {
	var s scanner.Scanner
	file := token.NewFileSet().AddFile("", -1, len(input))
	s.Init(file, input, nil, scanner.ScanComments)
	for at, kind, text := s.Scan(); kind != token.EOF; at, kind, text = s.Scan() {
		p := file.PositionFor(at, false)
		sum += uint64(kind)*uint64(len(text)) + uint64(p.Offset+p.Line+p.Column)
	}
	return sum
}

// sumAsAParser also takes the position of each token, and peeks at the next.
func sumAsAParser(s *lexer.Scanner[int]) (total uint64) {
	for s.Next() {
		t := s.Token()
		p := t.Pos()
		next, _ := s.Peek(1)
		total += uint64((t.Kind+1)*len(t.Text)+next.Kind) + uint64(t.Text[0]) + uint64(p.Offset+p.Line+p.Column)
	}
	check(s.Err())
	return total
}

func javascript() contest {
	files, err := workload.Files(".js", nil, "/usr/share/javascript/jquery", "/usr/share/javascript/three")
	c, lex := newCorpus(files, err), lexer.MustCompile(js.Rules())

	// Their lexer leaves it to the parser to say where a regular expression starts.
	// It is told for free.
	regexps := map[*byte][]int{}
	for i, text := range c.texts {
		for t, err := range lex.ScanString(text).All() {
			check(err)
			if t.Kind == js.Regexp {
				regexps[&c.data[i][0]] = append(regexps[&c.data[i][0]], t.Pos().Offset)
			}
		}
	}
	return contest{"JavaScript", []contestant{
		each(tdewolff, c, c.data, func(data []byte) uint64 { return scanJS(data, regexps[&data[:1][0]]) }),
		each(ourName, c, c.texts, func(text string) uint64 { return sum(lex.ScanString(text)) }),
	}}
}

// scanJS runs tdewolff/parse's lexer, given the offsets of the regular expressions.
func scanJS(data []byte, regexps []int) (sum uint64) {
	input := parse.NewInputBytes(data)
	l := theirjs.NewLexer(input)
	for kind, text := l.Next(); kind != theirjs.ErrorToken; kind, text = l.Next() {
		if (kind == theirjs.DivToken || kind == theirjs.DivEqToken) && len(regexps) > 0 && regexps[0] == input.Offset()-len(text) {
			kind, text = l.RegExp()
			regexps = regexps[1:]
		}
		sum += uint64(kind) * uint64(len(text))
	}
	if l.Err() != io.EOF {
		check(l.Err())
	}
	return sum
}

// The kinds of workload.JSON.
const (
	openObject = iota + 1
	closeObject
	openArray
	closeArray
	comma
	colon
	jsonTrue
	jsonFalse
	jsonNull
	jsonNumber
	jsonString
	jsonEnd
)

func checkingJSON() contest {
	var files []workload.File
	for _, name := range jsonFiles {
		files = append(files, workload.File{Text: readJSON(name)})
	}
	c, lex := newCorpus(files, nil), lexer.MustCompile(workload.Rules(workload.JSON()).EOF(jsonEnd))
	return contest{"Checking JSON", []contestant{
		each("json.Valid", c, c.data, func(data []byte) uint64 {
			if !json.Valid(data) {
				log.Fatal("the JSON is not valid")
			}
			return 0
		}),
		each(ourName, c, c.texts, func(text string) uint64 {
			s := lex.ScanString(text)
			check(checkValue(s))
			_, err := s.Expect(jsonEnd)
			check(err)
			return 0
		}),
	}}
}

func checkValue(s *lexer.Scanner[int]) error {
	t, err := s.Expect(jsonString, jsonNumber, openObject, openArray, jsonTrue, jsonFalse, jsonNull)
	switch {
	case err != nil:
		return err
	case t.Kind == openObject && !s.Accept(closeObject):
		return checkMembers(s)
	case t.Kind == openArray && !s.Accept(closeArray):
		return checkElements(s)
	}
	return nil
}

func checkMembers(s *lexer.Scanner[int]) error {
	for more := true; more; more = s.Accept(comma) {
		if _, err := s.Expect(jsonString); err != nil {
			return err
		}
		if _, err := s.Expect(colon); err != nil {
			return err
		}
		if err := checkValue(s); err != nil {
			return err
		}
	}
	_, err := s.Expect(closeObject)
	return err
}

func checkElements(s *lexer.Scanner[int]) error {
	for more := true; more; more = s.Accept(comma) {
		if err := checkValue(s); err != nil {
			return err
		}
	}
	_, err := s.Expect(closeArray)
	return err
}
