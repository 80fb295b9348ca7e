package main

import (
	"fmt"
	"log"
	"math/rand/v2"
	"runtime"
	"strings"
	"time"
	"unicode"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/workload"
	"github.com/lexer/lexer/relex"
)

// editing times keystrokes in Go source, and weighs the Document that takes them.
func editing() {
	const keystrokes, longSession = 200, 100_000 // in a round, and in all
	source, err := workload.GoText()
	check(err)
	lex := flat(workload.Go()).compile()
	sum(lex.ScanString(source)) // the Lexer's tables are not the Document's

	typists := []*typist{newTypist(lex, source, 1e6), newTypist(lex, source, 10e6)}
	for range *rounds {
		for _, t := range typists {
			runtime.GC()
			t.scans = append(t.scans, microseconds(func() { sum(lex.ScanString(t.text)) }))
			t.press(keystrokes)
		}
	}

	for _, t := range typists {
		t.press(longSession - len(t.edits))
		t.verify(lex)
		size, with := t.doc.Size(), liveHeap()
		t.doc = nil
		t.weightAfter = float64(with-liveHeap()) / float64(size)
	}

	header("a keystroke inside a name", "1 MB of Go", "10 MB")
	line := func(title, format string, value func(*typist) float64) {
		row(title, fmt.Sprintf(format, value(typists[0])), fmt.Sprintf(format, value(typists[1])))
	}
	line("`Edit`, median µs", "%.1f", func(t *typist) float64 { return median(t.edits) })
	line("a fresh `ScanString`, µs", "%.0f", func(t *typist) float64 { return median(t.scans) })
	line("`ScanString` ÷ `Edit`", "%.0f×", func(t *typist) float64 { return median(t.scans) / median(t.edits) })
	line("`relex.New`, µs", "%.0f", func(t *typist) float64 { return t.opening })
	line("memory ÷ text, when new", "%.2f×", func(t *typist) float64 { return t.weight })
	line("after 100,000 edits", "%.2f×", func(t *typist) float64 { return t.weightAfter })
}

// A typist edits names all over a Document.
type typist struct {
	text   string // before any edit
	doc    *relex.Document[int]
	random *rand.Rand

	weight, weightAfter float64   // memory ÷ text, before the edits and after
	opening             float64   // in microseconds
	edits, scans        []float64 // likewise
}

// newTypist takes the whole declarations in the first size bytes of source.
func newTypist(lex *lexer.Lexer[int], source string, size int) *typist {
	text := strings.Repeat(source, 1+size/len(source))[:size]
	text = text[:strings.LastIndex(text, "\n}\n")+3]
	t := &typist{text: text, random: rand.New(rand.NewPCG(1, 2))}
	without := liveHeap()
	t.opening = microseconds(func() { t.doc = relex.New(lex, text) })
	t.weight = float64(liveHeap()-without) / float64(len(text))
	return t
}

// press makes count edits, each after the first letter of some name. Half of them
// type a letter, and half delete one.
func (t *typist) press(count int) {
	for count > 0 {
		name := t.doc.Token(t.random.IntN(t.doc.Len()))
		if len(name.Text) < 3 || strings.ContainsFunc(name.Text, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) }) {
			continue
		}
		start := name.Pos().Offset + 1
		end, typed := start, "x"
		if count%2 == 0 {
			end, typed = start+1, ""
		}
		t.edits = append(t.edits, microseconds(func() {
			_, err := t.doc.Edit(start, end, typed)
			check(err)
		}))
		count--
	}
}

// verify compares the Document with a fresh scan.
func (t *typist) verify(lex *lexer.Lexer[int]) {
	s, i := lex.ScanString(t.doc.Text()), 0
	for ; s.Next(); i++ {
		got, want := t.doc.Token(i), s.Token()
		if got.Kind != want.Kind || got.Text != want.Text || got.Pos() != want.Pos() {
			log.Fatalf("the Document has %v at %v, but a fresh scan has %v at %v", got, got.Pos(), want, want.Pos())
		}
	}
	check(s.Err())
	if i != t.doc.Len() {
		log.Fatalf("the Document has %d tokens, but a fresh scan has %d", t.doc.Len(), i)
	}
}

func microseconds(f func()) float64 {
	start := time.Now()
	f()
	return float64(time.Since(start)) / float64(time.Microsecond)
}

func liveHeap() int64 {
	var m runtime.MemStats
	runtime.GC()
	runtime.GC() // empties the pools
	runtime.ReadMemStats(&m)
	return int64(m.HeapAlloc)
}
