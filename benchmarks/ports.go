package main

import (
	"fmt"
	"log"
	"math"
	"slices"
	"strings"
	"unicode"

	sqllexer "github.com/DataDog/go-sqllexer"
	gqlast "github.com/vektah/gqlparser/v2/ast"
	gqllexer "github.com/vektah/gqlparser/v2/lexer"
	luaparse "github.com/yuin/gopher-lua/parse"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/benchmarks/ports"
)

// The sizes of inputs, in bytes.
const (
	shortestQuery  = 50
	longestQuery   = 500
	shortestSchema = 2000
)

// A port is a hand-written lexer, and our rules that give its tokens.
type port[K ~int] struct {
	peer string
	lex  *lexer.Lexer[K]

	// tokens returns the peer's tokens, without the token for the end of input.
	tokens func(text string) ([]lexeme[K], error)

	// value, if set, returns the text that the peer gives to a token of ours.
	value func(lexer.Token[K]) string

	// These are timed. Each scans one input.
	theirs, ours func(text string) uint64
	byMatch      func(text string) uint64 // if set, it does the work of ours by Match
}

// A lexeme is what both sides of a port must agree on.
type lexeme[K ~int] struct {
	kind K
	text string // empty where the peer gives none
}

// contest races both sides on the different texts of the given sizes, but for those
// that the peer refuses. It stops the run unless they give the same tokens.
func (p port[K]) contest(title string, texts []string, shortest, longest int) contest {
	var c corpus
	seen := map[string]bool{}
	for _, text := range texts {
		if seen[text] || len(text) < shortest || len(text) > longest {
			continue
		}
		seen[text] = true
		want, err := p.tokens(text)
		if err != nil {
			continue // a test of the peer's errors
		}
		if err := p.agree(text, want); err != nil {
			log.Fatalf("%s, in %.500q: %v", title, text, err)
		}
		if p.byMatch != nil && p.byMatch(text) != p.ours(text) {
			log.Fatalf("%s, in %.500q: Match and the Scanner differ", title, text)
		}
		c.add(text)
	}
	if c.size == 0 {
		log.Fatalf("%s: there are no inputs", title)
	}
	contestants := []contestant{each(p.peer, c, c.texts, p.theirs), each(ourName, c, c.texts, p.ours)}
	if p.byMatch != nil {
		contestants = append(contestants, each(matchName, c, c.texts, p.byMatch))
	}
	return contest{fmt.Sprintf("%s (%d, mean %.0f bytes)", title, len(c.texts), c.meanSize()), contestants}
}

// agree returns an error unless our tokens of text are the wanted ones.
func (p port[K]) agree(text string, want []lexeme[K]) error {
	got, err := p.lex.ScanString(text).Collect()
	if err != nil {
		return err
	}
	got = slices.DeleteFunc(got, func(t lexer.Token[K]) bool { return t.Pos().Offset == len(text) }) // an EOF token
	for i, t := range got[:min(len(got), len(want))] {
		if p.value != nil {
			t = t.WithText(p.value(t))
		}
		if t.Kind != want[i].kind || want[i].text != "" && t.Text != want[i].text {
			return t.Errorf("we find %v, but %s finds %v %q", t, p.peer, want[i].kind, want[i].text)
		}
	}
	if len(got) != len(want) {
		return fmt.Errorf("we find %d tokens, but %s finds %d", len(got), p.peer, len(want))
	}
	return nil
}

// sqlContests asks both sides for the kind and text of each token, white space included.
func sqlContests() []contest {
	lex := lexer.MustCompile(ports.SQL())
	p := port[sqllexer.TokenType]{
		peer: "go-sqllexer",
		lex:  lex,
		tokens: func(text string) (list []lexeme[sqllexer.TokenType], err error) {
			s := sqllexer.New(text)
			for t := s.Scan(); t.Type != sqllexer.EOF; t = s.Scan() {
				list = append(list, lexeme[sqllexer.TokenType]{t.Type, t.Value})
			}
			return list, nil
		},
		theirs: func(text string) (total uint64) {
			s := sqllexer.New(text)
			for t := s.Scan(); t.Type != sqllexer.EOF; t = s.Scan() {
				total += uint64((int(t.Type)+1)*len(t.Value)) + uint64(t.Value[0])
			}
			return total
		},
		ours:    func(text string) uint64 { return sum(lex.ScanString(text)) },
		byMatch: matchSQL(lexer.MustCompile(ports.BareSQL())),
	}
	return []contest{p.contest("SQL queries", sqlQueries(), shortestQuery, longestQuery)}
}

// graphQLContests asks both sides for the kind, value, start and end of each token,
// and stops at the EOF token, as a parser does.
func graphQLContests() []contest {
	lex := lexer.MustCompile(ports.GraphQL())
	source := new(gqlast.Source) // its caller has one anyway
	p := port[gqllexer.Type]{
		peer: "gqlparser",
		lex:  lex,
		tokens: func(text string) (list []lexeme[gqllexer.Type], err error) {
			s := gqllexer.New(&gqlast.Source{Input: text})
			for {
				t, err := s.ReadToken()
				if err != nil || t.Kind == gqllexer.EOF {
					return list, err
				}
				list = append(list, lexeme[gqllexer.Type]{t.Kind, t.Value})
			}
		},
		theirs: func(text string) (total uint64) {
			source.Input = text
			s := gqllexer.New(source)
			for {
				t, err := s.ReadToken()
				check(err)
				total += uint64(int(t.Kind)*len(t.Value) + t.Pos.Start + t.Pos.Line + t.Pos.Column + t.Pos.End)
				if t.Kind == gqllexer.EOF {
					return total
				}
			}
		},
		ours: func(text string) (total uint64) {
			s := lex.ScanString(text)
			for s.Next() {
				t := s.Token()
				start := t.Pos()
				total += uint64(int(t.Kind)*len(t.Text) + start.Offset + start.Line + start.Column + t.End().Offset)
				if t.Kind == gqllexer.EOF {
					return total
				}
			}
			check(s.Err())
			return total
		},
		byMatch: matchGraphQL(lexer.MustCompile(ports.BareGraphQL())),
	}
	return []contest{
		p.contest("GraphQL queries", graphQLQueries(), shortestQuery, longestQuery),
		p.contest("GraphQL schemas", moduleFiles(graphQLModule, ".graphql"), shortestSchema, math.MaxInt),
	}
}

// luaContests gives both sides a reader, and asks for the kind, value, line and column
// of each token.
func luaContests() []contest {
	lex := lexer.MustCompile(ports.Lua(), lexer.RawBytes())
	reader, parser := new(strings.Reader), new(luaparse.Lexer)
	p := port[int]{
		peer: "gopher-lua",
		lex:  lex,
		tokens: func(text string) (list []lexeme[int], err error) {
			s := luaparse.NewScanner(strings.NewReader(text), "")
			for {
				t, err := s.Scan(parser)
				if err != nil || t.Type == luaparse.EOF {
					return list, err
				}
				list = append(list, lexeme[int]{t.Type, t.Str})
			}
		},
		value: func(t lexer.Token[int]) string {
			if t.Kind == luaparse.TNumber && len(t.Text) > 1 && t.Text[0] == '0' && unicode.IsDigit(rune(t.Text[1])) {
				return t.Text[1:] // it drops one leading zero
			}
			return t.Text
		},
		theirs: func(text string) (total uint64) {
			reader.Reset(text)
			s := luaparse.NewScanner(reader, "")
			for {
				t, err := s.Scan(parser)
				check(err)
				if t.Type == luaparse.EOF {
					return total
				}
				total += uint64(t.Type*len(t.Str) + t.Pos.Line + t.Pos.Column)
			}
		},
		ours: func(text string) (total uint64) {
			reader.Reset(text)
			s := lex.Scan(reader)
			for s.Next() {
				t := s.Token()
				if t.Kind == luaparse.EOF {
					return total
				}
				start := t.Pos()
				total += uint64(t.Kind*len(t.Text) + start.Line + start.Column)
			}
			check(s.Err())
			return total
		},
	}
	return []contest{p.contest("Lua files", moduleFiles(luaModule, ".lua"), 1, math.MaxInt)}
}
