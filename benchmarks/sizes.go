package main

import (
	"fmt"
	"go/scanner"
	"go/token"
	"log"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/workload"
)

// ourName is the name of the contestant that uses a Scanner, where only one does.
const ourName = "Scanner"

// sizes races the Go lexer against go/scanner on inputs from a line to a file.
func (b *bench) sizes() {
	contests, corpora := sizeContests()
	for i, result := range run(contests) {
		b.points = append(b.points, point{corpora[i].meanSize(), result})
	}
}

// sizeContests returns a contest for each size of input, and the inputs of each.
func sizeContests() (contests []contest, corpora []corpus) {
	files, lex := newCorpus(workload.GoFiles()), goLexer()
	bare := lexer.MustCompile(workload.Rules(workload.Go()))
	add := func(title string, c corpus) {
		sameMatchesAsGoScanner(bare, c)
		corpora = append(corpora, c)
		contests = append(contests, contest{title, []contestant{
			each(goScanner, c, c.data, scanGo),
			each(ourName, c, c.texts, func(text string) uint64 { return sum(lex.ScanString(text)) }),
			each(bareGoScanner, c, c.data, scanBareGo),
			each(matchName, c, c.texts, func(text string) uint64 { return sumMatches(bare, text) }).beside(bareGoScanner),
		}})
	}
	for _, size := range []int{20, 60, 300, 700, 2000} {
		add(fmt.Sprintf("Go, %d bytes", size), goPieces(lex, files, size))
	}
	sameTokensAsGoScanner(lex, files)
	add("Go, whole files", files)
	return contests, corpora
}

func goLexer() *lexer.Lexer[int] {
	return lexer.MustCompile(withSemicolons(workload.Rules(workload.Go())))
}

// goPieces returns different pieces of about the given size, drawn from all the
// files, that both lex and go/scanner take without error.
func goPieces(lex *lexer.Lexer[int], files corpus, size int) (c corpus) {
	const total = 1 << 20 // far more than a branch predictor can learn
	var pieces []string
	for _, text := range files.texts {
		pieces = append(pieces, cut(text, size)...)
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(pieces), func(i, j int) { pieces[i], pieces[j] = pieces[j], pieces[i] })

	var chosen []string
	seen, length := map[string]bool{}, 0
	for _, piece := range pieces {
		if length >= total {
			break
		}
		if seen[piece] {
			continue
		}
		seen[piece] = true
		ours, err := ourGoTokens(lex, piece)
		theirs, ok := theirGoTokens(piece, scanner.ScanComments)
		if err != nil || !ok {
			continue // a cut went through a comment or a raw string
		}
		if !slices.Equal(ours, theirs) {
			log.Fatalf("in %q we find %q, but go/scanner finds %q", piece, ours, theirs)
		}
		chosen, length = append(chosen, piece), length+len(piece)
	}
	for _, piece := range chosen {
		c.add(strings.Clone(piece)) // so that the pieces lie together, as those of go/scanner do
	}
	return c
}

// cut divides text into pieces, each up to the line end that is nearest to size. It
// leaves out those that miss size by more than a third.
func cut(text string, size int) (pieces []string) {
	miss := func(length int) int { return max(length-size, size-length) }
	start, end := 0, 0
	for line := range strings.Lines(text) {
		if end > start && miss(end+len(line)-start) > miss(end-start) {
			if miss(end-start) <= size/3 {
				pieces = append(pieces, text[start:end])
			}
			start = end
		}
		end += len(line)
	}
	return pieces
}

// ourGoTokens returns the texts of the tokens.
func ourGoTokens(lex *lexer.Lexer[int], text string) (texts []string, err error) {
	s := lex.ScanString(text)
	for s.Next() {
		texts = append(texts, s.Token().Text)
	}
	return texts, s.Err()
}

// theirGoTokens is ourGoTokens by go/scanner.
func theirGoTokens(text string, mode scanner.Mode) (texts []string, ok bool) {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), []byte(text), nil, mode)
	for _, kind, literal := s.Scan(); kind != token.EOF; _, kind, literal = s.Scan() {
		if literal == "" {
			literal = kind.String()
		}
		texts = append(texts, literal)
	}
	return texts, s.ErrorCount == 0
}
