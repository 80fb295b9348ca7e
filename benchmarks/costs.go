package main

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/lexer/lexer"
	"github.com/lexer/lexer/internal/heap"
	"github.com/lexer/lexer/internal/workload"
)

// nanoseconds converts the speed of a contestant that claims one byte a pass.
func nanoseconds(speed float64) float64 { return 1e3 / speed }

// linear times inputs that make a scanner back up over and over.
func (b *bench) linear() {
	header("ms", "ours, n", "ours, 10n", "ours, 100n", "flex, n", "flex, 10n")
	for _, c := range []struct {
		name, unit string
		patterns   []string
	}{
		{"`a*b` and `a` on `aaaa…`", "a", []string{`a*b`, `a`}},
		{"`x+y` and `.` on `xxxx…`", "x", []string{`x+y`, `.`}},
		{"unclosed `/*`", "/* ", []string{`/\*([^*]|\*+[^*/])*\*+/`, `.`}},
	} {
		const n = 3000
		l := language{rules: tokens(c.patterns...)}
		programs := b.build(l, flex)
		var ours, theirs []string
		for size := n; size <= 100*n; size *= 10 {
			input := strings.Repeat(c.unit, size/len(c.unit))
			if size > 10*n {
				programs = nil // flex would take minutes
			}
			result := race(append(l.ours(input, scanReader), start(programs, input)...)...)
			ours = append(ours, fmt.Sprintf("%.2f", float64(size)/1e3/result.of(scanReader)))
			if programs != nil {
				theirs = append(theirs, fmt.Sprintf("%.0f", float64(size)/1e3/result.of(flex)))
			}
		}
		row(append(append([]string{c.name}, ours...), theirs...)...)
	}
}

// allocations returns the number and the bytes of those in one pass.
func allocations(c contestant) (count, bytes float64) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	c.run(1)
	runtime.ReadMemStats(&after)
	return float64(after.Mallocs - before.Mallocs), float64(after.TotalAlloc - before.TotalAlloc)
}

// small gives the mean cost of one scan, over many different pieces of Go.
func small() {
	lex, reader := goLexer(), new(strings.Reader)
	c, reused := goPieces(lex, newCorpus(workload.GoFiles()), 60), lex.ScanString("")
	setting := lexer.MustCompile(withSemicolons(acting(func(a *lexer.Action[int]) { a.SetText("name") })))
	contestants := []contestant{
		each(scanString, c, c.texts, func(text string) uint64 { return sum(lex.ScanString(text)) }),
		each(withPos, c, c.texts, func(text string) uint64 { return sumWithPos(lex.ScanString(text)) }),
		each("ResetString with Pos", c, c.texts, func(text string) uint64 {
			reused.ResetString(text)
			return sumWithPos(reused)
		}),
		each("ScanString with a Mark", c, c.texts, func(text string) uint64 {
			s := lex.ScanString(text)
			s.Mark()
			return sum(s)
		}),
		each("ScanString with SetText on each identifier", c, c.texts, func(text string) uint64 { return sum(setting.ScanString(text)) }),
		each(scanReader, c, c.texts, func(text string) uint64 {
			reader.Reset(text)
			return sum(lex.Scan(reader))
		}),
		each(goScanner, c, c.data, scanGo),
	}
	result, scans := race(contestants...), float64(len(c.texts))
	header(fmt.Sprintf("%.0f bytes of Go", c.meanSize()), "ns", "allocations", "bytes")
	for _, each := range contestants {
		count, bytes := allocations(each)
		took := c.meanSize() * nanoseconds(result.of(each.name))
		row(each.name, fmt.Sprintf("%.0f", took), fmt.Sprintf("%.1f", count/scans), fmt.Sprintf("%.0f", bytes/scans))
	}
}

// memory streams 1 GB of Go source, and looks at the live heap as it goes.
func memory() {
	text, err := workload.GoText()
	check(err)
	var copies []io.Reader
	for range 1 + 1e9/len(text) {
		copies = append(copies, strings.NewReader(text))
	}
	heap.Live() // empties the pools
	base, peak, count := heap.Live(), int64(0), 0
	s := flat(workload.Go()).compile().Scan(io.MultiReader(copies...))
	allocs := testing.AllocsPerRun(1, func() { // runs twice; the second is counted
		for count = 0; count < 10e6 && s.Next(); count++ {
		}
	})
	for n := 0; s.Next(); n++ {
		if n%5e6 == 0 {
			peak = max(peak, heap.Live()-base)
		}
	}
	check(s.Err())
	collected := heap.Allocated(func() {
		_, err := flat(workload.Go()).compile().ScanString(text).Collect()
		check(err)
	})
	header("Go source", "")
	row("bytes that Collect allocates for each of input", fmt.Sprintf("%.1f", float64(collected)/float64(len(text))))
	row("streaming 1 GB: most live heap, the Lexer included", fmt.Sprintf("%.2f MiB", float64(peak)/(1<<20)))
	row("streaming: tokens for each allocation", fmt.Sprintf("%.0f", float64(count)/allocs))
}
